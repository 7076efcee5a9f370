// Takes    k' = k + [f < g], where f is another state, such as the factorial of k.
// Gives    k <= c + 1 + log2(g)/b, since 2^(b*(k - c)) <= f.
// Sound if f grows by a factor of 2^b in each such round from k = c on, which is left wholly to the checker.

#include "constraints/series/outgrowing.hpp"

#include <algorithm>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"

namespace pqm::algebra::guess {

std::vector<CounterCeiling> ceilingsFromGrowth(const Recurrence& counter,
                                               const std::vector<Recurrence>& recurrences) {
  std::vector<CounterCeiling> ceilings;
  const Expr rounds(counter.state);
  const Cond goesOn = isPositive(counter.next - rounds);
  if (goesOn.kind() != Cond::Kind::NonNegative || indicator(goesOn) != counter.next - rounds) return ceilings;
  for (const Recurrence& product : recurrences) {
    const std::optional<Linear> room = linearIn(goesOn.subject(), product.state);
    const auto isInTheGoal = [&](const Recurrence& each) { return room->intercept.mentions(each.state); };
    if (!room || room->slope != -1 || std::ranges::any_of(recurrences, isInTheGoal)) continue;
    for (const int bits : {2, 1}) {
      const Expr start = max(counter.initial, (1 << bits) - 1);
      const Expr ceiling = start + 1 + floorDivide(log2(room->intercept + 1), bits);
      const Expr reached(product.state);
      ceilings.push_back({ceiling,
                          atLeast(reached, 1) && atMost(rounds, ceiling) &&
                              atMost(power(2, bits * rounds), power(2, bits * start) * reached),
                          {goesOn, atLeast(rounds, start)}});
    }
  }
  return ceilings;
}

}  // namespace pqm::algebra::guess
