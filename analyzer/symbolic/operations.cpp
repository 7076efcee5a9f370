#include "analyzer/symbolic/operations.hpp"

#include <stdexcept>

#include "analyzer/symbolic/arithmetic.hpp"
#include "analyzer/symbolic/circuits.hpp"
#include "analyzer/symbolic/values/lists.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

Expr reduction(core::Operation operation, const List& list, const Span& span, Path& path) {
  using enum core::Operation;
  Expr result;
  for (const Value& item : list.items) {
    result = operation == Sum ? result + item.as<Number>().value
                              : simplify(max(result, item.as<Number>().value), path.facts());
  }
  if (!list.element) return result;
  const algebra::Range positions{freshSymbol("k"), list.length};
  const Expr element = findElement(list, Expr(positions.index))->as<Number>().value;
  result = (operation == Sum ? sumOver : maximumOver)(positions, element, path.facts());
  if (result.traits().binderDepth > element.traits().binderDepth) path.noteOpenSeries(span);
  return result;
}

Value onLists(core::Operation operation, std::span<const Value> operands, const Span& span, Path& path) {
  using enum core::Operation;
  const Cond facts = path.facts();
  const auto list = [&](std::size_t at) -> const List& { return operands[at].as<List>(); };
  const auto nat = [&](std::size_t at) { return operands[at].as<Number>().value; };
  switch (operation) {
    case MakeList: return listOf({operands.begin(), operands.end()});
    case Cons: return concatenation(listOf({operands[0]}).as<List>(), list(1), facts);
    case Snoc: return concatenation(list(0), listOf({operands[1]}).as<List>(), facts);
    case Concat: return concatenation(list(0), list(1), facts);
    case core::Operation::Range:
      return tabulate(difference(nat(1), nat(0), facts),
                      [&](Expr position) { return number(nat(0) + position); });
    case SteppedRange:
      return tabulate(ceilingQuotient(difference(nat(1), nat(0), facts), nat(2), facts),
                      [&](Expr position) { return number(nat(0) + nat(2) * position); });
    case Flatten: return flattened(operands[0], span, path);
    case Replicate: return tabulate(nat(0), [&](Expr) { return operands[1]; });
    case Split:
      return Value::of(Pair{sliceOf(list(1), {}, nat(0)), sliceOf(list(1), nat(0), list(1).length - nat(0))});
    case Zip: return zipped(list(0), list(1));
    case Unzip: return unzipped(list(0));
    case Reverse: return reversed(list(0));
    case Length: return number(list(0).length);
    case Index: return elementOf(list(0), nat(1), facts);
    case Slice: return sliceOf(list(0), nat(1), nat(2) - nat(1));
    default: return number(reduction(operation, list(0), span, path));
  }
}

Value dynamicLifting(const Span& span, Path& path) {
  path.charge({.net = Wires::of(WireKind::Bit, -1)});
  return Value::of(
      Truth{isPositive(path.anything({span, "it depends on the outcome of `dynlift`"}, Expr(1)))});
}

}  // namespace

Value elementOf(const List& list, Expr index, Cond facts) {
  const std::optional<Value> element = findElement(list, index);
  if (!element) throw PathEnds();
  if (!element->traits().hasCases) return *element;
  return transformed(*element, element->traits(), [&](Expr formula) { return simplify(formula, facts); });
}

Value flattened(const Value& lists, const Span& span, Path& path) {
  const List& outer = lists.as<List>();
  Value all = listOf({});
  for (const Value& item : outer.items) all = concatenation(all.as<List>(), item.as<List>(), path.facts());
  if (!outer.element) return all;
  const auto rowAt = [&](Expr row) { return findElement(outer, row)->as<List>(); };
  const algebra::Range rows{freshSymbol("k"), outer.length};
  const Expr width = rowAt(Expr(rows.index)).length;
  const Reason reason{span, "it depends on which element of a comprehension is at an index"};
  all = tabulate(sumOver(rows, width, path.facts()), [&](Expr position) {
    if (!width.mentions(rows.index)) {
      const Expr row = quotient(position, width);
      return findElement(rowAt(row), position - row * width);
    }
    const std::vector<Expr> where = path.scopeWith(position.atom()->symbol);
    const List row = rowAt(unknown(path.newUnknown(reason), where, outer.length - 1));
    return findElement(row, unknown(path.newUnknown(reason), where, row.length - 1));
  });
  List joined = all.as<List>();
  if (joined.element) joined.rows = lists;
  return Value::of(std::move(joined));
}

Value perform(core::Operation operation, std::span<const Value> operands, const Span& span, Path& path) {
  using enum core::Operation;
  const auto truthAt = [&](std::size_t at) { return operands[at].as<Truth>().value; };
  if (operation <= GreaterOrEqual || (operation >= RealAdd && operation <= Ceil))
    return calculate(operation, operands, span, path);
  if (operation >= MakeList && operation <= Maximum) return onLists(operation, operands, span, path);
  switch (operation) {
    case Not: return Value::of(Truth{!truthAt(0)});
    case Equivalent:
      return Value::of(Truth{implies(truthAt(0), truthAt(1)) && implies(truthAt(1), truthAt(0))});
    case Left: return Value::of(Variant{{{core::Side::Left, {}, {operands[0]}}}});
    case Right: return Value::of(Variant{{{core::Side::Right, {}, {operands[0]}}}});
    case Inverse: return inverseOf(operands[0].as<Circuit>());
    case Controlled: return controlledForm(operands[0].as<Circuit>(), span, path);
    case Conditional: return conditionalForm(operands[0].as<Circuit>());
    case Dynlift: return dynamicLifting(span, path);
    case Barrier: return barrierOn(operands[0], path.facts());
    case ConditionalOn: return conditionalForm(operands[0].as<Circuit>(), operands[1], path.facts());
    case ReadBit:
      return Value::of(
          Truth{isPositive(path.anything({span, "it depends on the outcome of a measurement"}, Expr(1)))});
    case External: return number(path.anything({span, "it depends on the result of an `extern` function"}));
    default: throw std::logic_error("an operation has no symbolic meaning");
  }
}

}  // namespace pqm::symbolic
