#include "analyzer/driver/baseline_gate.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "analyzer/driver/attempt.hpp"
#include "analyzer/report/comparison.hpp"
#include "semantics/source/decode.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

std::vector<std::string> namesOf(const std::vector<Source>& sources) {
  std::vector<std::string> names;
  names.reserve(sources.size());
  for (const Source& source : sources) names.push_back(source.name());
  return names;
}

bool isCompared(const EntryReport& entry) {
  if (!entry.comparison) return false;
  const std::vector<baseline::CostChange>& costs = entry.comparison->costs;
  return entry.comparison->change == baseline::Change::Ambiguous ||
         std::any_of(costs.begin(), costs.end(), [](const baseline::CostChange& cost) {
           return cost.trend != baseline::Trend::NoBaseline;
         });
}

}  // namespace

BaselineGate::BaselineGate(std::string path, const std::vector<Source>& sources)
    : path_(std::move(path)),
      stored_(baseline::parseReport(path_, readBytes(path_))),
      pairing_(stored_, namesOf(sources)) {}

std::vector<std::string> BaselineGate::namesStoredFor(const Input& input) const {
  return pairing_.namesStoredFor(input.program.name());
}

baseline::Pairs BaselineGate::pair(std::span<const ChosenEntry> entries) const {
  std::vector<baseline::EntryName> names;
  for (const ChosenEntry& entry : entries) {
    const Program& program = entry.input->program;
    names.push_back({program.name(), entry.definition->name, entry.definition->type,
                     [&program](const std::string& name) { return program.find(name) != nullptr; }});
  }
  return pairing_.pair(names);
}

void BaselineGate::conclude(const baseline::Pairs& pairs, Report& report) const {
  report.baseline = {.file = path_};
  // What is missing may be in a file that could not be analysed.
  if (report.status == Status::Error) return;
  std::map<std::string, std::vector<std::string>> removedByFile;
  for (const baseline::StoredEntry* entry : pairs.removed) {
    report.baseline->removed.push_back({entry->file, entry->name});
    removedByFile[entry->file].push_back(entry->name);
  }
  for (const auto& [file, names] : removedByFile) {
    addProblem(report, {.code = Code::Budget,
                        .message = "removed since the baseline, or not analysed: " + listNames(names) +
                                   " of " + ticked(file),
                        .severity = Severity::Warning});
  }
  if (std::any_of(report.entries.begin(), report.entries.end(), isCompared)) return;
  addProblem(report, {.code = Code::Usage,
                      .message = "nothing was compared: the baseline " + ticked(path_) +
                                 " has none of the costs of the entries analysed",
                      .help = "store it again, from these files and with these flags"});
}

}  // namespace pqm
