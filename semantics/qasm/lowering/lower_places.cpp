// Subscripts, the wires that an expression names, and assignments.

#include <charconv>
#include <string>
#include <utility>

#include "semantics/qasm/lowering/literals.hpp"
#include "semantics/qasm/lowering/lowerer.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using core::Operation;
using K = TokenKind;
using Kind = Expr::Kind;

namespace {

const Expr& rootOf(const Expr& target) {
  return target.kind == Kind::Index ? rootOf(target.parts[0]) : target;
}

bool isArithmetic(const Expr& expr) { return expr.kind == Kind::Binary && expr.token >= K::Plus; }

std::uint32_t numberOfPhysicalQubit(Span name) {
  const std::string_view digits = name.text().substr(1);
  std::uint32_t number = 0;
  if (std::from_chars(digits.begin(), digits.end(), number).ec != std::errc())
    fail(Code::Limit, name, "the number of this physical qubit is too large");
  return number;
}

}  // namespace

// Subscripts.

Selection Lowerer::selectionOf(const Expr& subscript, const Nat& length, IndexCheck check) {
  if (subscript.kind == Kind::Range) return rangeOf(subscript, length);
  const bool isSet = subscript.kind == Kind::Set;
  if (isSet && subscript.parts.empty()) fail(Code::Type, subscript.span, "an index set cannot be empty");
  Selection selection{.length = count(isSet ? subscript.parts.size() : 1), .isSingle = !isSet};
  for (const Expr& index : isSet ? std::span(subscript.parts) : std::span(&subscript, 1)) {
    selection.picks.push_back(views_.fromEnd(integerOf(index), length));
    if (isSet || check == IndexCheck::Now) views_.requireInRange(selection.picks.back(), length);
  }
  return selection;
}

/// Whether nothing but a subtraction can make it negative.
bool Lowerer::isDifference(const Expr& expr) {
  if (isArithmetic(expr)) return isDifference(expr.parts[0]) && isDifference(expr.parts[1]);
  if (expr.isName() && findSymbol(expr.span.text()) != nullptr && useSymbol(expr.span).isDifference)
    return true;
  return expr.kind == Kind::Leaf && !evaluate(expr).mayBeNegative();
}

Lowerer::SliceEnd Lowerer::sliceEndOf(const Expr& end) {
  const Emitter::At at(emit_, end.span);
  if (isArithmetic(end)) {
    const SliceEnd left = sliceEndOf(end.parts[0]);
    const SliceEnd right = sliceEndOf(end.parts[1]);
    return {operators_.binary(end.token, left.value, right.value),
            math_.either(left.hasMinus, right.hasMinus)};
  }
  const Value value = evaluate(end);
  if (!value.mayBeNegative()) return {value, end.is(Kind::Unary, K::Minus)};
  if (end.is(Kind::Unary, K::Minus)) return {value, true};
  return {value, isDifference(end) ? Truth(false) : math_.isNegative(values_.integer(value))};
}

/// A range is a set of indices, each of which counts from the end if it is negative. `1:-1` and `-1:-1:0`
/// would be empty sets, so there the negative end is counted from the end first. `0:k-1` is meant to be empty
/// at k = 0.
Selection Lowerer::rangeOf(const Expr& range, const Nat& length) {
  const auto isOmitted = [&](std::size_t part) { return range.parts[part].kind == Kind::Omitted; };
  Selection selection{.step = isOmitted(1) ? count(1) : integerOf(range.parts[1]), .within = length};
  const Truth descends = math_.isNegative(selection.step);
  const Truth ascends = math_.negation(descends);
  const Int last = math_.subtract(length, count(1));
  // An end, and whether it is meant to count from the end.
  const auto endAt = [&](std::size_t part, const Truth& defaultsToLast) -> std::pair<Int, Truth> {
    if (isOmitted(part)) return {math_.choose(defaultsToLast, last, Int()), false};
    const Emitter::At at(emit_, range.parts[part].span);
    const SliceEnd end = sliceEndOf(range.parts[part]);
    const Int number = values_.integer(end.value);
    return {number,
            end.hasMinus.is(false) ? end.hasMinus : math_.both(end.hasMinus, math_.isNegative(number))};
  };
  auto [start, startCountsBack] = endAt(0, descends);
  auto [stop, stopCountsBack] = endAt(2, ascends);
  const auto unlessNegative = [&](const Truth& holds, const Int& other) {
    return holds.is(false) ? holds : math_.both(holds, math_.negation(math_.isNegative(other)));
  };
  const Truth movesStop = unlessNegative(math_.both(ascends, stopCountsBack), start);
  Truth movesStart = unlessNegative(math_.both(descends, startCountsBack), stop);
  if (isOmitted(2)) movesStart = math_.either(movesStart, math_.both(ascends, math_.isNegative(start)));
  if (isOmitted(0)) start = math_.choose(math_.both(descends, stopCountsBack), -Int(count(1)), start);
  stop = math_.add(stop, math_.choose(movesStop, length, count(0)));
  selection.start = start;
  if (!movesStart.is(false)) {
    const Int moved = math_.add(start, length);
    emit_.require(math_.negation(math_.both(movesStart, math_.isNegative(moved))),
                  core::term::Require::Rule::IndexFromEnd);
    selection.start = math_.choose(movesStart, Int(math_.positivePart(moved)), start);
  }
  selection.length = views_.lengthOfRange(selection.start, selection.step, stop);

  const auto checkEnds = [&] {
    views_.requireInRange(views_.position(selection, count(0)), length);
    views_.requireInRange(
        views_.position(selection, math_.compute(Operation::Subtract, selection.length, count(1))), length);
  };
  if (!selection.length.isKnown()) {
    emit_.branch(math_.compare(Operation::Greater, selection.length, count(0)), checkEnds, {});
  } else if (!selection.length.is(0)) {
    checkEnds();
  }
  return selection;
}

