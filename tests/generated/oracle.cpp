#include "tests/generated/oracle.hpp"

#include <algorithm>
#include <cstring>
#include <iterator>
#include <set>

#include "analyzer/driver/large_stack.hpp"
#include "tests/generated/samples.hpp"

namespace pqm::generated {
namespace {

using testing::Random;

constexpr int kPercentWithBudgets = 25;
constexpr int kBudgets = 2;
constexpr std::uint64_t kOneInSoManyHasAllMetrics = 5;
constexpr std::uint64_t kFuelForAFormula = 2'000'000;

/// Ends a judgement.
struct Contradiction {
  Failure failure;
  std::string detail;
};

/// The program's own metrics and the standard ones; for a share of the seeds, those on request too.
std::vector<core::Quantity> metricsFor(const Program& program, testing::Seed seed) {
  const bool hasAll = static_cast<std::uint64_t>(seed) % kOneInSoManyHasAllMetrics == 0;
  std::vector<core::Quantity> metrics(
      kAllMetrics.begin(), kAllMetrics.begin() + (hasAll ? kAllMetrics.size() : kStandardMetrics.size()));
  metrics.insert(metrics.end(), program.metrics().begin(), program.metrics().end());
  return metrics;
}

class Oracle {
 public:
  Oracle(Program& program, const Trial& trial, Tally& tally)
      : program_(program),
        entry_(*program.find("main")),
        plan_(entry_.entry.value()),
        analyzer_(trial.analyzer),
        random_(trial.seed),
        metrics_(metricsFor(program, trial.seed)),
        samples_(samplesOf(plan_, trial.seed, extraDepthsAmong(metrics_))),
        tally_(tally) {}

  void judge() {
    const Report report = analyze({.entry = &entry_});
    const EntryReport& entry = report.entries.at(0);
    for (const std::string& requirement : entry.impliedRequirements)
      keepWhere(program_.compileAssumption(entry_, requirement));
    count(entry);
    checkCosts(entry);
    checkGatesAreListed(entry);
    checkSafety(report);
    std::erase_if(samples_, [](const Sample& sample) { return !sample.finished() && !sample.faulted(); });
    EntryReport all = entry;
    for (const Cost& cost : checkedCostsOnRequest()) all.metrics.push_back(cost);
    if (random_.percent(kPercentWithBudgets)) judgeBudgets(all);
  }

 private:
  [[noreturn]] void contradict(Failure failure, const std::string& what, const Sample& sample) const {
    throw Contradiction{failure, what + flags_ + "\nin the run" + describe(plan_, sample)};
  }

  Report analyze(const AnalysisRequest& request) const {
    Report report = analyzer_(program_, request);
    for (const Finding& finding : report.findings) {
      if (finding.diagnostic.code != Code::Internal) continue;
      if (!finding.witness)
        throw Contradiction{Failure::DisprovedAnswer, finding.diagnostic.message + flags_};
      contradict(Failure::InternalStatus, finding.diagnostic.message, replay(plan_, *finding.witness));
    }
    if (report.status == Status::Internal) throw Contradiction{Failure::InternalStatus, "no run shows why"};
    return report;
  }

  void count(const EntryReport& entry) {
    for (std::size_t metric = 0; metric < kStandardMetrics.size(); ++metric) {
      const Bound& bound = *entry.metrics.at(metric).bound;
      ++tally_.bounds[metric][bound.kind];
      tally_.certified[metric] += bound.isCertified ? 1 : 0;
    }
    ++tally_.safety[*entry.safety];
    std::set<mpz_class> gateCounts;
    for (const Sample& sample : samples_) {
      tally_.finishedRuns += sample.finished() ? 1 : 0;
      tally_.faultedRuns += sample.faulted() ? 1 : 0;
      if (sample.finished()) gateCounts.insert(sample.run.costs.of(Metric::Gates));
    }
    tally_.varyingPrograms += gateCounts.size() > 1 ? 1 : 0;
  }

