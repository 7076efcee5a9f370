#include "analyzer/symbolic/operations.hpp"

#include <stdexcept>

#include "analyzer/symbolic/circuits.hpp"
#include "analyzer/symbolic/values/lists.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

Expr difference(Expr left, Expr right, Cond facts) {
  return proves(facts, atLeast(left, right)) ? left - right : simplify(monus(left, right), facts);
}

Expr arithmetic(core::Operation operation, Expr a, Expr b, Cond facts) {
  using enum core::Operation;
  switch (operation) {
    case Add: return a + b;
    case Subtract: return difference(a, b, facts);
    case Multiply: return a * b;
    case Divide: return simplify(naturalQuotient(a, b), facts);
    case Remainder: return simplify(remainder(a, b), facts);
    case Power: return simplify(power(a, b), facts && atLeast(a, 0));
    case Min: return simplify(min(a, b), facts);
    case Max: return simplify(max(a, b), facts);
    case Log2: return simplify(log2(a), facts);
    default: return simplify(ceilLog2(a), facts);
  }
}

Cond comparison(core::Operation operation, Expr a, Expr b) {
  using enum core::Operation;
  switch (operation) {
    case Equal: return equal(a, b);
    case NotEqual: return !equal(a, b);
    case Less: return less(a, b);
    case LessOrEqual: return atMost(a, b);
    case Greater: return less(b, a);
    default: return atLeast(a, b);
  }
}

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

Value perform(core::Operation operation, std::span<const Value> operands, const Span& span, Path& path) {
  using enum core::Operation;
  const auto truthAt = [&](std::size_t at) { return operands[at].as<Truth>().value; };
  if (operation <= CeilLog2) {
    try {
      return number(arithmetic(operation, operands.front().as<Number>().value,
                               operands.back().as<Number>().value, path.facts()));
    } catch (const TooLarge&) {
      path.markApproximate();
      return number(path.anything({span, "a number grows too large to follow"}));
    }
  }
  if (operation <= GreaterOrEqual) {
    return Value::of(
        Truth{comparison(operation, operands[0].as<Number>().value, operands[1].as<Number>().value)});
  }
  if (operation >= RealAdd && operation <= Ln) return Value::of(Real{});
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
