#include "analyzer/illustrate/illustrator.hpp"

namespace pqm::illustrate {
namespace {

/// How far to look for the first size above 0, as with `requires n % 32 == 0`.
constexpr int kFurthestFirstSize = 64;

}  // namespace

std::optional<algebra::Point> pointNear(int size, const Model& model, const algebra::Point& fixed) {
  algebra::Cond condition = model.domain();
  std::vector<algebra::Symbol> growing;
  for (const algebra::Symbol variable : model.variables()) {
    if (fixed.contains(variable)) {
      condition = condition && equal(algebra::Expr(variable), algebra::Expr(fixed.at(variable)));
    } else if (!model.isTruth(variable)) {
      growing.push_back(variable);
    }
  }
  const std::vector<algebra::Point> least = Region{condition}.smallPoints(model, 1);
  if (least.empty()) return std::nullopt;
  algebra::Point point = least.front();
  const auto moveTo = [&](const algebra::Point& larger) {
    const bool isAllowed = evaluate(condition, larger) != false;
    if (isAllowed) point = larger;
    return isAllowed;
  };
  for (int goal = 1; goal <= size; ++goal) {
    // Together first, since they may be tied to each other.
    algebra::Point together = point;
    for (const algebra::Symbol variable : growing) together[variable] += together[variable] < goal ? 1 : 0;
    if (moveTo(together)) continue;
    for (const algebra::Symbol variable : growing) {
      const int furthest = point[variable] == 0 ? kFurthestFirstSize : goal;
      for (algebra::Point larger = point; ++larger[variable] <= furthest;) {
        if (moveTo(larger)) break;
      }
    }
  }
  return point;
}

}  // namespace pqm::illustrate
