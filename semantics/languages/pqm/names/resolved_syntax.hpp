#pragma once

// Questions about resolved syntax that more than one pass asks.

#include <vector>

#include "semantics/languages/pqm/names/predefined.hpp"
#include "semantics/languages/pqm/syntax/ast.hpp"

namespace pqm::names {

// Each of these is null unless the expression is a name of that kind.
syntax::Binding* variableOf(const syntax::Expr& expr);
syntax::Def* definitionOf(const syntax::Expr& expr);
const Predefined* predefinedOf(const syntax::Expr& expr);

/// Whether it is the predefined `len`, which looks at its argument without using it up.
bool isLength(const syntax::Expr& expr);

/// The local variable that `x`, `x[i]` or `x[a..b]` is part of; null for any other expression.
syntax::Binding* rootOf(const syntax::Expr& place);

/// The parts of a tuple or of a list; null for any other expression.
const std::vector<syntax::Expr*>* partsOf(const syntax::Expr& expr);

/// Null unless it is `xs ++ ys`.
const syntax::expr::Binary* joinOf(const syntax::Expr& expr);

/// The leaves of an expression that is built from tuples, lists and `++`, from left to right.
std::vector<syntax::Expr*> leavesOf(syntax::Expr& expr);

/// The list in `reverse(xs)`, or the two in `zip(xs, ys)` and `xs ++ ys`; none for any other expression.
std::vector<syntax::Expr*> rearrangedLists(const syntax::Expr& expr);

}  // namespace pqm::names
