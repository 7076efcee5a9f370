#include "tests/generated/batch.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "tests/generated/printer.hpp"
#include "tests/generated/shrinker.hpp"

namespace pqm::generated {
namespace {

constexpr std::size_t kSlowestShown = 8;

std::string percent(std::size_t part, std::size_t whole) {
  return fmt::format(
      "{:5.1f}%", 100.0 * static_cast<double>(part) / static_cast<double>(std::max<std::size_t>(whole, 1)));
}

template <typename Kind>
std::string shares(std::string_view subject, const Counts<Kind>& counts) {
  std::string line = fmt::format("{:<24}", subject);
  for (const Kind kind : {Kind{0}, Kind{1}, Kind{2}})
    line += fmt::format(" {} {:<8}", percent(counts[kind], counts.total()), nameOf(kind));
  return line + fmt::format(" of {}\n", counts.total());
}

void record(const Node& program, const Judgement& judgement, Summary& summary) {
  ++summary.programs;
  if (judgement.failure == Failure::TooSlow) {
    ++summary.tooSlow;
  } else if (judgement.failure != Failure::None) {
    ++summary.failures;
  }
  summary.tally += judgement.tally;
  const Constructs constructs = constructsOf(program);
  for (std::size_t construct = 0; construct < kConstructs; ++construct) {
    if (!constructs[construct]) continue;
    ++summary.coverage[construct].programs;
    summary.coverage[construct].exact +=
        judgement.tally.bounds[static_cast<std::size_t>(Metric::Gates)][Bound::Kind::Exact];
  }
}

std::string timesOf(std::vector<Summary::Timing> timings) {
  if (timings.empty()) return {};
  std::sort(timings.begin(), timings.end(),
            [](const auto& a, const auto& b) { return a.seconds > b.seconds; });
  double total = 0;
  for (const Summary::Timing& timing : timings) total += timing.seconds;
  std::string text =
      fmt::format("{:.0f} s of processor time, and {:.0f} ms for the median program. The slowest:\n", total,
                  1000 * timings[timings.size() / 2].seconds);
  timings.resize(std::min(timings.size(), kSlowestShown));
  for (const Summary::Timing& timing : timings)
    text += fmt::format("  seed {:<10} {:.2f} s\n", static_cast<std::uint64_t>(timing.seed), timing.seconds);
  return text;
}

}  // namespace

Node shrinkFailure(const Node& program, const Trial& trial, const Judgement& judgement) {
  // These kinds have many causes, which their messages tell apart.
  const bool needsSameDetail = judgement.failure <= Failure::Exception;
  return shrink(program, [&](const Node& smaller) {
    const Judgement again = judge(print(smaller), trial);
    return again.failure == judgement.failure && (!needsSameDetail || again.detail == judgement.detail);
  });
}

Summary run(const Batch& batch, std::ostream& log) {
  Summary summary;
  for (std::size_t offset = 0; offset < batch.count; ++offset) {
    const std::uint64_t number = static_cast<std::uint64_t>(batch.first) + offset;
    const Seed seed{number};
    const Trial trial{seed, batch.patience};
    const Node program = Generator(seed, batch.size).program();
    Judgement judgement = judge(print(program), trial);
    summary.timings.push_back({seed, judgement.seconds});
    record(program, judgement, summary);
    if (judgement.failure == Failure::None) continue;
    std::string shrunk;
    if (judgement.failure == Failure::TooSlow ? batch.count == 1 && batch.mostShrunk > 0
                                              : summary.failures <= batch.mostShrunk) {
      shrunk = print(shrinkFailure(program, trial, judgement));
      judgement = judge(shrunk, trial);
    }
    log << fmt::format("seed {}: {}: {}\n{}\n", number, nameOf(judgement.failure), judgement.detail, shrunk)
        << std::flush;
  }
  return summary;
}

std::ostream& operator<<(std::ostream& out, const Summary& summary) {
  const Tally& tally = summary.tally;
  out << fmt::format("{:<24} {:>8} {:>12}\n", "construct", "programs", "gates exact");
  for (std::size_t construct = 0; construct < kConstructs; ++construct) {
    const Summary::Coverage& coverage = summary.coverage[construct];
    out << fmt::format("{:<24} {:>8} {:>12}\n", nameOf(static_cast<Construct>(construct)), coverage.programs,
                       percent(coverage.exact, coverage.programs));
  }
  out << "\n";
  for (const Metric metric : kStandardMetrics)
    out << shares(nameOf(metric), tally.bounds[static_cast<std::size_t>(metric)]);
  out << "certified, of the bounds that are not none:";
  for (const Metric metric : kStandardMetrics) {
    const auto at = static_cast<std::size_t>(metric);
    const std::size_t found = tally.bounds[at].total() - tally.bounds[at][Bound::Kind::None];
    out << fmt::format("\n{:<24} {}", nameOf(metric), percent(tally.certified[at], found));
  }
  out << "\n"
      << shares("safety", tally.safety) << shares("budgets", tally.budgets) << "\n"
      << timesOf(summary.timings);
  return out << fmt::format(
             "\n{} runs finished and {} faulted; {} costs were compared with a formula.\n"
             "The number of gates differs between runs in {} of the programs.\n{} programs, {} failures, {} "
             "too slow to judge\n",
             tally.finishedRuns, tally.faultedRuns, tally.comparisons,
             percent(tally.varyingPrograms, summary.programs), summary.programs, summary.failures,
             summary.tooSlow);
}

}  // namespace pqm::generated
