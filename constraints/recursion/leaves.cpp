// Takes    f(lo, n) = if n == 1 then b(lo) else c + f(lo, k) + f(lo + k, n - k), or the same over (lo, hi).
// Gives    P(lo + n) - P(lo) + c*(n - 1), where P(x) is the sum of b(j) for j in 0..x.
// Sound if the two calls split the range into parts that are not empty, and c and all else stay as they are.

#include <algorithm>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/recursion/group.hpp"

namespace pqm::algebra::guess {
namespace {

/// The range from one parameter up to `end`.
struct Stretch {
  Symbol start;
  /// The parameter that gives its end or its size.
  Symbol other;
  Expr end;

  Expr size() const { return end - Expr(start); }
};

bool isSplitBy(const Stretch& range, const Atom& front, const Atom& back, const Group& group, Cond goesOn) {
  const auto at = [&](const Atom& call, Expr value) { return group.at(value, argumentsOf(call)); };
  const Expr start(range.start);
  return at(front, start) == start && at(front, range.end) == at(back, start) &&
         at(back, range.end) == range.end &&
         proves(goesOn, atLeast(at(front, range.size()), 1) && atLeast(at(back, range.size()), 1));
}

std::optional<Expr> overLeaves(const Stretch& range, Expr perSplit, const Group& group, Cond stops) {
  const Expr start(range.start);
  const Expr value = group.equations[0].value;
  const auto atSize = [&](int size) {
    const Expr other = Expr(range.other) + size - range.size();
    return simplify(substitute(value, range.other, other),
                    substituting({{range.other, other}})(group.domain));
  };
  const Expr leaf = atSize(1);
  const Expr empty = proves(group.domain, atLeast(range.size(), 1)) ? Expr() : atSize(0);
  if (!leaf.mentions(range.start) || group.mentionsFunction(leaf) || group.mentionsFunction(empty) ||
      perSplit.mentions(range.start) || perSplit.mentions(range.other) ||
      !proves(stops, atLeast(range.size(), 0) && atMost(range.size(), 1)))
    return std::nullopt;
  const Symbol index = freshSymbol("leaf");
  const auto upTo = [&](Expr end) {
    return unsolvedSum(index, end, substitute(leaf, range.start, Expr(index)));
  };
  const Expr total = upTo(range.end) - upTo(start) + perSplit * (range.size() - 1);
  return simplify(choose(atLeast(range.size(), 1), total, empty), group.domain);
}

}  // namespace

std::optional<Expr> sumOverLeaves(const Group& group) {
  const Recursion::Equation& equation = group.equations[0];
  const Cond guards = all(group.guards());
  const Cond goesOn = group.domain && guards;
  const Expr step = simplify(equation.value, goesOn);
  std::vector<const Atom*> calls = factorsOf(step);
  std::erase_if(calls, [&](const Atom* atom) {
    return atom->kind != Atom::Kind::Unknown || atom->symbol != equation.function;
  });
  if (calls.size() != 2) return std::nullopt;
  const Expr perSplit = step - Expr(*calls[0]) - Expr(*calls[1]);
  std::vector<Symbol> changing = group.parameters;
  std::erase_if(changing, [&](Symbol parameter) {
    return std::ranges::all_of(calls, [&](const Atom* call) {
      return group.at(Expr(parameter), argumentsOf(*call)) == Expr(parameter);
    });
  });
  if (changing.size() != 2 || group.mentionsFunction(perSplit)) return std::nullopt;
  for (const auto& [start, other] :
       {std::pair(changing[0], changing[1]), std::pair(changing[1], changing[0])}) {
    for (const Expr end : {Expr(start) + Expr(other), Expr(other)}) {
      const Stretch range{start, other, end};
      if (isSplitBy(range, *calls[0], *calls[1], group, goesOn) ||
          isSplitBy(range, *calls[1], *calls[0], group, goesOn))
        return overLeaves(range, perSplit, group, group.domain && !guards);
    }
  }
  return std::nullopt;
}

}  // namespace pqm::algebra::guess
