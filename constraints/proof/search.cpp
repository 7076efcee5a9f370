#include "constraints/proof/search.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::algebra {
namespace {

constexpr int kMostPointsTried = 600;
constexpr int kMostDoublings = 256;
/// An open sum takes twice as long to evaluate after each doubling.
constexpr Work kWorkForDoubling{4'000'000};
constexpr int kMostSolverBisections = 96;

/// Each variable's least value, as far as the linear facts show; then no time goes on the points below.
struct Floor {
  Point point;
  std::vector<Symbol> free;
};

Floor floorOf(Cond condition, const std::vector<Symbol>& variables) {
  std::vector<Cond> simple = conjunctsOf(condition);
  std::erase_if(simple, [](Cond fact) { return fact.traits().depth > 1 || fact.subject().isZero(); });
  const Cond facts = all(simple);
  Floor floor;
  for (const Symbol variable : variables) {
    Interval range = facts.traits().mentions(variable) ? rangeOf(facts, Expr(variable)) : Interval{};
    // The linear prover leaves out constants past 64 bits.
    for (const Cond fact : simple) {
      const Expr rest = Expr(variable) - fact.subject();
      if (const auto value = rest.integer(); value && *value > 0)
        range.least = std::max(*value, range.least.value_or(0));
      if (rest.isConstant() && fact.kind() == Cond::Kind::Zero) range.most = range.least;
    }
    floor.point[variable] = std::max<Integer>(range.least.value_or(0), 0);
    if (range.most != floor.point[variable]) floor.free.push_back(variable);
  }
  return floor;
}

/// Visits each way to spread `total` over the variables, until `visit` returns false.
bool spread(int total, std::span<const Symbol> variables, Point& point, const std::function<bool()>& visit) {
  if (variables.empty()) return total > 0 || visit();
  for (int share = variables.size() == 1 ? total : 0; share <= total; ++share) {
    point[variables.back()] += share;
    const bool goesOn = spread(total - share, variables.first(variables.size() - 1), point, visit);
    point[variables.back()] -= share;
    if (!goesOn) return false;
  }
  return true;
}

bool mayHold(Cond condition, const Point& point) {
  const std::optional<bool> holds = evaluate(condition, point);
  return holds ? *holds : condition.traits().hasUnknown;
}

std::vector<Symbol> variablesOf(Cond condition) {
  std::vector<Symbol> variables = condition.traits().symbols;
  for (const Atom* atom : atomsOf(condition)) {
    if (atom->kind == Atom::Kind::Unknown) std::erase(variables, atom->symbol);
  }
  return variables;
}

/// Doubles all variables, and each alone, then takes each back as far as bisection can.
std::optional<Point> byDoubling(Cond condition, const Floor& floor) {
  std::vector<std::vector<Symbol>> directions{floor.free};
  for (const Symbol variable : floor.free.size() > 1 ? floor.free : std::vector<Symbol>())
    directions.push_back({variable});
  Integer distance = 1;
  for (int doublings = 0; doublings < kMostDoublings; ++doublings, distance *= 2) {
    for (const std::vector<Symbol>& direction : directions) {
      Point point = floor.point;
      for (const Symbol variable : direction) point[variable] += distance;
      const std::optional<bool> holds = evaluate(condition, point);
      if (!holds) return std::nullopt;
      if (!*holds) continue;
      for (const Symbol variable : direction) {
        for (Integer fails = floor.point.at(variable) - 1; fails + 1 < point[variable];) {
          Point trial = point;
          trial[variable] = (fails + point[variable]) / 2;
          (evaluate(condition, trial) == true ? point[variable] : fails) = trial[variable];
        }
      }
      return point;
    }
  }
  return std::nullopt;
}

Search shrunk(Search best, Cond condition, Expr size) {
  const auto sizeOf = [&](const Search& search) {
    return evaluate(size, search.point).value_or(0).numerator();
  };
  Integer tooSmall = -1;
  // The first question is whether it is the smallest already, which it mostly is.
  Integer limit = sizeOf(best) - 1;
  for (int round = 0; round < kMostSolverBisections && limit > tooSmall; ++round) {
    const Cond smaller = condition && atMost(size, Expr(limit));
    const Search search =
        proves(smaller, truth(false)) ? Search{Search::Outcome::Impossible} : findPoint(smaller);
    if (search.outcome == Search::Outcome::Undecided) break;
    if (search.hasPoint()) {
      best = search;
    } else {
      tooSmall = limit;
    }
    limit = (tooSmall + sizeOf(best)) / 2;
    if (sizeOf(best) == 0) break;
  }
  return best;
}

Search smallestInComponent(Cond condition, const std::vector<Symbol>& measured) {
  const std::vector<Symbol> variables = variablesOf(condition);
  const bool isPlain = !condition.traits().hasUnknown && condition.traits().isOver(measured);
  std::optional<Point> point;
  if (isPlain) {
    const std::vector<Point> small = smallPoints(condition, variables, 1);
    if (!small.empty()) return {Search::Outcome::Found, small[0]};
    point = attempt(kWorkForDoubling, [&] { return byDoubling(condition, floorOf(condition, variables)); });
  }
  const Search first = point ? Search{Search::Outcome::Found, *point} : findPoint(condition);
  Expr size;
  for (const Symbol variable : measured)
    size += condition.traits().mentions(variable) ? Expr(variable) : Expr();
  return first.hasPoint() ? shrunk(first, condition, size) : first;
}

}  // namespace

std::vector<Point> smallPoints(Cond condition, const std::vector<Symbol>& variables, std::size_t count) {
  Floor floor = floorOf(condition, variables);
  std::vector<Point> found;
  int triesLeft = kMostPointsTried;
  const auto visit = [&] {
    if (mayHold(condition, floor.point)) found.push_back(floor.point);
    return --triesLeft > 0 && found.size() < count;
  };
  for (int total = 0; spread(total, floor.free, floor.point, visit) && !floor.free.empty();) ++total;
  return found;
}

bool holdsAtEachPoint(Cond facts, Cond goal) {
  constexpr std::size_t kMostPoints = 20'000;
  if (goal.traits().hasUnknown) return false;
  const std::vector<Symbol>& variables = goal.traits().symbols;
  std::vector<Point> points(1);
  for (const Symbol variable : variables) {
    const Interval range = rangeOf(facts, Expr(variable));
    if (!range.most || (*range.most + 1) * points.size() > kMostPoints) return false;
    for (const Point& partial : std::exchange(points, {})) {
      for (Integer value = 0; value <= *range.most; ++value) points.emplace_back(partial)[variable] = value;
    }
  }
  const Cond wanted = implies(conjunctsOver(facts, variables), goal);
  return std::ranges::all_of(points, [&](const Point& point) { return evaluate(wanted, point) == true; });
}

Search smallestPoint(Cond condition, const std::vector<Symbol>& variables) {
  Search result{Search::Outcome::Found};
  for (const Symbol variable : variables) result.point[variable] = 0;
  for (std::vector<Cond> rest = conjunctsOf(condition); !rest.empty();) {
    const Cond component =
        rest[0].traits().symbols.empty() ? rest[0] : factsAbout(all(rest), rest[0].traits());
    const Search part = smallestInComponent(component, variables);
    if (part.outcome == Search::Outcome::Impossible) return part;
    result.outcome = std::max(result.outcome, part.outcome);
    for (const auto& [variable, value] : part.point) result.point[variable] = value;
    std::erase_if(rest, [&](Cond fact) {
      return fact == component || fact.traits().sharesSymbolWith(component.traits());
    });
  }
  return result;
}

}  // namespace pqm::algebra
