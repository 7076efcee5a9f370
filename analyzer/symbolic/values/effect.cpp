#include "analyzer/symbolic/values/effect.hpp"

#include <algorithm>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/prover.hpp"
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

Expr Counts::total(Metric metric) const {
  if (metric == Metric::Gates) return (*this)[Tally::Gates];
  Expr sum = (*this)[Unnamed{metric}];
  for (const auto& [counter, value] : values_) {
    const auto* gate = std::get_if<GateName>(&counter);
    if (gate != nullptr && includes(metric, *gate)) sum += value;
  }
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
  for (const Metric kind : kWireMetrics) {
    if (!next.rise[kind].isZero()) rise[kind] = simplify(max(rise[kind], net[kind] + next.rise[kind]), facts);
    net[kind] += next.net[kind];
  }
}

Effect Effect::transformed(const std::function<Expr(Expr)>& how) const {
  Effect result;
  for (const auto& [counter, value] : counts) result.counts.set(counter, how(value));
  result.net = net.transformed(how);
  result.rise = rise.transformed(how);
  result.deepest = how(deepest);
  return result;
}

std::uint32_t Effect::binderDepth() const {
  std::uint32_t depth = 0;
  Effect{counts, net, rise}.transformed([&](Expr value) {
    depth = std::max(depth, value.traits().binderDepth);
    return value;
  });
  return depth;
}

Effect eitherEffect(Cond condition, const Effect& then, const Effect& otherwise, Cond facts) {
  const auto either = [&](Expr a, Expr b) { return a == b ? a : simplify(choose(condition, a, b), facts); };
  Effect result{.counts = combine(then.counts, otherwise.counts, either),
                .deepest = either(then.deepest, otherwise.deepest)};
  for (const Metric kind : kWireMetrics) {
    result.net[kind] = either(then.net[kind], otherwise.net[kind]);
    result.rise[kind] = either(then.rise[kind], otherwise.rise[kind]);
  }
  return result;
}

Effect repeatedEffect(const Range& range, const Effect& iteration, const Effect& stored, Cond facts) {
  std::map<NodeId, Expr> sums;
  const auto total = [&](Expr body) {
    const auto [known, isNew] = sums.try_emplace(body.id());
    if (isNew) known->second = sumOver(range, body, facts);
    return known->second;
  };
  const auto gained = [&](Expr level, Expr until) {
    return closeSeries(substitute(level, range.index, until) - substitute(level, range.index, Expr()),
                       facts && atLeast(until, 0));
  };
  Effect result{combine(iteration.counts, stored.counts,
                        [&](Expr each, Expr level) { return total(each) + gained(level, range.count); })};
  result.deepest = maximumOver(range, iteration.deepest, facts);
  for (const Metric kind : kWireMetrics) {
    const Expr net = iteration.net[kind];
    result.net[kind] = total(net) + gained(stored.net[kind], range.count);
    if (iteration.rise[kind].isZero()) continue;
    if (kind != Metric::Qubits && net == iteration.net.qubits && stored.net[kind] == stored.net.qubits &&
        iteration.rise[kind] == iteration.rise.qubits) {
      result.rise[kind] = result.rise.qubits;
      continue;
    }
    const Expr held = stored.net[kind];
    const Expr change = net + substitute(held, range.index, Expr(range.index) + 1) - held;
    // A loop that only gathers wires has the most at its end.
    if (proves(facts && range.contains(), atLeast(change, iteration.rise[kind]))) {
      result.rise[kind] = result.net[kind];
      continue;
    }
    const Range earlier = range.earlier();
    const Expr before =
        sumOver(earlier, substitute(net, range.index, Expr(earlier.index)), facts && range.contains());
    result.rise[kind] =
        maximumOver(range, before + gained(held, Expr(range.index)) + iteration.rise[kind], facts);
  }
  return result;
}

}  // namespace pqm::symbolic
