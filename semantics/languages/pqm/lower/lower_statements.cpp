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
  Statements body;
  refill(*assign.target, value, loans, body);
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
  Statements body;
  const Term* argument = takePlaces(*node.argument, loans, body);
  // A join takes its places before the call begins, and the callee must not see them gone.
  if (!body.empty() && callee != nullptr)
    callee = build_.move(build_.temporary(callee, statements), node.function->span);
  refill(*node.argument, call(node, callee, argument, span), loans, body);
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
  Statements body;
  const Term* walked =
      lowerLoop(loop, takeWalked(*loop.list, loans, statements, loop.putsBack ? &body : nullptr), span);
  if (loop.putsBack) {
    refillWalked(*loop.list, walked, loans, body);
  } else {
    TermBuilder::run(walked, body);
  }
  whileBorrowed(std::move(loans), std::move(body), span, statements);
}

void Lowerer::lowerStatement(const statement::While& loop, Span span, Statements& statements) {
  build_.enterLoop();
  build_.openFunction();
  for (const Binding* variable : loop.transient) build_.declare(*variable);
  const Term* goesOn = lower(*loop.condition);
  Statements body;
  TermBuilder::run(lower(*loop.body), body);
  build_.closeLoop(goesOn, std::move(body), slotsOf(loop.carried), span, statements);
  build_.leaveLoop();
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

}  // namespace pqm::lower
