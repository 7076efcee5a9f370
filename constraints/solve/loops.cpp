#include "constraints/solve/loops.hpp"

#include "constraints/checker/inductions.hpp"
#include "constraints/series/recurrence.hpp"
#include "constraints/solve/audit.hpp"

namespace pqm::algebra {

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
    return values;
  for (std::size_t at = 0; at < values.size(); ++at) values[at] = makeUnknown(at, std::nullopt);
  return values;
}

std::optional<Expr> solveListRecurrence(const ListRecurrence& list, const Range& range, Cond facts) {
  const std::optional<Expr> element = guess::followOneElement(list, range, facts);
  const auto solves = [&](Checker& checker) { requireSolution(checker, list, range, facts, *element); };
  return element && passesCheck(solves) ? element : std::nullopt;
}

}  // namespace pqm::algebra
