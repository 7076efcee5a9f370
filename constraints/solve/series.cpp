#include "constraints/solve/series.hpp"

#include "constraints/proof/simplify.hpp"
#include "constraints/series/bounds.hpp"
#include "constraints/series/series.hpp"
#include "constraints/solve/audit.hpp"

namespace pqm::algebra {
namespace {

using Relation = Comparison::Relation;

Expr foldOver(Fold fold, const Range& range, Expr body, Cond facts) {
  const Expr result = guess::closedForm(fold, range, body, facts);
  // These two are what a fold means.
  const bool isProduct =
      !body.mentions(range.index) && (fold == Fold::Sum || body.isZero()) && result == body * range.count;
  if (isProduct || (result.traits().binderDepth > 0 && result == unsolved(fold, range, body))) return result;
  const auto isItsValue = [&](Checker& checker) { checker.requireFold(fold, range, body, result, facts); };
  return survivesCheck(isItsValue) ? result : unsolved(fold, range, body);
}

}  // namespace

Expr sumOver(const Range& range, Expr body, Cond facts) { return foldOver(Fold::Sum, range, body, facts); }

Expr maximumOver(const Range& range, Expr body, Cond facts) {
  return foldOver(Fold::Maximum, range, body, facts);
}

Expr closeSeries(Expr value, Cond facts) {
  if (value.traits().binderDepth == 0) return simplify(value, facts);
  const Expr closed = guess::closeSeries(value, facts);
  const auto isTheSame = [&](Checker& checker) {
    checker.require(
        {"the closed forms of a formula's sums and maxima", {facts, value, Relation::Equal, closed}});
  };
  return closed == value || survivesCheck(isTheSame) ? closed : simplify(value, facts);
}

std::optional<Expr> upperBound(Expr value, Cond facts, Without without) {
  const std::optional<Expr> bound = guess::upperBound(value, facts, without);
  const auto isAbove = [&](Checker& checker) {
    checker.require(
        {"a ceiling on a formula", {facts && isWhole(value, facts), value, Relation::AtMost, *bound}});
  };
  return !bound || *bound == value || survivesCheck(isAbove) ? bound : std::nullopt;
}

std::optional<Expr> lowerBound(Expr value, Cond facts, Without without) {
  const std::optional<Expr> bound = upperBound(-value, facts, without);
  return bound ? std::optional(-*bound) : std::nullopt;
}

}  // namespace pqm::algebra
