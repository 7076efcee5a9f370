#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>
#include <map>

#include <fmt/format.h>

#include "analyzer/formats/formats.hpp"
#include "analyzer/formats/json_text.hpp"
#include "analyzer/formats/rulings.hpp"
#include "analyzer/wording/witness_text.hpp"

namespace pqm {
namespace {

namespace fs = std::filesystem;
using Json = OrderedJson;

constexpr const char* kSarifSchema =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

struct Rule {
  Code code;
  std::string_view title;
  std::string_view description;
  std::string_view help;
};

constexpr std::string_view kHelpOnAFault =
    "An error comes with a `pqm-analyze run` command that shows the fault; a warning means that it was "
    "neither found nor ruled out. Mend the code, or exclude those sizes with `requires`.";

// clang-format off
constexpr std::array<Rule, 16> kRules{{
    {Code::Syntax, "Syntax error", "The text cannot be parsed.",
     "The message says what was expected at this place."},
    {Code::Name, "Unknown or clashing name", "A name means nothing here, or more than one thing.",
     "Check its spelling, and the file's imports."},
    {Code::Type, "Type error", "An expression does not have the type that its place needs.",
     "The message gives both types."},
    {Code::Linearity, "Wire used twice or never", "Each qubit and bit must be used exactly once.",
     "Use what a gate returns in place of what it took, and end each wire that is not returned."},
    {Code::Budget, "Cost over its budget or baseline",
     "A cost breaks a budget or rose against the baseline, or it could not be proved that it does not.",
     "An error names a size that shows it. Lower the cost, or else raise the budget or store a new baseline. "
     "`--explain` breaks the cost down by definition and loop."},
    {Code::Io, "File cannot be read or written", "A file is missing, unreadable, or not text.",
     "An import is relative to the file that has it."},
    {Code::Usage, "Bad usage", "The command line is wrong, or there is nothing to analyse.",
     "`pqm-analyze --help` lists the commands and flags."},
    {Code::Limit, "Limit reached", "An input, a run or a proof is beyond one of the tool's limits.",
     "The message names the limit. Analyse a smaller part with `--entry`."},
    {Code::Unsupported, "Not supported", "The input asks for what the tool does not do.",
     "The message names the construct."},
    {Code::Internal, "Bug in pqm-analyze", "The tool caught a mistake of its own.",
     "Do not rely on this report. Please report the bug, with the input."},
    {Code::Index, "Index out of range", "An index or a slice is outside its list.", kHelpOnAFault},
    {Code::Clone, "Wire taken twice", "One statement takes the same element of a list twice.", kHelpOnAFault},
    {Code::Size, "Wrong length", "A length differs from the one stated or needed, or a pattern does not match.",
     kHelpOnAFault},
    {Code::Requires, "Requirement broken", "A call breaks the `requires` of what it calls.", kHelpOnAFault},
    {Code::Arithmetic, "Undefined arithmetic", "A natural is divided by 0, or the logarithm of 0 is taken.",
     kHelpOnAFault},
    {Code::Circuit, "Impossible circuit",
     "A circuit that has no inverse is inverted or controlled, or `dynlift` is used inside `box`.", kHelpOnAFault},
}};
// clang-format on

/// SARIF reads braces as placeholders, and `[text](target)` as a link.
Json sarifMessage(std::string_view text) {
  std::string escaped;
  for (const char byte : text) {
    if (byte == '(' && escaped.ends_with(']')) escaped += ' ';
    escaped.append(byte == '{' || byte == '}' ? 2 : 1, byte);
  }
  return {{"text", escaped}};
}

Json descriptorOf(const Rule& rule) {
  Json json;
  json["id"] = nameOf(rule.code);
  json["shortDescription"]["text"] = rule.title;
  json["fullDescription"]["text"] = rule.description;
  json["help"] = {{"text", rule.help}, {"markdown", rule.help}};
  json["defaultConfiguration"]["level"] = "error";
  json["properties"] = {{"tags", Json::array({rule.code == Code::Budget ? "resources" : "correctness"})},
                        {"precision", "very-high"},
                        {"problem.severity", "error"}};
  return json;
}

std::string percentEncoded(std::string_view path) {
  std::string uri;
  for (const char byte : path) {
    const auto code = static_cast<unsigned char>(byte);
    const bool isPlain =
        std::isalnum(code) != 0 || std::string_view("/-._~").find(byte) != std::string_view::npos;
    uri += isPlain ? std::string(1, byte) : fmt::format("%{:02X}", code);
  }
  return uri;
}

/// Code scanning finds a file by its path from the root of the repository.
Json artifactAt(const std::string& file) {
  std::error_code ignored;
  const fs::path root = fs::current_path(ignored);
  const fs::path absolute = (root / file).lexically_normal();
  for (const fs::path& spelling : {absolute, fs::weakly_canonical(absolute, ignored)}) {
    const fs::path relative = spelling.lexically_relative(root);
    if (!relative.empty() && *relative.begin() != "..")
      return {{"uri", percentEncoded(relative.string())}, {"uriBaseId", "%SRCROOT%"}};
  }
  return {{"uri", "file://" + percentEncoded(absolute.string())}};
}

Json locationAt(const std::string& file, Position start, Position end) {
  Json json;
  json["physicalLocation"]["artifactLocation"] = artifactAt(file);
  json["physicalLocation"]["region"] = {{"startLine", start.line},
                                        {"startColumn", start.column},
                                        {"endLine", end.line},
                                        {"endColumn", end.column}};
  return json;
}

Json locationOf(const Span& span) {
  return locationAt(span.file->name(), span.start(), span.file->positionOf(std::max(span.begin, span.end)));
}

/// Not a flag, nor the standard library.
bool isInUsersFile(const Span& span, const Finding& finding) {
  std::error_code ignored;
  return span.file != nullptr &&
         (span.file->name() == finding.file || fs::is_regular_file(span.file->name(), ignored));
}

/// Its own place if a user can open that; else the nearest call that led there, or else its entry.
Span anchorOf(const Finding& finding, const Report& report) {
  std::vector<Span> places{finding.diagnostic.span};
  const Span entry = finding.entry ? report.entries[*finding.entry].definition->span : Span();
  if (finding.diagnostic.code == Code::Budget) places.push_back(entry);
  for (const Note& note : finding.diagnostic.notes) places.push_back(note.span);
  places.push_back(entry);
  const auto found = std::find_if(places.begin(), places.end(),
                                  [&](const Span& span) { return isInUsersFile(span, finding); });
  return found != places.end() ? *found : Span();
}

std::string fullText(const Finding& finding, const Report& report) {
  std::string text = finding.diagnostic.message;
  if (finding.witness && finding.diagnostic.code != Code::Budget) {
    if (const std::string inputs = describeInputs(*finding.witness); !inputs.empty())
      text += ", at " + inputs;
  }
  if (const std::string command = replayCommand(report, finding); !command.empty())
    text += "\nreplay: " + command;
  return finding.diagnostic.help.empty() ? text : text + "\nhelp: " + finding.diagnostic.help;
}

/// FNV-1a, which unlike `std::hash` is the same in every build.
std::uint64_t stableHash(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return hash;
}

class SarifRun {
 public:
  explicit SarifRun(const Report& report) : report_(report) {
    for (const Finding& finding : report.findings) add(finding);
    for (const EntryReport& entry : report.entries) addNotesOf(entry);
  }

