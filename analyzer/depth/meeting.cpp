// Takes    the equations a(u) = b(v) of two places.
// Gives    simpler equations, by three laws. For a radix r, if r*h + l = 0 and |l| < r, then h = 0 and l = 0:
//          that parts the digits of y*w + x, of strides, and of remainders. If l is c*m for a c that is prime
//          to r, the same holds of m. And a variable with a unit coefficient is solved for.
// Sound if each premise is proved, since every step then follows from the equations.

#include "analyzer/depth/meeting.hpp"

#include <algorithm>

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

constexpr int kMostDigits = 8;
constexpr int kLargestFactorised = 64;
constexpr std::size_t kMostWrapsGuessed = 2;

std::size_t sharedDimensions(const WireSet& one, const WireSet& other) {
  return std::min(one.place.size(), other.place.size());
}

bool plainlyDiffer(const WireSet& one, const WireSet& other) {
  if (one.origin != other.origin) return true;
  for (std::size_t at = 0; at < sharedDimensions(one, other); ++at) {
    if (one.place[at] != other.place[at] && (one.place[at] - other.place[at]).isConstant()) return true;
  }
  return false;
}

bool areCoprime(Expr factor, Expr radix, Cond facts) {
  const auto hasUnitGcd = [&](Expr a, Expr b) { return proves(facts, equal(call(Builtin::Gcd, {a, b}), 1)); };
  if (hasUnitGcd(factor, radix) || hasUnitGcd(radix, factor)) return true;
  if (exponentOf(radix)) return factor.isPlainlyInteger() && proves(facts, equal(remainder(factor, 2), 1));
  const Integer constant = factor.integer().value_or(kLargestFactorised + 1);
  if (constant > kLargestFactorised || !radix.isPlainlyInteger()) return false;
  for (int divisor = 2; divisor <= constant; ++divisor) {
    if (constant % divisor == 0 && !proves(facts, atLeast(remainder(radix, divisor), 1))) return false;
  }
  return true;
}

class Equations {
 public:
  Equations(std::vector<Range> variables, Cond guards, Cond facts)
      : meeting_{{}, std::move(variables), guards}, facts_(facts) {}

  /// Returns false if the equation `difference == 0` cannot hold.
  bool add(Expr difference, int digitsLeft = kMostDigits) {
    difference = simplify(meeting_.at(difference), known());
    if (difference.isConstant()) return difference.isZero();
    for (const Expr radix : digitsLeft > 0 ? radixesOf(difference) : std::vector<Expr>()) {
      if (const auto digits = digitsOf(difference, radix))
        return add(digits->low, digitsLeft - 1) && add(digits->high, digitsLeft - 1);
    }
    if (!solveForAVariable(difference)) meeting_.when = meeting_.when && equal(difference, 0);
    return !meeting_.when.isFalse();
  }

  Meeting meeting() && { return std::move(meeting_); }

 private:
  struct Digits {
    Expr high;
    Expr low;
  };

  Cond known() const { return facts_ && meeting_.when; }

  std::vector<Expr> radixesOf(Expr difference) const {
    std::vector<Expr> radixes;
    const auto consider = [&](Expr radix) {
      if (!radix.isZero() && radix.terms().back().coefficient < 0) radix = -radix;
      if (!radix.isZero() && radix != 1 && !contains(radixes, radix)) radixes.push_back(radix);
    };
    for (const Atom* atom : factorsOf(difference)) {
      const std::optional<Linear> linear = linearIn(difference, *atom);
      if (atom->kind == Atom::Kind::Quotient && mentionsAny(atom->traits, meeting_.free))
        consider(atom->operands[1]);
      if (linear && mentionsAny(atom->traits, meeting_.free)) consider(linear->slope);
    }
    return radixes;
  }

