// Takes    a body B(f) that calls f.
// Gives    a block for f: its footprint, when it needs and releases each port, and some paths between ports.
// Sound    by induction on the depth of calls. The times are a solution of the equations that the schedule of
// B
//          gives, and a path is kept only if B has it whenever its calls do.

#include "analyzer/depth/routine.hpp"

#include <algorithm>

#include "analyzer/depth/chains.hpp"
#include "analyzer/depth/footprint.hpp"
#include "analyzer/depth/port_times.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/smt.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

constexpr Work kWorkForLinks{1'500'000};

constexpr std::size_t kMostLinkedWires = 10;

/// The first two wires of a port's footprint and its last, each with when it is there.
std::vector<Use> landmarksOf(const Timetable& times, const Routine& routine) {
  std::vector<Use> landmarks;
  for (const Use& use : times.uses) {
    const WireSet& wires = use.wires;
    const auto add = [&](Expr index) {
      Substitution values;
      for (const Range& variable : wires.variables)
        values[variable.index] = &variable == &wires.variables.back() ? index : Expr();
      Rewriter there = substituting(std::move(values));
      WireSet wire = wires.changedBy(std::ref(there)).where(atLeast(index, 0));
      wire.variables.clear();
      if (landmarks.size() < kMostLinkedWires && !proves(routine.domain, !wire.guard))
        landmarks.push_back({wire, use.needed, use.released});
    };
    if (wires.variables.empty()) {
      add({});
      continue;
    }
    Expr first;
    Expr last = wires.variables.back().count - 1;
    for (const Cond limit : conjunctsOf(wires.guard)) {
      const std::optional<Linear> linear = linearIn(limit.subject(), wires.variables.back().index);
      if (linear && linear->slope == 1) first = -linear->intercept;
      if (linear && linear->slope == -1 && limit != wires.variables.back().contains())
        last = linear->intercept;
    }
    for (const Expr index : {first, first + 1, last}) add(index);
  }
  return landmarks;
}

/// Each claims a path as long as the timetable allows.
std::vector<Link> tightLinksOf(const Timetable& times, const Routine& routine) {
  const std::vector<Use> landmarks = landmarksOf(times, routine);
  std::vector<std::optional<Use>> ends{std::nullopt};
  ends.insert(ends.end(), landmarks.begin(), landmarks.end());
  std::vector<Link> links;
  for (const std::optional<Use>& from : ends) {
    for (const std::optional<Use>& to : ends) {
      if ((from && !from->needed) || (to && !to->released)) continue;
      Link& link = links.emplace_back(
          Link{{}, {}, (to ? *to->released : times.length) - (from ? *from->needed : Expr())});
      for (const auto& [end, sets] : {std::pair(&from, &link.from), std::pair(&to, &link.to)}) {
        if (!*end) continue;
        link.guard = link.guard && (*end)->wires.guard;
        sets->push_back({(*end)->wires.origin, (*end)->wires.place});
      }
    }
  }
  return links;
}

std::vector<Link> linksOf(const Routine& routine, Block callee) {
  std::vector<Link> claimed = tightLinksOf(callee.timetable, routine);
  // Most claims fail where no call is made, and that is quick to see.
  for (Cond where = !whereItCalls(routine);; where = {}) {
    callee.links = where.isTrue() ? claimed : std::vector<Link>();
    const Part body = bodyCalling(routine, callee);
    std::vector<std::tuple<std::vector<WireSet>, Cond, Frontier>> walks;
    const std::size_t dropped = std::erase_if(claimed, [&](const Link& link) {
      const Cond facts = routine.domain && where && link.guard;
      if (proves(facts, truth(false))) return false;
      auto walk = std::ranges::find_if(walks, [&](const auto& each) {
        return std::get<0>(each) == link.from && std::get<1>(each) == facts;
      });
      if (walk == walks.end()) {
        const Frontier start = link.from.empty() ? Frontier::anywhere() : Frontier::from(link.from[0]);
        walk = walks.insert(walk, {link.from, facts, chainsThrough(body, start, facts)});
      }
      const Frontier& reached = std::get<2>(*walk);
      const std::optional<Expr> length =
          link.to.empty() ? reached.longest() : reached.lengthAt(link.to[0], facts);
      return !length || !confirms(facts, atLeast(*length, link.length));
    });
    if (dropped == 0 && where.isTrue()) return claimed;
  }
}

}  // namespace

std::optional<Block> summaryOf(const Routine& routine) {
  const std::vector<WireSet> footprint = footprintOf(routine);
  const std::optional<Timetable> times = timesOf(routine, footprint);
  if (!times) return std::nullopt;
  Block block{*times};

  // A call may be handed any port for any other, so one that is exchanged puts them all in doubt.
  const std::vector<WireSet> exchanged = wiresExchangedBy(bodyCalling(routine, {}));
  const auto isExchanged = [&](const WireSet& port) {
    return std::ranges::count(exchanged, port.origin, &WireSet::origin) > 0;
  };
  if (std::ranges::any_of(footprint, isExchanged)) block.exchanged = footprint;
  block.links = attempt(kWorkForLinks, [&] { return linksOf(routine, block); });
  return block;
}

}  // namespace pqm::depth
