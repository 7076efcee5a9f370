// Takes    f(x) = E(x, f).
// Gives    the ceiling B = c + k*o(m(x)), for the slowest order of growth o of a measure m, and the least k.
// Sound if E does not fall as f rises, and E(x, B) <= B throughout the domain, which is proved.

#include <algorithm>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/monotone.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/proof/smt.hpp"
#include "constraints/recursion/group.hpp"
#include "constraints/recursion/samples.hpp"
#include "constraints/series/bounds.hpp"

namespace pqm::algebra::guess {
namespace {

constexpr int kWidestBranching = 8;
constexpr int kMostProofsTried = 4;
constexpr Work kWorkForACoarseProof{120'000};
constexpr unsigned long kLargestFactor = 1UL << 30U;

/// Functions that are 0 at 0 and rise, slowest first. Those in one row grow alike.
std::vector<std::vector<Expr>> ordersOfGrowth(Expr size, Orders wanted) {
  std::vector<std::vector<Expr>> orders;
  if (wanted == Orders::All) {
    const Expr levels = ceilLog2(size);
    orders = {{Expr()},
              {levels, log2(2 * size)},
              {levels * levels},
              {monus(size, 1), size},
              {size * levels, size * log2(2 * size)},
              {size * levels * levels},
              {power(3, levels) - power(2, levels)},
              {size * (size - 1), size * size}};
    for (int calls = 5; calls < kWidestBranching; ++calls)
      orders.push_back({power(calls, levels) - power(4, levels)});
  } else {
    orders = {{size * size}};
  }
  orders.push_back({size * size * size});
  for (int calls = 2; calls <= kWidestBranching; ++calls) {
    orders.push_back({power(calls, size) - 1});
    orders.push_back({size * power(calls, size)});
  }
  return orders;
}

/// Those of several measures in one list, slowest first.
std::vector<Expr> ordersOfGrowth(const std::vector<Expr>& sizes, Orders wanted) {
  std::vector<std::vector<Expr>> rows;
  for (const Expr size : sizes) {
    const std::vector<std::vector<Expr>> own = ordersOfGrowth(size, wanted);
    rows.resize(own.size());
    for (std::size_t rank = 0; rank < own.size(); ++rank)
      rows[rank].insert(rows[rank].end(), own[rank].begin(), own[rank].end());
  }
  std::vector<Expr> orders;
  for (const std::vector<Expr>& row : rows) orders.insert(orders.end(), row.begin(), row.end());
  return orders;
}

class GrowthSearch {
 public:
  explicit GrowthSearch(const Group& group) : group_(group), equation_(group.equations[0]) {}

  std::optional<Expr> run(Orders wanted) {
    if (const std::optional<Expr> flat = wanted == Orders::All ? worstLevel() : std::nullopt;
        flat && isInductive(*flat))
      return flat;
    choosePoints();
    if (near_.empty()) return std::nullopt;
    int proofsLeft = kMostProofsTried;
    for (const Expr order : ordersOfGrowth(group_.measures(), wanted)) {
      const std::optional<Expr> candidate = scaledToFit(simplify(order, group_.domain));
      if (!candidate) continue;
      const auto isProved = [&] { return isInductive(*candidate); };
      if (wanted == Orders::All ? isProved() : attempt(kWorkForACoarseProof, isProved)) return candidate;
      if (--proofsLeft == 0) break;
    }
    return std::nullopt;
  }

 private:
  void choosePoints() {
    const Samples samples(group_);
    for (const Samples::Sample& sample : samples.all()) {
      near_.push_back(sample.point);
      if (sample.isBase) constant_ = std::max(constant_, sample.value);
    }
    // Far points tell a bound that is too slow from one that only needs a larger factor.
    for (const unsigned bits : {7U, 12U, 60U, 200U}) {
      for (std::size_t at = 0; at < near_.size(); at += 1 + near_.size() / 5) {
        Point point = near_[at];
        for (auto& entry : point) entry.second = (entry.second << bits) + entry.second + at % 2;
        if (evaluate(group_.domain, point) == true) far_.push_back(std::move(point));
      }
    }
  }

  bool isInductive(Expr candidate) const {
    const Expr unfolded = group_.unfold(equation_, candidate);
    const Expr loosened = withLevelsBelow(unfolded, candidate, group_.facts);
    return (loosened != unfolded && proves(group_.facts, atMost(loosened, candidate))) ||
           confirms(group_.facts, atMost(unfolded, candidate));
  }

  /// The most that one level costs, whatever its arguments. That is all of a peak that does not build up.
  std::optional<Expr> worstLevel() const {
    Substitution anything;
    for (std::size_t at = 0; at < group_.parameters.size(); ++at) {
      const Symbol parameter = group_.parameters[at];
      const auto changes = [&](const Recursion::Call& call) { return call.arguments[at] != Expr(parameter); };
      if (std::any_of(group_.calls.begin(), group_.calls.end(), changes))
        anything[parameter] = unknown(freshSymbol("argument"), {});
    }
    const std::optional<Expr> bound =
        upperBound(substituting(std::move(anything))(group_.unfold(equation_, {})), {});
    return bound ? std::optional(simplify(max(*bound, Expr()), group_.domain)) : std::nullopt;
  }

  /// The least multiple of an order of growth, above the base's cost, that is inductive at the sample points.
  std::optional<Expr> scaledToFit(Expr order) const {
    const Symbol factor = freshSymbol("factor");
    const Expr candidate = Expr(constant_) + Expr(factor) * order;
    const Cond inductive = atMost(group_.unfold(equation_, candidate), candidate);
    const auto holds = [&](const std::vector<Point>& points, unsigned long value) {
      return std::all_of(points.begin(), points.end(), [&](Point point) {
        point[factor] = value;
        return evaluate(inductive, point) != false;
      });
    };
    if (!holds(near_, kLargestFactor)) return std::nullopt;
    unsigned long enough = 1;
    while (!holds(near_, enough)) enough *= 2;
    const unsigned long generous = 2 * enough;
    if (!holds(far_, generous)) return std::nullopt;
    unsigned long tooSmall = enough / 2;
    for (enough = generous; tooSmall + 1 < enough;) {
      const unsigned long middle = (tooSmall + enough) / 2;
      (holds(near_, middle) && holds(far_, middle) ? enough : tooSmall) = middle;
    }
    return substitute(candidate, factor, Expr(Integer(enough)));
  }

  const Group& group_;
  const Recursion::Equation& equation_;
  Rational constant_;
  std::vector<Point> near_;
  std::vector<Point> far_;
};

}  // namespace

std::optional<Expr> boundByGrowth(const Group& group, Orders wanted) {
  return group.isMonotone() ? GrowthSearch(group).run(wanted) : std::nullopt;
}

}  // namespace pqm::algebra::guess
