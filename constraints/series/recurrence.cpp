// Takes    x(0) = a and x(i + 1) = F(x(i), i), for a vector x of naturals.
// Gives    each x_k(i), in the order of dependence. A linear group is taken apart by its eigenvectors. Where
// that
//          fails, and x_k - l(i) <= F_k <= c*x_k + g(i), it gives an unknown between the solutions of those
//          two.
// Sound if i <= n, every state stays a natural, and c is not negative.

#include "constraints/series/recurrence.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/series/bounds.hpp"
#include "constraints/series/linear_algebra.hpp"

namespace pqm::algebra::guess {
namespace {

constexpr int kLargestEigenvalue = 256;

/// States that depend on each other: x' = matrix * x + inputs.
struct LinearGroup {
  std::vector<std::size_t> members;
  Matrix matrix;
  std::vector<Expr> inputs;

  Rational largestRowSum() const {
    Rational largest;
    for (const Vector& row : matrix) {
      Rational sum;
      for (const Rational& entry : row) sum += abs(entry);
      largest = std::max(largest, sum);
    }
    return largest;
  }
};

class System {
 public:
  System(std::vector<Recurrence> recurrences, const Range& range, Cond facts, const UnknownMaker& makeUnknown)
      : recurrences_(std::move(recurrences)),
        values_(recurrences_.size()),
        range_(range),
        facts_(facts),
        makeUnknown_(makeUnknown) {}

  std::vector<Expr> solve() {
    for (std::vector<std::size_t> group = nextGroup(); !group.empty(); group = nextGroup()) {
      if (group.size() == 1) {
        const std::optional<Expr> solution = solveRecurrence(recurrences_[group[0]], range_, facts_);
        settle(group[0], solution ? *solution : bounded(group[0]));
      } else if (!decouple(group) && !mergeEqualStates(group)) {
        settleWithBounds(group);
      }
    }
    std::vector<Expr> values;
    values.reserve(values_.size());
    for (const std::optional<Expr>& value : values_)
      values.push_back(simplify(*value, facts_ && atMost(index(), range_.count)));
    return values;
  }

 private:
  Expr index() const { return Expr(range_.index); }

  /// The open states that one of them depends on, at any distance.
  std::vector<std::size_t> dependenciesOf(std::size_t position) const {
    std::vector<std::size_t> reached{position};
    for (std::size_t at = 0; at < reached.size(); ++at) {
      for (std::size_t other = 0; other < recurrences_.size(); ++other) {
        const bool isNew = !values_[other] && !contains(reached, other);
        if (isNew && recurrences_[reached[at]].next.mentions(recurrences_[other].state))
          reached.push_back(other);
      }
    }
    return reached;
  }

  /// The smallest set of open states that depends on no other.
  std::vector<std::size_t> nextGroup() const {
    std::vector<std::size_t> smallest;
    for (std::size_t position = 0; position < recurrences_.size() && smallest.size() != 1; ++position) {
      if (values_[position]) continue;
      std::vector<std::size_t> group = dependenciesOf(position);
      if (smallest.empty() || group.size() < smallest.size()) smallest = std::move(group);
    }
    return smallest;
  }

  /// The value may mention states that are still open.
  void settle(std::size_t position, Expr value) {
    Rewriter resolve = substituting({{recurrences_[position].state, value}});
    for (std::size_t other = 0; other < recurrences_.size(); ++other) {
      Expr& formula = values_[other] ? *values_[other] : recurrences_[other].next;
      const Expr resolved = resolve(formula);
      if (resolved != formula)
        formula = values_[other] ? resolved : simplify(resolved, facts_ && range_.contains());
    }
    values_[position] = value;
  }

  std::optional<LinearGroup> asLinear(const std::vector<std::size_t>& members) const {
    LinearGroup group{members};
    for (const std::size_t row : members) {
      Expr rest = recurrences_[row].next;
      Vector& entries = group.matrix.emplace_back();
      for (const std::size_t column : members) {
        const std::optional<Linear> parts = linearIn(rest, recurrences_[column].state);
        if (!parts || !parts->slope.isConstant()) return std::nullopt;
        entries.push_back(parts->slope.constantTerm());
        rest = parts->intercept;
      }
      group.inputs.push_back(rest);
    }
    return group;
  }

  /// A left eigenvector gives a combination of the states with a recurrence of its own, which determines one
  /// state from the others.
  bool decouple(const std::vector<std::size_t>& members) {
    const std::optional<LinearGroup> group = asLinear(members);
    if (!group || group->largestRowSum() > kLargestEigenvalue) return false;
    const Integer radius = floorOf(group->largestRowSum());
    for (Integer eigenvalue = radius; eigenvalue >= -radius; --eigenvalue) {
      Matrix shifted(members.size(), Vector(members.size()));
      for (std::size_t row = 0; row < members.size(); ++row) {
        for (std::size_t column = 0; column < members.size(); ++column)
          shifted[column][row] = group->matrix[row][column];
        shifted[row][row] -= eigenvalue;
      }
      if (const std::optional<Vector> weights = nullVector(std::move(shifted)))
        return settleCombination(*group, *weights, eigenvalue);
    }
    return false;
  }

