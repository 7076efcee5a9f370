// Takes    a body that calls itself.
// Gives    a timetable T over its parameters. The body is scheduled with unknown functions for the times of
// its
//          calls, and what that gives are their equations.
// Sound if the body's schedule with T for its calls is within T, by induction on the depth of calls. An exact
//          solution is so, and so is a ceiling on any time but that at which a port is needed.

#include "analyzer/depth/port_times.hpp"

#include <algorithm>
#include <array>

#include "analyzer/depth/comparing.hpp"
#include "analyzer/depth/footprint.hpp"
#include "analyzer/depth/meeting.hpp"
#include "analyzer/depth/schedule.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/solve/recursion.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

constexpr Work kWorkForOneDetail{7'000'000};
constexpr int kLongestHeadStart = 8;
constexpr std::size_t kMostTermsUnfolded = 16;

/// How much of a timetable has equations of its own. More can give less, and is harder to solve.
enum class Detail : std::uint8_t {
  /// Each port is needed after a constant head start, and released at the end.
  Length,
  Releases,
  ReleasesAndNeeds,
};

class PortTimes {
 public:
  PortTimes(const Routine& routine, const std::vector<WireSet>& footprint, Detail detail)
      : routine_(routine), calls_(simplify(whereItCalls(routine), routine.domain)), times_{newTime()} {
    for (const WireSet& wires : footprint) times_.uses.push_back({wires, std::nullopt, std::nullopt});
    for (bool grew = true; std::exchange(grew, false);) {
      for (const WireSet& wires : footprint) grew = noteUseOf(*portOf(wires), detail) || grew;
    }
  }

  std::optional<Timetable> solve() {
    std::array<Timetable, 2> cases = schedules();
    while (lowerHeadStarts(cases)) cases = schedules();
    Recursion recursion{routine_.parameters, routine_.domain, callsMade()};
    recursion.givenFunctions = routine_.tables;
    const auto define = [&](Expr time, bool isMonotone,
                            const std::function<Expr(const Timetable&, Cond)>& valueIn) {
      const Expr value = choose(calls_, valueIn(cases[0], factsOf(0)), valueIn(cases[1], factsOf(1)));
      recursion.equations.push_back({time.atom()->symbol, simplify(value, routine_.domain), isMonotone});
    };
    define(times_.length, true, [](const Timetable& body, Cond) { return body.length; });
    for (const Use& port : times_.uses) {
      if (port.released && port.released != times_.length)
        define(*port.released, true,
               [&](const Timetable& body, Cond facts) { return releaseOf(port, body, facts); });
      if (port.needed && !port.needed->isConstant())
        define(*port.needed, false,
               [&](const Timetable& body, Cond facts) { return needOf(port, body, facts); });
    }
    return timetableFrom(recursion, solveRecursion(recursion, functions_));
  }

 private:
  Expr newTime() {
    return unknown(functions_.emplace_back(freshSymbol("time")),
                   {routine_.parameters.begin(), routine_.parameters.end()});
  }

  /// Where the body may call itself, and where it does not.
  Cond factsOf(std::size_t which) const { return routine_.domain && (which == 0 ? calls_ : !calls_); }

  std::array<Timetable, 2> schedules() const {
    const Part body = bodyCalling(routine_, {times_});
    std::array<Timetable, 2> cases;
    for (std::size_t which = 0; which < cases.size(); ++which) {
      if (!proves(factsOf(which), truth(false))) cases[which] = scheduleOf(body, factsOf(which));
      std::erase_if(cases[which].uses,
                    [&](const Use& use) { return proves(factsOf(which), !use.wires.guard); });
    }
    return cases;
  }

  Use* portOf(const WireSet& wires) {
    const auto port =
        std::ranges::find(times_.uses, wires.origin, [](const Use& each) { return each.wires.origin; });
    return port != times_.uses.end() ? &*port : nullptr;
  }

  /// Gives the port a time for each way in which the body uses it. Returns whether it gained one.
  bool noteUseOf(Use& port, Detail detail) {
    bool isNeeded = false;
    bool isReleased = false;
    const Origin origin = port.wires.origin;
    forEachLeaf(bodyCalling(routine_, {times_}), [&](const PartNode& leaf, const std::vector<Range>&, Cond) {
      for (const Use& use : usesOf(leaf)) {
        isNeeded = isNeeded || (use.wires.origin == origin && use.needed);
        isReleased = isReleased || (use.wires.origin == origin && use.released);
      }
    });
    const bool gains = (isNeeded && !port.needed) || (isReleased && !port.released);
    if (isNeeded && !port.needed)
      port.needed = detail == Detail::ReleasesAndNeeds ? newTime() : Expr(kLongestHeadStart);
    if (isReleased && !port.released) port.released = detail == Detail::Length ? times_.length : newTime();
    return gains;
  }

