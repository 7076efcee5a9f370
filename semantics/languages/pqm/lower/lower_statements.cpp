#include <optional>
#include <utility>

#include "semantics/languages/pqm/lower/lowerer.hpp"
#include "semantics/languages/pqm/names/resolved_syntax.hpp"
#include "semantics/languages/pqm/types/type.hpp"

namespace pqm::lower {

using namespace syntax;
using core::Operation;
using core::Slot;
using core::Term;
namespace term = core::term;

const Term* Lowerer::lowerNode(const expr::Block& block, const Expr& whole) {
  // What the block rebinds gets a slot of its own, so that the rebinding ends with the block.
  Statements statements;
  std::vector<std::optional<Slot>> outerSlots;
  for (const auto& [variable, hasValue] : block.rebindings) {
    const Slot inner = build_.newSlot();
    if (hasValue) build_.store(inner, build_.use(*variable, whole.span), statements);
    outerSlots.push_back(build_.rebind(*variable, inner));
  }
  lowerStatements(block, statements);
  const Term* result = block.result != nullptr ? lower(*block.result) : build_.unit(whole.span);
  for (std::size_t i = 0; i < outerSlots.size(); ++i)
    build_.rebind(*block.rebindings[i].variable, outerSlots[i]);
  return build_.sequence(std::move(statements), result, whole.span);
}

void Lowerer::lowerStatements(const expr::Block& block, Statements& statements) {
  for (const Statement& statement : block.statements) {
    std::visit([&](const auto& node) { lowerStatement(node, statement.span, statements); }, statement.node);
  }
}

std::vector<Slot> Lowerer::slotsOf(const std::vector<const Binding*>& variables) {
  std::vector<Slot> slots;
  slots.reserve(variables.size());
  for (const Binding* variable : variables) slots.push_back(build_.slotOf(*variable));
  return slots;
}

// Places.

/// A whole variable stands for itself, and an element or a slice gets a holder.
template <typename Places>
Lowerer::Loans Lowerer::borrow(const Places& places) {
  Loans loans;
  for (const Expr* place : places) {
    Slot slot = build_.slotOf(*names::rootOf(*place));
    if (const auto* index = place->as<expr::Index>()) {
      loans.indexed.push_back(
          {slot, lowerAll(index->indices), index->endsInSlice, build_.newSlot(), place->span});
      slot = loans.indexed.back().holder;
    }
    loans.slots.emplace(place, slot);
  }
  return loans;
}

void Lowerer::whileBorrowed(Loans loans, Statements body, Span span, Statements& statements) {
  if (loans.indexed.empty()) {
    statements.insert(statements.end(), body.begin(), body.end());
    return;
  }
  const Term* inner = build_.sequence(std::move(body), build_.unit(span), span);
  TermBuilder::run(build_.term(term::Borrow{std::move(loans.indexed), inner}, span), statements);
}

const Term* Lowerer::takePlaces(const Expr& places, const Loans& loans) {
  const std::vector<Expr*>* parts = names::partsOf(places);
  if (parts == nullptr) return build_.move(loans.slots.at(&places), places.span);
  std::vector<const Term*> taken;
  for (const Expr* part : *parts) taken.push_back(takePlaces(*part, loans));
  if (places.as<expr::Tuple>() != nullptr) return build_.tuple(taken, places.span);
  return build_.primitive(Operation::MakeList, std::move(taken), places.span);
}

const core::Pattern* Lowerer::refillPlaces(const Expr& places, const Loans& loans) {
  const std::vector<Expr*>* parts = names::partsOf(places);
  if (parts == nullptr) return build_.bindTo(loans.slots.at(&places), places.span);
  std::vector<const core::Pattern*> refilled;
  for (const Expr* part : *parts) refilled.push_back(refillPlaces(*part, loans));
  if (places.as<expr::Tuple>() != nullptr) return build_.tuple(refilled, places.span);
  return build_.pattern(core::pattern::List{std::move(refilled)}, places.span);
}

// Statements.

void Lowerer::lowerStatement(const statement::Let& node, Span, Statements& statements) {
  let(*node.pattern, lower(*node.value), statements);
}

void Lowerer::lowerStatement(const statement::Assign& assign, Span span, Statements& statements) {
  const std::vector<Expr*> targets = names::leavesOf(*assign.target);
  // Moving the old list into `xs = x :: xs;` saves a copy of it.
  std::vector<Slot> replacedLists;
  for (const Expr* target : targets) {
    const Binding* variable = names::variableOf(*target);
    if (variable == nullptr || variable->linear || types::kindOf(variable->type) != types::Kind::List)
      continue;
    build_.watch(replacedLists.emplace_back(build_.slotOf(*variable)));
  }
  const Term* value = lower(*assign.value);
  for (const Slot slot : replacedLists) build_.moveIfReadOnce(slot);

  if (assign.target->as<expr::Index>() != nullptr)
    value = build_.move(build_.temporary(value, statements), span);
  Loans loans = borrow(targets);
  Statements body{{term::Statement::Kind::Let, refillPlaces(*assign.target, loans), value}};
  whileBorrowed(std::move(loans), std::move(body), span, statements);
}

void Lowerer::lowerStatement(const statement::Run& run, Span span, Statements& statements) {
  if (!run.inPlace) {
    TermBuilder::run(lower(*run.value), statements);
    return;
  }
  const auto& node = std::get<expr::Call>(run.value->node);
  const Term* callee = lowerCallee(node);
  Loans loans = borrow(names::leavesOf(*node.argument));
  // The callee comes before the indices, and must not see a list with a part taken out.
  const bool canWait = callee == nullptr || loans.indexed.empty() ||
                       (build_.isValue(*callee) && node.function->as<expr::Name>() != nullptr);
  if (!canWait) callee = build_.move(build_.temporary(callee, statements), node.function->span);
  const Term* result = call(node, callee, takePlaces(*node.argument, loans), span);
  Statements body{{term::Statement::Kind::Let, refillPlaces(*node.argument, loans), result}};
  whileBorrowed(std::move(loans), std::move(body), span, statements);
}

void Lowerer::lowerStatement(const statement::If& node, Span span, Statements& statements) {
  term::If branch{lower(*node.condition), lower(*node.then),
                  node.otherwise != nullptr ? lower(*node.otherwise) : build_.unit(span),
                  slotsOf(node.assigned)};
  TermBuilder::run(build_.term(std::move(branch), span), statements);
}

void Lowerer::lowerStatement(const statement::For& loop, Span span, Statements& statements) {
  if (loop.sources.empty()) {
    TermBuilder::run(lowerLoop(loop, lower(*loop.list), span), statements);
    return;
  }
  Loans loans = borrow(loop.sources);
  const Term* walked = lowerLoop(loop, takeWalked(*loop.list, loans, statements), span);
  Statements body;
  if (loop.putsBack) {
    refillWalked(*loop.list, walked, loans, body);
  } else {
    TermBuilder::run(walked, body);
  }
  whileBorrowed(std::move(loans), std::move(body), span, statements);
}

/// A loop that puts its wires back gives the list of its elements, as the body left them.
const Term* Lowerer::lowerLoop(const statement::For& loop, const Term* list, Span span) {
  const auto& block = std::get<expr::Block>(loop.body->node);
  build_.enterLoop();
  KeptParts kept;
  Statements body;
  const core::Pattern* pattern = lowerPattern(*loop.pattern, body, loop.putsBack ? &kept : nullptr);
  lowerStatements(block, body);
  if (block.result != nullptr) TermBuilder::run(lower(*block.result), body);
  const Term* result = loop.putsBack ? rebuild(*loop.pattern, kept) : build_.unit(span);
  build_.leaveLoop();
  const Term* each = build_.sequence(std::move(body), result, loop.body->span);
  return build_.term(term::Loop{.pattern = pattern,
                                .list = list,
                                .body = each,
                                .carried = slotsOf(loop.carried),
                                .collects = loop.putsBack,
                                .putsBack = loop.putsBack},
                     span);
}

/// The list of a loop over places. Lists of parameters in it are worked out `before` any place is taken.
const Term* Lowerer::takeWalked(const Expr& list, const Loans& loans, Statements& before) {
  if (const auto place = loans.slots.find(&list); place != loans.slots.end())
    return build_.move(place->second, list.span);
  std::vector<const Term*> operands;
  for (const Expr* operand : names::rearrangedLists(list))
    operands.push_back(takeWalked(*operand, loans, before));
  if (operands.empty()) return build_.move(build_.temporary(lower(list), before), list.span);
  const Operation operation = operands.size() == 1 ? Operation::Reverse : Operation::Zip;
  return build_.primitive(operation, std::move(operands), list.span);
}

/// Undoes each `zip` and `reverse`, and writes the parts to their places.
void Lowerer::refillWalked(const Expr& list, const Term* value, const Loans& loans, Statements& statements) {
  const Span span = list.span;
  const std::vector<Expr*> operands = names::rearrangedLists(list);
  if (const auto place = loans.slots.find(&list); place != loans.slots.end()) {
    build_.store(place->second, value, statements);
  } else if (operands.size() == 1) {
    refillWalked(*operands.front(), build_.primitive(Operation::Reverse, {value}, span), loans, statements);
  } else if (operands.size() == 2) {
    const std::vector<Slot> halves =
        build_.unpack(build_.primitive(Operation::Unzip, {value}, span), 2, span, statements);
    refillWalked(*operands.front(), build_.move(halves.front(), span), loans, statements);
    refillWalked(*operands.back(), build_.move(halves.back(), span), loans, statements);
  }
}

}  // namespace pqm::lower
