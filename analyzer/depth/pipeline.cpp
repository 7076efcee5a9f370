// Takes    the timetable of iteration i of a loop.
// Gives    a start S(i) >= 0 for each iteration.
// Sound if S(j) + needed >= S(i) + released, for all i < j that share a wire. That is proved of every pair of
//          uses; or else S(i + 1) - S(i) is the whole length of iteration i.

#include "analyzer/depth/pipeline.hpp"

#include <algorithm>

#include "analyzer/depth/comparing.hpp"
#include "analyzer/depth/meeting.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

constexpr Work kWorkForConflicts{3'000'000};
constexpr std::size_t kMostTermsOfAPace = 40;
constexpr std::size_t kMostTermsLeftOpen = 6;

}  // namespace

struct Pipeline::Conflict {
  Meeting meeting;
  /// Both are over the meeting's free variables.
  Expr later;
  /// How long after the earlier iteration the later one must start.
  Expr gap;
};

Pipeline::Pipeline(const Range& range, Timetable iteration, VariableNames& names, Cond facts)
    : range_(range), iteration_(std::move(iteration)), facts_(facts && atLeast(range.count, 0)) {
  const Expr index(range.index);
  const Range others{freshSymbol("j"), range.count};
  const auto found = attempt(
      kWorkForConflicts, [&] { return std::optional(conflictsWith(Expr(others.index), {others}, names)); });
  if (!found) pace_ = iteration_.length;
  if (!found || found->empty()) return;
  const std::vector<Conflict>& conflicts = *found;

  const Cond inside = facts_ && range.contains();
  pace_ = widestGap(conflicts).value_or(iteration_.length);
  if (!pace_.mentions(range.index)) levels_ = levelsFor(conflicts);
  if (levels_) return;

  // In a wavefront a wire is released later the further off the iteration that needs it is.
  if (const std::optional<Expr> near =
          pace_ != 1 ? widestGap(conflictsWith(index + 1, {}, names)) : std::nullopt;
      near && near != pace_ && !near->mentions(range.index)) {
    const auto isKept = [&](const Conflict& conflict) {
      return proves(inside && conflict.meeting.when, atMost(conflict.gap, *near * (conflict.later - index)));
    };
    if (std::ranges::all_of(conflicts, isKept)) pace_ = *near;
  }
  // A sum of whole iterations is easier to close and to read, and is worth a little overlap.
  const bool gainsLittle =
      isUneven() && 2 * seemingSize(pace_, inside) >= seemingSize(iteration_.length, inside);
  if (gainsLittle || termsWithin(pace_) > kMostTermsOfAPace + termsWithin(iteration_.length) ||
      proves(inside, atMost(iteration_.length, pace_)))
    pace_ = iteration_.length;
}

auto Pipeline::conflictsWith(Expr later, const std::vector<Range>& free, VariableNames& names) const
    -> std::vector<Conflict> {
  Rewriter inLater = substituting({{range_.index, later}});
  const Cond isLater = less(Expr(range_.index), later) && less(later, range_.count);
  std::vector<Conflict> conflicts;
  for (const Use& own : iteration_.uses) {
    if (!own.needed) continue;
    const Use use = names.renamed(own, VariableNames::Side::Other);
    WireSet wires = use.wires.changedBy(std::ref(inLater)).where(isLater);
    wires.variables.insert(wires.variables.end(), free.begin(), free.end());
    for (const Use& earlier : iteration_.uses) {
      if (!earlier.released || earlier.wires.origin != wires.origin) continue;
      const Expr gap = *earlier.released - inLater(*use.needed);
      if ((-gap).isPlainlyNonNegative()) continue;
      if (const std::optional<Meeting> meeting = meetingOf(earlier.wires, wires, facts_ && range_.contains()))
        conflicts.push_back({*meeting, meeting->at(later), meeting->at(gap)});
    }
  }
  return conflicts;
}

std::optional<Expr> Pipeline::widestGap(const std::vector<Conflict>& conflicts) const {
  const Cond inside = facts_ && range_.contains();
  Expr widest;
  for (const Conflict& conflict : conflicts) {
    const std::optional<Expr> most =
        mostOf(conflict.gap, conflict.meeting.free, conflict.meeting.when, inside);
    if (!most) return std::nullopt;
    const Cond rare = rareAmong(
        withoutVariables(withoutVariables(conflict.meeting.when, conflict.meeting.free), {range_}), facts_);
    widest = larger(widest, simplify(choose(rare, *most, {}), inside), inside);
  }
  return widest;
}

