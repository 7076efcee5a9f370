// Assignments to variables, to bits, and to parts of either.

#include <string>
#include <utility>

#include "semantics/languages/qasm/lowering/lowerer.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using K = TokenKind;
using Kind = Expr::Kind;

View Lowerer::targetBitsOf(const Expr& target, IndexCheck check) {
  View view = viewOf(target, check);
  if (view.kind != WireKind::Bit)
    fail(Code::Type, target.span, "expected bits, found the qubits " + ticked(target.span.text()));
  if (const Expr& root = target.withoutSubscripts();
      root.isName() && useSymbol(root.span).access != Symbol::Access::Writable)
    fail(Code::Unsupported, target.span, "assigning to the variable of a loop over bits is not supported");
  return view;
}

void Lowerer::lower(const statement::Assignment& assignment) {
  const Expr& target = assignment.target;
  const bool isPlain = assignment.operation == K::Assign;
  if (isPlain && namesWires(target)) {
    const bool measures = assignment.value.kind == Kind::Measure;
    return assignBits(targetBitsOf(target, measures ? IndexCheck::AtUse : IndexCheck::Now), assignment.value);
  }
  // The target is evaluated more than once.
  if (callsRoutine(target)) {
    fail(Code::Unsupported, target.span, "a call in the target of this assignment is not supported",
         "put its result in a variable first");
  }
  Value value;
  const Sources sources = sourcesOf([&] {
    if (!isPlain) value = evaluate(target);
    const Value given = evaluate(assignment.value, isRealValued(target) ? Purpose::Angle : Purpose::Exact);
    value = isPlain ? given : operators_.binary(assignment.operation, value, given);
  });
  if (namesWires(target)) return assignBits(targetBitsOf(target, IndexCheck::Now), value, sources);
  assign(referenceTo(target), value, sources);
}

void Lowerer::assign(Reference target, const Value& value, const Sources& sources) {
  if (!target.variable->isName())
    fail(Code::Syntax, target.variable->span, "only a variable, or a part of one, can be assigned to");
  if (target.subscripts.empty()) return assignVariable(target.variable->span, value, sources);
  const std::vector<Selection> selections = std::move(target.subscripts.back());
  target.subscripts.pop_back();
  const Value whole = valueAt(target);
  // The part may be the list that is about to change.
  Value part = value;
  if (auto* list = std::get_if<Value::List>(&part.data)) list->slot = emit_.temporary(emit_.read(list->slot));
  assign(std::move(target), withPart(whole, selections, part), sources);
}

void Lowerer::assignVariable(Span name, const Value& value, const Sources& sources) {
  const Symbol& symbol = useSymbol(name);
  const bool isInput = routine_ == nullptr && symbol.isInput();
  if (symbol.access != Symbol::Access::Writable && !isInput)
    fail(Code::Type, name,
         ticked(name.text()) +
             (symbol.access == Symbol::Access::Constant ? " is a constant" : " is `readonly`"));
  Usage& usage = program_.knowledge.of(symbol.name);
  usage.learn(Fact::Assigned);
  noteOrigins(usage, sources);
  if (const auto global = program_.globals.find(name.text());
      global != program_.globals.end() && &global->second == &symbol)
    program_.firstAssigned.emplace(&symbol, program_.here());
  // If it is no variable yet, this pass presumed wrongly, and the next will make it one.
  const auto* variable = std::get_if<Symbol::Variable>(&symbol.meaning);
  if (variable == nullptr) return;
  const Value converted = values_.convert(value, variable->type);
  if (converted.mayBeNegative()) usage.learn(Fact::Negative);
  emit_.store(variable->slot, values_.pack(converted, signsOf(symbol.name)));
}

void Lowerer::assignBits(const View& target, const Expr& value) {
  if (value.kind == Kind::Measure) return measure(measuredQubitsOf(value), target);
  std::optional<View> returned;
  if (value.kind == Kind::Call && givesWires(value)) returned = viewOf(value);
  if (returned && returned->usesWires() && returned->isSingle == target.isSingle) {
    target.learn(Fact::Measured);
    target.learn(Fact::Changed);
    values_.requireEqual(returned->length, target.length);
    return bits_.takeOver(target, *returned);
  }
  Value given;
  const Sources sources = sourcesOf([&] { given = returned ? readBits(*returned) : evaluate(value); });
  assignBits(target, given, sources);
}

void Lowerer::assignBits(const View& target, const Value& value, const Sources& sources) {
  target.learn(sources.empty() ? Fact::Assigned : Fact::Measured);
  target.learn(Fact::Changed);
  if (target.isSingle && value.type.kind == Type::Kind::Bits)
    values_.requireEqual(*value.type.width, count(1));
  // Quantinuum's dialect cuts an integer down to its target, even to one bit.
  const bool takesLowestBit = program_.readsBitsAsIntegers() && target.isSingle && value.type.isInteger();
  const Value kept = takesLowestBit ? values_.cast(value, {Type::Kind::Uint, count(1)}) : value;
  bits_.write(target, values_.convert(kept, target.isSingle ? Type{Type::Kind::Bool}
                                                            : Type{Type::Kind::Bits, target.length}));
  if (sources.empty()) return;
  Sources joined = sources;
  joined.push_back(target);
  barrier(joined);
}

}  // namespace pqm::qasm
