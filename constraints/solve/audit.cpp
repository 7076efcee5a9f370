#include "constraints/solve/audit.hpp"

#include "constraints/evidence/grounds.hpp"
#include "constraints/series/bounds.hpp"
#include "constraints/series/series.hpp"

namespace pqm::algebra {
namespace {

constexpr Work kWorkForOneAnswer{1'000'000};
constexpr Work kWorkForOneGuess{3'000'000};
/// Past this, answers are only searched for counterexamples.
constexpr Work kWorkForAllAnswers{10'000'000};
constexpr Hints kHints{guess::closedForm, guess::upperBound};

void restOn(const Checker& checker) {
  Grounds grounds{.isCertified = checker.standing() == Standing::Proved};
  for (const auto& [obligation, standing] : checker.checked()) {
    if (const std::optional<ClaimId> id = record(obligation, standing == Standing::Proved))
      grounds.obligations.insert(*id);
  }
  restOn(grounds);
}

}  // namespace

bool survivesCheck(const Requirements& requirements) {
  Checker checker(kHints, Aside::workDone() < kWorkForAllAnswers ? kWorkForOneAnswer : Work{});
  {
    const Aside aside;
    const auto state = [&] { return requirements(checker), true; };
    if (!attempt(kWorkForAllAnswers, state)) checker.giveUp();
  }
  if (checker.standing() == Standing::Disproved) {
    noteDisproof(checker.checked().back().obligation.role);
    return false;
  }
  restOn(checker);
  return true;
}

bool passesCheck(const Requirements& requirements) {
  Checker checker(kHints, kWorkForOneGuess);
  requirements(checker);
  if (checker.standing() != Standing::Proved) return false;
  restOn(checker);
  return true;
}

}  // namespace pqm::algebra
