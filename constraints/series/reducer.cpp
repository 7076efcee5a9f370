// Takes    a sum or a maximum of b(i) for i in 0..n, where b has cases or quotients.
// Gives    that over 0..t combined with that over t..n; or over each residue class; or over each block.
// Sound if the parts cover the range once, and b is simplified for a part only under what holds in that part.

#include "constraints/series/reducer.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/on_exit.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/series/threshold.hpp"

namespace pqm::algebra::guess {
namespace {

constexpr Work kWorkForOneSeries{1'500'000};
constexpr int kDeepestCut = 24;
constexpr int kLongestRangeWrittenOutFirst = 2;
constexpr int kLongestRangeWrittenOut = 64;
constexpr int kMostResidues = 12;

/// The comparisons on which an atom's case depends. An equation gives the two at its ends.
std::vector<Cond> boundariesOf(const Atom& atom) {
  std::vector<Cond> boundaries;
  for (const Case& option : casesOf(atom)) {
    for (const Cond comparison : comparisonsOf(option.condition)) {
      boundaries.push_back(atLeast(comparison.subject(), 0));
      if (comparison.kind() == Cond::Kind::Zero) boundaries.push_back(atMost(comparison.subject(), 0));
    }
  }
  return boundaries;
}

}  // namespace

bool varyUnknowably(Expr body, Symbol index) {
  if (!body.traits().hasUnknown) return false;
  const std::vector<const Atom*> atoms = atomsOf(body);
  return std::any_of(atoms.begin(), atoms.end(), [&](const Atom* atom) {
    return (atom->kind == Atom::Kind::Unknown || atom->isBinder()) && atom->traits.hasUnknown &&
           atom->traits.mentions(index);
  });
}

Expr Reducer::run(const Range& range, Expr body, Cond facts) {
  if (body.isZero()) return {};
  facts = facts && atLeast(range.count, 0);
  return attempt(
      kWorkForOneSeries, [&] { return simplify(reduce(range, body, facts), facts); },
      [&] { return unsolved(fold_, range, body); });
}

Expr Reducer::reduce(const Range& range, Expr body, Cond facts) {
  if (body.isZero() || proves(facts, atMost(range.count, 0))) return {};
  const Range simpler{range.index, simplify(range.count, facts)};
  body = simplify(body, facts && simpler.contains());
  ++depth_;
  const OnExit leave([this] { --depth_; });
  const std::optional<Expr> result = depth_ <= kDeepestCut ? solve(simpler, body, facts) : std::nullopt;
  return result ? *result : unsolved(fold_, simpler, body);
}

std::optional<Expr> Reducer::solve(const Range& range, Expr body, Cond facts) {
  const std::optional<Integer> count = range.count.integer();
  if (count && *count <= kLongestRangeWrittenOutFirst) return oneByOne(*count, range, body, facts);
  if (auto result = directly(range, body, facts)) return result;
  if (varyUnknowably(body, range.index)) return std::nullopt;

  std::vector<const Atom*> innermostFirst = atomsOf(body);
  std::stable_sort(innermostFirst.begin(), innermostFirst.end(),
                   [](const Atom* a, const Atom* b) { return a->traits.depth < b->traits.depth; });
  for (const Atom* atom : innermostFirst) {
    if (!atom->traits.mentions(range.index)) continue;
    if (auto result = cutFor(*atom, range, body, facts)) return result;
  }
  if (auto result = asLastResort(range, body, facts)) return result;
  if (count && *count <= kLongestRangeWrittenOut) return oneByOne(*count, range, body, facts);
  for (int most = 1; most <= kLongestRangeWrittenOutFirst; ++most) {
    if (proves(facts, atMost(range.count, most))) return oneByOne(most, range, body, facts);
  }
  if (std::exchange(reversed_, true)) return std::nullopt;
  const Expr backwards =
      reduce(range, substitute(body, range.index, range.count - 1 - Expr(range.index)), facts);
  reversed_ = false;
  return backwards.traits().binderDepth <= body.traits().binderDepth ? std::optional(backwards)
                                                                     : std::nullopt;
}

std::optional<Expr> Reducer::cutFor(const Atom& atom, const Range& range, Expr body, Cond facts) {
  if (atom.kind == Atom::Kind::Quotient) return cutForQuotient(atom, range, body, facts);
  if (!hasCases(atom)) return std::nullopt;
  for (const Cond boundary : boundariesOf(atom)) {
    if (auto result = cutAt(boundary, range, body, facts)) return result;
  }
  return std::nullopt;
}

std::optional<Expr> Reducer::cutAt(Cond comparison, const Range& range, Expr body, Cond facts) {
  if (!comparison.traits().mentions(range.index) || comparison.kind() != Cond::Kind::NonNegative)
    return std::nullopt;
  if (decide(facts && range.contains(), comparison)) return std::nullopt;
  // Windows of any width are all full but one, and the threshold would be a second quotient that hides this.
  if (const std::optional<Linear> linear = linearIn(comparison.subject(), range.index);
      linear && !linear->slope.isConstant()) {
    if (auto result = withOneEndApart(comparison, range, body, facts)) return result;
  }
  std::optional<Expr> threshold = thresholdOf(comparison, range.index, facts);
  if (!threshold) {
    comparison = !comparison;
    threshold = thresholdOf(comparison, range.index, facts);
  }
  if (!threshold) return std::nullopt;
  const Expr at = simplify(*threshold, facts);
  const Expr before = simplify(body, facts && range.contains() && !comparison);
  const Expr after = simplify(body, facts && range.contains() && comparison);
  const auto partBefore = [&](Cond known) { return reduce(range, before, known); };
  const auto partAfter = [&](Cond known) { return reduce(range, after, known); };
  const auto bothParts = [&](Cond known) {
    const Expr shifted = substitute(after, range.index, at + Expr(range.index));
    return combined(fold_, reduce({range.index, at}, before, known),
                    reduce({range.index, range.count - at}, shifted, known));
  };
  const Cond startsInside = atLeast(at, 0);
  const Cond endsInside = atMost(at, range.count);
  const auto fromInside = [&](Cond known) {
    const std::optional<bool> ends = decide(known, endsInside);
    if (ends) return *ends ? bothParts(known) : partBefore(known);
    return choose(endsInside, bothParts(known && endsInside), partBefore(known && !endsInside));
  };
  const std::optional<bool> starts = decide(facts, startsInside);
  if (starts) return *starts ? fromInside(facts) : partAfter(facts);
  return choose(startsInside, fromInside(facts && startsInside), partAfter(facts && !startsInside));
}

std::optional<Expr> Reducer::withOneEndApart(Cond comparison, const Range& range, Expr body, Cond facts) {
  const Expr index(range.index);
  const Range others{range.index, range.count - 1};
  const Cond hasAny = simplify(atLeast(range.count, 1), facts);
  for (const bool isLast : {true, false}) {
    Rewriter toOthers = substituting({{range.index, isLast ? index : index + 1}});
    if (!decide(facts && others.contains(), toOthers(comparison))) continue;
    const Expr end = simplify(substitute(body, range.index, isLast ? others.count : Expr()), facts && hasAny);
    Expr total = combined(fold_, reduce(others, toOthers(body), facts && hasAny), end);
    // A count that is positive has another form, which would not cancel against the other terms of the sum.
    const Expr positive = simplify(range.count, facts && hasAny);
    if (const Atom* atom = withoutConstant(positive).atom())
      total = replaceFactor(total, *atom, range.count - Expr(positive.constantTerm()));
    return choose(hasAny, total, {});
  }
  return std::nullopt;
}

std::optional<Expr> Reducer::cutForQuotient(const Atom& quotient, const Range& range, Expr body, Cond facts) {
  const Expr dividend = quotient.operands[0];
  const Expr divisor = quotient.operands[1];
  if (divisor.mentions(range.index)) return std::nullopt;
  const std::vector<const Atom*> factors = factorsOf(dividend);
  const bool isPolynomial = std::all_of(factors.begin(), factors.end(), [&](const Atom* factor) {
    return factor->kind == Atom::Kind::Variable || !factor->traits.mentions(range.index);
  });
  if (!isPolynomial) return cutWhereEven(quotient, range, body, facts);
  if (!dividend.isPlainlyInteger()) return std::nullopt;
  const std::optional<Integer> modulus = divisor.integer();
  if (modulus && *modulus <= kMostResidues) return byResidue(*modulus, range, body, facts);

  const std::optional<Linear> linear = linearIn(dividend, range.index);
  if (!linear || linear->slope != 1 || !isInteger(divisor, facts) || !proves(facts, atLeast(divisor, 1)))
    return std::nullopt;
  if (linear->intercept.isZero()) return byBlock(divisor, range, body, facts);
  // After the first multiple of the divisor, the blocks are aligned.
  if (!proves(facts, atLeast(linear->intercept, 0) && atMost(linear->intercept, divisor)))
    return std::nullopt;
  return cutAt(atLeast(dividend, divisor), range, body, facts);
}

/// 2^i/4 needs no rounding from i = 2 on.
std::optional<Expr> Reducer::cutWhereEven(const Atom& quotient, const Range& range, Expr body, Cond facts) {
  for (const Term& share : divide(quotient.operands[0], quotient.operands[1]).quotient.terms()) {
    for (const Cond isWhole : conjunctsOf(wholeness(share))) {
      if (auto result = cutAt(isWhole, range, body, facts)) return result;
    }
  }
  return std::nullopt;
}

Expr Reducer::byResidue(const Integer& modulus, const Range& range, Expr body, Cond facts) {
  Expr result;
  for (Integer residue = 0; residue < modulus; ++residue) {
    const Range multiples{freshSymbol("i"),
                          floorDivide(range.count + Expr(Integer(modulus - 1 - residue)), modulus)};
    const Expr member = scaled(Expr(multiples.index), modulus) + Expr(residue);
    result = combined(fold_, result, reduce(multiples, substitute(body, range.index, member), facts));
  }
  return result;
}

Expr Reducer::byBlock(Expr size, const Range& range, Expr body, Cond facts) {
  const auto block = [&](Expr number, Expr length, Cond known) {
    const Range offsets{freshSymbol("i"), length};
    const Expr offset(offsets.index);
    const Expr inBlock = substitute(body, range.index, number * size + offset);
    return reduce(offsets, simplify(inBlock, known && less(offset, size)), known && atLeast(length, 0));
  };
  const Range blocks{freshSymbol("i"), simplify(quotient(range.count, size), facts)};
  const Expr full = reduce(blocks, block(Expr(blocks.index), size, facts && blocks.contains()), facts);
  return combined(fold_, full, block(blocks.count, range.count - blocks.count * size, facts));
}

Expr Reducer::oneByOne(const Integer& count, const Range& range, Expr body, Cond facts) {
  Expr result;
  for (Integer index = 0; index < count; ++index) {
    const Cond isReached = less(Expr(index), range.count);
    const Expr value = simplify(substitute(body, range.index, Expr(index)), facts && isReached);
    result = simplify(combined(fold_, result, choose(isReached, value, {})), facts);
  }
  return result;
}

}  // namespace pqm::algebra::guess
