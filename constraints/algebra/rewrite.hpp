#pragma once

#include <functional>
#include <map>
#include <optional>
#include <unordered_map>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

/// Replaces atoms throughout a formula, visiting each shared node once.
class Rewriter {
 public:
  /// Whether a node can contain anything to replace.
  using Filter = std::function<bool(const Traits&)>;
  /// An atom's replacement, or nothing to have it rebuilt from its rewritten operands.
  using Rule = std::function<std::optional<Expr>(const Atom&, Rewriter&)>;

  Rewriter(Filter filter, Rule rule) : filter_(std::move(filter)), rule_(std::move(rule)) {}

  Expr operator()(Expr value);
  Cond operator()(Cond condition);
  Expr rebuild(const Atom& atom);

 private:
  Expr rewrite(const Atom& atom);

  Filter filter_;
  Rule rule_;
  std::unordered_map<const Atom*, Expr> atoms_;
  std::unordered_map<Cond, Cond> conditions_;
};

using Substitution = std::map<Symbol, Expr>;

/// Replaces variables all at once. The result is right wherever the replacements are naturals.
Rewriter substituting(Substitution substitution);
Rewriter substituting(std::span<const Symbol> variables, std::span<const Expr> replacements);
/// Replaces one atom.
Rewriter replacing(const Atom& atom, Expr replacement);
/// Replaces each use of an unknown function by what `definition` makes of its arguments.
Rewriter defining(Symbol function, std::function<Expr(std::span<const Expr>)> definition);

template <typename Formula>
Formula substitute(Formula formula, Symbol variable, Expr replacement) {
  if (!formula.traits().mentions(variable)) return formula;
  return substituting({{variable, replacement}})(formula);
}

}  // namespace pqm::algebra
