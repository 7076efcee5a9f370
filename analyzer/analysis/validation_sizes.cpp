#include "analyzer/analysis/validation_sizes.hpp"

#include <algorithm>
#include <set>

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "semantics/core/reachable.hpp"

namespace pqm {

using namespace algebra;

namespace {

constexpr std::size_t kSmallestPoints = 4;
constexpr std::size_t kMostThresholds = 4;
/// Smaller numbers are among the least sizes anyway, and no run at a larger one is short.
constexpr int kLeastConstant = 5;
constexpr int kLargestConstant = 20'000;
constexpr std::size_t kMostConstants = 8;
constexpr int kLeastFarSize = 37;
constexpr std::size_t kMostVariablesMovedAlone = 4;
/// How far a size may move up to meet a `requires`, such as `n % 8 == 0`.
constexpr int kLongestNudge = 8;

/// For each comparison in the costs and each parameter in it, the value at which it changes, the others being
/// as in `base`.
std::vector<Point> thresholdsIn(const Model& model, const std::vector<InferredBound>& bounds,
                                const Point& base) {
  std::set<Point> points;
  for (const InferredBound& bound : model.hasCosts() ? bounds : std::vector<InferredBound>()) {
    for (const Atom* atom : atomsOf(model.costOf(bound.quantity))) {
      for (const Cond comparison :
           hasCases(*atom) ? comparisonsOf(casesOf(*atom).front().condition) : std::vector<Cond>()) {
        for (const Symbol variable : model.variables()) {
          const std::optional<Linear> linear = linearIn(comparison.subject(), variable);
          const std::optional<Rational> slope = linear ? evaluate(linear->slope, base) : std::nullopt;
          const std::optional<Rational> intercept =
              slope && *slope != 0 ? evaluate(linear->intercept, base) : std::nullopt;
          if (!intercept || points.size() == kMostThresholds) continue;
          Point point = base;
          point[variable] = floorOf(-*intercept / *slope);
          if (point[variable] > 1) points.insert(std::move(point));
        }
      }
    }
  }
  return {points.begin(), points.end()};
}

/// In rising order. Of too many, it keeps an even spread, with the largest.
std::vector<Integer> constantsIn(const core::Definition& entry) {
  std::set<Integer> found;
  for (const core::Term* term : core::termsReachableFrom(*entry.entry->call)) {
    const auto* literal = std::get_if<core::term::Nat>(&term->node);
    if (literal != nullptr && literal->value >= kLeastConstant && literal->value <= kLargestConstant)
      found.insert(literal->value);
  }
  const std::vector<Integer> all(found.begin(), found.end());
  const std::size_t count = std::min(all.size(), kMostConstants);
  std::vector<Integer> kept;
  for (std::size_t at = 1; at <= count; ++at) kept.push_back(all[at * all.size() / count - 1]);
  return kept;
}

std::vector<Integer> sizesAround(const std::vector<Integer>& constants) {
  std::vector<Integer> sizes = constants;
  // Odd, and no multiple of a constant.
  sizes.insert(sizes.begin(),
               constants.empty() ? kLeastFarSize : Integer(2 * constants.back() + kLeastFarSize));
  std::vector<Integer> differences;
  for (auto larger = constants.begin(); larger != constants.end(); ++larger) {
    for (auto smaller = constants.begin(); smaller != larger; ++smaller)
      differences.emplace_back(*larger - *smaller);
  }
  for (const Integer& constant : constants) sizes.insert(sizes.end(), {constant + 1, constant - 1});
  for (const int offset : {0, 1, -1}) {
    for (const Integer& difference : differences) sizes.emplace_back(difference + offset);
  }
  return sizes;
}

class SizeChoice {
 public:
  SizeChoice(const Model& model, std::vector<Point> smallest)
      : model_(model), sizes_{std::move(smallest)}, base_(sizes_.first.front()) {}

  /// Parameters grow together, and unequally, so that no product is 0 and no two can be mistaken for each
  /// other.
  void grow() {
    for (const int step : {1, 1, 1, 2}) {
      const Point before = base_;
      for (int pass = 0; pass < 3; ++pass) {
        int rank = 0;
        for (const Symbol variable : model_.variables())
          moveTo(base_, variable, before.at(variable) + step + (step > 1 ? rank++ % 3 : 0));
      }
      add(base_, sizes_.first);
    }
  }

  void addThresholds(const std::vector<InferredBound>& bounds) {
    for (const Point& threshold : thresholdsIn(model_, bounds, base_)) {
      for (const int offset : {-1, 0, 1}) {
        Point near = threshold;
        for (auto& [variable, value] : near) value += value != base_.at(variable) ? offset : 0;
        add(near, sizes_.first);
      }
    }
  }

  void addFixed(const Point& point) { add(point, sizes_.first); }

  /// The first few parameters take the size together, and each takes it alone.
  void addSize(const Integer& size) {
    Point together = base_;
    std::vector<Point> alone;
    for (const Symbol variable : model_.variables()) {
      if (model_.isTruth(variable) || alone.size() == kMostVariablesMovedAlone) continue;
      moveNear(together, variable, size);
      moveNear(alone.emplace_back(base_), variable, size);
    }
    add(together, sizes_.further);
    for (const Point& point : alone) add(point, sizes_.further);
  }

  ValidationSizes sizes() && { return std::move(sizes_); }

 private:
  bool isInDomain(const Point& point) const { return evaluate(model_.domain(), point) != false; }

  bool moveTo(Point& point, Symbol variable, Integer value) const {
    std::swap(point[variable], value);
    if (isInDomain(point)) return true;
    point[variable] = value;
    return false;
  }

  void moveNear(Point& point, Symbol variable, const Integer& value) const {
    for (int nudge = 0; nudge < kLongestNudge && !moveTo(point, variable, value + nudge);) ++nudge;
  }

  void add(const Point& point, std::vector<Point>& points) const {
    if (isInDomain(point) && !contains(sizes_.first, point) && !contains(sizes_.further, point))
      points.push_back(point);
  }

  const Model& model_;
  ValidationSizes sizes_;
  /// The last of the growing sizes. Where one parameter moves, the others are as here.
  Point base_;
};

}  // namespace

ValidationSizes validationSizes(const Model& model, const std::vector<InferredBound>& bounds,
                                const Region& region) {
  std::vector<Point> smallest = Region{model.domain()}.smallPoints(model, kSmallestPoints);
  if (smallest.empty()) return {};
  SizeChoice choice(model, std::move(smallest));
  choice.grow();
  choice.addThresholds(bounds);
  if (const std::optional<Point> only = region.onlyPoint(model)) choice.addFixed(*only);
  if (!model.variables().empty()) {
    for (const Integer& size : sizesAround(constantsIn(model.entry()))) choice.addSize(size);
  }
  return std::move(choice).sizes();
}

}  // namespace pqm
