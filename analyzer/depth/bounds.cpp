#include "analyzer/depth/bounds.hpp"

#include "analyzer/depth/chains.hpp"
#include "analyzer/depth/comparing.hpp"
#include "analyzer/depth/loop_forms.hpp"
#include "analyzer/depth/schedule.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/proof/smt.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

constexpr Work kWorkForChains{3'000'000};
constexpr Work kWorkForSmallSizes{4'000'000};
constexpr int kMostSizesApart = 8;

class Squeeze {
 public:
  explicit Squeeze(const std::vector<Symbol>& sizes) : sizes_(sizes) {}

  static std::optional<Expr> leastOf(const Part& trace, Cond facts) {
    return attempt(kWorkForChains, [&] {
      return lowerBound(chainsThrough(trace, Frontier::anywhere(), facts).longest(), facts);
    });
  }

  static bool meet(Expr most, Expr least, Cond facts) {
    return std::is_eq(seemingOrder(most, least, facts)) && confirms(facts, atMost(most, least));
  }

  /// Bounds that meet at large sizes often miss each other where a loop is empty or short. This takes the
  /// least value of one size apart, and tries again on both sides.
  std::optional<Expr> exactlyByCases(const Part& trace, Cond facts, Expr most, Expr least) {
    if (!std::is_eq(seemingOrder(most, least, facts)) || casesLeft_-- <= 0) return std::nullopt;
    const std::optional<std::pair<Symbol, Expr>> smallest = sizeToTakeApart(most - least, facts);
    if (!smallest) return std::nullopt;
    const auto [size, value] = *smallest;
    Rewriter there = substituting({{size, value}});
    const std::optional<Expr> small = exactly(changed(trace, std::ref(there)), there(facts));
    const Cond isLarger = less(value, Expr(size));
    if (!small) return std::nullopt;
    const std::optional<Expr> large =
        meet(most, least, facts && isLarger) ? most : exactly(trace, facts && isLarger);
    return large ? std::optional(simplify(choose(isLarger, *large, *small), facts)) : std::nullopt;
  }

 private:
  std::optional<Expr> exactly(const Part& whole, Cond facts) {
    if (proves(facts, truth(false))) return Expr();
    const Part trace = simplified(whole, facts);
    const std::optional<Expr> most = upperBound(scheduleOf(trace, facts).length, facts);
    const std::optional<Expr> least = most ? leastOf(trace, facts) : std::nullopt;
    if (!least) return std::nullopt;
    return meet(*most, *least, facts) ? most : exactlyByCases(trace, facts, *most, *least);
  }

  /// One at whose least value the gap shows though the others are large; failing that, the smallest.
  std::optional<std::pair<Symbol, Expr>> sizeToTakeApart(Expr gap, Cond facts) const {
    std::optional<std::pair<Symbol, Expr>> smallest;
    for (const Symbol size : sizes_) {
      if (!gap.mentions(size)) continue;
      const Expr least(rangeOf(facts, Expr(size)).least.value_or(0));
      if (!std::is_eq(seemingOrder(substitute(gap, size, least), {}, substitute(facts, size, least))))
        return std::pair(size, least);
      if (!smallest || least.constantTerm() < smallest->second.constantTerm()) smallest = {size, least};
    }
    return smallest;
  }

  const std::vector<Symbol>& sizes_;
  int casesLeft_ = kMostSizesApart;
};

/// Either of two upper bounds will do.
Expr betterOf(Expr scheduled, std::optional<Expr> ceiling, Cond facts) {
  if (!ceiling || proves(facts, atMost(scheduled, *ceiling))) return scheduled;
  return std::is_gteq(seemingOrder(scheduled, *ceiling, facts)) ? *ceiling : scheduled;
}

}  // namespace

std::optional<Bound> boundOn(const Part& trace, Cond facts, const std::vector<Symbol>& sizes,
                             std::optional<Expr> ceiling) {
  const std::optional<Expr> scheduled = upperBound(scheduleOf(trace, facts).length, facts);
  if (!scheduled && !ceiling) return std::nullopt;
  const Expr most = scheduled ? betterOf(*scheduled, ceiling, facts) : *ceiling;
  const std::optional<Expr> least = Squeeze::leastOf(trace, facts);
  if (!least) return Bound{most};
  const std::optional<Expr> exact = attempt(kWorkForSmallSizes, [&] {
    return Squeeze::meet(most, *least, facts) ? most
                                              : Squeeze(sizes).exactlyByCases(trace, facts, most, *least);
  });
  return Bound{exact.value_or(most), exact.has_value()};
}

}  // namespace pqm::depth
