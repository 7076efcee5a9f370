// Whole definitions and queries.

#include "semantics/languages/pqm/types/checker.hpp"

#include <deque>

#include "semantics/source/text.hpp"

namespace pqm::types {

using namespace syntax;

void Checker::checkGroup(const DefGroup& group, TypeStore& store, Tree& tree,
                         std::vector<Diagnostic>& warnings) {
  std::deque<Checker> checkers;
  for (Def* def : group.members) {
    checkers.emplace_back(store, tree, def->language, warnings);
    if (group.isCycle) checkers.back().declare(*def);
  }
  for (std::size_t i = 0; i < checkers.size(); ++i) checkers[i].define(*group.members[i]);
  for (bool changed = group.isCycle; changed;) {
    changed = false;
    for (Checker& checker : checkers) changed |= checker.propagateWireNeeds();
  }
}

void Checker::checkQuery(Expr& query, Kind expected) {
  check(query, store_.make(expected));
  settleUndecided();
}

/// A recursive definition states its whole type, so its uses need not wait for its body.
void Checker::declare(Def& def) {
  const TypeExpr* result = def.contract != nullptr ? def.contract->result : nullptr;
  if (def.gate != nullptr) result = def.gate->type;
  if (result == nullptr) {
    fail(Code::Type, def.name.span,
         ticked(def.name.text) + " is recursive, so it must state its result's type",
         "write it before the `=`, as in `def f(qs: List Qubit) : List Qubit = ...`");
  }
  std::vector<Type*> parameters;
  for (const auto* lambda = def.body->as<expr::Lambda>(); lambda != nullptr;
       lambda = lambda->body->as<expr::Lambda>()) {
    parameters.push_back(statedType(*lambda->parameter));
  }
  def.type = convert(*result);
  for (std::size_t i = parameters.size(); i-- > 0;)
    def.type = store_.make(Kind::Function, parameters[i], def.type);
}

Type* Checker::statedType(const Pattern& parameter) {
  if (const auto* annotated = parameter.as<pattern::Annotated>()) return convert(*annotated->type);
  std::vector<Type*> parts;
  for (const Pattern* part : std::get<pattern::Tuple>(parameter.node).parts)
    parts.push_back(statedType(*part));
  return store_.tuple(parts, language_);
}

void Checker::define(Def& def) {
  Type* type = infer(*def.body);
  settleUndecided();
  store_.generalise(type, def.name.span);
  def.type = type;
}

void Checker::settleUndecided() {
  for (statement::Run* run : undecided_) classify(*run);
  for (Type* number : numbers_) {
    if (kindOf(number) == Kind::Unknown) resolved(number)->solution = store_.make(Kind::Nat);
  }
}

/// In a cycle, a body may show that a type variable stands for wires only after others have used it. Returns
/// whether any use was new.
bool Checker::propagateWireNeeds() {
  const std::size_t settled = std::erase_if(instantiations_, [&](const Instantiation& use) {
    if (use.variable->need != Need::Wires) return false;
    requireWires(use.argument, use.span);
    return true;
  });
  return settled > 0;
}

}  // namespace pqm::types
