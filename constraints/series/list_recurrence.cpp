// Takes    e(0, k) = a(k) and e(i + 1, k) = F(e(i, k + d), i, k), for the element at position k of a list.
// Gives    x(i), where x follows one element as it moves: x(0) = a(k + d*i), and each step is F at the
// position
//          that the element then has.
// Sound if every element that F reads is at the one distance d, and exists. That is left wholly to the
// checker.

#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/series/recurrence.hpp"

namespace pqm::algebra::guess {

std::optional<Expr> followOneElement(const ListRecurrence& list, const Range& range, Cond facts) {
  const Symbol position = list.positions.back();
  const Range past = range.earlier();
  const Symbol element = freshSymbol("element");
  std::optional<Expr> shift;
  bool isRegular = true;
  const Expr step = defining(list.function, [&](std::span<const Expr> arguments) {
    // Reading the element at the index, where the position is the index, is reading it in place.
    const Expr distance = arguments.back() - Expr(position);
    if (distance.mentions(position) || distance.mentions(range.index)) return Expr(element);
    isRegular = isRegular && shift.value_or(distance) == distance;
    shift = distance;
    return Expr(element);
  })(list.next);
  if (!isRegular) return std::nullopt;
  const auto positionAt = [&](Expr iteration) {
    return Expr(position) + shift.value_or(Expr()) * (past.count - iteration);
  };
  const Expr j(past.index);
  const Recurrence recurrence{element, substitute(list.initial.value_or(Expr()), position, positionAt({})),
                              substituting({{range.index, j}, {position, positionAt(j + 1)}})(step)};
  const std::optional<Expr> solution = solveRecurrence(recurrence, past, facts);
  if (!solution) return std::nullopt;
  return simplify(substitute(*solution, past.index, past.count), facts);
}

}  // namespace pqm::algebra::guess
