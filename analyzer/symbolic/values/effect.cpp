#include "analyzer/symbolic/values/effect.hpp"

#include <algorithm>

#include "constraints/algebra/functions.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::symbolic {

using namespace algebra;

Expr Counts::operator[](const Counter& counter) const {
  const auto found = values_.find(counter);
  return found != values_.end() ? found->second : Expr();
}

void Counts::set(const Counter& counter, Expr value) {
  if (value.isZero()) {
    values_.erase(counter);
  } else {
    values_[counter] = value;
  }
}

bool countsTowards(Metric metric, const Counter& counter) {
  if (metric == Metric::Gates) return counter == Counter(Tally::Gates);
  const auto* gate = std::get_if<GateName>(&counter);
  return gate != nullptr ? includes(metric, *gate) : counter == Counter(Unnamed{metric});
}

Expr Counts::total(Metric metric) const {
  if (metric == Metric::Gates) return (*this)[Tally::Gates];
  Expr sum;
  for (const auto& [counter, value] : values_) sum += countsTowards(metric, counter) ? value : Expr();
  return sum;
}

Expr Counts::inARow(Metric depth) const {
  return depth == Metric::Depth ? total(Metric::Gates) + (*this)[Tally::ExcessDepth]
                                : total(Metric::TCount) + (*this)[Tally::ExcessTDepth];
}

Counts combine(const Counts& left, const Counts& right, const std::function<Expr(Expr, Expr)>& how) {
  std::map<Counter, std::pair<Expr, Expr>> both;
  for (const auto& [counter, value] : left) both[counter].first = value;
  for (const auto& [counter, value] : right) both[counter].second = value;
  Counts result;
  for (const auto& [counter, values] : both) result.set(counter, how(values.first, values.second));
  return result;
}

void Effect::append(const Effect& next, Cond facts) {
  if (!next.deepest.isZero()) deepest = deepest.isZero() ? next.deepest : max(deepest, next.deepest);
  for (const auto& [counter, value] : next.counts) counts.add(counter, value);
  trace.insert(trace.end(), next.trace.begin(), next.trace.end());
  for (const Metric kind : kWireMetrics) {
    if (!next.rise[kind].isZero()) rise[kind] = simplify(max(rise[kind], net[kind] + next.rise[kind]), facts);
    net[kind] += next.net[kind];
  }
}

bool Effect::isConstant() const {
  const auto areConstant = [&](Metric kind) { return net[kind].isConstant() && rise[kind].isConstant(); };
  return std::all_of(counts.begin(), counts.end(),
                     [](const auto& entry) { return entry.second.isConstant(); }) &&
         std::ranges::all_of(kWireMetrics, areConstant) && deepest.isConstant();
}

std::uint32_t Effect::binderDepth() const {
  std::uint32_t depth = 0;
  for (const auto& entry : counts) depth = std::max(depth, entry.second.traits().binderDepth);
  for (const Metric kind : kWireMetrics)
    depth = std::max({depth, net[kind].traits().binderDepth, rise[kind].traits().binderDepth});
  return depth;
}

Effect eitherEffect(Cond condition, const Effect& then, const Effect& otherwise, Cond facts) {
  const auto either = [&](Expr a, Expr b) { return a == b ? a : simplify(choose(condition, a, b), facts); };
  Effect result{.counts = combine(then.counts, otherwise.counts, either),
                .deepest = either(then.deepest, otherwise.deepest)};
  if (!then.trace.empty() || !otherwise.trace.empty())
    result.trace = {
        depth::branchOf(condition, depth::sequenceOf(then.trace), depth::sequenceOf(otherwise.trace))};
  for (const Metric kind : kWireMetrics) {
    result.net[kind] = either(then.net[kind], otherwise.net[kind]);
    result.rise[kind] = either(then.rise[kind], otherwise.rise[kind]);
  }
  return result;
}

}  // namespace pqm::symbolic
