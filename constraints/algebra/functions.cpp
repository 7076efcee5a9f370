#include "constraints/algebra/functions.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/evaluate.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/store.hpp"

namespace pqm::algebra {
namespace {

using Kind = Atom::Kind;

Expr makeAtom(Kind kind, std::vector<Expr> operands) {
  return Expr(internAtom({.kind = kind, .operands = std::move(operands)}));
}

/// Each original operand is `shared + scale * operand`.
struct Extraction {
  Expr shared;
  Rational scale;
};

/// Leaves the operands with coprime natural coefficients, and no term that all of them have.
Extraction extractShared(std::vector<Expr>& operands) {
  Expr shared = operands.front();
  for (const Expr operand : operands) {
    shared += termsWhere(operand - shared, [](const Term& term) { return term.coefficient < 0; });
  }
  std::vector<Term> terms;
  for (Expr& operand : operands) {
    operand -= shared;
    terms.insert(terms.end(), operand.terms().begin(), operand.terms().end());
  }
  const Rational scale = terms.empty() ? Rational(1) : contentOf(terms);
  for (Expr& operand : operands) operand = scaled(operand, 1 / scale);
  return {shared, scale};
}

/// x + c*max(a, b) is max(x + c*a, x + c*b), for positive c.
void addFlattened(Expr operand, std::vector<Expr>& into) {
  const Term* nested = nullptr;
  for (const Term& term : operand.terms()) {
    if (!term.monomial->traits.hasCases) continue;
    const bool isMax = term.monomial->degree() == 1 && term.monomial->factors[0].atom->kind == Kind::Max;
    if (!isMax || nested != nullptr || term.coefficient < 0) return into.push_back(operand);
    nested = &term;
  }
  if (nested == nullptr) return into.push_back(operand);
  const Expr rest = operand - Expr(*nested);
  for (const Expr inner : nested->monomial->factors[0].atom->operands) {
    into.push_back(rest + scaled(inner, nested->coefficient));
  }
}

/// One of a condition and its negation is the one that atoms are built on.
bool isPreferredPolarity(Cond condition) {
  if (condition.kind() == Cond::Kind::Not) return false;
  if (condition.kind() != Cond::Kind::NonNegative || condition.traits().fractional) return true;
  return condition.subject().terms().back().coefficient > 0;
}

bool isPlainlyPositive(Expr value) {
  const auto isWholePower = [](const Factor& factor) {
    return factor.atom->isPowerOfConstant() && !factor.atom->traits.fractional;
  };
  return value.isPlainlyNonNegative() &&
         std::any_of(value.terms().begin(), value.terms().end(), [&](const Term& term) {
           return term.coefficient >= 1 &&
                  std::all_of(term.monomial->factors.begin(), term.monomial->factors.end(), isWholePower);
         });
}

/// (a/b + c)/d is (a + b*c)/(b*d).
std::optional<Expr> mergeQuotients(Expr dividend, Expr divisor) {
  if (!dividend.isPlainlyNonNegative() || !dividend.isPlainlyInteger()) return std::nullopt;
  const Atom* inner = withoutConstant(dividend).atom();
  if (inner == nullptr || inner->kind != Kind::Quotient) return std::nullopt;
  const Expr innerDivisor = inner->operands[1];
  const bool wellDefined = inner->operands[0].isPlainlyNonNegative() && isPlainlyPositive(innerDivisor) &&
                           isPlainlyPositive(divisor) && divisor.isPlainlyInteger();
  if (!wellDefined) return std::nullopt;
  return quotient(inner->operands[0] + scaled(innerDivisor, dividend.constantTerm()), innerDivisor * divisor);
}

/// 12^e is 2^(2e) * 3^e, so that powers of related bases meet.
Expr powerOfConstant(Integer base, Expr exponent) {
  constexpr unsigned kLargestTrialFactor = 64;
  Expr result(raised(base, exponent.constantTerm().numerator()));
  const Expr varying = withoutConstant(exponent);
  if (varying.isZero()) return result;
  for (unsigned factor = 2; factor <= kLargestTrialFactor && base > 1; ++factor) {
    const Integer multiplicity(mpz_remove(base.get_mpz_t(), base.get_mpz_t(), Integer(factor).get_mpz_t()));
    if (multiplicity == 0) continue;
    result = result * makeAtom(Kind::Power, {Expr(Integer(factor)), scaled(varying, multiplicity)});
  }
  return base > 1 ? result * makeAtom(Kind::Power, {Expr(base), varying}) : result;
}

Expr repeatedProduct(Expr base, const Integer& times) {
  if (times <= 0) return 1;
  const Expr half = repeatedProduct(base, times / 2);
  return times % 2 == 0 ? half * half : half * half * base;
}

/// Binders name their variable by their depth, so that equal sums are the same node.
Expr bind(Kind kind, Symbol index, Expr count, Expr body) {
  std::vector<Symbol>& variables = store().boundVariables;
  const std::size_t depth = std::max(body.traits().binderDepth, count.traits().binderDepth);
  while (variables.size() <= depth) variables.push_back(freshSymbol("bound"));
  const Symbol bound = variables[depth];
  const Expr closed = substitute(body, index, Expr(bound));
  return Expr(internAtom({.kind = kind, .symbol = bound, .operands = {count, closed}}));
}

const Atom* callIn(Expr value, Builtin function) {
  return value.atom() != nullptr && value.atom()->isCallOf(function) ? value.atom() : nullptr;
}

/// Whether a real is at least 0 wherever it is finite.
bool isNeverNegative(Expr code) {
  using enum Builtin;
  if (const std::optional<Integer> constant = code.integer()) return *constant >= 0 && realOf(*constant) >= 0;
  const Atom* atom = code.atom();
  if (atom == nullptr || atom->kind != Kind::Call) return false;
  switch (atom->builtin) {
    case ToReal:
    case Sqrt:
    case Exp: return true;
    case Add:
    case Multiply:
    case Divide:
    case RealFloor:
    case RealCeil: return std::ranges::all_of(atom->operands, isNeverNegative);
    default: return false;
  }
}

/// For `Floor`, `Ceil` and `IsFinite` of a real that is rounded or negated. A run rounds only finite ones.
std::optional<Expr> ofWholeReal(Builtin function, Expr code) {
  using enum Builtin;
  const Atom* negation = callIn(code, Negate);
  const Expr size = negation != nullptr ? negation->operands[0] : code;
  if (negation != nullptr && function == IsFinite) return call(IsFinite, {size});
  if (negation != nullptr && isNeverNegative(size)) return Expr();
  const Atom* rounded = callIn(size, RealFloor) != nullptr ? size.atom() : callIn(size, RealCeil);
  if (rounded == nullptr) return std::nullopt;
  if (function == IsFinite) return call(IsFinite, rounded->operands);
  const bool roundsDown = (rounded->builtin == RealFloor) == (negation == nullptr);
  return call(roundsDown ? Floor : Ceil,
              {negation != nullptr ? call(Negate, rounded->operands) : rounded->operands[0]});
}

std::optional<Expr> popcountByForm(Expr value) {
  if (exponentOf(value).value_or(-1).isPlainlyNonNegative()) return 1;
  const std::optional<Expr> ones = exponentOf(value + 1);
  return ones && ones->isPlainlyNonNegative() ? ones : std::nullopt;
}

}  // namespace

Expr max(std::vector<Expr> operands) {
  std::vector<Expr> candidates;
  for (const Expr operand : operands) addFlattened(operand, candidates);
  operands.clear();
  for (const Expr candidate : candidates) {
    const auto covers = [&](Expr kept) { return (kept - candidate).isPlainlyNonNegative(); };
    if (std::any_of(operands.begin(), operands.end(), covers)) continue;
    std::erase_if(operands, [&](Expr kept) { return (candidate - kept).isPlainlyNonNegative(); });
    operands.push_back(candidate);
  }
  if (operands.size() == 1) return operands.front();
  const Extraction extraction = extractShared(operands);
  std::sort(operands.begin(), operands.end(), [](Expr a, Expr b) { return a.id() < b.id(); });
  return extraction.shared + scaled(makeAtom(Kind::Max, std::move(operands)), extraction.scale);
}

Expr indicator(Cond condition) {
  if (condition.isTrue() || condition.isFalse()) return condition.isTrue() ? 1 : 0;
  if (!isPreferredPolarity(condition)) return 1 - indicator(!condition);
  return Expr(internAtom({.kind = Kind::Choice, .operands = {1, 0}, .condition = condition}));
}

Cond isPositive(Expr value) {
  if (const Atom* atom = value.atom(); atom != nullptr && atom->isIndicator()) return atom->condition;
  if (const Atom* atom = (1 - value).atom(); atom != nullptr && atom->isIndicator()) return !atom->condition;
  return atLeast(value, 1);
}

Expr choose(Cond condition, Expr then, Expr otherwise) {
  // Indicators cancel where atoms would not, but each level of them doubles the terms.
  constexpr std::size_t kMostDistributedTerms = 12;
  if (condition.isTrue() || then == otherwise) return then;
  if (condition.isFalse()) return otherwise;
  const Expr difference = then - otherwise;
  if (difference.terms().size() > kMostDistributedTerms) return chooseAsAtom(condition, then, otherwise);
  return otherwise + indicator(condition) * difference;
}

Expr chooseAsAtom(Cond condition, Expr then, Expr otherwise) {
  if (condition.isTrue() || then == otherwise) return then;
  if (condition.isFalse()) return otherwise;
  if (!isPreferredPolarity(condition)) return chooseAsAtom(!condition, otherwise, then);
  std::vector<Expr> arms{then, otherwise};
  const Extraction extraction = extractShared(arms);
  const Expr choice =
      arms[0].isZero() && arms[1] == 1
          ? 1 - indicator(condition)
          : Expr(internAtom({.kind = Kind::Choice, .operands = arms, .condition = condition}));
  return extraction.shared + scaled(choice, extraction.scale);
}

Expr floorDivide(Expr dividend, const Integer& divisor) {
  const Integer denominator = denominatorOf(dividend);
  const Integer modulus = divisor * denominator;
  std::vector<Term> whole;
  std::vector<Term> left;
  for (const Term& term : dividend.terms()) {
    const Rational coefficient = term.coefficient * denominator;
    const Integer multiple = term.monomial->traits.fractional ? Integer() : floorOf(coefficient / modulus);
    whole.push_back({term.monomial, multiple});
    left.push_back({term.monomial, coefficient - multiple * modulus});
  }
  const Expr outside = Expr::fromTerms(std::move(whole));
  const Expr rest = Expr::fromTerms(std::move(left));
  if (rest.isConstant()) return outside;
  if (!rest.isPlainlyNonNegative()) {
    // The atom stops at 0. Below that, floor(x/m) is -floor(-x/m), less one unless m divides x.
    const Expr mirrored = makeAtom(Kind::Quotient, {-rest, Expr(modulus)});
    const Expr inexact = indicator(!atLeast(scaled(mirrored, modulus), -rest));
    return outside + makeAtom(Kind::Quotient, {rest, Expr(modulus)}) - mirrored - inexact;
  }
  const Expr varying = withoutConstant(rest);
  const Integer common =
      rest.traits().fractional ? Integer(1) : Integer(gcd(contentOf(varying.terms()).numerator(), modulus));
  const Expr reduced = scaled(varying, ratio(1, common)) + Expr(floorOf(rest.constantTerm() / common));
  const Expr reducedModulus{Integer(modulus / common)};
  if (const auto merged = mergeQuotients(reduced, reducedModulus)) return outside + *merged;
  return outside + makeAtom(Kind::Quotient, {reduced, reducedModulus});
}

Expr quotient(Expr dividend, Expr divisor) {
  if ((-dividend).isPlainlyNonNegative()) return {};
  if (divisor.isConstant()) {
    const Rational constant = std::max(divisor.constantTerm(), Rational(1));
    const Expr share = scaled(dividend, constant.denominator());
    if (share.traits().fractional && !share.isPlainlyNonNegative())
      return makeAtom(Kind::Quotient, {dividend, Expr(constant)});
    return floorDivide(max(share, Expr()), constant.numerator());
  }
  if (const auto merged = mergeQuotients(dividend, divisor)) return *merged;
  return makeAtom(Kind::Quotient, {dividend, divisor});
}

Expr naturalQuotient(Expr dividend, Expr divisor) {
  const std::optional<Integer> constant = divisor.integer();
  return constant && *constant > 0 && !dividend.traits().fractional ? floorDivide(dividend, *constant)
                                                                    : quotient(dividend, divisor);
}

Expr power(Expr base, Expr exponent) {
  if (!exponent.isPlainlyInteger()) exponent = floorDivide(exponent, 1);
  const std::optional<Integer> constant = base.integer();
  if (constant && *constant >= 2) return powerOfConstant(*constant, exponent);
  if (constant) return *constant == 1 ? Expr(1) : indicator(atMost(exponent, 0));
  if (const auto times = exponent.integer()) {
    constexpr int kHighestExpandedPower = 64;
    if (*times > kHighestExpandedPower) return makeAtom(Kind::Power, {base, exponent});
    return repeatedProduct(max(base, Expr()), *times);
  }
  if (!exponent.isPlainlyNonNegative()) return makeAtom(Kind::Power, {base, exponent});
  if (const Atom* inner = base.atom();
      inner != nullptr && inner->isPowerOfConstant() && !inner->traits.fractional) {
    return power(inner->operands[0], inner->operands[1] * exponent);
  }
  return makeAtom(Kind::Power, {base, withoutConstant(exponent)}) *
         power(base, Expr(exponent.constantTerm()));
}

Expr log2(Expr value) {
  if (value.isConstant()) return Expr(log2Of(value.constantTerm()));
  return makeAtom(Kind::Log2, {value});
}

Expr call(Builtin function, std::vector<Expr> operands) {
  // A constant such as `pi/4` stays as the program wrote it, unless a loop keeps adding to it.
  constexpr std::uint32_t kDeepestConstantReal = 6;
  std::optional<Expr> simpler;
  if (function == Builtin::Popcount) simpler = popcountByForm(operands[0]);
  if (!isOnNaturals(function) && !givesReal(function)) simpler = ofWholeReal(function, operands[0]);
  if (simpler) return *simpler;
  const Expr made(internAtom({.kind = Kind::Call, .operands = std::move(operands), .builtin = function}));
  if (!made.traits().symbols.empty() || (givesReal(function) && made.traits().depth <= kDeepestConstantReal))
    return made;
  const std::optional<Rational> value = evaluate(made, {});
  return value ? Expr(*value) : made;
}

std::optional<Expr> exponentOf(Expr value) {
  if (value.terms().size() != 1 || value.terms()[0].coefficient < 0) return std::nullopt;
  const auto& [monomial, coefficient] = value.terms()[0];
  Expr exponent(Integer(log2Of(coefficient.numerator()) - log2Of(coefficient.denominator())));
  if (monomial->degree() == 1 && monomial->factors[0].atom->isPowerOfTwo())
    exponent += monomial->factors[0].atom->operands[1];
  return power(2, exponent) == value ? std::optional(exponent) : std::nullopt;
}

Expr unknown(Symbol function, std::vector<Expr> arguments, std::optional<Expr> ceiling) {
  if (ceiling && (-*ceiling).isPlainlyNonNegative()) return {};
  if (ceiling) arguments.push_back(*ceiling);
  return Expr(internAtom({.kind = Kind::Unknown,
                          .symbol = function,
                          .operands = std::move(arguments),
                          .bounded = ceiling.has_value()}));
}

std::span<const Expr> argumentsOf(const Atom& unknown) {
  return std::span(unknown.operands).first(unknown.operands.size() - (unknown.bounded ? 1 : 0));
}

Expr unsolvedSum(Symbol index, Expr count, Expr body) {
  if ((-count).isPlainlyNonNegative()) return {};
  Expr total;
  for (const Term& term : body.terms()) {
    std::vector<Factor> inside;
    std::vector<Factor> outside;
    for (const Factor& factor : term.monomial->factors) {
      (factor.atom->traits.mentions(index) ? inside : outside).push_back(factor);
    }
    const Expr sum =
        inside.empty() ? max(count, Expr()) : bind(Kind::Sum, index, count, productOf(std::move(inside)));
    total += scaled(productOf(std::move(outside)) * sum, term.coefficient);
  }
  return total;
}

Expr unsolvedMaximum(Symbol index, Expr count, Expr body) {
  if ((-count).isPlainlyNonNegative()) return {};
  if (!body.mentions(index)) return choose(atLeast(count, 1), max(body, Expr()), {});
  const Rational content = contentOf(body.terms());
  return scaled(bind(Kind::Maximum, index, count, scaled(body, 1 / content)), content);
}

}  // namespace pqm::algebra
