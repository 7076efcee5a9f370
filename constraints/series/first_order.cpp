// Takes    x(0) = a and x(i + 1) = F(x(i), i), for i in 0..n.
// Gives    c^i*a plus a sum, if F is linear in x; a running maximum, if F is the larger of x + d(i) and g(i);
// and
//          otherwise a candidate that the shape of F suggests, once its base and its step are proved.
// Sound if i <= n, since F is simplified for the iterations that are run, and if x stays a natural.

#include <algorithm>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/proof/smt.hpp"
#include "constraints/series/recurrence.hpp"
#include "constraints/series/series.hpp"
#include "constraints/series/threshold.hpp"

namespace pqm::algebra::guess {
namespace {

constexpr Work kWorkForOneRecurrence{1'000'000};
constexpr int kDeepestSplit = 3;
constexpr int kLongestPeriod = 6;

class FirstOrder {
 public:
  FirstOrder(const Recurrence& recurrence, const Range& range, Cond facts)
      : state_(recurrence.state),
        initial_(recurrence.initial),
        range_(range),
        index_(range.index),
        facts_(facts && atMost(index_, range.count)),
        stepFacts_(facts && range.contains()),
        next_(simplify(recurrence.next, stepFacts_)) {}

  std::optional<Expr> solve() const {
    if (std::optional<Expr> solution = linear(next_)) return solution;
    if (std::optional<Expr> solution = running()) return solution;
    if (next_.traits().hasUnknown) return std::nullopt;
    std::vector<Expr> candidates{initial_};
    propose(next_, kDeepestSplit, candidates);
    if (const std::optional<Expr> cycle = periodic()) candidates.push_back(*cycle);
    const auto provedBy = [&](Prover prover) -> std::optional<Expr> {
      for (const Expr candidate : candidates) {
        if (isSolution(candidate, prover)) return simplify(candidate, facts_);
      }
      return std::nullopt;
    };
    if (std::optional<Expr> solution = provedBy(proves)) return solution;
    if (std::optional<Expr> solution = guarded()) return solution;
    return provedBy(confirms);
  }

 private:
  /// The earlier iterations, and a formula moved to one of them.
  struct Past {
    Range range;
    Expr value;
  };
  Past pastOf(Expr value) const {
    const Range earlier = range_.earlier();
    return {earlier, substitute(value, range_.index, Expr(earlier.index))};
  }

  /// x' = a*x + g(i) has the solution a^i * x0 + the sum of a^(i-1-j) * g(j).
  std::optional<Expr> linear(Expr next) const {
    const std::optional<Linear> parts = linearIn(next, state_);
    if (!parts || parts->slope.mentions(range_.index)) return std::nullopt;
    if (parts->slope.isZero()) {
      const Expr previous = substitute(parts->intercept, range_.index, index_ - 1);
      return simplify(choose(atLeast(index_, 1), previous, initial_), facts_);
    }
    const Past input = pastOf(parts->intercept);
    const Expr j(input.range.index);
    if (const std::optional<Integer> factor = parts->slope.integer()) {
      const Expr size{Integer(abs(*factor))};
      const auto raisedTo = [&](Expr exponent) {
        const Expr sign = *factor > 0 ? Expr(1) : 1 - 2 * (exponent - 2 * floorDivide(exponent, 2));
        return size == 1 ? sign : sign * power(size, exponent);
      };
      return simplify(
          raisedTo(index_) * initial_ + sumOver(input.range, raisedTo(index_ - 1 - j) * input.value, facts_),
          facts_);
    }
    if (!isIntegerValued(parts->slope) || !proves(facts_, atLeast(parts->slope, 0))) return std::nullopt;
    const Expr latestFirst = substitute(input.value, input.range.index, index_ - 1 - j);
    return power(parts->slope, index_) * initial_ +
           sumOver(input.range, power(parts->slope, j) * latestFirst, facts_);
  }

