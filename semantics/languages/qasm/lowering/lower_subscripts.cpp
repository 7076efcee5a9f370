// Indices, ranges and index sets, and the parts of classical values that they pick.

#include <algorithm>
#include <utility>

#include "semantics/languages/qasm/lowering/lowerer.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using core::Operation;
using K = TokenKind;
using Kind = Expr::Kind;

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
  if (expr.isArithmetic()) return isDifference(expr.parts[0]) && isDifference(expr.parts[1]);
  if (expr.isName() && findSymbol(expr.span.text()) != nullptr && useSymbol(expr.span).isDifference)
    return true;
  return expr.kind == Kind::Leaf && !evaluate(expr).mayBeNegative();
}

Lowerer::SliceEnd Lowerer::sliceEndOf(const Expr& end) {
  const Emitter::At at(emit_, end.span);
  if (end.isArithmetic()) {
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

Lowerer::Reference Lowerer::referenceTo(const Expr& expr) {
  if (expr.kind != Kind::Index) return {&expr, {}};
  const Emitter::At at(emit_, expr.span);
  Reference reference = referenceTo(expr.parts[0]);
  reference.subscripts.push_back(selectionsOf(expr, valueAt(reference)));
  return reference;
}

Value Lowerer::valueAt(const Reference& reference) {
  Value value = evaluate(*reference.variable);
  for (const std::vector<Selection>& selections : reference.subscripts) value = partOf(value, selections);
  return value;
}

}  // namespace pqm::qasm
