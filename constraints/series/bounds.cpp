// Takes    a formula e with unknowns u, each between 0 and its ceiling, if it has one.
// Gives    B without them, with e <= B for every u. A part that e rises with gets its upper bound, and one
// that
//          it falls with its lower bound.
// Sound if e is an integer, since B is rounded down, and a bound that was found in one case of a choice is
// used
//          in that case alone, or under a maximum.

#include "constraints/series/bounds.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/series/series.hpp"
#include "constraints/series/smoothing.hpp"

namespace pqm::algebra::guess {
namespace {

using enum Atom::Kind;
using Bound = std::optional<Expr>;

constexpr Work kWorkForOneBound{2'000'000};
/// Cases keep correlations that separate bounds lose, and double the work at each level.
constexpr int kDeepestCases = 7;

/// Finds upper bounds. A lower bound is the negated upper bound of the negation.
class Bounder {
 public:
  Bounder(Without without, int casesLeft) : without_(without), casesLeft_(casesLeft) {}

  Bound above(Expr value, Cond facts) const {
    if (!isLoose(value.traits())) return value;
    Expr total = termsWhere(value, [&](const Term& term) { return !isLoose(term.monomial->traits); });
    for (const Expr group : correlatedGroups(value - total)) {
      const Bound bound = aboveGroup(group, facts);
      if (!bound) return std::nullopt;
      total += *bound;
    }
    return total;
  }

 private:
  bool isLoose(const Traits& traits) const {
    return traits.hasUnknown || (without_ == Without::UnknownsAndBinders && traits.binderDepth > 0);
  }

  Bound below(Expr value, Cond facts) const {
    const Bound bound = above(-value, facts);
    return bound ? Bound(-*bound) : std::nullopt;
  }

  /// Terms belong together when they share a loose atom, or are sums over the same range.
  std::vector<Expr> correlatedGroups(Expr value) const {
    struct Group {
      Expr terms;
      std::vector<Expr> sources;
    };
    std::vector<Group> groups;
    for (const Term& term : value.terms()) {
      Group joined{Expr(term), {}};
      for (const Atom* atom : atomsOf(joined.terms)) {
        if (atom->kind == Unknown) joined.sources.emplace_back(*atom);
        if (atom->isBinder() && isLoose(atom->traits)) joined.sources.push_back(atom->operands[0]);
      }
      std::erase_if(groups, [&](const Group& group) {
        const bool shares =
            std::find_first_of(group.sources.begin(), group.sources.end(), joined.sources.begin(),
                               joined.sources.end()) != group.sources.end();
        if (shares) joined.terms += group.terms;
        if (shares) joined.sources.insert(joined.sources.end(), group.sources.begin(), group.sources.end());
        return shares;
      });
      spend(groups.size() / 4);
      groups.push_back(std::move(joined));
    }
    std::vector<Expr> result;
    result.reserve(groups.size());
    for (const Group& group : groups) result.push_back(group.terms);
    return result;
  }

  Bound aboveGroup(Expr group, Cond facts) const {
    if (casesLeft_ > 0) {
      const Bounder inner(without_, casesLeft_ - 1);
      for (const Atom* atom : deepestFactorsFirst(group)) {
        if (!isLoose(atom->traits)) continue;
        if (Bound bound = inner.aboveByAtom(*atom, group, facts)) return bound;
      }
    }
    Expr total;
    for (const Term& term : group.terms()) {
      const Bound bound =
          term.coefficient > 0 ? aboveProduct(*term.monomial, facts) : belowProduct(*term.monomial, facts);
      if (!bound) return std::nullopt;
      total += scaled(*bound, term.coefficient);
    }
    return total;
  }

  Bound aboveByAtom(const Atom& atom, Expr group, Cond facts) const {
    if (hasCases(atom)) return aboveByCases(atom, group, facts);
    if (atom.kind == Sum) return aboveSums(atom.operands[0], group, facts);
    if (atom.kind == Quotient) return aboveByRemainder(atom, group, facts);
    const std::optional<Linear> parts = linearIn(group, atom);
    if (!parts || parts->slope.isConstant() || isLoose(parts->slope.traits())) return std::nullopt;
    // u * (a - b) is at most the ceiling of u times the larger of a - b and 0.
    const Bound ceiling = aboveAtom(atom, facts);
    const Bound rest = ceiling ? above(parts->intercept, facts) : std::nullopt;
    if (!rest || parts->slope.isPlainlyNonNegative() || (-parts->slope).isPlainlyNonNegative())
      return std::nullopt;
    return *rest + *ceiling * simplify(max(parts->slope, Expr()), facts);
  }

