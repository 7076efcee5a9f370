#pragma once

// The items of a program, as the analyzer sees them: definitions with their entry plans, metrics and budgets.

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "semantics/circuit/gate_weights.hpp"
#include "semantics/core/term.hpp"

namespace pqm::core {

/// A value that the costs of an entry depend on.
struct Parameter {
  std::string name;
  DatumKind kind = DatumKind::Nat;
};

/// A term over an entry's parameters, which fill the first slots of its activation, in order.
struct Query {
  const Term* term = nullptr;
  std::uint32_t slotCount = 0;
  /// As the user wrote it, on one line.
  std::string text;
};

/// How to run a definition on inputs of our own making. Both terms share one activation, whose first slots
/// hold the parameters.
struct EntryPlan {
  std::vector<Parameter> parameters;
  std::uint32_t slotCount = 0;
  /// Fills `arguments` with values whose wires are placeholders, then `Require`s what the entry does. It
  /// costs nothing, and parameters at which it faults are outside the entry's domain.
  const Term* prepare = nullptr;
  std::vector<Slot> arguments;
  /// The definition applied to `arguments`, once their placeholders are fresh wires.
  const Term* call = nullptr;
  /// The conjuncts of the entry's `requires`, as written.
  std::vector<std::string> requirements;
};

struct Definition {
  std::string name;
  Span span;
  /// Its type as a user would write it, with the sizes that its parameters state.
  std::string type;
  /// Takes no argument and captures nothing.
  const Function* function = nullptr;
  /// It can reach itself through the definitions that it names.
  bool recursive = false;
  /// It is a `while`, which runs as a recursion that the user never wrote.
  bool isLoop = false;
  /// Absent if its inputs cannot be made up; `whyNoEntry` then says which and why.
  std::optional<EntryPlan> entry;
  std::string whyNoEntry;
};

inline bool isLoop(const Function& function) {
  return function.completes != nullptr && function.completes->isLoop;
}

/// A `metric` item, with other `metric` items written out.
struct CustomMetric {
  std::string name;
  GateWeights weights;
  /// It weighs the heaviest path, and not the whole circuit.
  bool isDepth = false;
};

/// Anything that a report gives a bound for, and a budget can limit.
using Quantity = std::variant<Metric, GateName, const CustomMetric*>;

inline std::string nameOf(const Quantity& quantity) {
  if (const auto* metric = std::get_if<Metric>(&quantity)) return std::string(pqm::nameOf(*metric));
  if (const auto* gate = std::get_if<GateName>(&quantity)) return gate->spelling();
  return std::get<const CustomMetric*>(quantity)->name;
}

/// Nothing unless the quantity is a depth.
inline std::optional<DepthMeasure> depthMeasureOf(const Quantity& quantity) {
  if (const auto* metric = std::get_if<Metric>(&quantity)) return pqm::depthMeasureOf(*metric);
  const auto* custom = std::get_if<const CustomMetric*>(&quantity);
  if (custom == nullptr || !(*custom)->isDepth) return std::nullopt;
  return DepthMeasure{(*custom)->weights};
}

inline bool isDepth(const Quantity& quantity) { return depthMeasureOf(quantity).has_value(); }

/// One line of a `budget` item.
struct Budget {
  enum class Relation : std::uint8_t { AtMost, Exactly };
  const Definition* entry = nullptr;
  Quantity quantity;
  Relation relation = Relation::AtMost;
  Query limit;
  std::optional<Query> when;
  /// `gates <= 10*n`, as written, on one line and without its `when`.
  std::string text;
  Span span;
};

}  // namespace pqm::core
