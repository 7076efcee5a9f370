#pragma once

// The names that `.pqm` has without any import, and that the constants of `.pq` stand for.

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <variant>

#include "semantics/core/term.hpp"

namespace pqm::names {

/// The predefined names that are neither one operation nor a gate.
enum class Special : std::uint8_t { Pi, Adjoint, WithControl, UnitList };

struct Predefined {
  std::string_view name;
  std::variant<core::Operation, GateKind, Special> meaning;
  /// The parts of the tuple that it takes; 0 for a constant.
  std::size_t arity;

  bool is(core::Operation operation) const {
    const auto* own = std::get_if<core::Operation>(&meaning);
    return own != nullptr && *own == operation;
  }
};

/// The function behind `range` in `.pq`. No `.pqm` name is spelt like this.
inline constexpr std::string_view kUnitListName = "unit list";

std::span<const Predefined> allPredefined();
/// Null if there is none.
const Predefined* predefinedNamed(std::string_view name);

}  // namespace pqm::names
