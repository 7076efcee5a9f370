// Takes    a body whose calls use some wires of a port, and which uses some itself.
// Gives    comparisons and a stride that the first index of each of those wires meets.
// Sound    by induction on the depth of calls: claims are dropped until the body meets all that are left, if
// its
//          calls do.

#include "analyzer/depth/footprint.hpp"

#include <algorithm>

#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

constexpr std::size_t kMostSizesInAFootprint = 6;

/// The index is `first` and a multiple of `step`.
struct Stride {
  Expr first;
  Expr step;
};

class PortClaims {
 public:
  PortClaims(WireSet port, const std::vector<Expr>& sizes) : port_(std::move(port)) {
    if (port_.place.empty()) return;
    const Expr index = port_.place[0];
    for (const Expr size : sizes) {
      comparisons_.insert(comparisons_.end(),
                          {less(size, index), atMost(size, index), less(index, size), atMost(index, size)});
      for (const Expr other : sizes) {
        if (other.id() < size.id()) comparisons_.push_back(less(index, size + other));
        if (other != size) strides_.push_back({size, other});
      }
    }
  }

  Origin origin() const { return port_.origin; }

  /// Returns whether it had to change.
  bool cover(const WireSet& used, Cond domain) {
    const Cond facts = domain && used.guard;
    if (proves(domain, !used.guard)) return false;
    const bool wasUsed = std::exchange(isUsed_, true);
    if (port_.place.empty()) return !wasUsed;
    const Expr index = used.place.at(0);
    const auto isBroken = [&](Cond claim) {
      return !proves(facts, substitute(claim, port_.place[0].atom()->symbol, index));
    };
    const auto isMissed = [&](const Stride& stride) {
      const Division steps = divide(simplify(index, facts) - stride.first, stride.step);
      return !steps.remainder.isZero() || !isInteger(steps.quotient, facts) ||
             !proves(facts, atLeast(steps.quotient, 0));
    };
    return std::erase_if(comparisons_, isBroken) + std::erase_if(strides_, isMissed) > 0 || !wasUsed;
  }

  std::optional<WireSet> wires(Cond domain) const {
    if (!isUsed_) return std::nullopt;
    WireSet set = port_;
    for (const Cond comparison : comparisons_) {
      if (!proves(domain && set.guard, comparison)) set.guard = set.guard && comparison;
    }
    if (strides_.empty()) return set;
    // The step is positive, or all those wires are the first, so no more steps are needed than the port has
    // wires.
    const Expr index = set.place[0];
    const Stride& stride = strides_.front();
    const Cond isInRange = set.variables.back().contains();
    return set
        .changedBy([&](Expr formula) {
          return substitute(formula, index.atom()->symbol, stride.first + stride.step * index);
        })
        .where(isInRange);
  }

 private:
  WireSet port_;
  bool isUsed_ = false;
  std::vector<Cond> comparisons_;
  std::vector<Stride> strides_;
};

/// Those that calls change come first. A size that only gives a port its length says nothing new.
std::vector<Expr> tellingSizesOf(const Routine& routine) {
  std::vector<Expr> sizes;
  for (std::size_t at = 0; at < routine.parameters.size(); ++at) {
    const auto isInAPlace = [&](const WireSet& port) {
      return port.guard.traits().mentions(routine.parameters[at]);
    };
    if (std::ranges::none_of(routine.ports, isInAPlace)) sizes.push_back(routine.sizes[at]);
  }
  const auto isChanged = [&](Expr size) {
    bool changes = false;
    forEachLeaf(routine.body, [&](const PartNode& leaf, const std::vector<Range>&, Cond) {
      const auto* call = std::get_if<Call>(&leaf.kind);
      changes =
          changes || (call != nullptr && substituting(routine.parameters, call->arguments)(size) != size);
    });
    return changes;
  };
  std::stable_partition(sizes.begin(), sizes.end(), isChanged);
  sizes.resize(std::min(sizes.size(), kMostSizesInAFootprint));
  return sizes;
}

}  // namespace

Cond whereItCalls(const Routine& routine) {
  Cond calls = truth(false);
  forEachLeaf(routine.body, [&](const PartNode& leaf, const std::vector<Range>& /*loops*/, Cond guard) {
    if (!std::holds_alternative<Call>(leaf.kind)) return;
    const Cond own = conjunctsOver(guard, routine.parameters);
    if (!proves(routine.domain && own, calls))
      calls = proves(routine.domain && calls, own) ? own : calls || own;
  });
  return calls;
}

Part bodyCalling(const Routine& routine, const Block& callee) {
  return withCallsAs(routine.body, [&](const Call& call) {
    Rewriter atCall = substituting(routine.parameters, call.arguments);
    return changed(callee, std::ref(atCall));
  });
}

std::vector<WireSet> footprintOf(const Routine& routine) {
  const std::vector<Expr> sizes = tellingSizesOf(routine);
  std::vector<PortClaims> claims;
  claims.reserve(routine.ports.size());
  for (const WireSet& port : routine.ports) claims.emplace_back(port, sizes);
  for (;;) {
    std::vector<WireSet> footprint;
    Block callee;
    for (const PortClaims& port : claims) {
      if (const std::optional<WireSet> wires = port.wires(routine.domain))
        callee.timetable.uses.push_back({footprint.emplace_back(*wires), Expr(), Expr()});
    }
    bool hasChanged = false;
    for (const WireSet& used : wiresUsedBy(bodyCalling(routine, callee))) {
      const auto port = std::ranges::find(claims, used.origin, &PortClaims::origin);
      hasChanged = (port != claims.end() && port->cover(used, routine.domain)) || hasChanged;
    }
    if (!hasChanged) return footprint;
  }
}

}  // namespace pqm::depth
