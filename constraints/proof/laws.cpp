#include "constraints/proof/laws.hpp"

#include <algorithm>
#include <unordered_set>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/algebra/rewrite.hpp"

namespace pqm::algebra {
namespace {

using enum Atom::Kind;

/// A high enough power divides evenly, as in 2^k/2 and 2^k/2^j.
void addEvenDivisionLaws(const Atom& atom, Cond ordinary, std::vector<Law>& laws) {
  const Expr dividend = atom.operands[0];
  const Expr divisor = atom.operands[1];
  const auto hasPower = [](const Term& term) {
    const std::vector<Factor>& factors = term.monomial->factors;
    return std::any_of(factors.begin(), factors.end(),
                       [](const Factor& factor) { return factor.atom->isPowerOfConstant(); });
  };
  const Expr powers = termsWhere(dividend, hasPower);
  if (powers.terms().size() != 1 || divisor.terms().size() != 1) return;
  const Division share = divide(powers, divisor);
  if (!share.remainder.isZero() || share.quotient.terms().size() != 1) return;
  const Expr rest = dividend - powers;
  laws.push_back({ordinary && atLeast(rest, 0) && wholeness(share.quotient.terms()[0]),
                  equal(Expr(atom), share.quotient + quotient(rest, divisor))});
}

void addQuotientLaws(const Atom& atom, std::vector<Law>& laws) {
  const Expr self(atom);
  const Expr dividend = atom.operands[0];
  const Expr divisor = atom.operands[1];
  const Cond ordinary = atLeast(dividend, 0) && atLeast(divisor, 1);
  laws.push_back({ordinary, atMost(self * divisor, dividend) && !atLeast(dividend, (self + 1) * divisor)});
  addEvenDivisionLaws(atom, ordinary, laws);
  if (divisor.isConstant() && ordinary.isTrue()) return;
  laws.push_back({atLeast(dividend, 0), atMost(self, dividend)});
  laws.push_back({atMost(dividend, 0), atMost(self, 0)});
  laws.push_back({atMost(divisor, 1), !atLeast(dividend, self + 1)});
  laws.push_back({atLeast(divisor, 1) && atLeast(dividend, divisor), atLeast(self, 1)});
}

void addPowerLaws(const Atom& atom, std::vector<Law>& laws) {
  const Expr self(atom);
  const Expr base = atom.operands[0];
  const Expr exponent = atom.operands[1];
  if (atom.isPowerOfConstant()) {
    // A convex function lies above its chords, outside their ends.
    laws.push_back({{}, atLeast(self, 1 + (base - 1) * exponent)});
    laws.push_back({{}, atLeast(self, base + (base * base - base) * (exponent - 1))});
    return;
  }
  laws.push_back({atLeast(base, 1), atLeast(self, 1)});
  laws.push_back({atMost(exponent, 0), equal(self, 1)});
  laws.push_back({equal(base, 1), equal(self, 1)});
  laws.push_back({atLeast(base, 1) && atLeast(exponent, 1), atLeast(self, base)});
  laws.push_back({atMost(base, 0) && atLeast(exponent, 1), equal(self, 0)});
}

/// The most that a product of indicators and of unknowns with constant ceilings can be.
std::optional<Rational> constantCeiling(Expr product) {
  if (product.terms().size() != 1) return std::nullopt;
  Rational ceiling = product.terms()[0].coefficient;
  for (const Factor& factor : product.terms()[0].monomial->factors) {
    if (factor.atom->isIndicator()) continue;
    if (!factor.atom->bounded || !factor.atom->operands.back().isConstant()) return std::nullopt;
    ceiling *= raised(factor.atom->operands.back().constantTerm(), factor.power);
  }
  return ceiling;
}

bool isOdd(Expr value) { return scaled(value - 1, ratio(1, 2)).isPlainlyInteger(); }

/// The powers of 2 that are factors of a formula.
std::vector<const Atom*> binaryPlacesIn(Expr value) {
  std::vector<const Atom*> places = factorsOf(value);
  std::erase_if(places, [](const Atom* atom) { return !atom->isPowerOfTwo(); });
  return places;
}

void addBuiltinLaws(const Atom& atom, std::vector<Law>& laws) {
  const Expr self(atom);
  const Expr x = atom.operands.front();
  const Expr y = atom.operands.back();
  const auto staysBelow = [&](Expr limit) {
    laws.push_back({atLeast(limit, 0), atMost(self, limit)});
    laws.push_back({atMost(limit, 0), atMost(self, 0)});
  };
  switch (atom.builtin) {
    case Builtin::FloorSqrt:
      staysBelow(x);
      laws.push_back({atLeast(x, 0), atMost(self * self, x) && !atLeast(x, (self + 1) * (self + 1))});
      return laws.push_back({atLeast(x, 1), atLeast(self, 1)});
    case Builtin::Popcount:
      staysBelow(x);
      laws.push_back({{}, atMost(self, log2(x) + 1)});
      for (const Atom* place : binaryPlacesIn(x))
        laws.push_back(
            {atLeast(place->operands[1], 0) && !atLeast(x, Expr(*place)), atMost(self, place->operands[1])});
      return laws.push_back({atLeast(x, 1), atLeast(self, 1)});
    case Builtin::BitAnd:
      for (const auto& [larger, smaller] : {std::pair(x, y), std::pair(y, x)}) {
        staysBelow(larger);
        // `x | y` has no more digits than the larger.
        if (x.isPlainlyInteger() && y.isPlainlyInteger())
          laws.push_back({atLeast(larger, smaller) && atLeast(smaller, 0),
                          less(x + y - self, power(2, log2(larger) + 1))});
      }
      return;
    case Builtin::Gcd:
      for (const Expr multiple : {x, y})
        laws.push_back({atLeast(multiple, 1), atLeast(self, 1) && atMost(self, multiple)});
      return;
    case Builtin::PowerMod: return staysBelow(y - 1);
    case Builtin::IsFinite: return staysBelow(1);
    default: return;
  }
}

/// `longer` may have one more digit than `shorter`, at either end.
void addPopcountSteps(const Atom& longer, const Atom& shorter, std::vector<Law>& laws) {
  const Expr x = longer.operands[0];
  const Expr y = shorter.operands[0];
  if (!x.isPlainlyInteger() || !y.isPlainlyInteger()) return;
  const auto adds = [&](Expr digit, Cond fits) {
    laws.push_back({fits && atLeast(y, 0) && atLeast(digit, 0) && atMost(digit, 1),
                    equal(Expr(longer), Expr(shorter) + digit)});
  };
  adds(x - 2 * y, {});
  for (const Atom* place : binaryPlacesIn(y)) {
    const Division digit = divide(x - y, Expr(*place));
    if (digit.remainder.isZero() && digit.quotient.isPlainlyInteger())
      adds(digit.quotient, less(y, Expr(*place)));
  }
}

/// x/(c*d) is (x/d)/c.
void addNestedDivision(const Atom& coarse, const Atom& fine, std::vector<Law>& laws) {
  if (coarse.operands[0] != fine.operands[0]) return;
  const Division share = divide(coarse.operands[1], fine.operands[1]);
  if (!share.remainder.isZero() || share.quotient.integer().value_or(0) < 2) return;
  const Expr rest = Expr(fine) - share.quotient * Expr(coarse);
  laws.push_back({atLeast(fine.operands[1], 1), atLeast(rest, 0) && less(rest, share.quotient)});
}

void addOwnLaws(const Atom& atom, std::vector<Law>& laws) {
  const Expr self(atom);
  switch (atom.kind) {
    case Variable: return;
    case Quotient: return addQuotientLaws(atom, laws);
    case Power: return addPowerLaws(atom, laws);
    case Call: return addBuiltinLaws(atom, laws);
    case Unknown:
      if (!atom.bounded) return;
      laws.push_back({atLeast(atom.operands.back(), 0), atMost(self, atom.operands.back())});
      laws.push_back({!atLeast(atom.operands.back(), 0), atMost(self, 0)});
      return;
    case Log2:
      laws.push_back({{}, !atLeast(atom.operands[0], power(2, self + 1))});
      laws.push_back({atLeast(atom.operands[0], 1), atMost(power(2, self), atom.operands[0])});
      laws.push_back({atLeast(atom.operands[0], 2), atLeast(self, 1)});
      // An even power is not an odd number.
      laws.push_back(
          {atLeast(self, 1), atMost(power(2, self), atom.operands[0] - (isOdd(atom.operands[0]) ? 1 : 0))});
      laws.push_back({atMost(atom.operands[0], 1), atMost(self, 0)});

      return;
    case Max:
      for (const Expr operand : atom.operands) laws.push_back({{}, atLeast(self, operand)});
      return;
    case Choice:
      if (atom.isIndicator()) laws.push_back({{}, atMost(self, 1)});
      return;
    case Sum:
    case Maximum:
      laws.push_back({atMost(atom.operands[0], 0), atMost(self, 0)});
      if (const auto ceiling = constantCeiling(atom.operands[1]);
          ceiling && *ceiling >= 0 && atom.kind == Maximum)
        laws.push_back({{}, atMost(self, Expr(*ceiling))});
      if (const auto ceiling = constantCeiling(atom.operands[1]); ceiling && atom.kind == Sum) {
        const Expr count = atom.operands[0];
        laws.push_back({atLeast(count, 0), atMost(self, scaled(-floorDivide(-count, 1), *ceiling))});
      }
      return;
  }
}

void addLogarithmOrder(const Atom& small, const Atom& large, std::vector<Law>& laws) {
  const Expr a = small.operands[0];
  const Expr b = large.operands[0];
  // An odd number above 1 has the logarithm of the number before it.
  const Expr twice = isOdd(a) ? 2 * a - 2 : 2 * a;
  laws.push_back({atLeast(b, twice) && atLeast(b, 2), atLeast(Expr(large), Expr(small) + 1)});
  laws.push_back({atLeast(b, isOdd(a) ? a - 1 : a), atLeast(Expr(large), Expr(small))});
  laws.push_back({atLeast(2 * b + (b.isPlainlyInteger() ? 1 : 0), a), atLeast(Expr(large) + 1, Expr(small))});
}

void addBinderOrder(const Atom& shorter, const Atom& longer, std::vector<Law>& laws) {
  if (shorter.symbol != longer.symbol || shorter.operands[1] != longer.operands[1]) return;
  const Expr count = shorter.operands[0];
  if (shorter.kind == Maximum || shorter.operands[1].isPlainlyNonNegative()) {
    laws.push_back({atLeast(longer.operands[0], count), atLeast(Expr(longer), Expr(shorter))});
  }
  if (longer.operands[0] != count + 1 || !count.isPlainlyInteger()) return;
  const OpenBinder binder = open(shorter);
  const Expr last = substitute(binder.body, binder.index, count);
  const Expr extended = shorter.kind == Sum ? Expr(shorter) + last : max(Expr(shorter), last);
  laws.push_back({atLeast(count, 0), equal(Expr(longer), extended)});
}

/// Called for both orders of each pair.
void addPairLaws(const Atom& a, const Atom& b, std::vector<Law>& laws) {
  if (a.kind != b.kind) return;
  if (a.kind == Log2) addLogarithmOrder(a, b, laws);
  if (a.isBinder()) addBinderOrder(a, b, laws);
  if (a.kind == Quotient && !(a.operands[1].isConstant() && b.operands[1].isConstant())) {
    laws.push_back({atMost(a.operands[0], b.operands[0]) && atLeast(a.operands[1], b.operands[1]),
                    atMost(Expr(a), Expr(b))});
    addNestedDivision(a, b, laws);
  }
  if (a.isCallOf(Builtin::Popcount) && b.isCallOf(Builtin::Popcount)) addPopcountSteps(a, b, laws);
  if (a.isCallOf(Builtin::FloorSqrt) && b.isCallOf(Builtin::FloorSqrt))
    laws.push_back({atMost(a.operands[0], b.operands[0]), atMost(Expr(a), Expr(b))});
  if (a.kind == Power && !a.isPowerOfConstant() && a.operands[0] == b.operands[0] &&
      a.operands[1] == b.operands[1] + 1)
    laws.push_back(
        {atLeast(b.operands[1], 0) && atLeast(a.operands[0], 0), equal(Expr(a), a.operands[0] * Expr(b))});
  if (a.kind == Power && a.operands[1] == b.operands[1]) {
    laws.push_back(
        {atMost(a.operands[0], b.operands[0]) && atLeast(a.operands[1], 0), atMost(Expr(a), Expr(b))});
  }
  if ((a.kind == Unknown || a.kind == Call) && a.symbol == b.symbol && a.builtin == b.builtin &&
      a.id < b.id && a.operands.size() == b.operands.size()) {
    Cond same;
    for (std::size_t i = 0; i < a.operands.size(); ++i) same = same && equal(a.operands[i], b.operands[i]);
    laws.push_back({same, equal(Expr(a), Expr(b))});
  }
}

}  // namespace

Theory theoryOf(const std::vector<Cond>& conditions) {
  // Laws bring in atoms that have laws of their own, and pairs grow with the square.
  constexpr std::size_t kMostPairedAtoms = 24;
  Theory theory;
  std::unordered_set<const Atom*> seen;
  const auto meet = [&](Cond condition) {
    for (const Atom* atom : atomsOf(condition)) {
      if (seen.insert(atom).second) theory.atoms.push_back(atom);
    }
  };
  for (const Cond condition : conditions) meet(condition);
  const std::size_t asked = theory.atoms.size();
  std::vector<const Atom*> paired;
  for (std::size_t next = 0; next < theory.atoms.size(); ++next) {
    const Atom& atom = *theory.atoms[next];
    const std::size_t firstNew = theory.laws.size();
    addOwnLaws(atom, theory.laws);
    if (next < asked && atom.kind != Variable && !hasCases(atom) && paired.size() < kMostPairedAtoms) {
      for (const Atom* other : paired) {
        addPairLaws(atom, *other, theory.laws);
        addPairLaws(*other, atom, theory.laws);
      }
      paired.push_back(&atom);
    }
    for (std::size_t law = firstNew; law < theory.laws.size(); ++law) meet(theory.laws[law].conclusion);
  }
  std::erase_if(theory.laws, [](const Law& law) { return law.premise.isFalse() || law.conclusion.isTrue(); });
  return theory;
}

Law powerGap(Expr base, Expr higher, Expr lower, const Integer& gap) {
  return {atLeast(higher - lower, Expr(gap)), atLeast(power(base, higher), power(base, lower + Expr(gap)))};
}

Law powerIsMultiple(const Atom& power) {
  const Expr base = power.operands[0];
  return {atLeast(power.operands[1], 1), equal(Expr(power), base * quotient(Expr(power), base))};
}

Law powerOutgrowsPolynomial(const Atom& power, int degree) {
  const Expr exponent = power.operands[1];
  Expr term = 1;
  Expr total = 1;
  for (int k = 1; k <= degree; ++k) {
    term = scaled(term * (exponent - (k - 1)) * (power.operands[0] - 1), ratio(1, k));
    total += term;
  }
  return {atLeast(exponent, 0), atLeast(Expr(power), total)};
}

}  // namespace pqm::algebra
