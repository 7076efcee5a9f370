#include "analyzer/symbolic/loops/repeated_effect.hpp"

#include <map>
#include <tuple>

#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

/// Many costs of an iteration are the same formula, so each is worked out once.
class Repetition {
 public:
  Repetition(const Range& range, Cond facts) : range_(range), facts_(facts) {}

  Expr total(Expr each, Expr level) {
    return once(sums_, each.id(), [&] { return sumOver(range_, each, facts_); }) +
           gained(level, range_.count);
  }

  Expr peak(Expr net, Expr held, Expr rise) {
    if (rise.isZero()) return {};
    return once(peaks_, std::tuple(net.id(), held.id(), rise.id()), [&] {
      const Expr index(range_.index);
      const Expr change = net + substitute(held, range_.index, index + 1) - held;
      // A loop that only gathers wires has the most at its end.
      if (proves(facts_ && range_.contains(), atLeast(change, rise))) return total(net, held);
      const Range earlier = range_.earlier();
      const Expr before =
          sumOver(earlier, substitute(net, range_.index, Expr(earlier.index)), facts_ && range_.contains());
      return maximumOver(range_, before + gained(held, index) + rise, facts_);
    });
  }

 private:
  template <typename Key, typename Compute>
  static Expr once(std::map<Key, Grounded<Expr>>& known, const Key& key, Compute compute) {
    auto found = known.find(key);
    if (found == known.end()) found = known.emplace(key, withGrounds(compute)).first;
    restOn(found->second.grounds);
    return found->second.value;
  }

  Expr gained(Expr level, Expr until) const {
    return closeSeries(substitute(level, range_.index, until) - substitute(level, range_.index, Expr()),
                       facts_ && atLeast(until, 0));
  }

  const Range& range_;
  Cond facts_;
  std::map<NodeId, Grounded<Expr>> sums_;
  std::map<std::tuple<NodeId, NodeId, NodeId>, Grounded<Expr>> peaks_;
};

}  // namespace

Effect repeatedEffect(const Range& range, const Effect& iteration, const Effect& stored, Path& path) {
  Repetition repetition(range, path.facts());
  Effect result;
  for (const auto& entry : combine(iteration.counts, stored.counts, [](Expr, Expr) { return 1; })) {
    const Counter& counter = entry.first;
    const Gathering gathering(path.groundsOf(counter));
    result.counts.set(counter, repetition.total(iteration.counts[counter], stored.counts[counter]));
  }
  result.deepest = maximumOver(range, iteration.deepest, path.facts());
  for (const Metric kind : kWireMetrics) {
    const Gathering gathering(path.groundsOfWires(kind));
    result.net[kind] = repetition.total(iteration.net[kind], stored.net[kind]);
    result.rise[kind] = repetition.peak(iteration.net[kind], stored.net[kind], iteration.rise[kind]);
  }
  return result;
}

}  // namespace pqm::symbolic
