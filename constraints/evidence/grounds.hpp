#pragma once

// Which of the checker's results a formula rests on.

#include <set>
#include <string_view>
#include <vector>

#include "constraints/evidence/log.hpp"

namespace pqm::algebra {

struct Grounds {
  /// The checker proved all of them, or there are none.
  bool isCertified = true;
  /// Empty unless a `ProofLog` is collecting.
  std::set<ClaimId> obligations;

  Grounds& operator+=(const Grounds& more);
};

/// While it lives, the grounds of every checked result go to one place, and not to any `Gathering` around it.
class Gathering {
 public:
  explicit Gathering(Grounds& into);
  Gathering(const Gathering&) = delete;
  Gathering& operator=(const Gathering&) = delete;
  ~Gathering();

 private:
  Grounds* outer_;
};

/// Adds to what the innermost `Gathering` holds.
void restOn(const Grounds& grounds);

/// A result with its grounds, for whoever uses it more than once.
template <typename Value>
struct Grounded {
  Value value;
  Grounds grounds;
};

template <typename Compute>
auto withGrounds(Compute compute) -> Grounded<decltype(compute())> {
  Grounds grounds;
  const Gathering gathering(grounds);
  auto value = compute();
  return {std::move(value), std::move(grounds)};
}

/// Notes that an obligation of a solver's answer has a counterexample, which is a bug in that solver.
void noteDisproof(std::string_view role);
/// The roles of those obligations, in the current workspace.
const std::vector<std::string_view>& disproofs();

}  // namespace pqm::algebra
