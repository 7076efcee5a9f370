#include "constraints/proof/leading.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"

namespace pqm::algebra {
namespace {

/// The value is `main + O(error)`. Both are sums of products of x, log2(x) and c^x, for variables x.
struct Expansion {
  Expr main;
  Expr error;
};
using Expanded = std::optional<Expansion>;

/// How a product grows with one variable. Later fields only decide a tie.
struct Growth {
  Rational base = 1;
  std::uint32_t degree = 0;
  std::uint32_t logarithms = 0;

  bool outgrows(const Growth& other) const {
    return base != other.base ? base > other.base
                              : std::tie(degree, logarithms) > std::tie(other.degree, other.logarithms);
  }
};

std::map<Symbol, Growth> growthsOf(const Monomial& product) {
  std::map<Symbol, Growth> growths;
  for (const auto& [atom, power] : product.factors) {
    if (atom->kind == Atom::Kind::Variable) growths[atom->symbol].degree += power;
    if (atom->kind == Atom::Kind::Log2) growths[atom->traits.symbols[0]].logarithms += power;
    if (atom->kind != Atom::Kind::Power) continue;
    for (const Term& term : atom->operands[1].terms())
      growths[term.monomial->traits.symbols[0]].base *=
          raised(atom->operands[0].constantTerm(), term.coefficient.numerator() * power);
  }
  return growths;
}

/// Whether small/large tends to 0.
bool isNegligible(const Monomial& small, const Monomial& large) {
  std::map<Symbol, Growth> slow = growthsOf(small);
  std::map<Symbol, Growth> fast = growthsOf(large);
  return std::ranges::none_of(slow,
                              [&](const auto& entry) { return entry.second.outgrows(fast[entry.first]); }) &&
         std::ranges::any_of(fast,
                             [&](const auto& entry) { return entry.second.outgrows(slow[entry.first]); });
}

/// Terms of one sign, beside which all else is negligible.
std::optional<Expr> leadOf(const Expanded& value) {
  if (!value) return std::nullopt;
  const auto isOutgrown = [&](const Term& term) {
    return std::ranges::any_of(value->main.terms(), [&](const Term& other) {
      return isNegligible(*term.monomial, *other.monomial);
    });
  };
  const Expr lead = value->main - termsWhere(value->main, isOutgrown);
  const bool hasOneSign = lead.isPlainlyNonNegative() || (-lead).isPlainlyNonNegative();
  return hasOneSign && std::ranges::all_of(value->error.terms(), isOutgrown) ? std::optional(lead)
                                                                             : std::nullopt;
}

Expr magnitudeOf(Expr value) {
  return value - 2 * termsWhere(value, [](const Term& term) { return term.coefficient < 0; });
}

Expanded expand(Expr value);

/// Once every variable is large enough.
std::optional<bool> holdsInTheEnd(Cond condition) {
  if (!condition.subject().isZero()) {
    const std::optional<Expr> lead = leadOf(expand(condition.subject()));
    if (!lead) return std::nullopt;
    return condition.kind() == Cond::Kind::Zero ? lead->isZero() : lead->isPlainlyNonNegative();
  }
  std::optional<bool> holds = true;
  for (const Cond part : condition.parts()) {
    if (const std::optional<bool> value = holdsInTheEnd(part); value != true && holds != false) holds = value;
  }
  return holds && condition.kind() == Cond::Kind::Not ? std::optional(!*holds) : holds;
}

Expanded expandLogarithm(Expr operand) {
  const std::optional<Expr> lead = leadOf(expand(operand));
  if (!lead || lead->terms().size() != 1 || !lead->isPlainlyNonNegative()) return std::nullopt;
  Expansion logarithm{{}, 1};
  for (const auto& [variable, growth] : growthsOf(*lead->terms()[0].monomial)) {
    const std::optional<Expr> doublings = exponentOf(Expr(growth.base));
    if (!doublings || growth.logarithms > 0) return std::nullopt;
    logarithm.main += *doublings * Expr(variable) + static_cast<int>(growth.degree) * log2(Expr(variable));
  }
  return logarithm;
}

Expanded expand(const Atom& atom) {
  if (hasCases(atom)) {
    for (const Case& option : casesOf(atom)) {
      if (holdsInTheEnd(option.condition) == true) return expand(option.value);
    }
    return std::nullopt;
  }
  if (atom.kind == Atom::Kind::Variable) return Expansion{Expr(atom), {}};
  if (atom.kind == Atom::Kind::Log2) return expandLogarithm(atom.operands[0]);
  if (atom.isPowerOfConstant()) {
    const Expr exponent = atom.operands[1];
    const bool isLinear =
        exponent.traits().depth == 1 && exponent.isPlainlyNonNegative() &&
        std::ranges::all_of(exponent.terms(), [](const Term& term) { return term.monomial->degree() == 1; });
    return isLinear ? Expanded({Expr(atom), {}}) : std::nullopt;
  }
  if (atom.isCallOf(Builtin::Popcount)) {
    const Expanded digits = expandLogarithm(atom.operands[0]);
    return digits ? Expanded(Expansion{{}, magnitudeOf(digits->main) + digits->error}) : std::nullopt;
  }
  if (atom.kind != Atom::Kind::Quotient || atom.operands[1].integer().value_or(0) < 1 ||
      holdsInTheEnd(atLeast(atom.operands[0], 0)) != true)
    return std::nullopt;
  const Expanded dividend = expand(atom.operands[0]);
  return dividend
             ? Expanded({scaled(dividend->main, 1 / atom.operands[1].constantTerm()), dividend->error + 1})
             : std::nullopt;
}

Expanded expand(Expr value) {
  Expansion total;
  for (const Term& term : value.terms()) {
    Expansion product{Expr(term.coefficient), {}};
    for (const Factor& factor : term.monomial->factors) {
      const Expanded next = expand(*factor.atom);
      if (!next) return std::nullopt;
      for (std::uint32_t times = 0; times < factor.power; ++times) {
        product = {product.main * next->main, magnitudeOf(product.main) * next->error +
                                                  product.error * (magnitudeOf(next->main) + next->error)};
      }
    }
    total = {total.main + product.main, total.error + product.error};
  }
  return total;
}

}  // namespace

std::optional<Expr> leadingTermsOf(Expr value, Cond domain) {
  if (holdsInTheEnd(domain) == false) return std::nullopt;
  const std::optional<Expr> lead = leadOf(expand(value));
  return lead && !lead->isConstant() && lead->isPlainlyNonNegative() ? lead : std::nullopt;
}

}  // namespace pqm::algebra