  Bound aboveByCases(const Atom& atom, Expr group, Cond facts) const {
    const std::vector<Case> cases = casesOf(atom);
    std::vector<Expr> bounds;
    // x - max(a, b) is at most x - a and at most x - b, so either will do.
    const std::optional<Linear> parts = linearIn(group, atom);
    const bool isMin = atom.kind == Max && parts && (-parts->slope).isPlainlyNonNegative();
    for (const Case& option : cases) {
      const Expr value =
          isMin ? parts->intercept + parts->slope * option.value : replacing(atom, option.value)(group);
      const bool isTight = !isMin && !isLoose(option.condition.traits());
      // The case may settle other tests of the same unknown: x == 1 and x == 2 do not both hold.
      const bool settlesOthers = !isMin && !isTight && value.traits().hasCases;
      Bound bound = above(settlesOthers ? simplify(value, facts && option.condition) : value,
                          isTight ? facts && option.condition : facts);
      if (!bound && !isMin) bound = aboveUnder(option.condition, value, facts);
      if (!bound && !isMin) return std::nullopt;
      if (bound) bounds.push_back(isMin ? -*bound : *bound);
    }
    if (bounds.empty()) return std::nullopt;
    if (isMin) return -simplify(max(std::move(bounds)), facts);
    if (atom.kind == Choice && !isLoose(atom.condition.traits()))
      return choose(atom.condition, bounds[0], bounds[1]);
    return simplify(max(std::move(bounds)), facts);
  }

  /// Where p >= 0, x is at most x + c*p, and the right c cancels an unbounded term.
  Bound aboveUnder(Cond condition, Expr value, Cond facts) const {
    for (const Cond conjunct : conjunctsOf(condition)) {
      for (const Term& known : conjunct.subject().terms()) {
        for (const Term& term : value.terms()) {
          if (term.monomial != known.monomial || term.coefficient < 0 || !isLoose(term.monomial->traits))
            continue;
          if (known.coefficient > 0 && conjunct.kind() != Cond::Kind::Zero) continue;
          if (Bound bound =
                  above(value - scaled(conjunct.subject(), term.coefficient / known.coefficient), facts))
            return bound;
        }
      }
    }
    return std::nullopt;
  }

  /// x - d*(x/d) is below d, however large x is.
  Bound aboveByRemainder(const Atom& division, Expr group, Cond facts) const {
    const Expr dividend = division.operands[0];
    const Expr divisor = division.operands[1];
    const std::optional<Linear> parts = linearIn(group, division);
    if (!parts || !dividend.isPlainlyInteger() || !divisor.isPlainlyInteger()) return std::nullopt;
    const Division share = divide(parts->slope, divisor);
    if (!share.remainder.isZero() || !(-share.quotient).isPlainlyNonNegative()) return std::nullopt;
    if (!proves(facts, atLeast(dividend, 0) && atLeast(divisor, 1))) return std::nullopt;
    return above(parts->intercept + share.quotient * (dividend - (divisor - 1)), facts);
  }

  /// Sums over one range are bounded together, so that `if b then H else X` counts once.
  Bound aboveSums(Expr count, Expr group, Cond facts) const {
    const Symbol index = freshSymbol("i");
    Expr body;
    Expr rest;
    for (const Term& term : group.terms()) {
      const auto& factors = term.monomial->factors;
      const auto sum = std::find_if(factors.begin(), factors.end(), [&](const Factor& factor) {
        return factor.atom->kind == Sum && factor.atom->operands[0] == count;
      });
      if (sum == factors.end()) {
        rest += Expr(term);
        continue;
      }
      const Expr summand = substitute(sum->atom->operands[1], sum->atom->symbol, Expr(index));
      body += scaled(withoutFactor(*term.monomial, *sum->atom) * summand, term.coefficient);
    }
    const Bound sums = aboveSum(index, count, body, facts);
    const Bound others = sums ? above(rest, facts) : std::nullopt;
    return others ? Bound(*sums + *others) : std::nullopt;
  }

