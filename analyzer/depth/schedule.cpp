#include "analyzer/depth/schedule.hpp"

#include <algorithm>

#include "analyzer/depth/comparing.hpp"
#include "analyzer/depth/loop_forms.hpp"
#include "analyzer/depth/pipeline.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/on_exit.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

/// In iterations. Where more rounds follow, keeping step gains more than it loses.
constexpr int kDelayWorthKeepingStep = 4;
constexpr Work kWorkForAnotherForm{1'000'000};

/// Waiting for an answer has no mirror image.
bool usesAnswers(const Timetable& table) {
  return std::ranges::any_of(table.uses, [](const Use& use) { return use.wires.origin == Origin::Answers; });
}

class Scheduler {
 public:
  explicit Scheduler(Grain grain) : grain_(grain) {}

  Timetable of(const Part& part, Cond facts) {
    Board board(names_, facts, grain_);
    place(part, board, facts);
    return board.timetable();
  }

 private:
  /// A loop as it is, or other parts that do better.
  using Plan = std::variant<Pipeline, Part>;

  /// A loop's body, being placed after the iteration before it.
  struct Rehearsal {
    const Board* board;
    /// A table with its start, or else moves.
    struct Step {
      std::optional<Timetable> table;
      const Moves* moves;
      Expr start;
    };
    std::vector<Step> steps{};
  };

  void put(const Timetable& table, Expr start, Board& board) {
    board.add(table, start);
    if (isRehearsing(board)) rehearsal_->steps.push_back({table, nullptr, start});
  }

  bool isRehearsing(const Board& board) const { return rehearsal_ != nullptr && rehearsal_->board == &board; }

  void place(const Part& part, Board& board, Cond facts) {
    const auto putEarly = [&](const Timetable& table) { put(table, board.startFor(table), board); };
    for (const Part& step : stepsOf(part)) {
      if (const auto* block = std::get_if<Block>(&step->kind)) {
        putEarly(block->timetable);
      } else if (const auto* moves = std::get_if<Moves>(&step->kind)) {
        placeMoves(*moves, board, facts);
      } else if (const auto* branch = std::get_if<Branch>(&step->kind)) {
        const std::optional<bool> taken =
            isIntricate(branch->condition) ? std::nullopt : decide(facts, branch->condition);
        if (taken) place(*taken ? branch->then : branch->otherwise, board, facts);
        if (!taken) putEarly(ofBranch(*branch, facts));
      } else if (const Plan& plan = planFor(step, facts);
                 const auto* pipeline = std::get_if<Pipeline>(&plan)) {
        const auto [table, start] =
            inStepWith(board, *pipeline, std::get<Loop>(step->kind).range.index, facts);
        put(table, start, board);
      } else {
        place(std::get<Part>(plan), board, facts);
      }
    }
  }

  /// All wires leave before any arrives.
  void placeMoves(const Moves& moves, Board& board, Cond facts) {
    const auto leaving = [](const Transfer& transfer) {
      return Timetable{{}, {{transfer.from, Expr(), std::nullopt}}};
    };
    std::vector<Expr> times;
    std::map<Origin, Expr> lastArrival;
    for (const Transfer& transfer : moves.transfers) {
      Expr& last = lastArrival[transfer.to.origin];
      last = larger(last, times.emplace_back(board.startFor(leaving(transfer))), facts);
    }
    for (std::size_t at = 0; at < times.size(); ++at) {
      // A list that shifts to take a new wire does so when that arrives, or the next shift would wait for it.
      const auto& [from, to] = moves.transfers[at];
      if (from.origin == to.origin) times[at] = lastArrival.at(to.origin);
      board.add(leaving(moves.transfers[at]), times[at]);
    }
    for (const Transfer& transfer : moves.transfers) board.vacate(transfer.to);
    for (std::size_t at = 0; at < times.size(); ++at)
      board.add({{}, {{moves.transfers[at].to, std::nullopt, Expr()}}}, times[at]);
    if (isRehearsing(board)) rehearsal_->steps.push_back({std::nullopt, &moves, {}});
  }

  Timetable ofBranch(const Branch& branch, Cond facts) {
    const bool isFollowed = !isIntricate(branch.condition) && !isOnAnOutcome(branch.condition);
    Timetable either;
    const auto lengthOf = [&](const Part& arm, Cond taken) {
      const Timetable table = of(arm, isFollowed ? facts && taken : facts);
      for (const Use& use : table.uses)
        either.uses.push_back({use.wires.where(isFollowed ? taken : Cond()), use.needed, use.released});
      return table.length;
    };
    const Expr then = lengthOf(branch.then, branch.condition);
    const Expr otherwise = lengthOf(branch.otherwise, !branch.condition);
    either.length = isFollowed ? simplify(choose(branch.condition, then, otherwise), facts)
                               : larger(then, otherwise, facts);
    return either;
  }

