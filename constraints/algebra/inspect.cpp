#include "constraints/algebra/inspect.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "constraints/algebra/numbers.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/store.hpp"
#include "constraints/algebra/workspace.hpp"

namespace pqm::algebra {
namespace {

class AtomCollector {
 public:
  void add(Expr value) {
    for (const Term& term : value.terms()) {
      for (const Factor& factor : term.monomial->factors) {
        if (seen_.insert(factor.atom).second) atoms_.push_back(factor.atom);
      }
    }
  }
  void add(Cond condition) {
    for (const Cond comparison : comparisonsOf(condition)) add(comparison.subject());
  }
  std::vector<const Atom*> shallow() { return std::move(atoms_); }
  std::vector<const Atom*> deep() {
    for (std::size_t next = 0; next < atoms_.size();) {
      const Atom& atom = *atoms_[next++];
      add(atom.condition);
      for (const Expr operand : std::span(atom.operands).first(atom.isBinder() ? 1 : atom.operands.size()))
        add(operand);
    }
    spend(atoms_.size());
    return std::move(atoms_);
  }

 private:
  std::vector<const Atom*> atoms_;
  std::unordered_set<const Atom*> seen_;
};

/// Powers of constants always divide, since their exponents may go negative.
std::optional<Expr> divideMonomials(const Monomial& dividend, const Monomial& divisor) {
  std::vector<Factor> factors = dividend.factors;
  for (const Factor& factor : divisor.factors) {
    const Atom& atom = *factor.atom;
    if (atom.isPowerOfConstant()) {
      const auto sameBase = [&](const Factor& other) {
        return other.atom->isPowerOfConstant() && other.atom->operands[0] == atom.operands[0];
      };
      if (std::none_of(factors.begin(), factors.end(), sameBase)) return std::nullopt;
      factors.push_back(
          {&internAtom({.kind = atom.kind, .operands = {atom.operands[0], -atom.operands[1]}}), 1});
      continue;
    }
    const auto same = std::find_if(factors.begin(), factors.end(),
                                   [&](const Factor& other) { return other.atom == &atom; });
    if (same == factors.end() || same->power < factor.power) return std::nullopt;
    same->power -= factor.power;
  }
  return productOf(std::move(factors));
}

}  // namespace

Rational contentOf(std::span<const Term> terms) {
  Rational content;
  for (const Term& term : terms) content = commonMeasure(content, term.coefficient);
  return content;
}

Integer denominatorOf(Expr value) { return contentOf(value.terms()).denominator(); }

bool isIntegerValued(Expr value) {
  if (value.isPlainlyInteger()) return true;
  if (value.traits().fractional || value.isConstant()) return false;
  // By induction on an atom: the value at 0 is an integer, and so is each step from there.
  const Atom& atom = *value.terms().back().monomial->factors.front().atom;
  return isIntegerValued(replaceFactor(value, atom, 0)) &&
         isIntegerValued(replaceFactor(value, atom, Expr(atom) + 1) - value);
}

Cond wholeness(const Term& term) {
  Integer numerator = term.coefficient.numerator();
  Integer denominator = term.coefficient.denominator();
  Cond condition;
  for (const Factor& factor : term.monomial->factors) {
    if (!factor.atom->isPowerOfConstant()) {
      if (factor.atom->traits.fractional) return truth(false);
      continue;
    }
    const Integer base = factor.atom->operands[0].constantTerm().numerator();
    const auto takeOut = [&](Integer& value) {
      return Integer(mpz_remove(value.get_mpz_t(), value.get_mpz_t(), base.get_mpz_t()));
    };
    condition =
        condition && atLeast(factor.atom->operands[1] + Expr(takeOut(numerator)), Expr(takeOut(denominator)));
  }
  return denominator == 1 ? condition : truth(false);
}

Expr replaceFactor(Expr value, const Atom& atom, Expr replacement) {
  Expr result = termsWhere(value, [&](const Term& term) { return term.monomial->powerOf(atom) == 0; });
  for (const Term& term : (value - result).terms()) {
    std::vector<Factor> others = term.monomial->factors;
    std::erase_if(others, [&](const Factor& factor) { return factor.atom == &atom; });
    const Expr rest = scaled(productOf(std::move(others)), term.coefficient);
    result += rest * multipliedOut(replacement, term.monomial->powerOf(atom));
  }
  return result;
}

Expr withoutConstant(Expr value) { return value - Expr(value.constantTerm()); }

Expr termsWhere(Expr value, const std::function<bool(const Term&)>& keep) {
  std::vector<Term> terms;
  std::copy_if(value.terms().begin(), value.terms().end(), std::back_inserter(terms), keep);
  return Expr::fromTerms(std::move(terms));
}

Expr withoutFactor(const Monomial& monomial, const Atom& atom) {
  std::vector<Factor> factors = monomial.factors;
  for (Factor& factor : factors) factor.power -= factor.atom == &atom ? 1 : 0;
  return productOf(std::move(factors));
}

std::optional<Linear> linearIn(Expr value, const Atom& atom) {
  std::vector<Term> slope;
  std::vector<Term> intercept;
  for (const Term& term : value.terms()) {
    const std::uint32_t power = term.monomial->powerOf(atom);
    if (power > 1) return std::nullopt;
    if (power == 0) intercept.push_back(term);
    if (power == 1)
      slope.push_back({withoutFactor(*term.monomial, atom).terms()[0].monomial, term.coefficient});
  }
  return Linear{Expr::fromTerms(std::move(slope)), Expr::fromTerms(std::move(intercept))};
}

std::optional<Linear> linearIn(Expr value, Symbol variable) {
  std::optional<Linear> linear = linearIn(value, *Expr(variable).atom());
  if (linear && (linear->slope.mentions(variable) || linear->intercept.mentions(variable)))
    return std::nullopt;
  return linear;
}

Division divide(Expr dividend, Expr divisor) {
  if (divisor.isZero()) return {{}, dividend};
  const auto lowerDegree = [](const Term& a, const Term& b) {
    return std::pair(a.monomial->degree(), a.monomial->id) < std::pair(b.monomial->degree(), b.monomial->id);
  };
  const Term& leading = *std::max_element(divisor.terms().begin(), divisor.terms().end(), lowerDegree);
  Division result{{}, dividend};
  // Indicators and powers can keep the remainder from shrinking, so the rounds are counted.
  for (std::size_t rounds = 2 * dividend.terms().size() + 8; rounds > 0; --rounds) {
    const Term* best = nullptr;
    Expr factor;
    for (const Term& term : result.remainder.terms()) {
      if (best != nullptr && lowerDegree(term, *best)) continue;
      if (const auto quotient = divideMonomials(*term.monomial, *leading.monomial)) {
        best = &term;
        factor = scaled(*quotient, term.coefficient / leading.coefficient);
      }
    }
    if (best == nullptr) break;
    result.quotient += factor;
    result.remainder -= factor * divisor;
  }
  return result;
}

std::vector<const Atom*> factorsOf(Expr value) {
  AtomCollector collector;
  collector.add(value);
  return collector.shallow();
}

std::vector<const Atom*> deepestFactorsFirst(Expr value) {
  std::vector<const Atom*> factors = factorsOf(value);
  std::stable_sort(factors.begin(), factors.end(),
                   [](const Atom* a, const Atom* b) { return a->traits.depth > b->traits.depth; });
  return factors;
}

std::vector<const Atom*> atomsOf(Expr value) {
  AtomCollector collector;
  collector.add(value);
  return collector.deep();
}

std::vector<const Atom*> atomsOf(Cond condition) {
  AtomCollector collector;
  collector.add(condition);
  return collector.deep();
}

std::vector<Cond> comparisonsOf(Cond condition) {
  std::vector<Cond> comparisons;
  std::vector<Cond> pending{condition};
  for (std::size_t next = 0; next < pending.size(); ++next) {
    const Cond current = pending[next];
    if (!current.subject().isZero()) comparisons.push_back(current);
    pending.insert(pending.end(), current.parts().begin(), current.parts().end());
    spend(current.parts().size() / 2);
  }
  return comparisons;
}

std::vector<Case> casesOf(const Atom& atom) {
  if (atom.kind == Atom::Kind::Choice)
    return {{atom.condition, atom.operands[0]}, {!atom.condition, atom.operands[1]}};
  std::vector<Case> cases;
  for (std::size_t winner = 0; winner < atom.operands.size(); ++winner) {
    std::vector<Cond> wins;
    for (std::size_t other = 0; other < atom.operands.size(); ++other) {
      // A tie goes to the earlier operand.
      wins.push_back(other < winner ? !atLeast(atom.operands[other], atom.operands[winner])
                                    : atLeast(atom.operands[winner], atom.operands[other]));
    }
    cases.push_back({all(std::move(wins)), atom.operands[winner]});
  }
  return cases;
}

OpenBinder open(const Atom& binder) {
  const Symbol index = freshSymbol("i");
  return {index, binder.operands[0], substitute(binder.operands[1], binder.symbol, Expr(index))};
}

}  // namespace pqm::algebra