  /// A range that contains the real one, whose count may be loose or negative.
  std::optional<Range> enclosing(Symbol index, Expr count, Cond facts) const {
    const Bound most = above(count, facts);
    if (!most) return std::nullopt;
    return Range{index, simplify(max(-floorDivide(-*most, 1), Expr()), facts)};
  }

  Bound aboveSum(Symbol index, Expr count, Expr body, Cond facts) const {
    const std::optional<Range> range = enclosing(index, count, facts);
    if (!range) return std::nullopt;
    const Cond inside = facts && range->contains();
    Bound summand = above(body, inside);
    if (!summand) return std::nullopt;
    if (isLoose(count.traits())) summand = max(*summand, Expr());
    const Expr exact = sumOver(*range, *summand, facts);
    if (!isLoose(exact.traits())) return exact;
    return aboveIrregularSum(*range, simplify(*summand, inside), facts);
  }

  /// For a summand with no closed form: sums something smoother and larger, or takes its largest value.
  Bound aboveIrregularSum(const Range& range, Expr summand, Cond facts) const {
    const Cond inside = facts && range.contains();
    const Bounder forgetting(Without::Unknowns, kDeepestCases);
    for (const Atom* atom : factorsOf(summand)) {
      const Bound ceiling =
          atom->kind == Call && atom->traits.mentions(range.index) ? aboveCall(*atom, inside) : std::nullopt;
      if (!ceiling || ceiling->mentions(range.index)) continue;
      const Expr any = unknown(freshSymbol("irregular"), {Expr(range.index)}, ceiling);
      if (const Bound total = aboveSum(range.index, range.count, replaceFactor(summand, *atom, any), facts))
        return total;
    }

    if (const Bound smooth = forgetting.above(withConditionsUnknown(summand, range.index), inside)) {
      const Expr total = sumOver(range, withoutRounding(*smooth, range.index, inside), facts);
      if (!isLoose(total.traits())) return total;
    }
    const Bound largest = aboveMaximum(range, summand, facts);
    return largest ? Bound(*largest * range.count) : std::nullopt;
  }

  Bound aboveProduct(const Monomial& monomial, Cond facts) const {
    Expr product = 1;
    for (const Factor& factor : monomial.factors) {
      const Bound bound = aboveAtom(*factor.atom, facts);
      if (!bound) return std::nullopt;
      product = product * multipliedOut(*bound, factor.power);
    }
    return product;
  }

  Expr belowProduct(const Monomial& monomial, Cond facts) const {
    Expr product = 1;
    for (const Factor& factor : monomial.factors) {
      const Expr bound = simplify(max(belowAtom(*factor.atom, facts).value_or(Expr()), Expr()), facts);
      product = product * multipliedOut(bound, factor.power);
    }
    return product;
  }

  Bound aboveAtom(const Atom& atom, Cond facts) const {
    if (!isLoose(atom.traits)) return Expr(atom);
    if (atom.isBinder()) return aboveBinder(atom, facts);
    if (atom.kind == Call) return aboveCall(atom, facts);
    if (atom.kind == Unknown) {
      const Bound ceiling = atom.bounded ? above(atom.operands.back(), facts) : std::nullopt;
      return ceiling ? Bound(simplify(max(*ceiling, Expr()), facts)) : std::nullopt;
    }
    std::vector<Expr> operands;
    for (const Expr operand : atom.operands) {
      const bool isDivisor = atom.kind == Quotient && !operands.empty();
      const Bound bound = isDivisor ? below(operand, facts).value_or(1) : above(operand, facts);
      if (!bound) return std::nullopt;
      operands.push_back(*bound);
    }
    switch (atom.kind) {
      case Quotient: return quotient(operands[0], operands[1]);
      case Log2: return log2(operands[0]);
      case Power:
        return atom.isPowerOfConstant() ? power(operands[0], operands[1])
                                        : power(max(operands[0], 1), max(operands[1], Expr()));
      default: return max(std::move(operands));
    }
  }