  bool settleCombination(const LinearGroup& group, const Vector& weights, const Integer& eigenvalue) {
    Recurrence combined{freshSymbol("combination")};
    combined.next = Expr(eigenvalue) * Expr(combined.state);
    Expr states;
    std::size_t pivot = 0;
    for (std::size_t at = 0; at < weights.size(); ++at) {
      const Recurrence& member = recurrences_[group.members[at]];
      combined.initial += scaled(member.initial, weights[at]);
      combined.next += scaled(group.inputs[at], weights[at]);
      states += scaled(Expr(member.state), weights[at]);
      if (weights[at] != 0) pivot = group.members[at];
    }
    // The combination may be negative, which is no matter to the solution of a linear recurrence.
    const std::optional<Expr> solution = solveRecurrence(combined, range_, facts_);
    if (solution) settle(pivot, *solution - states + Expr(recurrences_[pivot].state));
    return solution.has_value();
  }

  /// States that start equal, and stay equal if they are, are one.
  bool mergeEqualStates(const std::vector<std::size_t>& members) {
    for (const std::size_t first : members) {
      for (const std::size_t second : members) {
        const Recurrence& a = recurrences_[first];
        const Recurrence& b = recurrences_[second];
        if (first == second || a.initial != b.initial) continue;
        if (!substitute(a.next - b.next, b.state, Expr(a.state)).isZero()) continue;
        settle(second, Expr(a.state));
        return true;
      }
    }
    return false;
  }

  void settleWithBounds(const std::vector<std::size_t>& members) {
    const std::optional<Expr> ceiling = commonCeiling(members);
    if (!ceiling) return settle(members[0], bounded(members[0]));
    for (const std::size_t member : members) settle(member, makeUnknown_(member, ceiling));
  }

  /// The largest state of a linear group grows by at most the largest row sum, and the largest input.
  std::optional<Expr> commonCeiling(const std::vector<std::size_t>& members) const {
    const std::optional<LinearGroup> group = asLinear(members);
    if (!group) return std::nullopt;
    Recurrence largest{freshSymbol("largest")};
    for (const std::size_t member : members)
      largest.initial = max(largest.initial, recurrences_[member].initial);
    largest.next = Expr(ceilingOf(group->largestRowSum())) * Expr(largest.state) + max(group->inputs);
    return solveRecurrence(largest, range_, facts_);
  }

  /// A bound on a formula, whatever the open states are.
  std::optional<Expr> ceilingOver(Expr value) const {
    Substitution anything;
    for (std::size_t position = 0; position < recurrences_.size(); ++position) {
      if (!values_[position])
        anything[recurrences_[position].state] = unknown(freshSymbol("state"), {index()});
    }
    return upperBound(substituting(std::move(anything))(value), facts_ && range_.contains());
  }

  /// If x' <= a*x + g(i) for a natural a, then x is at most the solution of that equation.
  std::optional<Expr> solutionWithFactor(const Recurrence& recurrence, int factor, Expr excess) const {
    return solveRecurrence({recurrence.state, recurrence.initial, factor * Expr(recurrence.state) + excess},
                           range_, facts_);
  }

  Expr bounded(std::size_t position) const {
    const Recurrence& recurrence = recurrences_[position];
    const Expr state(recurrence.state);
    const Cond known = facts_ && atMost(index(), range_.count);
    Expr floor;
    if (const std::optional<Expr> loss = ceilingOver(state - recurrence.next)) {
      floor = simplify(max(solutionWithFactor(recurrence, 1, -*loss).value_or(Expr()), Expr()), known);
    }
    std::optional<Expr> ceiling;
    for (const int factor : {0, 1, 2, 3, 4}) {
      const std::optional<Expr> excess =
          ceiling && factor > 1 ? std::nullopt : ceilingOver(recurrence.next - factor * state);
      const std::optional<Expr> limit =
          excess ? solutionWithFactor(recurrence, factor, *excess) : std::nullopt;
      if (limit) ceiling = simplify(ceiling ? min(*ceiling, *limit) : *limit, known);
    }
    // A floor that falls costs more in readability than it gives.
    if (!proves(known, atLeast(floor, recurrence.initial))) floor = {};
    return floor + makeUnknown_(position, ceiling ? std::optional(*ceiling - floor) : std::nullopt);
  }

  std::vector<Recurrence> recurrences_;
  std::vector<std::optional<Expr>> values_;
  Range range_;
  Cond facts_;
  const UnknownMaker& makeUnknown_;
};

}  // namespace

std::vector<Expr> solveRecurrences(const std::vector<Recurrence>& recurrences, const Range& range, Cond facts,
                                   const UnknownMaker& makeUnknown) {
  return System(recurrences, range, facts, makeUnknown).solve();
}

}  // namespace pqm::algebra::guess
