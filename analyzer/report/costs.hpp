#pragma once

// Costs, bounds and runs, which every part of a report is made of.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <gmpxx.h>

#include "semantics/core/definition.hpp"

namespace pqm {

struct ParameterValue {
  std::string name;
  std::variant<mpz_class, bool, double> value;
};

/// All that decides one run.
struct Witness {
  /// Every parameter but the angles, in the entry's order.
  std::vector<ParameterValue> parameters;
  /// The answers of `dynlift`.
  std::vector<bool> outcomes;
  /// The numbers and `Bool`s inside list arguments, in order.
  std::vector<mpz_class> data;
  /// For a budget: the run's cost, and what was allowed.
  std::optional<mpz_class> value;
  std::optional<mpz_class> limit;
  bool replayed = false;
};

struct Bound {
  enum class Kind : std::uint8_t { Exact, Upper, None };
  Kind kind = Kind::None;
  /// A `Nat` expression over the parameters; empty for `None`.
  std::string formula;
  /// Why it is not exact, and where.
  std::string reason;
  /// The checker proved every sum, recurrence and ceiling under it. False for `None`.
  bool isCertified = false;
  /// The terms that grow fastest. Empty if they are all of it, or are not known.
  std::string leading{};
  /// If `formula` starts with `let`s: what follows them, and then each of them as `name = value`.
  std::vector<std::string> inParts{};

  /// A number that needed no solver.
  static Bound exactly(const mpz_class& value) { return {Kind::Exact, value.get_str(), {}, true}; }
};

struct Cost {
  core::Quantity quantity;
  /// Absent in the report of a single run.
  std::optional<Bound> bound;
  std::optional<mpz_class> value;
};

void sortByName(std::vector<Cost>& costs);

// The spellings that reports use.
std::string_view nameOf(Bound::Kind kind);
/// As `--param` takes it.
std::string spellingOf(const ParameterValue& parameter);
/// As `--outcomes` takes them.
std::string spellingOf(const std::vector<bool>& outcomes);

}  // namespace pqm