  Json json() const {
    Json run;
    Json& driver = run["tool"]["driver"];
    driver = {{"name", kToolName}, {"version", toolVersion()}, {"semanticVersion", toolVersion()}};
    for (const Rule& rule : kRules) driver["rules"].push_back(descriptorOf(rule));
    run["invocations"][0] = {{"executionSuccessful", isSuccessful()},
                             {"exitCode", static_cast<int>(report_.status)},
                             {"exitCodeDescription", nameOf(report_.status)},
                             {"toolExecutionNotifications", notifications_}};
    run["columnKind"] = "unicodeCodePoints";
    run["results"] = results_;
    return run;
  }

 private:
  /// Code scanning rejects the whole of an unsuccessful run. An error in a program is a result like any
  /// other.
  bool isSuccessful() const {
    return report_.status != Status::Internal && (report_.status != Status::Error || !hasErrorOutsideFiles_);
  }

  /// Not as results, each of which code scanning would make an alert.
  void addNotesOf(const EntryReport& entry) {
    for (const std::string& note : caveatsOf(entry)) {
      const std::string text = entry.file + ": " + entry.definition->name + ": " + note;
      notifications_.push_back({{"level", "note"}, {"message", sarifMessage(text)}});
    }
  }

  void add(const Finding& finding) {
    const Diagnostic& diagnostic = finding.diagnostic;
    const Span anchor = anchorOf(finding, report_);
    std::error_code ignored;
    // A result must have a place in a file.
    if (anchor.file == nullptr && !fs::is_regular_file(finding.file, ignored)) {
      const std::string file = finding.file.empty() ? "" : finding.file + ": ";
      if (diagnostic.severity == Severity::Error) hasErrorOutsideFiles_ = true;
      notifications_.push_back({{"level", nameOf(diagnostic.severity)},
                                {"message", sarifMessage(file + fullText(finding, report_))}});
      return;
    }
    const auto isItsRule = [&](const Rule& rule) { return rule.code == diagnostic.code; };
    Json& result = results_.emplace_back();
    result["ruleId"] = nameOf(diagnostic.code);
    result["ruleIndex"] = std::find_if(kRules.begin(), kRules.end(), isItsRule) - kRules.begin();
    result["level"] = nameOf(diagnostic.severity);
    result["message"] = sarifMessage(fullText(finding, report_));
    Json& location = result["locations"][0];
    location = anchor.file != nullptr ? locationOf(anchor) : locationAt(finding.file, {1, 1}, {1, 1});
    if (finding.entry) {
      location["logicalLocations"][0] = {{"name", report_.entries[*finding.entry].definition->name},
                                         {"kind", "function"}};
    }
    // GitHub's upload adds `primaryLocationLineHash`, and warns of any value there but its own.
    result["partialFingerprints"]["pqmFinding/v1"] = fingerprintOf(finding, anchor);
    for (const Note& note : diagnostic.notes) {
      if (!isInUsersFile(note.span, finding)) continue;
      Json& related = result["relatedLocations"].emplace_back(locationOf(note.span));
      related["id"] = result["relatedLocations"].size();
      related["message"] = sarifMessage(note.message);
    }
  }

  /// It outlasts lines that move and witnesses that change, and tells apart the budgets of one line.
  std::string fingerprintOf(const Finding& finding, const Span& anchor) {
    const std::uint64_t hash =
        stableHash(fmt::format("{}\n{}\n{}", nameOf(finding.diagnostic.code),
                               finding.entry ? report_.entries[*finding.entry].definition->name : "",
                               finding.diagnostic.span.text()));
    const std::string& file = anchor.file != nullptr ? anchor.file->name() : finding.file;
    return fmt::format("{:x}:{}", hash, ++occurrences_[{file, hash}]);
  }

  const Report& report_;
  Json results_ = Json::array();
  Json notifications_ = Json::array();
  bool hasErrorOutsideFiles_ = false;
  std::map<std::pair<std::string, std::uint64_t>, std::size_t> occurrences_;
};

}  // namespace

std::string renderSarif(const Report& report) {
  return jsonText(
      {{"$schema", kSarifSchema}, {"version", "2.1.0"}, {"runs", Json::array({SarifRun(report).json()})}});
}

}  // namespace pqm