  /// x' = max(x + d(i), g(i), ...): x less the sum of d is a running maximum.
  std::optional<Expr> running() const {
    for (const Atom* atom : factorsOf(next_)) {
      if (atom->kind != Atom::Kind::Max || !atom->traits.mentions(state_)) continue;
      const std::optional<Linear> parts = linearIn(next_, *atom);
      if (!parts || !parts->slope.isConstant()) continue;
      const Expr direction = parts->slope.constantTerm() > 0 ? 1 : -1;
      std::vector<Expr> drifts;
      std::vector<Expr> floors;
      for (const Expr operand : atom->operands) {
        const Expr option = parts->intercept + parts->slope * operand;
        if (option.mentions(state_)) drifts.push_back(direction * (option - Expr(state_)));
        if (!option.mentions(state_)) floors.push_back(direction * option);
      }
      if (floors.empty() || drifts.empty() || max(drifts).mentions(state_)) continue;
      const Past drift = pastOf(max(drifts));
      const Expr drifted = sumOver(drift.range, drift.value, facts_);
      const Expr start = direction * initial_;
      const Past excess = pastOf(max(floors) - substitute(drifted, range_.index, index_ + 1) - start);
      return simplify(direction * (start + drifted + maximumOver(excess.range, excess.value, facts_)),
                      facts_);
    }
    return std::nullopt;
  }

  /// `if x <= n { x = 2*x; }`, which stands in for a `while`: x follows its step until the guard first fails,
  /// and then stays, since nothing else can make the guard hold again.
  std::optional<Expr> guarded() const {
    for (const Atom* atom : factorsOf(next_)) {
      if (!atom->isIndicator() || atom->condition.kind() != Cond::Kind::NonNegative ||
          atom->traits.mentions(range_.index))
        continue;
      const std::optional<Linear> test = linearIn(atom->condition.subject(), state_);
      const bool runsIfTrue = replacing(*atom, 0)(next_) == Expr(state_);
      if (!test || (!runsIfTrue && replacing(*atom, 1)(next_) != Expr(state_))) continue;
      const Recurrence unguarded{state_, initial_, replacing(*atom, runsIfTrue ? 1 : 0)(next_)};
      const std::optional<Expr> free = FirstOrder(unguarded, range_, facts_).solve();
      if (!free) continue;
      const Cond holds = atLeast(test->slope * *free + test->intercept, 0);
      const std::optional<Expr> stop = thresholdOf(runsIfTrue ? !holds : holds, range_.index, facts_);
      if (stop) return simplify(substitute(*free, range_.index, min(index_, max(*stop, Expr()))), facts_);
    }
    return std::nullopt;
  }

  void propose(Expr next, int depth, std::vector<Expr>& candidates) const {
    if (const std::optional<Expr> solution = linear(next)) return candidates.push_back(*solution);
    for (const Atom* atom : factorsOf(next)) {
      if (atom->kind == Atom::Kind::Choice && !atom->condition.traits().mentions(state_)) {
        proposeLastChange(next, atom->condition, candidates);
      }
      if (!atom->traits.mentions(state_)) continue;
      if (atom->kind == Atom::Kind::Quotient) proposeForQuotient(next, *atom, candidates);
      if (!hasCases(*atom) || depth == 0) continue;
      for (const Case& option : casesOf(*atom)) {
        const Expr arm = replacing(*atom, option.value)(next);
        propose(arm, depth - 1, candidates);
        proposeWrapping(arm, option.condition, candidates);
      }
      return;
    }
  }

  /// A state that changes at one iteration only, or is overwritten until or from one.
  void proposeLastChange(Expr next, Cond condition, std::vector<Expr>& candidates) const {
    const std::optional<Linear> parts = linearIn(condition.subject(), range_.index);
    if (!parts || (parts->slope != 1 && parts->slope != -1)) return;
    const Expr edge = -parts->intercept * parts->slope;
    const auto writtenAt = [&](Expr iteration) {
      return substituting({{range_.index, iteration}, {state_, initial_}})(next);
    };
    if (condition.kind() == Cond::Kind::Zero) {
      return candidates.push_back(choose(atLeast(edge, 0) && less(edge, index_), writtenAt(edge), initial_));
    }
    // The last iteration before the condition changes.
    const Expr last = parts->slope == 1 ? edge - 1 : edge;
    const Expr untilThen = choose(less(last, index_), writtenAt(last), writtenAt(index_ - 1));
    candidates.push_back(choose(atLeast(last, 0) && atLeast(index_, 1), untilThen, initial_));
    candidates.push_back(choose(atLeast(index_, 1), writtenAt(index_ - 1), initial_));
  }

