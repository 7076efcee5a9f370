// `if` and `switch`. An `if` that tests measured bits, and only applies gates, puts a condition on those
// gates. Any other is a branch of the program, which needs the outcomes of the measurements.

#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include "semantics/languages/qasm/lowering/lowerer.hpp"
#include "semantics/source/limits.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using core::Operation;
using K = TokenKind;
using Kind = Expr::Kind;

/// Whether it is a measurement that may go under a condition: no run needs to know whether it happened.
bool Lowerer::isPlainMeasurement(const statement::Assignment& assignment) const {
  const Expr& target = assignment.target;
  const Expr& name = target.withoutSubscripts();
  if (assignment.operation != K::Assign || assignment.value.kind != Kind::Measure || !name.isName() ||
      !namesWires(name) || callsRoutine(target) || callsRoutine(assignment.value))
    return false;
  const View& bits = std::get<View>(useSymbol(name.span).meaning);
  // Version 2 tests a condition again for each wire of a register, and version 3 once for all.
  const bool isOneBit = target.isName()
                            ? bits.isSingle
                            : target.parts[1].kind != Kind::Range && target.parts[1].kind != Kind::Set;
  return bits.kind == WireKind::Bit && !keepsAnyValues(bits) &&
         (isOneBit || program_.version == Version::Two);
}

/// A measurement could change the condition of the gates after it, so it must stand alone.
bool Lowerer::onlyAppliesGates(const Body& body, Company company) const {
  using namespace statement;
  if (body.size() > 1) company = Company::WithOthers;
  const auto isPure = [&](const Expr& expr) { return !callsRoutine(expr); };
  const auto isPureIfGiven = [&](const std::optional<Expr>& expr) { return !expr || isPure(*expr); };
  const auto arePure = [&](std::span<const Expr> exprs) {
    return std::all_of(exprs.begin(), exprs.end(), isPure);
  };
  return std::all_of(body.begin(), body.end(), [&](const Statement& each) {
    if (const auto* call = std::get_if<GateCall>(&each.node)) {
      const qasm::Routine* routine = findRoutine(call->name.text());
      const auto hasPureArgument = [&](const GateCall::Modifier& modifier) {
        return isPureIfGiven(modifier.argument);
      };
      return (routine == nullptr || routine->isGate()) && arePure(call->angles) && arePure(call->operands) &&
             isPureIfGiven(call->duration) &&
             std::all_of(call->modifiers.begin(), call->modifiers.end(), hasPureArgument);
    }
    if (const auto* instruction = std::get_if<Instruction>(&each.node))
      return arePure(instruction->operands) && isPureIfGiven(instruction->duration);
    if (const auto* unitary = std::get_if<Unitary>(&each.node)) return arePure(unitary->targets);
    if (const auto* block = std::get_if<Block>(&each.node))
      return isPureIfGiven(block->duration) && onlyAppliesGates(block->body, company);
    if (const auto* loop = std::get_if<For>(&each.node))
      return isPure(loop->values) && onlyAppliesGates(loop->body, Company::WithOthers);
    if (const auto* branch = std::get_if<If>(&each.node)) {
      return isPure(branch->condition) && onlyAppliesGates(branch->then, company) &&
             onlyAppliesGates(branch->otherwise, company);
    }
    if (const auto* evaluation = std::get_if<Evaluation>(&each.node))
      return evaluation->value.kind == Kind::Call && evaluation->value.parts[0].span.text() == "gphase" &&
             isPure(evaluation->value);
    const auto* assignment = std::get_if<Assignment>(&each.node);
    return company == Company::Alone && assignment != nullptr && isPlainMeasurement(*assignment);
  });
}

/// The register that an expression names, under a cast that keeps its bits; else null.
const Expr* Lowerer::bitsUnder(const Expr& expr) const {
  const bool isCast = expr.kind == Kind::Cast && (expr.token == K::Int || expr.token == K::Uint);
  const Expr& bits = isCast ? expr.parts[0] : expr;
  return namesWires(bits) ? &bits : nullptr;
}

