#include "analyzer/symbolic/calls/calls.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/symbolic/calls/recursive_function.hpp"
#include "analyzer/symbolic/depth/levelled_recursion.hpp"
#include "analyzer/symbolic/values/wires.hpp"
#include "constraints/algebra/on_exit.hpp"
#include "constraints/algebra/workspace.hpp"

namespace pqm::symbolic {

using algebra::attempt;
using algebra::Work;

namespace {

/// A call of fewer transitions is quicker to follow than to summarise.
constexpr double kLightestSummarised = 150;
/// A call of more is not followed in full just to improve on its summary.
constexpr double kHeaviestFollowedAgain = 20'000;
constexpr std::size_t kLargestSummarisedInput = 600;
constexpr std::size_t kMostSummaries = 32;
constexpr std::size_t kDeepestCalls = 20'000;
constexpr int kDeepestSelfNesting = 400;
constexpr int kDeepestForkingSelfNesting = 24;
constexpr Work kWorkForUnrollingCalls{1'000'000};
constexpr Work kWorkForUnrollingCallsFar{10'000'000};
constexpr Work kWorkForAnotherSummary{5'000'000};
constexpr std::size_t kMostForksUnrolled = 8;

/// A call turned out to be recursive, and starts again as such.
struct Restart : std::exception {
  explicit Restart(std::size_t position) : position(position) {}
  std::size_t position;
};

}  // namespace

Value Calls::call(const Value& closure, const Value& argument, const core::Term& term) {
  const Value input = pairOf(closure, argument);
  continuations_.checkCall(input, term);
  if (continuations_.isReturn(functionOf(closure))) return argument;
  const std::optional<Continuations::Split> split = continuations_.split(input);
  if (!split) return callAsGiven(input, term);
  const Value result = callAsGiven(split->input, term);
  continuations_.checkResult(result, term);
  return domain_.call(split->continuation, result, term);
}

Value Calls::callAsGiven(const Value& input, const core::Term& term) {
  const core::Function& function = calleeOf(input);
  Record& record = records_[&function];
  const Site site{function, record, record.summaries[static_cast<std::size_t>(domain_.setting())], input,
                  term};
  if (unrolling_) {
    // A recursion that keeps forking has no constant to end it.
    if (path_.nesting() > *unrolling_ + kMostForksUnrolled) throw algebra::TooLarge();
    return followOnce(site);
  }
  for (OpenRecursion* recursion : recursions_) {
    if (!recursion->includes(site.input, domain_.setting())) continue;
    refuseControls(site);
    return recursion->call(site.input);
  }
  // A summary would forget the rows.
  const bool maySummarise = !site.input.hasRows();
  if (const Summary* summary = maySummarise ? knownSummary(site) : nullptr) return use(*summary, site);
  if (const std::optional<std::size_t> earlier = runningAlready(site)) {
    if (running_[*earlier].canRestart) throw Restart(*earlier);
    return recurse(site);
  }
  if (domain_.mayRecurse(function)) return followWatchingForRecursion(site);
  const Summary* summary = maySummarise ? summarise(site) : nullptr;
  return summary != nullptr ? use(*summary, site) : follow(site, false);
}

bool Calls::isControlled() const { return domain_.isTiming() && !domain_.timer()->controls().isUnit(); }

/// What stands for a recursive call knows nothing of wires that join its gates from outside.
void Calls::refuseControls(const Site& site) const {
  if (isControlled()) throw Stuck({site.term.span, "depths are not followed through a controlled recursion"});
}

std::size_t Calls::recursiveCallsMet() const {
  std::size_t met = 0;
  for (const OpenRecursion* recursion : recursions_) met += recursion->callsMet();
  return met;
}

std::optional<std::size_t> Calls::runningAlready(const Site& site) const {
  for (std::size_t at = site.record.running > 0 ? running_.size() : 0; at > floor_; --at) {
    const Running& outer = running_[at - 1];
    if (outer.function == &site.function && resembles(outer.input, site.input)) return at - 1;
  }
  return std::nullopt;
}

Value Calls::follow(const Site& site, bool canRestart) {
  // Where each level learns a new fact, no constant is counting down to an end.
  const bool keepsForking = !unrolling_ && site.record.running >= kDeepestForkingSelfNesting &&
                            site.record.factsAtLastCall != path_.facts();
  site.record.factsAtLastCall = path_.facts();
  if (running_.size() == kDeepestCalls ||
      (site.record.running == kDeepestSelfNesting && !(unrolling_ && domain_.options().unrollsFar)) ||
      keepsForking) {
    if (unrolling_) throw algebra::TooLarge();
    throw Stuck({site.term.span, "calls nest without end here, each with a new function as an argument"});
  }
  running_.push_back({&site.function, site.input, canRestart});
  ++site.record.running;
  const OnExit leave([&] {
    --site.record.running;
    running_.pop_back();
  });
  const double before = domain_.weight();
  Value result = domain_.enter(site.input, site.term);
  site.record.weight = domain_.weight() - before;
  return result;
}

/// A call on constants has the same outcome each time, so a tree of calls costs only its distinct nodes.
Value Calls::followOnce(const Site& site) {
  if (!domain_.options().unrollsFar || !site.input.traits().symbols.empty() ||
      site.input.size() > kLargestSummarisedInput)
    return follow(site, false);
  auto& known = site.record.unrolled[static_cast<std::size_t>(domain_.setting())];
  const std::size_t key = site.input.hash();
  for (auto [each, end] = known.equal_range(key); each != end; ++each) {
    if (identical(each->second.first, site.input)) return path_.continueWith(each->second.second);
  }
  const bool isUnconditional = path_.facts().isTrue();
  ++*unrolling_;
  const OnExit leave([&] { --*unrolling_; });
  const Outcome outcome = path_.explore([&] { return follow(site, false); });
  if (isUnconditional && outcome.value && outcome.facts.isTrue() && outcome.obligations.empty() &&
      outcome.value->traits().symbols.empty() && outcome.effect.isConstant())
    known.emplace(key, std::pair(site.input, outcome));
  return path_.continueWith(outcome);
}

Value Calls::followWatchingForRecursion(const Site& site) {
  try {
    return path_.continueWith(path_.explore([&] { return follow(site, true); }));
  } catch (const Restart& restart) {
    if (restart.position != running_.size()) throw;
  } catch (const Stuck&) {
    if (const std::optional<Outcome> outcome = tryContinuations(site)) return path_.continueWith(*outcome);
    throw;
  }
  return recurse(site);
}

/// For the outermost call of a function that could not be followed as it is written.
std::optional<Outcome> Calls::tryContinuations(const Site& site) {
  if (site.record.running > 0 || continuations_.isAdopted(site.function)) return std::nullopt;
  for (const Continuations::Position position : Continuations::candidatesIn(site.input)) {
    continuations_.adopt(site.function, position);
    try {
      return path_.explore(
          [&] { return call(Domain::first(site.input), Domain::second(site.input), site.term); });
    } catch (const Stuck&) {
      continuations_.abandon(site.function);
    }
  }
  return std::nullopt;
}

const Summary* Calls::knownSummary(const Site& site) {
  if (site.input.size() > kLargestSummarisedInput || isControlled()) return nullptr;
  for (const Summary& summary : site.summaries) {
    if (summary.appliesTo(site.input, path_)) return &summary;
  }
  return nullptr;
}

const Summary* Calls::summarise(const Site& site) {
  Record& record = site.record;
  // A profile belongs to one call, so while wires have depths every call is followed.
  if (record.weight < kLightestSummarised || domain_.isTiming() || record.resistsSummary ||
      record.running > 0 || site.input.size() > kLargestSummarisedInput ||
      site.summaries.size() == kMostSummaries) {
    return nullptr;
  }
  const Symbol first = algebra::freshSymbol("summary");
  const Reason reason{site.term.span, "it depends on the numbers in a list"};
  Summary summary{.inputs = {site.input,
                             Template::Holes::Everywhere,
                             Template::Items::Keep,
                             {},
                             [this, reason] { return path_.newUnknown(reason); }},
                  .firstSymbol = first};
  const std::size_t met = recursiveCallsMet();
  // It is tried only once, unless it succeeds.
  record.resistsSummary = true;
  try {
    summary.outcome = path_.explore({}, {}, [&] {
      return follow({site.function, record, site.summaries, summary.inputs.value(), site.term}, false);
    });
  } catch (const Stuck&) {
    return nullptr;
  } catch (const algebra::TooLarge&) {
    return nullptr;
  }
  if (recursiveCallsMet() != met) return nullptr;
  record.resistsSummary = false;
  summary.weight = record.weight;

  return &site.summaries.emplace_back(std::move(summary));
}

void Calls::whileOpen(OpenRecursion& recursion, const std::function<void()>& run) {
  recursions_.push_back(&recursion);
  const OnExit leave([&, floor = std::exchange(floor_, running_.size())] {
    recursions_.pop_back();
    floor_ = floor;
  });
  run();
}

std::optional<Outcome> Calls::followLevels(const Site& site) {
  refuseControls(site);
  LevelledRecursion recursion(domain_, site.input, site.term);
  const std::size_t met = recursiveCallsMet();
  std::optional<Outcome> outcome;
  whileOpen(recursion, [&] { outcome = recursion.run(); });
  if (recursiveCallsMet() != met)
    throw Stuck({site.term.span, "depths are not followed through recursions that call each other"});
  // One that has no wires, such as one that builds a circuit, is better served by its summary.
  const bool hasWires =
      outcome && (!wiresOf(site.input, path_.facts()).isZero() ||
                  !wiresOf(*outcome->value, path_.facts()).isZero() || !outcome->effect.deepest.isZero());
  return hasWires ? outcome : std::nullopt;
}

/// The plainest template comes first, since its summary serves the most calls.
Summary Calls::bestSummaryOf(const Site& site) {
  using Kind = Template::Structure::Kind;
  // Which wires two calls share may turn on more than any cost does.
  const bool keepsAll = domain_.tracer() != nullptr;
  std::vector<Kind> others;
  const auto keeping = [&](Kind kept) {
    RecursiveFunction recursion(domain_, RecursionId{recursionCount_++}, site.input, site.term, recursions_,
                                kept);
    std::optional<Summary> summary;
    whileOpen(recursion, [&] { summary = recursion.summarise(); });
    if (kept == Kind::None && (summary->gaps.any() || keepsAll)) others = recursion.structuresOfInput();
    return summary;
  };
  Summary best = *keeping(Kind::None);
  for (const Kind kept : others) {
    try {
      std::optional<Summary> other = attempt(kWorkForAnotherSummary, [&] { return keeping(kept); });
      if (other && other->outcome.value &&
          (keepsAll ? !best.gaps.areFewerThan(other->gaps) : other->gaps.areFewerThan(best.gaps)))
        best = std::move(*other);
    } catch (const Stuck&) {
      continue;
    }
  }
  return best;
}

Summary Calls::shapesOf(const Value& input, const core::Term& term) {
  Record& record = records_[&calleeOf(input)];
  const Site site{calleeOf(input), record, record.summaries[static_cast<std::size_t>(domain_.setting())],
                  input, term};
  const Summary* known = knownSummary(site);
  return known != nullptr && known->isRecursive ? *known : bestSummaryOf(site);
}

Value Calls::recurse(const Site& site) {
  if (const std::optional<Outcome> outcome = domain_.isTiming() ? followLevels(site) : std::nullopt)
    return path_.continueWith(*outcome);

  const std::size_t met = recursiveCallsMet();
  std::optional<Summary> summary;
  try {
    summary = bestSummaryOf(site);
  } catch (const Stuck&) {
    if (const std::optional<Outcome> unrolled = tryUnrolling(site)) return path_.continueWith(*unrolled);
    throw;
  }
  const bool dependsOnOuterRecursion = recursiveCallsMet() != met;
  const bool willRunAgain =
      std::any_of(recursions_.begin(), recursions_.end(), std::mem_fn(&OpenRecursion::isCuttingPathsShort));
  if (!summary->outcome.value && !(dependsOnOuterRecursion && willRunAgain)) {
    throw Stuck({site.term.span, core::isLoop(site.function) ? "this loop never ends"
                                                             : "no path through this recursion returns"});
  }
  const bool isComplete = !summary->outcome.approximate && summary->innerObligations.empty();
  if (dependsOnOuterRecursion || !isComplete || site.summaries.size() == kMostSummaries)
    return use(*summary, site);
  return use(site.summaries.emplace_back(std::move(*summary)), site);
}

Value Calls::use(const Summary& summary, const Site& site) {
  if (!summary.isRecursive && summary.outcome.approximate && summary.weight <= kHeaviestFollowedAgain &&
      site.record.running == 0) {
    return follow(site, false);
  }
  domain_.addWeight(summary.weight);
  const Outcome outcome = summary.at(site.input, path_);
  const bool mightDoBetter =
      summary.isRecursive && outcome.approximate && summary.hasConstantMeasure(site.input, path_.facts());
  return path_.continueWith((mightDoBetter ? tryUnrolling(site) : std::nullopt).value_or(outcome));
}

/// Follows a recursion call by call, which ends if its arguments are small constants.
std::optional<Outcome> Calls::tryUnrolling(const Site& site) {
  if (!recursions_.empty()) return std::nullopt;
  unrolling_ = path_.nesting();
  const OnExit leave([&] { unrolling_.reset(); });

  try {
    return attempt(domain_.options().unrollsFar && path_.scope().empty() ? kWorkForUnrollingCallsFar
                                                                         : kWorkForUnrollingCalls,
                   [&] { return std::optional(path_.explore([&] { return follow(site, false); })); });
  } catch (const Stuck&) {
    return std::nullopt;
  }
}

}  // namespace pqm::symbolic
