#include "analyzer/depth/loop_forms.hpp"

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

constexpr int kMostIterationsWrittenOut = 32;
constexpr std::size_t kMostLeavesWrittenOut = 400;
constexpr int kLongestPeriod = 8;

Part stretchOf(const Loop& loop, Expr from, Expr count, Cond facts) {
  const Range range{freshSymbol("i"), simplify(count, facts)};
  return simplified(loopOf(range, iterationOf(loop, from + Expr(range.index))), facts);
}

/// The first index at which a comparison is no longer what it was, if it moves in step with the index.
std::optional<Expr> turningPointOf(Cond comparison, Symbol index) {
  const std::optional<Linear> linear = linearIn(comparison.subject(), index);
  if (comparison.kind() != Cond::Kind::NonNegative || !linear || !linear->intercept.isPlainlyInteger())
    return std::nullopt;
  if (linear->slope == 1) return -linear->intercept;
  return linear->slope == -1 ? std::optional(linear->intercept + 1) : std::nullopt;
}

Block simplified(const Block& block, Cond facts) {
  const auto narrow = [&](WireSet& set) {
    set.guard =
        withoutVariables(set.guard, set.variables) == set.guard ? simplify(set.guard, facts) : set.guard;
  };
  Block result = block;
  for (Use& use : result.timetable.uses) narrow(use.wires);
  for (Link& link : result.links) {
    std::ranges::for_each(link.from, narrow);
    std::ranges::for_each(link.to, narrow);
  }
  return changed(std::move(result), [&](Expr formula) { return simplify(formula, facts); });
}

}  // namespace

Loop withoutEmptyEnds(Loop loop, Cond facts) {
  const Expr index(loop.range.index);
  for (const bool isLast : {true, false}) {
    const Expr count = loop.range.count;
    if (simplified(iterationOf(loop, isLast ? count - 1 : Expr()), facts && atLeast(count, 1))->size > 0)
      continue;
    loop = {{loop.range.index, simplify(monus(count, 1), facts)},
            isLast ? loop.body : iterationOf(loop, index + 1)};
  }
  return loop;
}

std::optional<Part> writtenOut(const Loop& loop) {
  const std::optional<Integer> count = loop.range.count.integer();
  if (!count || *count > kMostIterationsWrittenOut || *count * loop.body->size > kMostLeavesWrittenOut)
    return std::nullopt;
  std::vector<Part> iterations;
  for (Integer index = 0; index < *count; ++index) iterations.push_back(iterationOf(loop, Expr(index)));
  return sequenceOf(iterations);
}

std::optional<Part> cutInTwo(const Loop& loop, Cond facts) {
  const Range& range = loop.range;
  std::optional<Expr> cut;
  forEachLeaf(loop.body, [&](const PartNode& leaf, const std::vector<Range>& loops, Cond /*guard*/) {
    const auto* block = std::get_if<Block>(&leaf.kind);
    for (std::size_t at = 0; block != nullptr && !cut && at < block->timetable.uses.size(); ++at) {
      const WireSet& set = block->timetable.uses[at].wires;
      for (const Cond test :
           conjunctsOf(withoutVariables(withoutVariables(set.guard, set.variables), loops))) {
        const std::optional<Expr> turn = turningPointOf(test, range.index);
        if (turn && !decide(facts && range.contains(), test) &&
            proves(facts, atLeast(*turn, 0) && atMost(*turn, range.count)))
          cut = turn;
      }
    }
  });
  if (!cut) return std::nullopt;
  return sequenceOf({stretchOf(loop, {}, *cut, facts), stretchOf(loop, *cut, range.count - *cut, facts)});
}

std::optional<Part> byPeriods(const Loop& loop, Cond facts) {
  const Range& range = loop.range;
  Integer period = 1;
  forEachLeaf(loop.body, [&](const PartNode& /*leaf*/, const std::vector<Range>& loops, Cond guard) {
    for (const Atom* atom : atomsOf(guard)) {
      if (atom->kind != Atom::Kind::Quotient || mentionsAny(atom->traits, loops)) continue;
      const std::optional<Linear> linear = linearIn(atom->operands[0], range.index);
      if (linear && linear->slope == 1) period = lcm(period, atom->operands[1].integer().value_or(1));
    }
  });
  if (period == 1 || period > kLongestPeriod || period * loop.body->size > kMostLeavesWrittenOut)
    return std::nullopt;

  const Range periods{freshSymbol("i"), simplify(floorDivide(range.count, period), facts)};
  std::vector<Part> whole;
  std::vector<Part> rest;
  for (Integer phase = 0; phase < period; ++phase) {
    whole.push_back(iterationOf(loop, Expr(period) * Expr(periods.index) + Expr(phase)));
    const Expr late = Expr(period) * periods.count + Expr(phase);
    rest.push_back(branchOf(less(late, range.count), iterationOf(loop, late), sequenceOf({})));
  }
  return simplified(sequenceOf({loopOf(periods, sequenceOf(whole)), sequenceOf(rest)}),
                    facts && atLeast(range.count, 0));
}

Part simplified(const Part& part, Cond facts) {
  if (const auto* block = std::get_if<Block>(&part->kind)) return partOf(simplified(*block, facts));
  if (const auto* branch = std::get_if<Branch>(&part->kind)) {
    const Cond condition = simplify(branch->condition, facts);
    if (condition.isTrue() || condition.isFalse())
      return simplified(condition.isTrue() ? branch->then : branch->otherwise, facts);
    return branchOf(condition, simplified(branch->then, facts && condition),
                    simplified(branch->otherwise, facts && !condition));
  }
  if (const auto* loop = std::get_if<Loop>(&part->kind)) {
    const Range range{loop->range.index, simplify(loop->range.count, facts)};
    return proves(facts, atMost(range.count, 0))
               ? sequenceOf({})
               : loopOf(range, simplified(loop->body, facts && range.contains()));
  }
  const auto* sequence = std::get_if<Sequence>(&part->kind);
  if (sequence == nullptr) return part;
  std::vector<Part> parts = sequence->parts;
  for (Part& each : parts) each = simplified(each, facts);
  return sequenceOf(parts);
}

}  // namespace pqm::depth