  std::optional<Digits> digitsOf(Expr difference, Expr radix) const {
    const Expr high = termsWhere(divide(difference, radix).quotient,
                                 [&](const Term& term) { return isInteger(Expr(term), known()); });
    if (high.isZero()) return std::nullopt;
    const auto isBelowRadix = [&](Expr low) {
      return proves(known(), less(low, radix) && less(-low, radix));
    };
    const Expr low = difference - high * radix;
    for (const int carry : {0, 1, -1}) {
      if (isBelowRadix(low + carry * radix)) return Digits{high - carry, low + carry * radix};
    }
    for (const Range& variable : meeting_.free) {
      const std::optional<Linear> linear = linearIn(low, variable.index);
      if (!linear || linear->slope == 1 || linear->slope.isZero() || !linear->slope.isPlainlyNonNegative())
        continue;
      const Division share = divide(low, linear->slope);
      if (share.remainder.isZero() && share.quotient.isPlainlyInteger() && isBelowRadix(share.quotient) &&
          areCoprime(linear->slope, radix, known()))
        return Digits{high, share.quotient};
    }
    return std::nullopt;
  }

  bool solveForAVariable(Expr difference) {
    for (auto variable = meeting_.free.begin(); variable != meeting_.free.end(); ++variable) {
      const std::optional<Linear> linear = linearIn(difference, variable->index);
      if (!linear || (linear->slope != 1 && linear->slope != -1) || !isInteger(linear->intercept, known()))
        continue;
      const Symbol solved = variable->index;
      const Expr value = -linear->intercept * linear->slope;
      meeting_.free.erase(variable);
      Rewriter there = substituting({{solved, value}});
      for (auto& entry : meeting_.solved) entry.second = there(entry.second);
      for (Range& other : meeting_.free) other.count = there(other.count);
      meeting_.solved[solved] = value;
      meeting_.when = there(meeting_.when) && atLeast(value, 0);
      return true;
    }
    return false;
  }

  Meeting meeting_;
  Cond facts_;
};

/// The first set's variables are solved for first.
std::optional<Meeting> solve(const WireSet& one, const WireSet& other, Cond facts) {
  std::vector<Range> variables = one.variables;
  variables.insert(variables.end(), other.variables.begin(), other.variables.end());
  Equations equations(std::move(variables), one.guard && other.guard, facts);
  for (std::size_t at = 0; at < sharedDimensions(one, other); ++at) {
    if (!equations.add(one.place[at] - other.place[at])) return std::nullopt;
  }
  return std::move(equations).meeting();
}

/// An equation says the same without a power that all its terms share, and may then be linear.
Cond withoutCommonPowers(Cond condition) {
  std::vector<Cond> conjuncts = conjunctsOf(condition);
  for (Cond& conjunct : conjuncts) {
    for (const Atom* atom :
         conjunct.kind() == Cond::Kind::Zero ? factorsOf(conjunct.subject()) : std::vector<const Atom*>()) {
      const Expr rest = termsWhere(conjunct.subject(),
                                   [&](const Term& term) { return term.monomial->powerOf(*atom) == 0; });
      if (atom->isPowerOfConstant() && rest.isZero()) {
        conjunct = equal(replaceFactor(conjunct.subject(), *atom, 1), 0);
        break;
      }
    }
  }
  return all(std::move(conjuncts));
}

/// The set, and the same where each remainder in its place has wrapped round once or not at all.
std::vector<WireSet> withWrapsGuessed(const WireSet& set) {
  std::vector<const Atom*> wraps;
  for (const Expr formula : set.place) {
    for (const Atom* atom : factorsOf(formula)) {
      if (atom->kind == Atom::Kind::Quotient && mentionsAny(atom->traits, set.variables) &&
          wraps.size() < kMostWrapsGuessed)
        wraps.push_back(atom);
    }
  }
  std::vector<WireSet> variants{set};
  for (const Atom* wrap : wraps) {
    for (const WireSet& before : std::exchange(variants, {})) {
      for (const int times : {0, 1}) {
        WireSet& variant = variants.emplace_back(before);
        for (Expr& formula : variant.place) formula = replacing(*wrap, times)(formula);
      }
    }
  }
  return variants;
}

}  // namespace

