#pragma once

// The pictures of an entry, before they are drawn.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/report/costs.hpp"

namespace pqm::illustrate {

enum class Role : std::uint8_t { Bound, Budget, Baseline };

struct Curve {
  Role role = Role::Bound;
  std::string formula;
  /// One for each of the plot's sizes; absent where the formula does not apply or has no value.
  std::vector<std::optional<mpz_class>> values;
};

struct Measured {
  mpz_class size;
  mpz_class cost;
  bool operator==(const Measured&) const = default;
};

/// One cost as one parameter grows.
struct Plot {
  core::Quantity quantity;
  /// Empty if the entry has no `Nat` parameter. There is then one size.
  std::string parameter;
  /// The other parameters.
  std::vector<ParameterValue> held;
  /// Rising, and never empty.
  std::vector<mpz_class> sizes;
  std::vector<Curve> curves;
  std::vector<Measured> runs;
  /// Where a budget or the baseline is broken.
  std::vector<Measured> witnesses;
};

/// The circuit of one small run.
struct Instance {
  /// An `svg` element; empty if there is none.
  std::string drawing;
  std::string whyNone;
};

struct Illustrations {
  std::vector<Plot> plots;
  Instance instance;
};

}  // namespace pqm::illustrate