  /// Repeated division, rounded either way, and counting modulo something.
  void proposeForQuotient(Expr next, const Atom& division, std::vector<Expr>& candidates) const {
    const Expr divisor = division.operands[1];
    if (divisor.mentions(state_) || divisor.mentions(range_.index)) return;
    const Expr scale = power(divisor, index_);
    candidates.push_back(quotient(initial_, scale));
    candidates.push_back(quotient(initial_ + scale - 1, scale));
    if (const std::optional<Expr> unwrapped = linear(replacing(division, Expr())(next))) {
      candidates.push_back(remainder(*unwrapped, divisor));
      candidates.push_back(choose(atLeast(index_, 1), candidates.back(), initial_));
    }
  }

  /// A counter that steps until a comparison stops it, or sends it back to 0.
  void proposeWrapping(Expr arm, Cond condition, std::vector<Expr>& candidates) const {
    const Expr step = arm - Expr(state_);
    if (step != 1 && step != -1) return;
    for (const Cond comparison : comparisonsOf(condition)) {
      const std::optional<Linear> parts = linearIn(comparison.subject(), state_);
      if (!parts || (parts->slope != 1 && parts->slope != -1) || parts->intercept.mentions(range_.index))
        continue;
      const Expr edge = -parts->intercept * parts->slope;
      const Expr free = initial_ + step * index_;
      for (const Expr stop : {edge, edge + step}) {
        candidates.push_back(step == 1 ? min(free, max(stop, initial_)) : max(free, min(stop, initial_)));
        if (step == 1) candidates.push_back(remainder(free, stop + 1));
      }
    }
  }

  /// A state that returns to its first value, such as a flag that flips.
  std::optional<Expr> periodic() const {
    if (next_.mentions(range_.index)) return std::nullopt;
    std::vector<Expr> values{initial_};
    while (values.size() <= kLongestPeriod && values.back().traits().depth <= initial_.traits().depth + 2) {
      const Expr following = simplify(substitute(next_, state_, values.back()), facts_);
      if (following != initial_) {
        values.push_back(following);
        continue;
      }
      const Expr phase = remainder(index_, static_cast<int>(values.size()));
      if (values.size() == 2) return values[0] + phase * (values[1] - values[0]);
      Expr cycle;
      for (std::size_t at = 0; at < values.size(); ++at)
        cycle += indicator(equal(phase, static_cast<int>(at))) * values[at];
      return cycle;
    }
    return std::nullopt;
  }

  bool isSolution(Expr candidate, Prover prover) const {
    const Cond base = equal(simplify(substitute(candidate, range_.index, Expr()), facts_), initial_);
    if (!proves(facts_, base)) return false;
    const Cond step = equal(simplify(substitute(candidate, range_.index, index_ + 1), stepFacts_),
                            simplify(substitute(next_, state_, candidate), stepFacts_));
    return prover(stepFacts_, step);
  }

  Symbol state_;
  Expr initial_;
  Range range_;
  Expr index_;
  Cond facts_;
  Cond stepFacts_;
  Expr next_;
};

}  // namespace

std::optional<Expr> solveRecurrence(const Recurrence& recurrence, const Range& range, Cond facts) {
  if (recurrence.next == Expr(recurrence.state)) return recurrence.initial;
  return attempt(kWorkForOneRecurrence, [&] { return FirstOrder(recurrence, range, facts).solve(); });
}

}  // namespace pqm::algebra::guess
