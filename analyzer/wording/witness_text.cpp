#include "analyzer/wording/witness_text.hpp"

#include <algorithm>
#include <cctype>
#include <string_view>

namespace pqm {
namespace {

void appendItem(std::string& list, std::string_view separator, const std::string& item) {
  if (!list.empty()) list += separator;
  list += item;
}

std::string spellingOf(const std::vector<mpz_class>& data) {
  std::string list;
  for (const mpz_class& datum : data) appendItem(list, ",", datum.get_str());
  return list;
}

std::string shortened(const std::string& text) {
  constexpr std::size_t kLongest = 64;
  return text.size() <= kLongest ? text : text.substr(0, kLongest) + "...";
}

std::string shellWord(const std::string& word) {
  const auto isPlain = [](unsigned char byte) {
    return std::isalnum(byte) != 0 || byte >= 0x80U ||
           std::string_view("+,-./:=@_").find(static_cast<char>(byte)) != std::string_view::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), isPlain)) return word;
  std::string quoted = "'";
  for (const char byte : word) quoted += byte == '\'' ? std::string("'\\''") : std::string(1, byte);
  return quoted + "'";
}

}  // namespace

std::string describeParameters(const std::vector<ParameterValue>& parameters) {
  std::string text;
  for (const ParameterValue& parameter : parameters) {
    appendItem(text, ", ", parameter.name + " = " + spellingOf(parameter));
  }
  return text;
}

std::string describeInputs(const Witness& witness) {
  std::string text = describeParameters(witness.parameters);
  if (!witness.outcomes.empty())
    appendItem(text, ", ", "outcomes " + shortened(spellingOf(witness.outcomes)));
  if (!witness.data.empty()) appendItem(text, ", ", "data " + shortened(spellingOf(witness.data)));
  return text;
}

std::string describeInputsOf(const EntryReport& entry) {
  return entry.run ? describeInputs(*entry.run) : describeParameters(entry.fixed);
}

std::string replayCommand(const EntryReport& entry, const Witness& witness) {
  std::string command = std::string(kToolName) + " run";
  const auto& [path, language] = entry.origin;
  // A path must not read as a flag.
  command += " " + shellWord(!path ? "-" : path->starts_with('-') ? "./" + *path : *path);
  if (language) command += " --from " + std::string(spellingOf(*language));
  command += " --entry " + shellWord(entry.definition->name);
  for (const ParameterValue& parameter : witness.parameters) {
    command += " --param " + shellWord(parameter.name + "=" + spellingOf(parameter));
  }
  // A run takes 0 once a list runs out, so zeros at the end go without saying.
  std::vector<bool> outcomes = witness.outcomes;
  while (!outcomes.empty() && !outcomes.back()) outcomes.pop_back();
  if (!outcomes.empty()) command += " --outcomes " + spellingOf(outcomes);
  std::vector<mpz_class> data = witness.data;
  while (!data.empty() && data.back() == 0) data.pop_back();
  if (!data.empty()) command += " --data " + spellingOf(data);
  return command;
}

std::string replayCommand(const Report& report, const Finding& finding) {
  if (!finding.witness || !finding.witness->replayed || !finding.entry) return {};
  return replayCommand(report.entries[*finding.entry], *finding.witness);
}

}  // namespace pqm