  /// Nothing if it is too large to work out.
  std::optional<mpz_class> valueOf(const core::Query& query, const Sample& sample) const {
    const RunInputs inputs{.parameters = sample.inputs.parameters, .fuel = kFuelForAFormula};
    if (std::optional<mpz_class> value = evaluateQuery(query, inputs)) return value;
    // As an entry, it says why it has no value.
    const RunResult run = runEntry({plan_.parameters, query.slotCount, query.term, {}, query.term}, inputs);
    if (!run.problem || run.ending == RunResult::Ending::Stopped) return std::nullopt;
    contradict(Failure::UnreadableFormula, "`" + query.text + "` faults: " + run.problem->message, sample);
  }

  void keepWhere(const core::Query& condition) {
    std::erase_if(samples_, [&](const Sample& sample) { return valueOf(condition, sample) != 1; });
  }

  core::Budget read(const std::string& budget) {
    try {
      return program_.compileBudget(entry_, budget);
    } catch (const DiagnosticError& error) {
      throw Contradiction{Failure::UnreadableFormula, "`" + budget + "`: " + error.what()};
    }
  }

  void checkCost(const Cost& cost) {
    if (cost.bound->kind == Bound::Kind::None) return;
    const std::string name = core::nameOf(cost.quantity);
    const core::Query formula = read(name + " <= " + cost.bound->formula).limit;
    for (const Sample& sample : samples_) {
      const std::optional<mpz_class> claimed = sample.finished() ? valueOf(formula, sample) : std::nullopt;
      if (!claimed) continue;
      ++tally_.comparisons;
      const mpz_class measured = sample.run.costs.of(cost.quantity);
      const auto fail = [&](Failure failure) {
        contradict(failure,
                   name + " is " + measured.get_str() + ", against the " +
                       std::string(nameOf(cost.bound->kind)) + " bound " + formula.text + " = " +
                       claimed->get_str(),
                   sample);
      };
      if (*claimed < measured) fail(Failure::BoundTooLow);
      if (*claimed > measured && cost.bound->kind == Bound::Kind::Exact) fail(Failure::NotExact);
      if (cost.value && cost.value != claimed) fail(Failure::WrongValue);
    }
  }

  void checkCosts(const EntryReport& entry) {
    for (const Cost& cost : entry.metrics) checkCost(cost);
    for (const Cost& cost : entry.gateCounts) checkCost(cost);
  }

  std::vector<Cost> checkedCostsOnRequest() {
    AnalysisRequest request{.entry = &entry_};
    std::copy_if(metrics_.begin(), metrics_.end(), std::back_inserter(request.quantities),
                 [](const core::Quantity& quantity) {
                   return std::holds_alternative<Metric>(quantity) && isOnRequest(std::get<Metric>(quantity));
                 });
    if (request.quantities.empty()) return {};
    flags_ = "\nwith --metrics ";
    for (const core::Quantity& quantity : request.quantities) flags_ += core::nameOf(quantity) + ",";
    flags_.pop_back();
    const Report report = analyze(request);
    checkCosts(report.entries.at(0));
    return report.entries.at(0).metrics;
  }

  void checkGatesAreListed(const EntryReport& entry) const {
    if (entry.mayHaveOtherGates) return;
    for (const Sample& sample : samples_) {
      for (const auto& counted : sample.run.costs.gates) {
        const auto isThis = [&](const Cost& cost) { return cost.quantity == core::Quantity(counted.first); };
        if (sample.finished() && std::none_of(entry.gateCounts.begin(), entry.gateCounts.end(), isThis))
          contradict(Failure::UnlistedGate, counted.first.spelling() + " occurs, and is not listed", sample);
      }
    }
  }

