#include "constraints/checker/counterexamples.hpp"

#include <algorithm>
#include <random>
#include <set>

#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::algebra {
namespace {

constexpr Work kWorkForAllPoints{300'000};
constexpr Work kWorkForOnePoint{20'000};
constexpr int kMostPointsDrawn = 600;
constexpr int kMostPointsCompared = 64;
constexpr int kLargestSmallValue = 6;
constexpr int kChoicesOfUnknowns = 4;
/// Above any ceiling at a point that is quick to evaluate.
constexpr unsigned kBitsOfAHugeValue = 256;

/// The constants and the bounded unknowns of a formula, inside its series too.
struct Contents {
  std::set<Integer> constants;
  std::set<Symbol> bounded;
  std::set<const Atom*> seen;

  void add(Expr value) {
    constants.insert(abs(floorOf(value.constantTerm())));
    for (const Term& term : value.terms()) {
      // Where `c*x + d` changes its sign.
      constants.insert(abs(floorOf(value.constantTerm() / term.coefficient)));
      for (const Factor& factor : term.monomial->factors) add(*factor.atom);
    }
  }
  void add(Cond condition) {
    for (const Cond comparison : comparisonsOf(condition)) add(comparison.subject());
  }
  void add(const Atom& atom) {
    if (!seen.insert(&atom).second) return;
    if (atom.bounded) bounded.insert(atom.symbol);
    add(atom.condition);
    for (const Expr operand : atom.operands) add(operand);
  }
};

class Trial {
 public:
  explicit Trial(const Comparison& comparison)
      : allFacts_(comparison.facts),
        goal_(comparison.goal()),
        facts_(goal_.isFalse() ? allFacts_ : factsAbout(allFacts_, goal_.traits())) {
    contents_.add(goal_);
    contents_.add(facts_);
  }

  /// Nothing if the facts do not hold there.
  std::optional<bool> fails(const Point& point, int choice) const {
    const Interpretation unknowns = [&](Symbol function, const std::vector<Rational>& arguments) {
      std::size_t hash = static_cast<std::size_t>(function) * 31 + static_cast<std::size_t>(choice);
      for (const Rational& argument : arguments) hash = hash * 1'000'003 + argument.hash();
      const std::uint64_t draw = choice == 0 ? 3 : (hash * 0x9E3779B97F4A7C15ULL) >> 62U;
      const bool isAtCeiling = draw == 3 && contents_.bounded.contains(function);
      return isAtCeiling ? Integer(Integer(1) << kBitsOfAHugeValue) : Integer(draw);
    };
    return attempt(kWorkForOnePoint, [&]() -> std::optional<bool> {
      if (evaluate(facts_, point, unknowns) != true) return std::nullopt;
      // The other facts share no symbol with these, and matter only if they can never hold.
      return evaluate(goal_, point, unknowns) == false && !proves(allFacts_, truth(false));
    });
  }

  bool failsSomewhere() {
    const std::vector<Integer> constants(contents_.constants.begin(), contents_.constants.end());
    Traits all = goal_.traits();
    all.absorb(facts_.traits());
    for (int drawn = 0, compared = 0; drawn < kMostPointsDrawn && compared < kMostPointsCompared; ++drawn) {
      Point point;
      for (const Symbol symbol : all.symbols) point[symbol] = valueAmong(constants);
      const std::optional<bool> hasFailed = fails(point, drawn);
      if (hasFailed == true) return true;
      compared += hasFailed ? 1 : 0;
    }
    return false;
  }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }

  Integer valueAmong(const std::vector<Integer>& constants) {
    const Integer small(below(kLargestSmallValue + 1));
    if (constants.empty() || below(2) == 0) return small;
    const Integer& one = constants[below(constants.size())];
    const Integer& other = constants[below(constants.size())];
    const Integer neighbour = Integer(below(3)) - 1;
    switch (below(4)) {
      case 0: return abs(one - other + neighbour);
      case 1: return one + other + small;
      default: return abs(one + neighbour);
    }
  }

  Cond allFacts_;
  Cond goal_;
  Cond facts_;
  Contents contents_;
  std::minstd_rand random_;
};

}  // namespace

bool failsAt(const Comparison& comparison, const Point& point) {
  const Trial trial(comparison);
  for (int choice = 0; choice < kChoicesOfUnknowns; ++choice) {
    if (trial.fails(point, choice) == true) return true;
  }
  return false;
}

bool hasCounterexample(const Comparison& comparison) {
  return attempt(kWorkForAllPoints, [&] { return Trial(comparison).failsSomewhere(); });
}

}  // namespace pqm::algebra
