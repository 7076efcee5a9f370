#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <unordered_map>

#include "constraints/algebra/evaluate.hpp"

namespace pqm::algebra {

/// The truth of conditions at a fixed set of small points, worked out once for each node.
///
/// Most questions put to the provers have the answer no, and a probe shows that far sooner than a failed
/// proof. Probes use floating point and never prove anything: they only say that a proof is not worth trying.
class Probes {
 public:
  /// A probe at which the condition seems to hold, with some values for its unknowns.
  std::optional<Point> pointWhere(Cond condition);
  bool seemSatisfiable(Cond first, Cond second) {
    return (truthOf(first).holds & truthOf(second).holds).any();
  }

 private:
  static constexpr std::size_t kCount = 128;
  using Values = std::array<double, kCount>;
  /// Neither, where a value is too large or too costly.
  struct Truths {
    std::bitset<kCount> holds;
    std::bitset<kCount> fails;
  };

  Values valuesOf(Expr value);
  const Values& valuesOf(const Atom& atom);
  Values compute(const Atom& atom);
  const Truths& truthOf(Cond condition);

  std::unordered_map<const Atom*, Values> atoms_;
  std::unordered_map<Cond, Truths> conditions_;
};

/// Those of the current workspace.
Probes& probes();

}  // namespace pqm::algebra