  void checkSafety(const Report& report) const {
    const Verdict safety = *report.entries.at(0).safety;
    for (const Sample& sample : samples_) {
      if (safety == Verdict::Proved && sample.faulted())
        contradict(Failure::FalseSafety, "safety is proved, but " + sample.run.problem->message, sample);
    }
    bool hasWitness = false;
    for (const Finding& finding : report.findings) {
      if (!finding.witness || finding.diagnostic.code < Code::Index) continue;
      hasWitness = true;
      const Sample sample = replay(plan_, *finding.witness);
      if (!sample.faulted() || sample.run.problem->code != finding.diagnostic.code)
        contradict(Failure::FalseFaultWitness, "this does not happen: " + finding.diagnostic.message, sample);
    }
    if (hasWitness != (safety == Verdict::Refuted))
      throw Contradiction{Failure::FalseFaultWitness,
                          "safety is " + std::string(nameOf(safety)) + ", and the findings disagree"};
  }

  /// On the bound, just off it, or at what one run cost.
  std::string budgetNear(const Cost& cost, const Sample& sample) {
    const std::string measured = sample.run.costs.of(cost.quantity).get_str();
    const std::string bound =
        cost.bound->kind == Bound::Kind::None ? measured : "(" + cost.bound->formula + ")";
    return core::nameOf(cost.quantity) +
           random_.among<std::string>({" <= " + bound, " == " + bound, " <= " + bound + " - 1",
                                       " <= " + bound + " + 1", " <= " + bound + "*3/4 + 2",
                                       " <= min(" + bound + ", " + measured + ")", " <= " + measured,
                                       " <= " + measured + " - 1", " == " + measured});
  }

  /// Fixes the parameters at a sample's, or assumes that none is larger, and forgets the samples left out.
  void narrow(AnalysisRequest& request, const Sample& sample, bool fixes) {
    for (const ParameterValue& parameter : parametersOf(plan_, sample)) {
      const bool isBool = std::holds_alternative<bool>(parameter.value);
      const std::string condition =
          parameter.name + (fixes || isBool ? " == " : " <= ") + spellingOf(parameter);
      const core::Query query = program_.compileAssumption(entry_, condition);
      keepWhere(query);
      if (fixes) request.fixed.push_back(parameter);
      if (!fixes) request.assumptions.push_back(query);
      flags_ += fixes ? " --param " + parameter.name + "=" + spellingOf(parameter)
                      : " --assume '" + condition + "'";
    }
  }

  void judgeBudgets(const EntryReport& general) {
    const Sample sample =
        samples_.empty() ? Sample{.run = {RunResult::Ending::Stopped}} : random_.among(samples_);
    if (!sample.finished()) return;
    AnalysisRequest request{.entry = &entry_};
    flags_ = "\nwith";
    bool isExact = true;
    for (int count = 0; count < kBudgets; ++count) {
      const Cost cost = random_.among(general.gateCounts.empty() || random_.percent(80) ? general.metrics
                                                                                        : general.gateCounts);
      request.budgets.push_back(read(budgetNear(cost, sample)));
      request.quantities.push_back(cost.quantity);
      flags_ += " --budget '" + request.budgets.back().text + "'";
      isExact = isExact && cost.bound->kind == Bound::Kind::Exact;
    }
    // Where no exact bound settles a budget, the search for a witness is long unless the sizes are limited.
    if (!isExact || random_.percent(30)) narrow(request, sample, random_.percent(40));
    const Report report = analyze(request);
    checkCosts(report.entries.at(0));
    checkSafety(report);
    for (std::size_t at = 0; at < request.budgets.size(); ++at)
      checkVerdict(request, request.budgets[at], report.entries.at(0).budgets.at(at));
  }

  bool breaks(const core::Budget& budget, const Sample& sample) const {
    const std::optional<mpz_class> limit = sample.finished() ? valueOf(budget.limit, sample) : std::nullopt;
    const mpz_class cost = sample.run.costs.of(budget.quantity);
    return limit && (budget.relation == core::Budget::Relation::AtMost ? cost > *limit : cost != *limit);
  }

