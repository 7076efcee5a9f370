#include "constraints/solve/loops.hpp"

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/checker/inductions.hpp"
#include "constraints/series/outgrowing.hpp"
#include "constraints/series/recurrence.hpp"
#include "constraints/solve/audit.hpp"

namespace pqm::algebra {

namespace {

/// Lowers the ceiling of each counter that stops when a product is large enough.
std::vector<Expr> withCountersCapped(std::vector<Expr> values, const std::vector<StateFormula>& states,
                                     const std::vector<Recurrence>& recurrences, const Range& range,
                                     Cond facts) {
  for (std::size_t at = 0; at < states.size(); ++at) {
    const Atom* slack = states[at].slack;
    if (slack == nullptr || contains(atomsOf(states[at].value - Expr(*slack)), slack)) continue;

    for (const guess::CounterCeiling& found : guess::ceilingsFromGrowth(recurrences[at], recurrences)) {
      if (!passesCheck([&](Checker& checker) {
            requireInvariant(checker, recurrences, range, facts, found.invariant, found.cases);
          }))
        continue;
      const Expr room = found.ceiling - (states[at].value - Expr(*slack));
      const std::span<const Expr> arguments = argumentsOf(*slack);
      Rewriter capped = replacing(*slack, unknown(slack->symbol, {arguments.begin(), arguments.end()},
                                                  slack->bounded ? min(slack->operands.back(), room) : room));
      for (Expr& value : values) value = capped(value);
      break;
    }
  }
  return values;
}

}  // namespace

std::vector<Expr> solveRecurrences(const std::vector<Recurrence>& recurrences, const Range& range, Cond facts,
                                   const UnknownMaker& makeUnknown) {
  std::vector<StateFormula> states(recurrences.size());
  const auto makeSlack = [&](std::size_t position, std::optional<Expr> ceiling) {
    const Expr slack = makeUnknown(position, ceiling);
    states[position].slack = slack.atom();
    return slack;
  };
  std::vector<Expr> values = guess::solveRecurrences(recurrences, range, facts, makeSlack);
  for (std::size_t at = 0; at < values.size(); ++at) states[at].value = values[at];
  if (survivesCheck([&](Checker& checker) { requireSolution(checker, recurrences, range, facts, states); }))
    return withCountersCapped(std::move(values), states, recurrences, range, facts);
  for (std::size_t at = 0; at < values.size(); ++at) values[at] = makeUnknown(at, std::nullopt);
  return values;
}

std::optional<Expr> solveListRecurrence(const ListRecurrence& list, const Range& range, Cond facts) {
  const std::optional<Expr> element = guess::followOneElement(list, range, facts);
  const auto solves = [&](Checker& checker) { requireSolution(checker, list, range, facts, *element); };
  return element && passesCheck(solves) ? element : std::nullopt;
}

}  // namespace pqm::algebra
