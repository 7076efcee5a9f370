#include <cmath>
#include <cstdlib>
#include <string>
#include <utility>

#include "semantics/languages/pqm/lower/lowerer.hpp"
#include "semantics/languages/pqm/names/resolved_syntax.hpp"
#include "semantics/languages/pqm/types/type.hpp"
#include "semantics/source/diagnostic.hpp"

namespace pqm::lower {

using namespace syntax;
using core::Operation;
using core::Slot;
using core::Term;
namespace term = core::term;

namespace {

/// For all but `&&`, `||` and the comparison of `Bool`s.
Operation operationOf(Operator op, types::Kind operands) {
  const bool isOnReals = operands == types::Kind::Real;
  switch (op) {
    case Operator::Equal: return Operation::Equal;
    case Operator::NotEqual: return Operation::NotEqual;
    case Operator::Less: return Operation::Less;
    case Operator::LessOrEqual: return Operation::LessOrEqual;
    case Operator::Greater: return Operation::Greater;
    case Operator::GreaterOrEqual: return Operation::GreaterOrEqual;
    case Operator::Cons: return Operation::Cons;
    case Operator::Snoc: return Operation::Snoc;
    case Operator::Concat: return Operation::Concat;
    case Operator::Range: return Operation::Range;
    case Operator::Add: return isOnReals ? Operation::RealAdd : Operation::Add;
    case Operator::Subtract: return isOnReals ? Operation::RealSubtract : Operation::Subtract;
    case Operator::Multiply: return isOnReals ? Operation::RealMultiply : Operation::Multiply;
    case Operator::Divide: return isOnReals ? Operation::RealDivide : Operation::Divide;
    case Operator::Power: return isOnReals ? Operation::RealPowerNat : Operation::Power;
    case Operator::Remainder: return Operation::Remainder;
    case Operator::BitOr: return Operation::BitOr;
    case Operator::BitAnd: return Operation::BitAnd;
    case Operator::ShiftLeft: return Operation::ShiftLeft;
    case Operator::ShiftRight: return Operation::ShiftRight;
    case Operator::Negate: return Operation::RealNegate;
    default: return Operation::Not;
  }
}

}  // namespace

const Term* Lowerer::lower(const Expr& expr) {
  return std::visit([&](const auto& node) { return lowerNode(node, expr); }, expr.node);
}

std::vector<const Term*> Lowerer::lowerAll(const std::vector<Expr*>& exprs) {
  std::vector<const Term*> terms;
  terms.reserve(exprs.size());
  for (const Expr* expr : exprs) terms.push_back(lower(*expr));
  return terms;
}

term::Arm Lowerer::lowerArm(const Pattern& pattern, const Expr& body) {
  Statements checks;
  const core::Pattern* matched = lowerPattern(pattern, checks);
  return {matched, build_.sequence(std::move(checks), lower(body), body.span)};
}

const Term* Lowerer::lowerNode(const expr::Name& name, const Expr& whole) {
  if (const Binding* variable = names::variableOf(whole)) return build_.use(*variable, whole.span);
  const Def* def = names::definitionOf(whole);
  if (def == nullptr) return predefinedValue(*names::predefinedOf(whole), whole.span);
  const Term* global = build_.term(term::Global{def->lowered}, whole.span);
  if (def->language == Language::Pqm || name.impliesForce) return global;
  // The name of a `.pq` definition is `lift body`.
  build_.openFunction();
  return build_.closeFunction({.body = global, .span = whole.span});
}

const Term* Lowerer::lowerNode(const expr::Number& number, const Expr& whole) {
  const std::string digits(number.digits);
  if (types::kindOf(whole.type) == types::Kind::Nat)
    return build_.term(term::Nat{mpz_class(digits, 10)}, whole.span);
  const double value = std::strtod(digits.c_str(), nullptr);
  if (std::isinf(value)) fail(Code::Limit, whole.span, "this number is too large for a `Real`");
  return build_.term(term::Real{value}, whole.span);
}

const Term* Lowerer::lowerNode(const expr::Boolean& boolean, const Expr& whole) {
  return build_.term(term::Bool{boolean.value}, whole.span);
}

const Term* Lowerer::lowerNode(const expr::Tuple& tuple, const Expr& whole) {
  return build_.tuple(lowerAll(tuple.parts), whole.span);
}

const Term* Lowerer::lowerNode(const expr::List& list, const Expr& whole) {
  return build_.primitive(Operation::MakeList, lowerAll(list.elements), whole.span);
}

const Term* Lowerer::lowerNode(const expr::Comprehension& node, const Expr& whole) {
  const Term* list = lower(*node.list);
  build_.enterLoop();
  const term::Arm each = lowerArm(*node.pattern, *node.body);
  build_.leaveLoop();
  return build_.term(term::Loop{.pattern = each.pattern, .list = list, .body = each.body, .collects = true},
                     whole.span);
}

const Term* Lowerer::lowerNode(const expr::Index& index, const Expr& whole) {
  const Term* result = lower(*index.root);
  const std::vector<const Term*> indices = lowerAll(index.indices);
  const std::size_t elementSteps = index.elementSteps();
  for (std::size_t i = 0; i < elementSteps; ++i) {
    result = build_.primitive(Operation::Index, {result, indices[i]}, whole.span);
  }
  if (!index.endsInSlice) return result;
  return build_.primitive(Operation::Slice, {result, indices[elementSteps], indices.back()}, whole.span);
}

const Term* Lowerer::lowerNode(const expr::Lambda& lambda, const Expr& whole) {
  build_.openFunction();
  const term::Arm code = lowerArm(*lambda.parameter, *lambda.body);
  core::Function function{.parameter = code.pattern, .body = code.body, .span = whole.span};
  if (def_ != nullptr && def_->language == Language::Pq)
    function.prototype = prototypeOfParameter(*lambda.parameter);
  if (def_ != nullptr && def_->lastParameter == &whole) function.completes = def_->lowered;
  return build_.closeFunction(std::move(function));
}

const Term* Lowerer::lowerNode(const expr::Lift& lift, const Expr& whole) {
  build_.openFunction();
  return build_.closeFunction({.body = lower(*lift.body), .span = whole.span});
}

const Term* Lowerer::lowerNode(const expr::Force& force, const Expr& whole) {
  return build_.term(term::Force{lower(*force.operand)}, whole.span);
}

const Term* Lowerer::lowerNode(const expr::Box& box, const Expr& whole) {
  return build_.term(term::Box{box.input != nullptr ? prototype(*box.input) : nullptr, lower(*box.operand)},
                     whole.span);
}

const Term* Lowerer::lowerNode(const expr::Inject& inject, const Expr& whole) {
  return build_.inject(inject.side, lower(*inject.payload), whole.span);
}

/// Null for a predefined function, which becomes part of the call itself.
const Term* Lowerer::lowerCallee(const expr::Call& call) {
  const names::Predefined* predefined = names::predefinedOf(*call.function);
  return predefined != nullptr && predefined->arity > 0 ? nullptr : lower(*call.function);
}

const Term* Lowerer::call(const expr::Call& call, const Term* callee, const Term* argument, Span span) {
  if (callee == nullptr) return callPredefined(*names::predefinedOf(*call.function), argument, span);
  if (call.kind == expr::Call::Kind::Circuit) return build_.term(term::Apply{callee, argument}, span);
  return build_.term(term::Call{callee, argument}, span);
}

const Term* Lowerer::lowerNode(const expr::Call& node, const Expr& whole) {
  const Term* callee = lowerCallee(node);
  const Binding* variable = names::variableOf(*node.argument);
  const bool onlyLooks = variable != nullptr && names::isLength(*node.function);
  const Term* argument =
      onlyLooks ? build_.read(build_.slotOf(*variable), node.argument->span) : lower(*node.argument);
  return call(node, callee, argument, whole.span);
}

const Term* Lowerer::lowerNode(const expr::Unary& unary, const Expr& whole) {
  const Operation operation = operationOf(unary.op, types::kindOf(unary.operand->type));
  return build_.primitive(operation, {lower(*unary.operand)}, whole.span);
}

const Term* Lowerer::lowerNode(const expr::Binary& binary, const Expr& whole) {
  const Span span = whole.span;
  const Term* left = lower(*binary.left);
  const Term* right = lower(*binary.right);
  if (binary.op == Operator::And)
    return build_.term(term::If{left, right, build_.term(term::Bool{false}, span)}, span);
  if (binary.op == Operator::Or)
    return build_.term(term::If{left, build_.term(term::Bool{true}, span), right}, span);

  const types::Kind operands = types::kindOf(binary.left->type);
  if (operands == types::Kind::Bool && (binary.op == Operator::Equal || binary.op == Operator::NotEqual)) {
    const Term* same = build_.primitive(Operation::Equivalent, {left, right}, span);
    return binary.op == Operator::Equal ? same : build_.primitive(Operation::Not, {same}, span);
  }
  return build_.primitive(operationOf(binary.op, operands), {left, right}, span);
}

const Term* Lowerer::lowerNode(const expr::Conditional& node, const Expr& whole) {
  return build_.term(term::If{lower(*node.condition), lower(*node.then), lower(*node.otherwise)}, whole.span);
}

const Term* Lowerer::lowerNode(const expr::Case& node, const Expr& whole) {
  term::Case lowered{.scrutinee = lower(*node.scrutinee)};
  for (const expr::Arm& arm : node.arms) lowered.arms.push_back(lowerArm(*arm.pattern, *arm.body));
  return build_.term(std::move(lowered), whole.span);
}

const Term* Lowerer::require(const Expr& precondition) {
  return build_.term(term::Require{lower(precondition), def_->lowered}, precondition.span);
}

const Term* Lowerer::lowerNode(const expr::Contract& contract, const Expr& whole) {
  Statements statements;
  if (contract.precondition != nullptr) TermBuilder::run(require(*contract.precondition), statements);
  const std::vector<StatedSize> sizes =
      contract.result != nullptr ? sizesIn(*contract.result) : std::vector<StatedSize>();
  if (sizes.empty()) return build_.sequence(std::move(statements), lower(*contract.body), whole.span);

  // The lengths are worked out first, since one may ask about a list that the body uses up.
  std::vector<const Term*> lengths;
  for (const StatedSize& size : sizes) {
    const Term* length = lower(*size.list->size);
    lengths.push_back(
        build_.isValue(*length) ? length : build_.read(build_.temporary(length, statements), length->span));
  }
  const Slot result = build_.temporary(lower(*contract.body), statements);
  for (std::size_t i = 0; i < sizes.size(); ++i)
    TermBuilder::run(checkSize(result, sizes[i], lengths[i]), statements);
  return build_.sequence(std::move(statements), build_.move(result, whole.span), whole.span);
}

// for x in reverse(list) { state = force step count (state, x); count = count + 1; }
const Term* Lowerer::lowerNode(const expr::Fold& fold, const Expr& whole) {
  const Span span = whole.span;
  Statements statements;
  const Slot step = build_.temporary(lower(*fold.step), statements);
  const Slot state = build_.temporary(lower(*fold.start), statements);
  const Term* list = build_.primitive(Operation::Reverse, {lower(*fold.list)}, span);
  const Slot count = build_.temporary(build_.nat(0, span), statements);
  const Slot element = build_.newSlot();

  const Term* forced = build_.term(term::Force{build_.read(step, fold.step->span)}, span);
  const Term* function = build_.term(term::Call{forced, build_.read(count, span)}, span);
  const Term* argument = build_.pair(build_.move(state, span), build_.move(element, span), span);
  Statements body{{term::Statement::Kind::Let, build_.bindTo(state, span),
                   build_.term(term::Call{function, argument}, span)}};
  build_.store(count, build_.primitive(Operation::Add, {build_.read(count, span), build_.nat(1, span)}, span),
               body);

  term::Loop loop{build_.bindTo(element, span),
                  list,
                  build_.sequence(std::move(body), build_.unit(span), span),
                  {state, count}};
  TermBuilder::run(build_.term(std::move(loop), span), statements);
  return build_.sequence(std::move(statements), build_.move(state, span), span);
}

const Term* Lowerer::lowerNode(const expr::Opaque& gate, const Expr& whole) {
  term::OpaqueCircuit circuit{gate.stated, {prototype(*gate.type->first), prototype(*gate.type->second)}};
  for (const expr::Cost& cost : gate.costs) circuit.operands.push_back(lower(*cost.amount));
  return build_.term(std::move(circuit), whole.span);
}

}  // namespace pqm::lower