  void checkVerdict(const AnalysisRequest& request, const core::Budget& budget, const BudgetResult& result) {
    ++tally_.budgets[result.verdict];
    for (const Sample& sample : samples_) {
      if (result.verdict == Verdict::Proved && breaks(budget, sample))
        contradict(Failure::FalseBudgetProof, "`" + budget.text + "` is proved, and broken", sample);
    }
    if (result.verdict != Verdict::Refuted) return;
    const Witness& witness = result.witness.value();
    const Sample sample = replay(plan_, witness, extraDepthsAmong(metrics_));
    if (!witness.replayed && sample.run.ending == RunResult::Ending::Stopped) return;
    const bool isAssumed =
        std::all_of(request.assumptions.begin(), request.assumptions.end(),
                    [&](const core::Query& assumption) { return valueOf(assumption, sample) == 1; });
    const bool isFixed =
        request.fixed.empty() || sample.inputs.parameters == samples_.at(0).inputs.parameters;
    if (!isAssumed || !isFixed || !breaks(budget, sample) ||
        witness.value != sample.run.costs.of(budget.quantity) ||
        witness.limit != valueOf(budget.limit, sample))
      contradict(Failure::FalseBudgetWitness, "the witness against `" + budget.text + "` does not replay",
                 sample);
  }

  Program& program_;
  const core::Definition& entry_;
  const core::EntryPlan& plan_;
  const Analyzer& analyzer_;
  Random random_;
  std::vector<core::Quantity> metrics_;
  std::vector<Sample> samples_;
  Tally& tally_;
  /// What the analysis under way was asked, as a command line would.
  std::string flags_;
};

Judgement judgeHere(const std::string& source, const Trial& trial) {
  Judgement judgement;
  try {
    Program program = Program::fromText("generated.pqm", source, Language::Pqm);
    if (program.hasErrors()) return {Failure::Rejected, program.diagnostics().front().message};
    if (program.find("main") == nullptr) return {Failure::Rejected, "there is no `main`"};
    Oracle(program, trial, judgement.tally).judge();
  } catch (const Contradiction& contradiction) {
    return {contradiction.failure, contradiction.detail, judgement.tally};
  } catch (const std::exception& error) {
    return {Failure::Exception, error.what(), judgement.tally};
  }
  return judgement;
}

}  // namespace

std::string_view nameOf(Failure failure) {
  constexpr std::array kNames{"none",
                              "rejected by the front end",
                              "crash",
                              "too slow",
                              "exception",
                              "internal status",
                              "disproved answer",
                              "unreadable formula",
                              "bound too low",
                              "not exact",
                              "unlisted gate",
                              "wrong value",
                              "false safety",
                              "false fault witness",
                              "false budget proof",
                              "false budget witness"};
  static_assert(kNames.size() == static_cast<std::size_t>(Failure::FalseBudgetWitness) + 1);
  return kNames[static_cast<std::size_t>(failure)];
}

void Tally::operator+=(const Tally& other) {
  for (std::size_t metric = 0; metric < bounds.size(); ++metric) {
    bounds[metric] += other.bounds[metric];
    certified[metric] += other.certified[metric];
  }
  safety += other.safety;
  budgets += other.budgets;
  finishedRuns += other.finishedRuns;
  faultedRuns += other.faultedRuns;
  comparisons += other.comparisons;
  varyingPrograms += other.varyingPrograms;
}

Judgement judge(const std::string& source, const Trial& trial) {
  struct Header {
    Failure failure;
    Tally tally;
  };
  const auto work = [&] {
    Judgement judgement;
    runOnLargeStack([&] { judgement = judgeHere(source, trial); });
    const Header header{judgement.failure, judgement.tally};
    return std::string(reinterpret_cast<const char*>(&header), sizeof header) + judgement.detail;
  };
  const testing::Isolated child = testing::isolated(work, trial.patience);
  if (child.crashed)
    return {child.timedOut ? Failure::TooSlow : Failure::Crash, child.text, {}, child.seconds};
  Header header{};
  std::memcpy(&header, child.text.data(), sizeof header);
  return {header.failure, child.text.substr(sizeof header), header.tally, child.seconds};
}

}  // namespace pqm::generated
