#include <algorithm>

#include "semantics/languages/pqm/names/resolved_syntax.hpp"
#include "semantics/languages/pqm/types/checker.hpp"
#include "semantics/source/text.hpp"

namespace pqm::types {

using namespace syntax;

namespace {

/// The first leaf that is not a place; null if all are.
const Expr* firstNonPlace(Expr& argument) {
  const std::vector<Expr*> leaves = names::leavesOf(argument);
  const auto found = std::find_if(leaves.begin(), leaves.end(),
                                  [](const Expr* leaf) { return names::rootOf(*leaf) == nullptr; });
  return found == leaves.end() ? nullptr : *found;
}

/// For `f(3, q);`, the advice to write `f(3)(q);`. Empty if the call does not look like that.
std::string adviceOnMixedArguments(const expr::Call& call) {
  const auto* tuple = call.argument->as<expr::Tuple>();
  if (tuple == nullptr) return {};
  std::string data;
  std::string places;
  for (const Expr* part : tuple->parts) {
    const Kind kind = kindOf(part->type);
    const bool isData = kind == Kind::Nat || kind == Kind::Real || kind == Kind::Bool || kind == Kind::Bang ||
                        kind == Kind::Circ || resolved(part->type)->need == Need::Number;
    std::string& group = isData ? data : places;
    group += (group.empty() ? "" : ", ") + onOneLine(part->span);
  }
  if (data.empty() || places.empty()) return {};
  const std::string callee = onOneLine(call.function->span);
  return "give the other arguments brackets of their own, first, here and in the definition: " +
         ticked(callee + "(" + data + ")(" + places + ");");
}

}  // namespace

Type* Checker::inferNode(expr::Block& block, Span, Type* hint) {
  for (Statement& statement : block.statements) {
    std::visit([&](auto& node) { checkStatement(node); }, statement.node);
  }
  return block.result != nullptr ? infer(*block.result, hint) : store_.make(Kind::Unit);
}

void Checker::checkStatement(statement::Let& let) {
  if (const auto* annotated = let.pattern->as<pattern::Annotated>()) {
    check(*let.value, convert(*annotated->type));
  } else {
    infer(*let.value);
  }
  bind(*let.pattern, let.value->type);
}

void Checker::checkStatement(statement::Assign& assign) {
  if (const Expr* other = firstNonPlace(*assign.target)) {
    fail(Code::Name, other->span,
         "only a local variable can be rebound, and " + ticked(other->span) + " is not one",
         "introduce a variable with `let`");
  }
  Type* type = infer(*assign.target);
  infer(*assign.value, type);
  if (store_.unify(assign.value->type, type, assign.value->span) == Unification::Done) return;
  const std::string advice = adviceOnMismatch(*assign.value, type);
  fail(Code::Type, assign.value->span,
       ticked(assign.target->span) + " has type " + show(type) + ", but is given " + show(assign.value->type),
       advice.empty() ? "`=` keeps a variable's type; `let` makes a new variable" : advice);
}

void Checker::checkStatement(statement::Run& run) {
  Type* type = resolved(infer(*run.value));
  if (type->kind == Kind::Unknown && type->need != Need::Number) {
    undecided_.push_back(&run);
  } else {
    classify(run);
  }
}

/// Decides whether `e;` just runs or works in place.
void Checker::classify(statement::Run& run) {
  const Expr& value = *run.value;
  if (kindOf(value.type) == Kind::Unit) return;
  const auto* call = value.as<expr::Call>();
  run.inPlace = call != nullptr && firstNonPlace(*call->argument) == nullptr &&
                store_.unify(value.type, call->argument->type, value.span) == Unification::Done;
  if (!run.inPlace && store_.unify(value.type, store_.make(Kind::Unit), value.span) != Unification::Done)
    failLostResult(value);
}

void Checker::failLostResult(const Expr& value) const {
  const auto* call = value.as<expr::Call>();
  std::string message = "the result of this statement, of type " + show(value.type) + ", would be lost";
  std::string help = "keep it with " + ticked("let result = " + onOneLine(value.span) + ";");
  if (call == nullptr) {
    fail(Code::Type, value.span, message, help + ", or leave out the `;` to make it the block's value");
  }
  if (const Expr* nonPlace = firstNonPlace(*call->argument)) {
    message += ": " + ticked(nonPlace->span) + " is not a place to write it back to";
  } else {
    message = ticked(call->function->span) + " cannot work in place: it takes " + show(call->argument->type) +
              " and gives " + show(value.type);
  }
  if (std::string mixed = adviceOnMixedArguments(*call); !mixed.empty()) help = std::move(mixed);
  if (isCallable(value.type)) {
    help = "it still waits for an argument of type " + show(resolved(value.type)->first);
  }
  fail(Code::Type, value.span, message, help);
}

void Checker::checkStatement(statement::For& loop) {
  bind(*loop.pattern, inferElements(*loop.list));
  checkStatementBlock(*loop.body, /*couldBeConditional=*/false);
}

void Checker::checkStatement(statement::While& loop) {
  check(*loop.condition, store_.make(Kind::Bool));
  checkStatementBlock(*loop.body, /*couldBeConditional=*/false);
}

void Checker::checkStatement(statement::If& branch) {
  check(*branch.condition, store_.make(Kind::Bool));
  checkStatementBlock(*branch.then, branch.otherwise != nullptr);
  if (branch.otherwise != nullptr) checkStatementBlock(*branch.otherwise, /*couldBeConditional=*/true);
}

void Checker::checkStatementBlock(Expr& block, bool couldBeConditional) {
  if (store_.unify(infer(block), store_.make(Kind::Unit), block.span) == Unification::Done) return;
  const Expr& result = *block.as<expr::Block>()->result;
  std::string help;
  if (result.as<expr::Call>() != nullptr)
    help = "to work in place, end it with `;`: " + ticked(onOneLine(result.span) + ";");
  if (couldBeConditional) {
    help += help.empty() ? "to" : "; to";
    help += " choose between values, write `if c then a else b`";
  }
  fail(Code::Type, result.span,
       "the block of a `for`, `while` or `if` statement has no value, but this has type " + show(result.type),
       help);
}

}  // namespace pqm::types
