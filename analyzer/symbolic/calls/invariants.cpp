#include "analyzer/symbolic/calls/invariants.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

constexpr std::size_t kMostComparedParameters = 12;
constexpr std::size_t kMostAddedParameters = 6;
constexpr std::size_t kMostEquatedParameters = 64;

/// Numbers that start equal, such as the lengths on both sides of a circuit, may stay so.
void addEqualities(const std::vector<Symbol>& parameters, const RecursiveCall& first,
                   std::vector<Cond>& candidates) {
  for (std::size_t a = 0; a < std::min(parameters.size(), kMostEquatedParameters); ++a) {
    for (std::size_t b = std::max(a + 1, kMostComparedParameters);
         b < std::min(parameters.size(), kMostEquatedParameters); ++b) {
      if (first.arguments[a] == first.arguments[b] && !first.arguments[a].isConstant())
        candidates.push_back(equal(Expr(parameters[a]), Expr(parameters[b])));
    }
  }
}

/// A stretch of a register, and one whose last index is a stride short of its end.
void addStretches(Expr end, const std::vector<Expr>& sizes, std::size_t a, std::size_t b,
                  std::vector<Cond>& candidates) {
  for (std::size_t c = 0; c < sizes.size(); ++c) {
    if (c == a || c == b) continue;
    candidates.insert(candidates.end(), {atMost(end, sizes[c]), atLeast(end, sizes[c])});
    for (std::size_t d = 0; d < sizes.size(); ++d) {
      if (d != a && d != b && d != c && exponentOf(sizes[d]))
        candidates.push_back(less(end - sizes[d], sizes[c]));
    }
  }
}

bool isExponentIn(const std::vector<RecursiveCall>& calls, Symbol parameter) {
  return std::ranges::any_of(calls, [&](const RecursiveCall& call) {
    std::vector<const Atom*> atoms = atomsOf(call.facts);
    for (const Expr argument : call.arguments)
      std::ranges::copy(atomsOf(argument), std::back_inserter(atoms));
    return std::ranges::any_of(
        atoms, [&](const Atom* atom) { return atom->isPowerOfTwo() && atom->traits.mentions(parameter); });
  });
}

/// A count, or the range between two indices, that the bits of a level can address, or that has room for all
/// they do.
void addBelowPower(std::size_t end, std::size_t level, const std::vector<Expr>& sizes,
                   std::vector<Cond>& candidates) {
  for (std::size_t start = 0; start < std::min(sizes.size(), kMostComparedParameters); ++start) {
    if (start == level) continue;
    const Expr spare = power(2, sizes[level]) - sizes[end] + (start != end ? sizes[start] : Expr());
    candidates.insert(candidates.end(), {atLeast(spare, 0), atMost(spare, 0)});
  }
}

/// Two cursors that move by constants keep a combination of them, which may start a constant from a size.
void addConservedSums(const std::vector<Symbol>& parameters, const RecursiveCall& first,
                      const RecursiveCall& call, std::vector<Cond>& candidates) {
  const std::size_t count = std::min(parameters.size(), kMostComparedParameters);
  const auto stepOf = [&](std::size_t at) { return call.arguments[at] - Expr(parameters[at]); };
  Rewriter atFirst = substituting(parameters, first.arguments);
  for (std::size_t a = 0; a < count; ++a) {
    for (std::size_t b = a + 1; b < count; ++b) {
      if (stepOf(a).integer().value_or(0) == 0 || stepOf(b).integer().value_or(0) == 0) continue;
      const Expr kept = stepOf(b) * Expr(parameters[a]) - stepOf(a) * Expr(parameters[b]);
      if (atFirst(kept).isConstant()) candidates.push_back(equal(kept, atFirst(kept)));
      for (std::size_t size = 0; size < count && !atFirst(kept).isConstant(); ++size) {
        if (!stepOf(size).isZero() || first.arguments[size].isConstant()) continue;
        const Division start = divide(withoutConstant(atFirst(kept)), withoutConstant(first.arguments[size]));
        const Expr rest = kept - start.quotient * Expr(parameters[size]);
        if (start.quotient.isConstant() && atFirst(rest).isConstant())
          candidates.push_back(equal(rest, atFirst(rest)));
      }
    }
  }
}

/// What a leaf needs of its index, a call needs of the last one in its range: `lo + count - 1`, or `hi - 1`.
void addAtLastIndex(Cond goal, const std::vector<Symbol>& parameters, const std::vector<Expr>& sizes,
                    std::vector<Cond>& candidates) {
  for (const Symbol index : goal.traits().symbols) {
    const std::optional<Linear> linear = linearIn(goal.subject(), index);
    if (goal.kind() != Cond::Kind::NonNegative || !linear || !(-linear->slope).isPlainlyNonNegative())
      continue;
    for (std::size_t other = 0; other < parameters.size(); ++other) {
      if (goal.traits().mentions(parameters[other])) continue;
      for (const Expr end : {Expr(index) + sizes[other], sizes[other]})
        candidates.push_back(atLeast(linear->slope * (end - 1) + linear->intercept, 0));
    }
  }
}

