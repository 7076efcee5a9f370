// Takes    a body B(f) that calls f.
// Gives    a block for f: its footprint, when it needs and releases each port, and some paths between ports.
// Sound    by induction on the depth of calls. The times are a solution of the equations that the schedule of
// B
//          gives, and a path is kept only if B has it whenever its calls do.

#include "analyzer/depth/routine.hpp"

#include <algorithm>

#include "analyzer/depth/chains.hpp"
#include "analyzer/depth/comparing.hpp"
#include "analyzer/depth/footprint.hpp"
#include "analyzer/depth/meeting.hpp"
#include "analyzer/depth/schedule.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/proof/smt.hpp"
#include "constraints/solve/recursion.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

constexpr Work kWorkForPortsApart{4'000'000};
constexpr Work kWorkForLinks{1'500'000};
constexpr int kLongestHeadStart = 8;
constexpr std::size_t kMostLinkedWires = 10;

class Times {
 public:
  /// Whether each port is released at a time of its own, or all at the end.
  enum class Ports : std::uint8_t { Apart, Together };

  Times(const Routine& routine, const std::vector<WireSet>& footprint, Ports ports) : routine_(routine) {
    const auto newTime = [&] {
      return unknown(functions_.emplace_back(freshSymbol("time")),
                     {routine.parameters.begin(), routine.parameters.end()});
    };
    times_.length = newTime();
    for (const WireSet& wires : footprint) times_.uses.push_back({wires, std::nullopt, std::nullopt});
    // Which ports are read and written does not depend on the times.
    for (bool grew = true; std::exchange(grew, false);) {
      for (const Use& use : schedule().uses) {
        Use* port = portOf(use);
        if (port == nullptr) continue;
        grew = grew || (use.needed && !port->needed) || (use.released && !port->released);
        if (use.needed && !port->needed) port->needed = Expr(headStartOf(use, kLongestHeadStart));
        if (use.released && !port->released)
          port->released = ports == Ports::Apart ? newTime() : times_.length;
      }
    }
  }

  std::optional<Timetable> solve() {
    const Timetable body = withHeadStartsKept();
    Recursion recursion{routine_.parameters, routine_.domain, callsMade()};
    recursion.givenFunctions = routine_.tables;
    recursion.equations.push_back({functions_[0], body.length, true});
    for (const Use& port : times_.uses) {
      if (port.released && port.released != times_.length)
        recursion.equations.push_back({port.released->atom()->symbol, releaseOf(port, body), true});
    }
    const GroundedSolutions solutions = solveRecursion(recursion, functions_);
    const auto valueOf = [&](Expr time) {
      const auto& [solution, grounds] = solutions.at(time.atom()->symbol);
      restOn(grounds);
      return solution.kind != Solution::Kind::None ? std::optional(solution.value) : std::nullopt;
    };
    const std::optional<Expr> length = valueOf(times_.length);
    if (!length) return std::nullopt;
    Timetable solved{*length, times_.uses};
    for (Use& use : solved.uses) {
      if (use.released) use.released = valueOf(*use.released).value_or(*length);
    }
    return solved;
  }

 private:
  Timetable schedule() const { return scheduleOf(bodyCalling(routine_, {times_}), routine_.domain); }

  Use* portOf(const Use& use) {
    const auto port =
        std::ranges::find(times_.uses, use.wires.origin, [](const Use& each) { return each.wires.origin; });
    return port != times_.uses.end() ? &*port : nullptr;
  }

  int headStartOf(const Use& use, int most) const {
    while (most > 0 && !proves(routine_.domain && use.wires.guard, atLeast(*use.needed, most))) --most;
    return most;
  }

  /// Lowers each port's head start until the body keeps it.
  Timetable withHeadStartsKept() {
    for (;;) {
      Timetable body = schedule();
      bool isKept = true;
      for (const Use& use : body.uses) {
        Use* port = use.needed ? portOf(use) : nullptr;
        if (port == nullptr) continue;
        const Expr kept(headStartOf(use, static_cast<int>(port->needed->integer()->get_si())));
        isKept = std::exchange(*port->needed, kept) == kept && isKept;
      }
      if (isKept) return body;
    }
  }

  Expr releaseOf(const Use& port, const Timetable& body) const {
    Expr latest;
    for (const auto& [wires, needed, released] : body.uses) {
      if (wires.origin != port.wires.origin || !released) continue;
      const Expr time =
          mostOf(*released, wires.variables, wires.guard, routine_.domain).value_or(body.length);
      latest = larger(
          latest, simplify(choose(withoutVariables(wires.guard, wires.variables), time, {}), routine_.domain),
          routine_.domain);
    }
    return latest;
  }

  std::vector<Recursion::Call> callsMade() const {
    std::vector<Recursion::Call> calls;
    forEachLeaf(routine_.body, [&](const PartNode& leaf, const std::vector<Range>&, Cond guard) {
      if (const auto* call = std::get_if<Call>(&leaf.kind))
        calls.push_back({routine_.domain && guard, call->arguments});
    });
    return calls;
  }

  const Routine& routine_;
  Timetable times_;
  /// The length first.
  std::vector<Symbol> functions_;
};

std::optional<Timetable> bestTimes(const Routine& routine, const std::vector<WireSet>& footprint) {
  std::optional<Timetable> together = Times(routine, footprint, Times::Ports::Together).solve();
  std::optional<Timetable> apart =
      attempt(kWorkForPortsApart, [&] { return Times(routine, footprint, Times::Ports::Apart).solve(); });
  const bool isNoWorse =
      apart && (!together || std::is_lteq(seemingOrder(apart->length, together->length, routine.domain)));
  return isNoWorse ? apart : together;
}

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
  Cond calls = truth(false);
  forEachLeaf(routine.body, [&](const PartNode& leaf, const std::vector<Range>& loops, Cond guard) {
    if (std::holds_alternative<Call>(leaf.kind)) calls = calls || withoutVariables(guard, loops);
  });
  for (Cond where = !calls;; where = {}) {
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
  const std::optional<Timetable> times = bestTimes(routine, footprint);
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
