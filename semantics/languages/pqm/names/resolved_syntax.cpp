#include "semantics/languages/pqm/names/resolved_syntax.hpp"

namespace pqm::names {

using namespace syntax;

namespace {

template <typename Pointer>
Pointer meaningOf(const Expr& expr) {
  const auto* name = expr.as<expr::Name>();
  const Pointer* meaning = name != nullptr ? std::get_if<Pointer>(&name->meaning) : nullptr;
  return meaning != nullptr ? *meaning : nullptr;
}

void appendLeaves(Expr& expr, std::vector<Expr*>& leaves) {
  if (const std::vector<Expr*>* parts = partsOf(expr)) {
    for (Expr* part : *parts) appendLeaves(*part, leaves);
  } else if (const expr::Binary* join = joinOf(expr)) {
    appendLeaves(*join->left, leaves);
    appendLeaves(*join->right, leaves);
  } else {
    leaves.push_back(&expr);
  }
}

}  // namespace

Binding* variableOf(const Expr& expr) { return meaningOf<Binding*>(expr); }
Def* definitionOf(const Expr& expr) { return meaningOf<Def*>(expr); }
const Predefined* predefinedOf(const Expr& expr) { return meaningOf<const Predefined*>(expr); }

bool isLength(const Expr& expr) {
  const Predefined* predefined = predefinedOf(expr);
  return predefined != nullptr && predefined->is(core::Operation::Length);
}

Binding* rootOf(const Expr& place) {
  const auto* index = place.as<expr::Index>();
  return variableOf(index != nullptr ? *index->root : place);
}

const std::vector<Expr*>* partsOf(const Expr& expr) {
  if (const auto* tuple = expr.as<expr::Tuple>()) return &tuple->parts;
  const auto* list = expr.as<expr::List>();
  return list != nullptr ? &list->elements : nullptr;
}

const expr::Binary* joinOf(const Expr& expr) {
  const auto* binary = expr.as<expr::Binary>();
  return binary != nullptr && binary->op == Operator::Concat ? binary : nullptr;
}

std::vector<Expr*> leavesOf(Expr& expr) {
  std::vector<Expr*> leaves;
  appendLeaves(expr, leaves);
  return leaves;
}

std::vector<Expr*> rearrangedLists(const Expr& expr) {
  if (const expr::Binary* join = joinOf(expr)) return {join->left, join->right};
  const auto* call = expr.as<expr::Call>();
  const Predefined* function = call != nullptr ? predefinedOf(*call->function) : nullptr;
  if (function == nullptr) return {};
  if (function->is(core::Operation::Reverse)) return {call->argument};
  const auto* pair = call->argument->as<expr::Tuple>();
  return function->is(core::Operation::Zip) && pair != nullptr ? pair->parts : std::vector<Expr*>();
}

}  // namespace pqm::names