std::vector<Selection> Lowerer::selectionsOf(const Expr& indexed, const Value& whole) {
  const std::vector<std::optional<Nat>>& sizes = whole.type.dimensions;
  if (indexed.parts.size() - 1 > std::max<std::size_t>(sizes.size(), 1))
    fail(Code::Type, indexed.span, "these are too many indices for " + ticked(whole.type.text()));
  std::vector<Selection> selections;
  for (std::size_t level = 0; level + 1 < indexed.parts.size(); ++level)
    selections.push_back(
        selectionOf(indexed.parts[level + 1], level == 0 ? values_.length(whole) : *sizes[level]));
  return selections;
}

Value Lowerer::partOf(const Value& whole, std::span<const Selection> selections) {
  if (selections.empty()) return whole;
  const Selection& outer = selections.front();
  const auto pick = [&](const Nat& index) {
    return partOf(values_.element(whole, views_.position(outer, index)), selections.subspan(1));
  };
  if (outer.isSingle) return pick(count(0));
  Value picked = values_.tabulate(outer.length, pick);
  if (!whole.type.isArray()) return {{Type::Kind::Bits, outer.length}, picked.data};
  picked.type.width = whole.type.width;
  return picked;
}

Value Lowerer::withPart(const Value& whole, std::span<const Selection> selections, const Value& part) {
  if (selections.empty()) return values_.convert(part, whole.type);
  if (whole.type.kind == Type::Kind::Angle && !whole.type.isArray()) return {whole.type, math_.unknownReal()};
  const Selection& outer = selections.front();
  const Value list = values_.asList(whole);
  const Value parts =
      outer.isSingle || whole.type.isArray() ? part : values_.convert(part, {Type::Kind::Bits, outer.length});
  if (!outer.isSingle && whole.type.isArray()) {
    if (!part.type.isArray()) values_.refuse(part, "an array");
    values_.requireEqual(values_.length(part), outer.length);
  }
  emit_.repeat(outer.length, [&](const Nat& index) {
    const Nat position = views_.position(outer, index);
    const Value each = outer.isSingle ? parts : values_.element(parts, index);
    const Value changed = withPart(values_.element(list, position), selections.subspan(1), each);
    emit_.update(std::get<Value::List>(list.data).slot, position,
                 [&](Slot /*old*/) { return values_.pack(changed); });
  });
  return values_.withList(whole, list);
}

// Wires.

bool Lowerer::namesWires(const Expr& expr) const {
  if (expr.is(Kind::Binary, K::Concat)) return namesWires(expr.parts[0]) && namesWires(expr.parts[1]);
  if (expr.kind == Kind::Index) return namesWires(expr.parts[0]);
  if (!expr.isName()) return expr.is(Kind::Leaf, K::PhysicalQubit);
  const Symbol* symbol = findSymbol(expr.span.text());
  return symbol != nullptr && std::holds_alternative<View>(symbol->meaning);
}

bool Lowerer::givesWires(const Expr& expr) const {
  if (expr.kind == Kind::Index) return givesWires(expr.parts[0]);
  if (expr.kind != Kind::Call) return expr.kind == Kind::Measure || namesWires(expr);
  const Routine* routine = findRoutine(expr.parts[0].span.text());
  return routine != nullptr && routine->syntax->kind == K::Def && routine->returnsBits();
}

/// A short cut for `q[3]`, of which a flat file has millions.
std::optional<View> Lowerer::plainElementOf(const Expr& indexed) const {
  if (indexed.parts.size() != 2 || !indexed.parts[0].isName() || !indexed.parts[1].is(Kind::Leaf, K::Integer))
    return std::nullopt;
  const View* base = std::get_if<View>(&useSymbol(indexed.parts[0].span).meaning);
  if (base == nullptr || base->isSingle || base->root() == nullptr) return std::nullopt;
  return View::element(*base->root(), integerLiteral(indexed.parts[1].span), indexed.span);
}