std::optional<Meeting> meetingOf(const WireSet& one, const WireSet& other, Cond facts) {
  spend(1);
  if (plainlyDiffer(one, other)) return std::nullopt;
  std::optional<Meeting> meeting = solve(other, one, facts);
  if (!meeting || proves(facts, !meeting->when)) return std::nullopt;
  // A quotient whose dividend was solved for may now come out, as in (i + 2^s)/2^s.
  if (meeting->when.traits().depth > 1 && !meeting->solved.empty()) {
    Cond known = facts;
    for (const Cond conjunct : conjunctsOf(meeting->when))
      known = known && (conjunct.kind() == Cond::Kind::NonNegative ? conjunct : Cond());
    if (proves(known, !withoutCommonPowers(
                          changed(meeting->when, [&](Expr formula) { return simplify(formula, known); }))))
      return std::nullopt;
  }
  return meeting;
}

std::optional<Expr> mostOf(Expr value, const std::vector<Range>& variables, Cond guard, Cond facts) {
  value = simplify(value, facts && guard);
  if (!mentionsAny(value.traits(), variables)) return value;
  if (const auto most = value.isPlainlyInteger() ? rangeOf(facts && guard, value).most : std::nullopt)
    return Expr(*most);
  // A count may mention another variable, so one pass need not remove them all.
  for (int pass = 0; pass < 2; ++pass) {
    for (const Range& variable : variables) {
      if (!value.mentions(variable.index) || variable.count.mentions(variable.index)) continue;
      const Expr index(variable.index);
      Cond hasNext = facts && less(index + 1, variable.count);
      for (const Range& other : variables) {
        if (!other.contains().traits().mentions(variable.index)) hasNext = hasNext && other.contains();
      }
      const Expr increase = substitute(value, variable.index, index + 1) - value;
      const bool rises = proves(hasNext, atLeast(increase, 0));
      if (!rises && !proves(hasNext, atMost(increase, 0))) return std::nullopt;
      value = substitute(value, variable.index, rises ? variable.count - 1 : Expr());
    }
  }
  if (mentionsAny(value.traits(), variables)) return std::nullopt;
  return simplify(value, facts && withoutVariables(guard, variables));
}

std::vector<Substitution> guessesFor(const WireSet& set, const WireSet& wire, Cond facts) {
  std::vector<Substitution> guesses;
  if (plainlyDiffer(set, wire)) return guesses;
  for (const WireSet& variant : withWrapsGuessed(set)) {
    std::optional<Meeting> meeting = solve(variant, wire, facts);
    if (!meeting) continue;
    Substitution firsts;
    for (const Range& variable : meeting->free) firsts[variable.index] = {};
    Rewriter atFirsts = substituting(firsts);
    for (auto& entry : meeting->solved) entry.second = atFirsts(entry.second);
    meeting->solved.merge(firsts);
    if (!atFirsts(meeting->when).isFalse()) guesses.push_back(std::move(meeting->solved));
  }
  return guesses;
}

std::optional<Substitution> whereIs(const WireSet& wire, const WireSet& set, Cond facts) {
  spend(1);
  if (set.variables.empty())
    return haveSamePlace(wire, set, facts) && proves(facts, set.guard) ? std::optional(Substitution())
                                                                       : std::nullopt;
  for (Substitution& guess : guessesFor(set, wire, facts)) {
    Rewriter there = substituting(guess);
    const auto isNatural = [&](const auto& entry) { return proves(facts, atLeast(entry.second, 0)); };
    if (!std::ranges::all_of(guess, isNatural)) continue;
    const WireSet member = set.changedBy([&](Expr formula) { return simplify(there(formula), facts); });
    if (haveSamePlace(wire, member, facts) && proves(facts, member.guard)) return std::move(guess);
  }
  return std::nullopt;
}

bool haveSamePlace(const WireSet& one, const WireSet& other, Cond facts) {
  if (plainlyDiffer(one, other)) return false;
  for (std::size_t at = 0; at < sharedDimensions(one, other); ++at) {
    if (!proves(facts, equal(simplify(one.place[at] - other.place[at], facts), 0))) return false;
  }
  return true;
}

}  // namespace pqm::depth
