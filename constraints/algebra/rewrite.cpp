#include "constraints/algebra/rewrite.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"

namespace pqm::algebra {

Expr Rewriter::operator()(Expr value) {
  if (value.isConstant() || !filter_(value.traits())) return value;
  std::vector<Term> terms;
  for (const Term& term : value.terms()) {
    std::vector<Factor> kept;
    Expr changed = 1;
    for (const Factor& factor : term.monomial->factors) {
      const std::optional<Expr> image =
          filter_(factor.atom->traits) ? std::optional(rewrite(*factor.atom)) : std::nullopt;
      if (!image || image->atom() == factor.atom) {
        kept.push_back(factor);
        continue;
      }
      changed = changed * multipliedOut(*image, factor.power);
    }
    if (kept.size() == term.monomial->factors.size()) {
      terms.push_back(term);
      continue;
    }
    for (const Term& part : (changed * productOf(std::move(kept))).terms()) {
      terms.push_back({part.monomial, part.coefficient * term.coefficient});
    }
  }
  return Expr::fromTerms(std::move(terms));
}

Cond Rewriter::operator()(Cond condition) {
  if (condition.isTrue() || !filter_(condition.traits())) return condition;
  if (const auto known = conditions_.find(condition); known != conditions_.end()) return known->second;
  std::vector<Cond> parts;
  for (const Cond part : condition.parts()) parts.push_back((*this)(part));
  Cond result;
  switch (condition.kind()) {
    case Cond::Kind::NonNegative: result = atLeast((*this)(condition.subject()), 0); break;
    case Cond::Kind::Zero: result = equal((*this)(condition.subject()), 0); break;
    case Cond::Kind::Not: result = !parts[0]; break;
    default: result = all(std::move(parts));
  }
  conditions_.emplace(condition, result);
  return result;
}

Expr Rewriter::rewrite(const Atom& atom) {
  if (const auto known = atoms_.find(&atom); known != atoms_.end()) return known->second;
  const std::optional<Expr> replacement = rule_(atom, *this);
  const Expr result = replacement ? *replacement : rebuild(atom);
  atoms_.emplace(&atom, result);
  return result;
}

Expr Rewriter::rebuild(const Atom& atom) {
  using enum Atom::Kind;
  if (atom.isBinder()) {
    const OpenBinder binder = open(atom);
    return (atom.kind == Sum ? unsolvedSum : unsolvedMaximum)(binder.index, (*this)(binder.count),
                                                              (*this)(binder.body));
  }
  const Cond condition = (*this)(atom.condition);
  if (atom.kind == Choice && (condition.isTrue() || condition.isFalse())) {
    return (*this)(atom.operands[condition.isTrue() ? 0 : 1]);
  }
  std::vector<Expr> operands;
  for (const Expr operand : atom.operands) operands.push_back((*this)(operand));
  if (operands == atom.operands && condition == atom.condition) return Expr(atom);
  switch (atom.kind) {
    case Unknown: {
      if (!atom.bounded) return unknown(atom.symbol, std::move(operands));
      const Expr ceiling = operands.back();
      operands.pop_back();
      return unknown(atom.symbol, std::move(operands), ceiling);
    }
    case Quotient: {
      // A dividend that could not be negative before cannot be now, even if that is no longer plain.
      const std::optional<Integer> divisor = operands[1].integer();
      const bool signIsKnown = atom.operands[0].isPlainlyNonNegative() && !operands[0].traits().fractional;
      if (divisor && *divisor >= 1 && signIsKnown) return floorDivide(operands[0], *divisor);
      return quotient(operands[0], operands[1]);
    }
    case Power: {
      const bool stopsAtZero = !atom.isPowerOfConstant() && operands[0].isConstant();
      return power(operands[0], stopsAtZero ? max(operands[1], Expr()) : operands[1]);
    }
    case Log2: return log2(operands[0]);
    case Call: return call(atom.builtin, std::move(operands));
    case Max: return max(std::move(operands));
    default: return choose(condition, operands[0], operands[1]);
  }
}

Rewriter substituting(Substitution substitution) {
  Traits replaced;
  for (const auto& entry : substitution) replaced.symbols.push_back(entry.first);
  return {[replaced](const Traits& traits) { return traits.sharesSymbolWith(replaced); },
          [substitution = std::move(substitution)](const Atom& atom, Rewriter&) -> std::optional<Expr> {
            if (atom.kind != Atom::Kind::Variable) return std::nullopt;
            return substitution.at(atom.symbol);
          }};
}

Rewriter substituting(std::span<const Symbol> variables, std::span<const Expr> replacements) {
  Substitution substitution;
  for (std::size_t at = 0; at < variables.size(); ++at) substitution[variables[at]] = replacements[at];
  return substituting(std::move(substitution));
}

Rewriter replacing(const Atom& atom, Expr replacement) {
  const Traits& needed = atom.traits;
  return {[&needed](const Traits& traits) {
            return traits.depth >= needed.depth &&
                   std::includes(traits.symbols.begin(), traits.symbols.end(), needed.symbols.begin(),
                                 needed.symbols.end());
          },
          [&atom, replacement](const Atom& other, Rewriter&) {
            return &other == &atom ? std::optional(replacement) : std::nullopt;
          }};
}

Rewriter defining(Symbol function, std::function<Expr(std::span<const Expr>)> definition) {
  return {[function](const Traits& traits) { return traits.mentions(function); },
          [function, definition = std::move(definition)](const Atom& atom,
                                                         Rewriter& self) -> std::optional<Expr> {
            if (atom.kind != Atom::Kind::Unknown || atom.symbol != function) return std::nullopt;
            std::vector<Expr> arguments;
            for (const Expr argument : argumentsOf(atom)) arguments.push_back(self(argument));
            return definition(arguments);
          }};
}

}  // namespace pqm::algebra