  Bound aboveCall(const Atom& atom, Cond facts) const {
    if (!isOnNaturals(atom.builtin)) return atom.builtin == Builtin::IsFinite ? Bound(1) : std::nullopt;
    const auto aboveNatural = [&](Expr value) {
      const Bound bound = above(value, facts);
      return bound ? Bound(simplify(max(*bound, Expr()), facts)) : std::nullopt;
    };
    if (atom.builtin == Builtin::PowerMod) return aboveNatural(atom.operands[2] - 1);
    for (const Atom* place :
         atom.builtin == Builtin::Popcount ? factorsOf(atom.operands[0]) : std::vector<const Atom*>()) {
      if (place->isPowerOfTwo() && proves(facts, less(atom.operands[0], Expr(*place))))
        return aboveNatural(place->operands[1]);
    }
    const Bound x = aboveNatural(atom.operands.front());
    const Bound y = aboveNatural(atom.operands.back());
    if (!x || !y) {
      const bool eitherWillDo = atom.builtin == Builtin::BitAnd ||
                                proves(facts, atLeast(x ? atom.operands.front() : atom.operands.back(), 1));
      return eitherWillDo ? (x ? x : y) : std::nullopt;
    }
    switch (atom.builtin) {
      case Builtin::FloorSqrt: return call(atom.builtin, {*x});
      case Builtin::Popcount: return log2(*x + 1);
      case Builtin::BitAnd: return min(*x, *y);
      default: return max(*x, *y);
    }
  }

  Bound belowAtom(const Atom& atom, Cond facts) const {
    if (!isLoose(atom.traits)) return Expr(atom);
    if (atom.kind == Max) {
      std::vector<Expr> operands;
      for (const Expr operand : atom.operands) operands.push_back(below(operand, facts).value_or(Expr()));
      return max(std::move(operands));
    }
    if (atom.kind != Quotient && atom.kind != Log2 && !atom.isPowerOfConstant()) return std::nullopt;
    const Bound operand = below(atom.operands[atom.kind == Power ? 1 : 0], facts);
    if (!operand) return std::nullopt;
    if (atom.kind != Quotient) return atom.kind == Log2 ? log2(*operand) : power(atom.operands[0], *operand);
    const Bound divisor = above(atom.operands[1], facts);
    return divisor ? Bound(quotient(*operand, *divisor)) : std::nullopt;
  }

  Bound aboveBinder(const Atom& atom, Cond facts) const {
    const OpenBinder binder = open(atom);
    const Bounder inner(without_, std::max(casesLeft_, kDeepestCases / 2));
    if (atom.kind == Sum) return inner.aboveSum(binder.index, binder.count, binder.body, facts);
    const std::optional<Range> range = enclosing(binder.index, binder.count, facts);
    if (!range) return std::nullopt;
    const Bound body = inner.above(binder.body, facts && range->contains());
    return body ? inner.aboveMaximum(*range, *body, facts) : std::nullopt;
  }

  Bound aboveMaximum(const Range& range, Expr body, Cond facts) const {
    const Expr exact = maximumOver(range, body, facts);
    if (!isLoose(exact.traits())) return exact;
    const Expr anyIndex = unknown(freshSymbol("index"), {}, range.count - 1);
    const Bound anywhere =
        Bounder(without_, kDeepestCases).above(substitute(body, range.index, anyIndex), facts);
    return anywhere ? Bound(max(*anywhere, Expr())) : std::nullopt;
  }

  Without without_;
  int casesLeft_;
};

}  // namespace

std::optional<Expr> upperBound(Expr value, Cond facts, Without without) {
  const auto bound = [&](int cases) -> Bound {
    const Bound found = Bounder(without, cases).above(value, facts);
    if (!found || *found == value) return found;
    // The value is an integer, so a bound that is not can be rounded down.
    const Expr whole = withoutSmallFractions(*found, facts);
    return simplify(isIntegerValued(whole) ? whole : floorDivide(whole, 1), facts);
  };
  return attempt(
      kWorkForOneBound, [&] { return bound(kDeepestCases); },
      [&] { return attempt(kWorkForOneBound, [&] { return bound(0); }); });
}

}  // namespace pqm::algebra::guess
