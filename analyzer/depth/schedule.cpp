#include "analyzer/depth/schedule.hpp"

#include "analyzer/depth/comparing.hpp"
#include "analyzer/depth/loop_forms.hpp"
#include "analyzer/depth/pipeline.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

constexpr Work kWorkForAnotherForm{1'000'000};

class Scheduler {
 public:
  Timetable of(const Part& part, Cond facts) {
    Board board(names_, facts);
    place(part, board, facts, [](const Timetable&, Expr) {});
    return board.timetable();
  }

 private:
  /// A loop as it is, or other parts that do better.
  using Plan = std::variant<Pipeline, Part>;
  using Listener = std::function<void(const Timetable& part, Expr start)>;

  void place(const Part& part, Board& board, Cond facts, const Listener& placed) {
    const auto put = [&](const Timetable& table, Expr start) {
      board.add(table, start);
      placed(table, start);
    };
    const auto putEarly = [&](const Timetable& table) { put(table, board.startFor(table)); };
    for (const Part& step : stepsOf(part)) {
      if (const auto* block = std::get_if<Block>(&step->kind)) putEarly(block->timetable);
      if (const auto* branch = std::get_if<Branch>(&step->kind)) {
        const std::optional<bool> taken = decide(facts, branch->condition);
        if (taken) place(*taken ? branch->then : branch->otherwise, board, facts, placed);
        if (!taken) putEarly(ofBranch(*branch, facts));
      }
      // One after another, they only wait for more than they would at once.
      if (const auto* moves = std::get_if<Moves>(&step->kind)) {
        for (const auto& [from, to] : moves->transfers)
          putEarly({{}, {{from, Expr(), std::nullopt}, {to, std::nullopt, Expr()}}});
      }
      const auto* loop = std::get_if<Loop>(&step->kind);
      if (loop == nullptr) continue;
      const Plan& plan = planFor(step, facts);
      if (const auto* pipeline = std::get_if<Pipeline>(&plan)) {
        const auto [table, start] = inStepWith(board, *pipeline, loop->range.index, facts);
        put(table, start);
      } else {
        place(std::get<Part>(plan), board, facts, placed);
      }
    }
  }

  Timetable ofBranch(const Branch& branch, Cond facts) {
    Timetable either;
    for (const bool isThen : {true, false}) {
      const Cond taken = isThen ? branch.condition : !branch.condition;
      Timetable arm = of(isThen ? branch.then : branch.otherwise, facts && taken);
      either.length =
          isThen ? arm.length : simplify(choose(branch.condition, either.length, arm.length), facts);
      for (const Use& use : arm.uses)
        either.uses.push_back({use.wires.where(taken), use.needed, use.released});
    }
    return either;
  }

  /// A layer that follows a ladder at the ladder's pace lets the next ladder begin before either has ended.
  static std::pair<Timetable, Expr> inStepWith(const Board& board, const Pipeline& pipeline, Symbol index,
                                               Cond facts) {
    Timetable own = pipeline.timetable();
    const Expr start = board.startFor(own);
    const std::optional<Expr> pace = board.paceFor(pipeline.iteration(), index);
    if (std::optional<Timetable> paced = pace ? pipeline.atPace(*pace) : std::nullopt) {
      const Expr earlier = board.startFor(*paced);
      if (std::is_lteq(seemingOrder(earlier + paced->length, start + own.length, facts)))
        return {std::move(*paced), earlier};
    }
    return {std::move(own), start};
  }

  const Plan& planFor(const Part& part, Cond facts) {
    const std::pair key(part, facts.id());
    auto known = plans_.find(key);
    if (known == plans_.end()) known = plans_.emplace(key, bestPlan(std::get<Loop>(part->kind), facts)).first;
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
    if (!plain.isTight()) consider([&] { return inSteadyState(loop, plain.iteration(), facts); });
    return best;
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
    Board both(names_, inside);
    both.add(changed(Block{alone}, std::ref(before)).timetable, {});

    std::vector<std::pair<Timetable, Expr>> parts;
    std::optional<Expr> first;
    place(loop.body, both, inside, [&](const Timetable& part, Expr start) {
      parts.emplace_back(part, start);
      first = smaller(first.value_or(start), start, inside);
    });
    Board steady(names_, inside);
    for (const auto& [part, start] : parts)
      steady.add(part, larger(start - *first, steady.startFor(part), inside));
    return Pipeline(loop.range, steady.timetable(), names_, facts);
  }

  VariableNames names_;
  std::map<std::pair<Part, NodeId>, Plan> plans_;
};

}  // namespace

Timetable scheduleOf(const Part& part, Cond facts) { return Scheduler().of(part, facts); }

}  // namespace pqm::depth