/// `sizes` are the numbers that the parameters stand for.
std::vector<Cond> candidatesFor(const std::vector<Symbol>& parameters, const std::vector<Expr>& sizes,
                                const RecursiveCall& first, const std::vector<RecursiveCall>& calls,
                                const std::vector<Obligation>& obligations) {
  std::vector<Cond> candidates;
  for (const Obligation& obligation : obligations) {
    if (!obligation.goal.traits().isOver(parameters)) continue;
    for (const Cond goal : conjunctsOf(obligation.goal)) {
      candidates.push_back(goal);
      if (parameters.size() <= kMostComparedParameters) addAtLastIndex(goal, parameters, sizes, candidates);
    }
    candidates.push_back(implies(conjunctsOver(obligation.facts, parameters), obligation.goal));
  }
  const std::size_t count = std::min(parameters.size(), kMostComparedParameters);
  for (std::size_t a = 0; a < count; ++a) {
    const Expr x(parameters[a]);
    candidates.push_back(atLeast(x, 1));
    if (first.arguments[a].isConstant())
      candidates.insert(candidates.end(), {atLeast(x, first.arguments[a]), atMost(x, first.arguments[a])});
    for (std::size_t b = 0; b < count; ++b) {
      if (a == b) continue;
      const Expr y(parameters[b]);
      candidates.insert(candidates.end(), {atMost(x, y), less(x, y)});
      if ((sizes[a] == x) != (sizes[b] == y))
        candidates.insert(candidates.end(), {atMost(sizes[a], sizes[b]), less(sizes[a], sizes[b])});
      // A register that halves as a level falls.
      if (sizes[a] == x && !first.arguments[b].isConstant() && first.arguments[a].traits().depth > 1)
        candidates.push_back(equal(x, power(2, y)));
      if (sizes[b] == y && isExponentIn(calls, parameters[b])) addBelowPower(a, b, sizes, candidates);
      if (a < b && count <= kMostAddedParameters) addStretches(sizes[a] + sizes[b], sizes, a, b, candidates);
    }
  }
  addEqualities(parameters, first, candidates);
  if (!calls.empty() && !obligations.empty()) addConservedSums(parameters, first, calls.front(), candidates);
  return candidates;
}

/// Only the first parameters are compared, and a box brings dozens. So those that change, or that a test or a
/// check mentions, go first.
std::vector<Cond> candidatesAmongTelling(const std::vector<Symbol>& parameters,
                                         const std::vector<Expr>& sizes, const RecursiveCall& first,
                                         const std::vector<RecursiveCall>& calls,
                                         const std::vector<Obligation>& obligations) {
  std::vector<std::size_t> order(parameters.size());
  std::iota(order.begin(), order.end(), 0);
  const auto isTelling = [&](std::size_t at) {
    const auto tells = [&](const RecursiveCall& call) {
      return call.arguments[at] != Expr(parameters[at]) || call.facts.traits().mentions(parameters[at]);
    };
    const auto checks = [&](const Obligation& each) { return each.goal.traits().mentions(parameters[at]); };
    return std::ranges::any_of(calls, tells) || std::ranges::any_of(obligations, checks);
  };
  if (order.size() > kMostComparedParameters) std::stable_partition(order.begin(), order.end(), isTelling);
  const auto ordered = [&]<typename Item>(const std::vector<Item>& items) {
    std::vector<Item> result;
    result.reserve(order.size());
    for (const std::size_t at : order) result.push_back(items[at]);
    return result;
  };
  const auto withOrder = [&](RecursiveCall call) {
    call.arguments = ordered(call.arguments);
    return call;
  };
  std::vector<RecursiveCall> orderedCalls;
  std::ranges::transform(calls, std::back_inserter(orderedCalls), withOrder);
  return candidatesFor(ordered(parameters), ordered(sizes), withOrder(first), orderedCalls, obligations);
}

}  // namespace

Cond findInvariant(const Template& inputs, const RecursiveCall& first,
                   const std::vector<RecursiveCall>& calls, const std::vector<Obligation>& obligations) {
  const std::vector<Symbol> parameters = inputs.variables();
  std::vector<Cond> candidates =
      candidatesAmongTelling(parameters, inputs.sizes(), first, calls, obligations);
  const auto dropBrokenBy = [&](const RecursiveCall& call, Cond assumed) {
    Rewriter atCall = substituting(parameters, call.arguments);
    return 0 < std::erase_if(candidates, [&](Cond candidate) {
             return !proves(assumed && call.facts, atCall(candidate));
           });
  };
  dropBrokenBy(first, {});
  for (bool dropped = true; dropped;) {
    dropped = false;
    for (const RecursiveCall& call : calls) dropped = dropBrokenBy(call, all(candidates)) || dropped;
  }
  Cond invariant;
  for (const Cond candidate : candidates) {
    if (!proves(invariant, candidate)) invariant = invariant && candidate;
  }
  return invariant;
}

}  // namespace pqm::symbolic