  /// Returns whether any was too long for the body to keep.
  bool lowerHeadStarts(const std::array<Timetable, 2>& cases) {
    bool isLowered = false;
    for (std::size_t which = 0; which < cases.size(); ++which) {
      for (const Use& use : cases[which].uses) {
        Use* port = use.needed ? portOf(use.wires) : nullptr;
        if (port == nullptr) continue;
        // A family that is taken as a whole is needed, though no wire of it may be.
        isLowered = isLowered || !port->needed;
        if (!port->needed) port->needed = Expr();
        Expr& headStart = *port->needed;
        while (headStart.isConstant() && !headStart.isZero() &&
               !proves(factsOf(which) && use.wires.guard, atLeast(*use.needed, headStart))) {
          headStart -= 1;
          isLowered = true;
        }
      }
    }
    return isLowered;
  }

  static Expr releaseOf(const Use& port, const Timetable& body, Cond facts) {
    Expr latest;
    for (const auto& [wires, needed, released] : body.uses) {
      if (wires.origin != port.wires.origin || !released) continue;
      const Expr time = mostOf(*released, wires.variables, wires.guard, facts).value_or(body.length);
      latest = larger(
          latest, simplify(choose(withoutVariables(wires.guard, wires.variables), time, {}), facts), facts);
    }
    return latest;
  }

  static Expr needOf(const Use& port, const Timetable& body, Cond facts) {
    std::optional<Expr> earliest;
    for (const auto& [wires, needed, released] : body.uses) {
      if (wires.origin != port.wires.origin || !needed) continue;
      const Expr time =
          larger(-mostOf(-*needed, wires.variables, wires.guard, facts).value_or(Expr()), {}, facts);
      earliest = smaller(earliest.value_or(time), time, facts);
    }
    return earliest.value_or(Expr());
  }

  std::vector<Recursion::Call> callsMade() const {
    std::vector<Recursion::Call> calls;
    forEachLeaf(routine_.body, [&](const PartNode& leaf, const std::vector<Range>&, Cond guard) {
      if (const auto* call = std::get_if<Call>(&leaf.kind))
        calls.push_back({routine_.domain && guard, call->arguments});
    });
    return calls;
  }

  /// A ceiling is often too high where no call is made, and one more unfolding of the equation mends that.
  Expr tightened(const Recursion& recursion, Symbol function, const GroundedSolutions& solutions) const {
    const Solution& own = solutions.at(function).value;
    if (own.kind == Solution::Kind::Exact) return own.value;
    Expr value = std::ranges::find(recursion.equations, function, &Recursion::Equation::function)->value;
    for (const auto& entry : solutions) {
      if (entry.second.value.kind == Solution::Kind::None) continue;
      value = defining(entry.first, [&](std::span<const Expr> arguments) {
        return substituting(routine_.parameters, arguments)(entry.second.value.value);
      })(value);
    }
    value = simplify(value, routine_.domain);
    const bool isBetter = !value.traits().hasUnknown && termsWithin(value) <= kMostTermsUnfolded &&
                          proves(routine_.domain, atMost(value, own.value));
    return isBetter ? value : own.value;
  }

  std::optional<Timetable> timetableFrom(const Recursion& recursion,
                                         const GroundedSolutions& solutions) const {
    const auto kindOf = [&](Expr time) { return solutions.at(time.atom()->symbol).value.kind; };
    const auto valueOf = [&](Expr time) {
      restOn(solutions.at(time.atom()->symbol).grounds);
      return tightened(recursion, time.atom()->symbol, solutions);
    };
    const auto isSettled = [&](const Use& use) {
      return !use.needed || use.needed->isConstant() || kindOf(*use.needed) == Solution::Kind::Exact;
    };
    if (kindOf(times_.length) == Solution::Kind::None || !std::ranges::all_of(times_.uses, isSettled))
      return std::nullopt;
    Timetable solved{valueOf(times_.length), times_.uses};
    for (Use& use : solved.uses) {
      if (use.needed && !use.needed->isConstant()) use.needed = valueOf(*use.needed);
      if (use.released)
        use.released = kindOf(*use.released) != Solution::Kind::None ? valueOf(*use.released) : solved.length;
    }
    return solved;
  }

  const Routine& routine_;
  Cond calls_;
  std::vector<Symbol> functions_;
  Timetable times_;
};

/// Only calls that follow each other can gain from when the later one needs a port.
bool callsSeveralTimes(const Routine& routine) {
  std::size_t calls = 0;
  forEachLeaf(routine.body, [&](const PartNode& leaf, const std::vector<Range>& loops, Cond) {
    calls += std::holds_alternative<Call>(leaf.kind) ? 1 + loops.size() : 0;
  });
  return calls > 2;
}

}  // namespace

std::optional<Timetable> timesOf(const Routine& routine, const std::vector<WireSet>& footprint) {
  std::optional<Timetable> best;
  for (const Detail detail : {Detail::Length, Detail::Releases, Detail::ReleasesAndNeeds}) {
    if (detail == Detail::ReleasesAndNeeds && (footprint.size() < 2 || !callsSeveralTimes(routine))) break;
    std::optional<Timetable> times =
        attempt(kWorkForOneDetail, [&] { return PortTimes(routine, footprint, detail).solve(); });
    if (times && (!best || std::is_lteq(seemingOrder(times->length, best->length, routine.domain))))
      best = std::move(times);
  }
  return best;
}

}  // namespace pqm::depth