bool Lowerer::appendComparison(const Expr& bits, TokenKind comparison, const Expr& number,
                               std::vector<Condition>& tests) {
  const View view = viewOf(*bitsUnder(bits));
  const Value value = evaluate(number);
  if (view.kind != WireKind::Bit || !view.usesWires() || !value.isKnown() || value.type.isReal() ||
      value.mayBeNegative())
    return false;
  if (bits.kind == Kind::Cast && bits.parts.size() > 1) {
    const Nat width = sizeOf(bits.parts[1]);
    if (!math_.compare(Operation::GreaterOrEqual, width, view.length).is(true)) return false;
  }
  mpz_class wanted = values_.integer(value).constant();
  if (comparison == K::NotEqual) {
    if (!view.length.is(1) || wanted > 1) return false;
    wanted = 1 - wanted;
  }
  if (view.length.isKnown() && wanted > 0 && math_.bitLength(wanted).constant > view.length.constant) {
    warn(Code::Type, number.span, ticked(view.span.text()) + " has too few bits ever to equal this",
         "the gates under the condition are counted all the same");
  }
  tests.push_back({view, wanted});
  return true;
}

/// Whether the condition is a conjunction of tests that bits on wires spell constants.
bool Lowerer::appendTests(const Expr& condition, std::vector<Condition>& tests) {
  if (condition.is(Kind::Binary, K::And))
    return appendTests(condition.parts[0], tests) && appendTests(condition.parts[1], tests);
  if (condition.is(Kind::Binary, K::Equal) || condition.is(Kind::Binary, K::NotEqual)) {
    const std::size_t side = bitsUnder(condition.parts[0]) != nullptr ? 0 : 1;
    return bitsUnder(condition.parts[side]) != nullptr &&
           appendComparison(condition.parts[side], condition.token, condition.parts[1 - side], tests);
  }
  const bool isNegated = condition.is(Kind::Unary, K::Not) || condition.is(Kind::Unary, K::BitNot);
  const Expr* tested = isNegated ? &condition.parts[0] : &condition;
  if (tested->is(Kind::Cast, K::Bool)) tested = &tested->parts[0];
  if (!namesWires(*tested)) return false;
  const View bits = viewOf(*tested);
  if (bits.kind != WireKind::Bit || !bits.usesWires() ||
      (!bits.length.is(1) && !condition.is(Kind::Unary, K::Not)))
    return false;
  tests.push_back({bits, mpz_class(isNegated ? 0 : 1)});
  return true;
}

void Lowerer::lower(const statement::If& branch) {
  if (branch.otherwise.empty() && !callsRoutine(branch.condition) &&
      onlyAppliesGates(branch.then, Company::Alone)) {
    const std::size_t start = emit_.mark();
    const std::size_t outer = conditions_.size();
    const bool isCondition = appendTests(branch.condition, conditions_);
    if (isCondition) lowerBody(branch.then);
    conditions_.resize(outer);
    if (isCondition) return;
    emit_.rewind(start);
  }
  Truth holds;
  const Sources guards = sourcesOf([&] { holds = truthOf(branch.condition); });
  emit_.branch(
      holds, [&] { lowerBody(branch.then, guards); }, [&] { lowerBody(branch.otherwise, guards); });
}

void Lowerer::lower(const statement::Switch& choice) {
  Subject subject;
  const Sources guards = sourcesOf([&] { subject = subjectOf(choice.subject); });
  std::set<mpz_class> seen;
  std::vector<Truth> matches;
  for (const statement::Switch::Case& arm : choice.cases) {
    Truth& match = matches.emplace_back(false);
    for (const Expr& label : arm.labels) {
      const Int number = integerOf(label);
      if (!number.isKnown()) fail(Code::Type, label.span, "the label of a `case` is a constant");
      if (!seen.insert(number.constant()).second)
        fail(Code::Type, label.span, "an earlier `case` has this value");
      match = math_.either(match, isMatch(subject, number));
    }
  }
  lowerCases(choice, matches, guards);
}

/// `matches` are those of the last cases.
void Lowerer::lowerCases(const statement::Switch& choice, std::span<const Truth> matches,
                         const Sources& guards) {
  if (matches.empty()) return lowerBody(choice.otherwise, guards);
  const NestingGuard guard(depth_, emit_.span());
  emit_.branch(
      matches.front(), [&] { lowerBody(choice.cases[choice.cases.size() - matches.size()].body, guards); },
      [&] { lowerCases(choice, matches.subspan(1), guards); });
}

}  // namespace pqm::qasm