View Lowerer::viewOf(const Expr& expr, IndexCheck check) {
  const Emitter::At at(emit_, expr.span);
  if (expr.is(Kind::Binary, K::Concat)) {
    const View front = viewOf(expr.parts[0]);
    return views_.join(front, viewOf(expr.parts[1]));
  }
  if (expr.kind == Kind::Index) {
    if (std::optional<View> element = check == IndexCheck::AtUse ? plainElementOf(expr) : std::nullopt)
      return std::move(*element);
    const View base = viewOf(expr.parts[0]);
    if (base.isSingle) {
      fail(Code::Type, expr.span,
           ticked(base.span.text()) + " is a single " + (base.kind == WireKind::Qubit ? "qubit" : "bit") +
               ", and has no index",
           isInGate() && program_.version == Version::Three
               ? "the operands of a `gate` are single qubits; a `def` can take a register"
               : "");
    }
    if (expr.parts.size() > 2)
      fail(Code::Type, expr.span, "a register has one index", "write an index set as `{0, 1}`");
    return views_.select(
        base, selectionOf(expr.parts[1], base.length, base.root() != nullptr ? check : IndexCheck::Now));
  }
  if (expr.kind == Kind::Measure) {
    const View qubits = qubitsOf(expr.parts[0], IndexCheck::AtUse);
    Usage& usage = program_.knowledge.of(expr.span);
    usage.learn(Fact::Measured);
    View outcome = temporaryBits(qubits.isSingle ? std::nullopt : std::optional(qubits.length), usage);
    measure(qubits, outcome);
    return outcome;
  }
  if (expr.kind == Kind::Call && givesWires(expr))
    return std::get<View>(call(*findRoutine(expr.parts[0].span.text()), argumentsOf(expr)));
  if (expr.is(Kind::Leaf, K::PhysicalQubit)) {
    if (routine_ != nullptr) {
      fail(Code::Unsupported, expr.span, "a physical qubit inside a gate or a subroutine is not supported",
           "pass it as an argument");
    }
    return View::element(physicalQubit(numberOfPhysicalQubit(expr.span)), count(0), expr.span);
  }
  const View* named = expr.isName() ? std::get_if<View>(&useSymbol(expr.span).meaning) : nullptr;
  if (named == nullptr) values_.refuse(evaluate(expr), "a register");
  View view = *named;
  view.span = expr.span;
  return view;
}

View Lowerer::qubitsOf(const Expr& expr, IndexCheck check) {
  View view = viewOf(expr, check);
  if (view.kind != WireKind::Qubit)
    fail(Code::Type, expr.span, "expected qubits, found the bits " + ticked(expr.span.text()));
  return view;
}

View Lowerer::temporaryBits(const std::optional<Nat>& width, Usage& usage) {
  refuseInGate("bits");
  const Register& root = newBits(width.value_or(count(1)), usage);
  bits_.begin(root);
  temporaries_.push_back(&root);
  return width ? View::whole(root, emit_.span()) : View::element(root, count(0), emit_.span());
}

// Assignments.

View Lowerer::targetBitsOf(const Expr& target, IndexCheck check) {
  View view = viewOf(target, check);
  if (view.kind != WireKind::Bit)
    fail(Code::Type, target.span, "expected bits, found the qubits " + ticked(target.span.text()));
  if (const Expr& root = rootOf(target);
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
    const Value given = evaluate(assignment.value);
    value = isPlain ? given : operators_.binary(assignment.operation, value, given);
  });
  assign(target, value, sources);
}

void Lowerer::assign(const Expr& target, const Value& value, const Sources& sources) {
  if (namesWires(target)) return assignBits(targetBitsOf(target, IndexCheck::Now), value, sources);
  if (target.isName()) return assignVariable(target.span, value, sources);
  if (target.kind != Kind::Index)
    fail(Code::Syntax, target.span, "only a variable, or a part of one, can be assigned to");
  const Value whole = evaluate(target.parts[0]);
  // The part may be the list that is about to change.
  Value part = value;
  if (auto* list = std::get_if<Value::List>(&part.data)) list->slot = emit_.temporary(emit_.read(list->slot));
  assign(target.parts[0], withPart(whole, selectionsOf(target, whole), part), sources);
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
    program_.firstAssigned.emplace(&symbol, program_.count);
  // If it is no variable yet, this pass presumed wrongly, and the next will make it one.
  const auto* variable = std::get_if<Symbol::Variable>(&symbol.meaning);
  if (variable == nullptr) return;
  const Value converted = values_.convert(value, variable->type);
  if (converted.mayBeNegative()) usage.learn(Fact::Negative);
  emit_.store(variable->slot, values_.pack(converted, signsOf(symbol.name)));
}

void Lowerer::assignBits(const View& target, const Expr& value) {
  if (value.kind == Kind::Measure) return measure(qubitsOf(value.parts[0], IndexCheck::AtUse), target);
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
  bits_.write(target, values_.convert(value, target.isSingle ? Type{Type::Kind::Bool}
                                                             : Type{Type::Kind::Bits, target.length}));
  if (sources.empty()) return;
  Sources joined = sources;
  joined.push_back(target);
  barrier(joined);
}

}  // namespace pqm::qasm
