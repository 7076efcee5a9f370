#include "constraints/series/series.hpp"

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::algebra {

Expr closeSeries(Expr value, Cond facts) {
  const auto close = [&](const Atom& atom, Rewriter& self) -> std::optional<Expr> {
    if (!atom.isBinder()) return std::nullopt;
    const OpenBinder binder = open(atom);
    if (!isInteger(binder.count, facts)) return Expr(atom);
    const Range range{binder.index, simplify(max(self(binder.count), Expr()), facts)};
    const Expr body = closeSeries(binder.body, facts && range.contains());
    const Expr closed = (atom.kind == Atom::Kind::Sum ? sumOver : maximumOver)(range, body, facts);
    // One that stays open keeps its form, so that it still cancels against its copies.
    return closed.traits().binderDepth < atom.traits.binderDepth ? closed : Expr(atom);
  };
  return simplify(Rewriter([](const Traits& traits) { return traits.binderDepth > 0; }, close)(value), facts);
}

}  // namespace pqm::algebra
