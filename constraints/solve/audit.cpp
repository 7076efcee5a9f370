#include "constraints/solve/audit.hpp"

#include "constraints/evidence/grounds.hpp"
#include "constraints/series/bounds.hpp"
#include "constraints/series/series.hpp"

namespace pqm::algebra {
namespace {

/// For proofs. Past `inAll`, an answer is only searched for counterexamples.
struct Means {
  Work forOne;
  Work inAll;
};
constexpr Means kForAnAnswer{Work{1'000'000}, Work{10'000'000}};
/// A guess that is not proved is lost, so it gets more.
constexpr Means kForAGuess{Work{2'000'000}, Work{20'000'000}};
constexpr Hints kHints{guess::closedForm, guess::upperBound};

void restOn(const Checker& checker) {
  Grounds grounds{.isCertified = checker.standing() == Standing::Proved};
  for (const auto& [obligation, standing] : checker.checked()) {
    if (const std::optional<ClaimId> id = record(obligation, standing == Standing::Proved))
      grounds.obligations.insert(*id);
  }
  restOn(grounds);
}

Checker check(const Requirements& requirements, const Means& means) {
  Checker checker(kHints, Aside::workDone() < means.inAll ? means.forOne : Work{});
  const Aside aside;
  attempt(
      means.inAll, [&] { requirements(checker); }, [&] { checker.giveUp(); });
  return checker;
}

}  // namespace

bool survivesCheck(const Requirements& requirements) {
  const Checker checker = check(requirements, kForAnAnswer);
  if (checker.standing() == Standing::Disproved) {
    if (!checker.doubtsCounterexamples()) noteDisproof(checker.checked().back().obligation.role);
    return false;
  }
  restOn(checker);
  return true;
}

bool passesCheck(const Requirements& requirements) {
  const Checker checker = check(requirements, kForAGuess);
  if (checker.standing() != Standing::Proved) return false;
  restOn(checker);
  return true;
}

}  // namespace pqm::algebra
