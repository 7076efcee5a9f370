// Takes    a formula with open sums and maxima, whose variables have been replaced since they were left open.
// Gives    the formula with the closed form of each that now has one.
// Sound if the length of each range is an integer. One that may be negative is taken as 0 there.

#include "constraints/series/series.hpp"

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::algebra::guess {

Expr closeSeries(Expr value, Cond facts) {
  const auto close = [&](const Atom& atom, Rewriter& self) -> std::optional<Expr> {
    if (!atom.isBinder()) return std::nullopt;
    const OpenBinder binder = open(atom);
    if (!isInteger(binder.count, facts)) return Expr(atom);
    const Range range{binder.index, simplify(max(self(binder.count), Expr()), facts)};
    const Expr body = closeSeries(binder.body, facts && range.contains());
    const Expr closed = closedForm(foldOf(atom), range, body, facts);
    // One that stays open keeps its form, so that it still cancels against its copies.
    return closed.traits().binderDepth < atom.traits.binderDepth ? closed : Expr(atom);
  };
  return simplify(Rewriter([](const Traits& traits) { return traits.binderDepth > 0; }, close)(value), facts);
}

}  // namespace pqm::algebra::guess