/// The levels of a tree that is laid out as a heap, from the root or from the leaves; or strides of one
/// width.
auto Pipeline::levelsFor(const std::vector<Conflict>& conflicts) const -> std::optional<Levels> {
  const Expr index(range_.index);
  const Expr height = log2(range_.count);
  const Expr left = range_.count - index;
  std::vector<Levels> candidates{
      {log2(index + 1), height},
      {height - log2(left), height},
      {2 * log2(index + 1) + remainder(index + 1, 2), 2 * height + 1},
      {2 * log2(index + 2) + remainder(index, 2) - 2, 2 * log2(range_.count + 1) - 1},
      {2 * (height - log2(left)) + 1 - remainder(left, 2), 2 * height + 1}};
  // A quotient takes a divisor below 1 as 1, so these levels are in range whatever the stride.
  for (const Conflict& conflict : conflicts) {
    const Expr stride = conflict.later - index;
    if (stride != 1 && !stride.mentions(range_.index) && !mentionsAny(stride.traits(), conflict.meeting.free))
      candidates.push_back({quotient(index, stride), quotient(range_.count - 1, stride)});
  }
  for (const Levels& levels : candidates) {
    const auto climbs = [&](const Conflict& conflict) {
      const Cond known = facts_ && range_.contains() && conflict.meeting.when;
      const Expr above = substitute(levels.level, range_.index, conflict.later);
      return proves(known, less(levels.level, simplify(above, known)));
    };
    if (std::ranges::all_of(conflicts, climbs)) return levels;
  }
  return std::nullopt;
}

/// At least the time's value in every iteration.
Expr Pipeline::latestOf(Expr time) const {
  if (!time.mentions(range_.index)) return simplify(choose(atLeast(range_.count, 1), time, {}), facts_);
  const Expr exact = maximumOver(range_, time, facts_);
  if (exact.traits().binderDepth == 0 || time.traits().binderDepth > 0 ||
      (!exact.traits().hasUnknown && termsWithin(time) <= kMostTermsLeftOpen))
    return exact;
  return upperBound(exact, facts_, Without::UnknownsAndBinders).value_or(exact);
}

Timetable Pipeline::timetable() const {
  const Expr index(range_.index);
  const Expr length = iteration_.length;
  if (levels_) return startingAt(pace_ * levels_->level, latestOf(pace_ * levels_->highest + length));
  if (!pace_.mentions(range_.index)) {
    const Expr last = length.mentions(range_.index) ? index : range_.count - 1;
    return startingAt(pace_ * index,
                      pace_ == length ? pace_ * range_.count : latestOf(pace_ * last + length));
  }
  const Range earlier = range_.earlier();
  const Expr start =
      sumOver(earlier, substitute(pace_, range_.index, Expr(earlier.index)), facts_ && range_.contains());
  const Expr overhang =
      pace_ == length ? Expr() : latestOf(larger(length - pace_, {}, facts_ && range_.contains()));
  return startingAt(start, sumOver(range_, pace_, facts_) + overhang);
}

std::optional<Timetable> Pipeline::atPace(Expr pace) const {
  const bool isSlowEnough =
      isParallel() || (!levels_ && pace != pace_ && (pace - pace_).isPlainlyNonNegative());
  if (!isSlowEnough) return std::nullopt;
  const Expr index(range_.index);
  const bool rises = pace.isPlainlyNonNegative();
  const Expr spread = (rises ? pace : -pace) * (range_.count - 1);
  return startingAt(pace * index + (rises ? Expr() : spread), latestOf(spread + latestOf(iteration_.length)));
}

Timetable Pipeline::startingAt(Expr start, Expr length) const {
  Timetable whole{length};
  const Cond hasAny = simplify(atLeast(range_.count, 1), facts_);
  const auto isSteady = [&](Expr time) { return !time.mentions(range_.index); };
  for (const Use& use : iteration_.uses) {
    const bool movesOn = use.wires.placeMentions(range_.index);
    Use& all =
        whole.uses.emplace_back(Use{use.wires.throughout(range_).where(hasAny), use.needed, use.released});
    if (movesOn && start.traits().binderDepth == 0) {
      if (all.needed) *all.needed += start;
      if (all.released) *all.released += start;
      continue;
    }
    // No iteration starts before the loop does, or ends after it.
    if (!movesOn)
      all.wires = {use.wires.origin, use.wires.place, use.wires.variables,
                   withoutVariables(use.wires.guard, {range_}) && hasAny};
    if (all.needed && !isSteady(*all.needed)) all.needed = Expr();
    if (!all.released) continue;
    const Expr spare = iteration_.length - *all.released;
    all.released = simplify(length - (isSteady(spare) ? spare : Expr()), facts_ && hasAny);
  }
  return whole;
}

}  // namespace pqm::depth
