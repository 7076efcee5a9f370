#include "constraints/format/guards.hpp"

#include <algorithm>
#include <limits>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::algebra {

namespace {

constexpr Work kWorkForAGuard{500'000};

/// The value where the rounding, which is not finite there, is multiplied by 0 or only compared.
std::optional<Expr> valueWithout(const Atom& rounding, Rewriter& atZero, Expr value, Cond facts) {
  const Symbol any = freshSymbol("rounded");
  const Expr masked = replacing(rounding, Expr(any))(value);
  Expr rest = substitute(masked, any, {});
  if (!proves(facts, equal(masked, rest))) rest = value;
  rest = simplify(atZero(rest), facts);
  const Rational infinite = raised(2, std::numeric_limits<double>::max_exponent / 2);
  const auto isInfinite = [&](const Term& term) { return abs(term.coefficient) >= infinite; };
  if (std::ranges::any_of(rest.terms(), isInfinite)) return std::nullopt;
  return proves(facts, equal(rest, 0)) ? Expr() : rest;
}

std::optional<LostGuard> guardOf(const Atom& rounding, Expr value, Cond facts) {
  for (const Atom* size : atomsOf(rounding.operands[0])) {
    if (!size->isCallOf(Builtin::ToReal) || proves(facts, atLeast(size->operands[0], 1))) continue;
    Rewriter atZero = replacing(*size, Expr(codeOf(0.0)));
    if (!atZero(call(Builtin::IsFinite, {rounding.operands[0]})).isZero()) continue;
    const Cond isZero = atMost(size->operands[0], 0);
    if (const std::optional<Expr> rest = valueWithout(rounding, atZero, value, facts && isZero))
      return LostGuard{isZero, !isZero, *rest};
  }
  return std::nullopt;
}

}  // namespace

std::optional<LostGuard> lostGuardIn(Expr value, Cond facts) {
  for (const Atom* atom : atomsOf(value)) {
    if (!atom->isCallOf(Builtin::Floor) && !atom->isCallOf(Builtin::Ceil)) continue;
    if (auto guard = attempt(kWorkForAGuard, [&] { return guardOf(*atom, value, facts); })) return guard;
  }
  return std::nullopt;
}

}  // namespace pqm::algebra
