#include "constraints/algebra/expr.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/store.hpp"
#include "constraints/algebra/workspace.hpp"

namespace pqm::algebra {
namespace {

Expr multiply(const Monomial* left, const Monomial* right) {
  const std::uint64_t key = keyOf(std::min(left->id, right->id), std::max(left->id, right->id));
  if (const auto known = store().products.find(key); known != store().products.end()) return known->second;
  std::vector<Factor> factors = left->factors;
  factors.insert(factors.end(), right->factors.begin(), right->factors.end());
  const Expr product = productOf(std::move(factors));
  store().products.emplace(key, product);
  return product;
}

/// left + sign * right, by merging the sorted terms.
Expr merge(Expr left, Expr right, int sign) {
  std::vector<Term> terms;
  terms.reserve(left.terms().size() + right.terms().size());
  auto next = left.terms().begin();
  const auto end = left.terms().end();
  for (const Term& term : right.terms()) {
    while (next != end && next->monomial->id < term.monomial->id) terms.push_back(*next++);
    if (next != end && next->monomial == term.monomial) {
      terms.push_back(*next++);
    } else {
      terms.push_back({term.monomial, 0});
    }
    terms.back().coefficient += sign > 0 ? term.coefficient : -term.coefficient;
  }
  terms.insert(terms.end(), next, end);
  return Expr::fromTerms(std::move(terms));
}

}  // namespace

bool Traits::mentions(Symbol symbol) const {
  return std::binary_search(symbols.begin(), symbols.end(), symbol);
}

bool Traits::sharesSymbolWith(const Traits& other) const {
  return std::any_of(symbols.begin(), symbols.end(), [&](Symbol symbol) { return other.mentions(symbol); });
}

bool Traits::isOver(std::span<const Symbol> allowed) const {
  return std::all_of(symbols.begin(), symbols.end(),
                     [&](Symbol symbol) { return contains(allowed, symbol); });
}

void Traits::absorb(const Traits& part) {
  if (!std::includes(symbols.begin(), symbols.end(), part.symbols.begin(), part.symbols.end())) {
    std::vector<Symbol> both;
    both.reserve(symbols.size() + part.symbols.size());
    std::set_union(symbols.begin(), symbols.end(), part.symbols.begin(), part.symbols.end(),
                   std::back_inserter(both));
    symbols = std::move(both);
  }
  binderDepth = std::max(binderDepth, part.binderDepth);
  depth = std::max(depth, part.depth);
  fractional |= part.fractional;
  hasUnknown |= part.hasUnknown;
  hasCases |= part.hasCases;
}

Expr::Expr(int value) {
  if (value == 0) return;
  auto& known = store().smallConstants;
  auto found = known.find(value);
  if (found == known.end()) found = known.emplace(value, Expr(Rational(value))).first;
  *this = found->second;
}

Expr::Expr(const Rational& value) : Expr(Term{store().one, value}) {}

Expr::Expr(Symbol variable) : Expr(internAtom({.kind = Atom::Kind::Variable, .symbol = variable})) {}

Expr::Expr(const Atom& atom) : Expr(Term{internMonomial({{&atom, 1}}), 1}) {}

Expr::Expr(const Term& term) : node_(term.coefficient == 0 ? nullptr : internPolynomial({term})) {}

Expr Expr::fromTerms(std::vector<Term> terms) {
  const auto before = [](const Term& a, const Term& b) { return a.monomial->id < b.monomial->id; };
  if (!std::is_sorted(terms.begin(), terms.end(), before)) std::sort(terms.begin(), terms.end(), before);
  spend(terms.size());
  std::size_t kept = 0;
  for (std::size_t next = 0; next < terms.size(); ++next) {
    if (kept > 0 && terms[kept - 1].monomial == terms[next].monomial) {
      terms[kept - 1].coefficient += terms[next].coefficient;
    } else {
      std::swap(terms[kept++], terms[next]);
    }
  }
  terms.erase(terms.begin() + static_cast<std::ptrdiff_t>(kept), terms.end());
  std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
  Expr result;
  if (!terms.empty()) result.node_ = internPolynomial(std::move(terms));
  return result;
}

std::span<const Term> Expr::terms() const { return isZero() ? std::span<const Term>() : node_->terms; }

const Traits& Expr::traits() const { return isZero() ? store().one->traits : node_->traits; }

NodeId Expr::id() const { return isZero() ? NodeId{} : node_->id; }

bool Expr::isConstant() const { return isZero() || node_->terms.back().monomial->factors.empty(); }

Rational Expr::constantTerm() const {
  return !isZero() && node_->terms.front().monomial->factors.empty() ? node_->terms.front().coefficient
                                                                     : Rational();
}

std::optional<Integer> Expr::integer() const {
  if (!isConstant() || !isPlainlyInteger()) return std::nullopt;
  return constantTerm().numerator();
}

const Atom* Expr::atom() const {
  if (terms().size() != 1 || terms()[0].coefficient != 1) return nullptr;
  const std::vector<Factor>& factors = terms()[0].monomial->factors;
  return factors.size() == 1 && factors[0].power == 1 ? factors[0].atom : nullptr;
}

bool Expr::isPlainlyNonNegative() const {
  return std::all_of(terms().begin(), terms().end(), [](const Term& term) { return term.coefficient > 0; });
}

bool Expr::isPlainlyInteger() const {
  return !traits().fractional && std::all_of(terms().begin(), terms().end(),
                                             [](const Term& term) { return term.coefficient.isInteger(); });
}

Expr operator+(Expr left, Expr right) {
  if (left.isZero()) return right;
  return right.isZero() ? left : merge(left, right, 1);
}

Expr operator-(Expr left, Expr right) {
  if (left == right) return {};
  return right.isZero() ? left : merge(left, right, -1);
}

Expr operator-(Expr value) { return Expr() - value; }

Expr scaled(Expr value, const Rational& factor) {
  if (factor == 1) return value;
  std::vector<Term> terms(value.terms().begin(), value.terms().end());
  for (Term& term : terms) term.coefficient *= factor;
  return Expr::fromTerms(std::move(terms));
}

Expr operator*(Expr left, Expr right) {
  if (left.isConstant()) return scaled(right, left.constantTerm());
  if (right.isConstant()) return scaled(left, right.constantTerm());
  constexpr std::size_t kMostProducts = 200'000;
  if (left.terms().size() * right.terms().size() > kMostProducts) throw TooLarge();
  std::vector<Term> terms;
  terms.reserve(left.terms().size() * right.terms().size());
  for (const Term& a : left.terms()) {
    for (const Term& b : right.terms()) {
      for (const Term& product : multiply(a.monomial, b.monomial).terms()) {
        terms.push_back({product.monomial, a.coefficient * b.coefficient * product.coefficient});
      }
    }
  }
  return Expr::fromTerms(std::move(terms));
}

Expr multipliedOut(Expr base, std::uint32_t factors) {
  if (factors <= 1) return factors == 1 ? base : 1;
  return multipliedOut(base, factors - 1) * base;
}

bool Atom::isIndicator() const { return kind == Kind::Choice && operands[1].isZero() && operands[0] == 1; }

std::uint32_t Monomial::degree() const {
  std::uint32_t total = 0;
  for (const Factor& factor : factors) total += factor.power;
  return total;
}

std::uint32_t Monomial::powerOf(const Atom& atom) const {
  for (const Factor& factor : factors) {
    if (factor.atom == &atom) return factor.power;
  }
  return 0;
}

Expr productOf(std::vector<Factor> factors) {
  std::vector<Factor> merged;
  std::vector<std::pair<Expr, Expr>> exponents;
  const auto byAtom = [](const Factor& a, const Factor& b) { return a.atom->id < b.atom->id; };
  std::sort(factors.begin(), factors.end(), byAtom);
  for (const Factor& factor : factors) {
    if (factor.power == 0) continue;
    if (factor.atom->isPowerOfConstant()) {
      const Expr base = factor.atom->operands[0];
      auto same = std::find_if(exponents.begin(), exponents.end(),
                               [&](const auto& entry) { return entry.first == base; });
      if (same == exponents.end()) same = exponents.insert(same, {base, Expr()});
      same->second += scaled(factor.atom->operands[1], factor.power);
    } else if (merged.empty() || merged.back().atom != factor.atom) {
      merged.push_back({factor.atom, factor.atom->isIndicator() ? 1 : factor.power});
    } else if (!factor.atom->isIndicator()) {
      merged.back().power += factor.power;
    }
  }
  // No exponent has a constant term, so neither has their sum.
  for (const auto& [base, exponent] : exponents) {
    if (!exponent.isZero())
      merged.push_back({&internAtom({.kind = Atom::Kind::Power, .operands = {base, exponent}}), 1});
  }
  std::sort(merged.begin(), merged.end(), byAtom);
  return Expr(Term{internMonomial(std::move(merged)), 1});
}

}  // namespace pqm::algebra