  /// A layer that follows a ladder at the ladder's pace lets the next ladder begin before either has ended.
  std::pair<Timetable, Expr> inStepWith(const Board& board, const Pipeline& pipeline, Symbol index,
                                        Cond facts) const {
    Timetable own = pipeline.timetable();
    const Expr start = board.startFor(own);
    const std::optional<Expr> pace =
        grain_ == Grain::Fine ? board.paceFor(pipeline.iteration(), index) : std::nullopt;
    if (std::optional<Timetable> paced = pace ? pipeline.atPace(*pace) : std::nullopt) {
      const Expr earlier = board.startFor(*paced);
      const Expr delay = isRehearsing(board) ? kDelayWorthKeepingStep * pipeline.iteration().length : Expr();
      if (std::is_lteq(seemingOrder(earlier + paced->length, start + own.length + delay, facts)))
        return {std::move(*paced), earlier};
    }
    return {std::move(own), start};
  }

  const Plan& planFor(const Part& part, Cond facts) {
    const std::pair key(part, facts.id());
    auto known = plans_.find(key);
    if (known == plans_.end())
      known = plans_.emplace(key, bestPlan(withoutEmptyEnds(std::get<Loop>(part->kind), facts), facts)).first;
    return known->second;
  }

  Plan bestPlan(const Loop& loop, Cond facts) {
    const Cond inside = facts && loop.range.contains();
    if (loop.range.count.integer().value_or(3) <= 2) {
      if (std::optional<Part> iterations = writtenOut(loop)) return *iterations;
    }
    const Pipeline plain(loop.range, of(loop.body, inside), names_, facts);
    if (plain.isParallel()) return plain;
    if (std::optional<Part> iterations = writtenOut(loop)) return *iterations;

    Plan best = plain;
    Expr least = plain.timetable().length;
    const auto consider = [&](const std::function<std::optional<Plan>()>& make) {
      attempt(kWorkForAnotherForm, [&] {
        std::optional<Plan> plan = make();
        if (!plan) return;
        const auto* pipeline = std::get_if<Pipeline>(&*plan);
        const Expr length =
            (pipeline != nullptr ? pipeline->timetable() : of(std::get<Part>(*plan), facts)).length;
        if (!std::is_lt(seemingOrder(length, least, facts))) return;
        best = std::move(*plan);
        least = length;
      });
    };
    consider([&] { return cutInTwo(loop, facts); });
    consider([&] { return byPeriods(loop, facts); });
    const Expr unsteady = least;
    if (!plain.hasLevels() && grain_ == Grain::Fine)
      consider([&] { return inSteadyState(loop, plain.iteration(), facts); });
    if (least != unsteady && !isRewriting_) consider([&] { return withLastApart(loop, facts); });
    if (plain.isUneven() && !isRewriting_ && !usesAnswers(plain.iteration()))
      consider([&] { return mirrored(loop, facts); });
    return best;
  }

  /// Iterations that line up at their ends, as in an inverse, line up at their starts when they are run
  /// backwards.
  Part mirrored(const Loop& loop, Cond facts) {
    isRewriting_ = true;
    const OnExit leave([this] { isRewriting_ = false; });
    return partOf(reversed(Block{of(reversed(loopOf(loop.range, loop.body)), facts)}));
  }

  /// The last iteration need not keep step with another.
  Part withLastApart(const Loop& loop, Cond facts) {
    isRewriting_ = true;
    const OnExit leave([this] { isRewriting_ = false; });
    const Expr last = loop.range.count - 1;
    const Part all = sequenceOf({loopOf({loop.range.index, last}, loop.body), iterationOf(loop, last)});
    return partOf(Block{of(branchOf(atLeast(last, 0), all, sequenceOf({})), facts)});
  }

  /// An iteration on its own starts each part as early as it can, and so may hold a wire from its beginning
  /// to its end. This places its parts as they fall after the iteration before. Later starts are always
  /// sound.
  std::optional<Pipeline> inSteadyState(const Loop& loop, const Timetable& alone, Cond facts) {
    const Cond inside = facts && loop.range.contains();
    if (stepsOf(loop.body).size() < 2 || alone.length.traits().hasUnknown ||
        alone.length.mentions(loop.range.index))
      return std::nullopt;
    Rewriter before = substituting({{loop.range.index, Expr(loop.range.index) - 1}});
    Board both(names_, inside, grain_);
    both.add(changed(Block{alone}, std::ref(before)).timetable, {});

    Rehearsal rehearsal{&both};
    const OnExit leave([this, outer = std::exchange(rehearsal_, &rehearsal)] { rehearsal_ = outer; });
    place(loop.body, both, inside);

    std::optional<Expr> first;
    for (const Rehearsal::Step& step : rehearsal.steps) {
      if (step.table) first = smaller(first.value_or(step.start), step.start, inside);
    }
    Board steady(names_, inside, grain_);
    for (const auto& [table, moves, start] : rehearsal.steps) {
      if (table) steady.add(*table, larger(start - *first, steady.startFor(*table), inside));
      if (!table) placeMoves(*moves, steady, inside);
    }
    return Pipeline(loop.range, steady.timetable(), names_, facts);
  }

  Grain grain_;
  VariableNames names_;
  Rehearsal* rehearsal_ = nullptr;
  /// A loop that was mirrored or shortened must not be so again.
  bool isRewriting_ = false;
  std::map<std::pair<Part, NodeId>, Plan> plans_;
};

}  // namespace

Timetable scheduleOf(const Part& part, Cond facts, Grain grain) { return Scheduler(grain).of(part, facts); }

}  // namespace pqm::depth
