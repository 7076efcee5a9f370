#include "constraints/recursion/samples.hpp"

#include <array>

namespace pqm::algebra::guess {
namespace {

/// How many values each parameter takes, by the number of parameters.
constexpr std::array kSideOfGrid{1, 40, 14, 7, 4};
constexpr int kDeepestCall = 100;

}  // namespace

Samples::Samples(const Group& group) : group_(group) {
  if (group.parameters.size() >= kSideOfGrid.size()) return;
  const int side = kSideOfGrid[group.parameters.size()];
  std::vector<Rational> arguments(group.parameters.size());
  for (bool more = true; more;) {
    Point point;
    for (std::size_t at = 0; at < arguments.size(); ++at)
      point[group.parameters[at]] = arguments[at].numerator();
    if (evaluate(group.domain, point) == true) {
      const std::optional<Integer> value = valueAt(arguments);
      if (value) samples_.push_back({point, *value, !equationAt(point).traits().hasUnknown});
    }
    more = false;
    for (Rational& argument : arguments) {
      more = (argument += 1) < side;
      if (more) break;
      argument = 0;
    }
  }
}

/// Substituting first cancels the calls that are not made there.
Expr Samples::equationAt(const Point& point) const {
  std::vector<Expr> arguments;
  arguments.reserve(point.size());
  for (const Symbol parameter : group_.parameters) arguments.emplace_back(point.at(parameter));
  return group_.at(group_.equations[0].value, arguments);
}

std::optional<Integer> Samples::valueAt(const std::vector<Rational>& arguments) {
  // An entry starts with no value, so a call that leads back to itself has none.
  if (const auto [entry, isNew] = known_.try_emplace(arguments); !isNew || depth_ > kDeepestCall)
    return entry->second;
  Point point;
  for (std::size_t at = 0; at < arguments.size(); ++at)
    point[group_.parameters[at]] = arguments[at].numerator();
  const Interpretation recursively = [&](Symbol function, const std::vector<Rational>& inner) {
    return function == group_.equations[0].function ? valueAt(inner) : std::nullopt;
  };
  ++depth_;
  const std::optional<Rational> value = evaluate(equationAt(point), point, recursively);
  --depth_;
  return known_[arguments] = value ? std::optional(value->numerator()) : std::nullopt;
}

}  // namespace pqm::algebra::guess
