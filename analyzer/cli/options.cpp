#include "analyzer/cli/options.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <functional>
#include <string_view>
#include <utility>

#include <CLI/CLI.hpp>

#include "semantics/source/text.hpp"

namespace pqm {
namespace {

template <typename Meaning>
struct Choice {
  std::string_view word;
  Meaning meaning;
};

constexpr std::array<Choice<Format>, 7> kFormats{{{"text", Format::Text},
                                                  {"json", Format::Json},
                                                  {"sarif", Format::Sarif},
                                                  {"markdown", Format::Markdown},
                                                  {"html", Format::Html},
                                                  {"qref", Format::Qref},
                                                  {"latex", Format::Latex}}};
constexpr std::array<Choice<Format>, 4> kFormatsByExtension{
    {{".json", Format::Json}, {".sarif", Format::Sarif}, {".md", Format::Markdown}, {".html", Format::Html}}};
constexpr std::array<Choice<Language>, 3> kLanguages{
    {{"pqm", Language::Pqm}, {"pq", Language::Pq}, {"qasm", Language::Qasm}}};
/// Under the names that QuRA gives them.
constexpr std::array<Choice<Metric>, 5> kSignatureMetrics{{{"width", Metric::Width},
                                                           {"qubits", Metric::Qubits},
                                                           {"bits", Metric::Bits},
                                                           {"gatecount", Metric::Gates},
                                                           {"tcount", Metric::TCount}}};
constexpr std::array<Choice<reference::Semantics>, 4> kSemantics{
    {{"big-step", reference::Semantics::BigStep},
     {"small-step", reference::Semantics::SmallStep},
     {"stacked", reference::Semantics::Stacked},
     {"machine", reference::Semantics::Machine}}};
constexpr std::array<Choice<ExportFormat>, 4> kExportFormats{{{"qasm2", ExportFormat::Qasm2},
                                                              {"qasm3", ExportFormat::Qasm3},
                                                              {"text", ExportFormat::Text},
                                                              {"svg", ExportFormat::Svg}}};

constexpr const char* kAnalysisFlags = "Analysis";
constexpr const char* kSingleRunFlags = "Run and export";
constexpr const char* kRunFlags = "Run";
constexpr const char* kExportFlags = "Export";
constexpr const char* kSeeHelp = "`pqm-analyze --help` lists the commands and flags";

constexpr const char* kHelpHeader = R"(Infers what a Proto-Quipper-M program costs, at every size.

Usage:
  pqm-analyze FILE... [FLAGS]       infer bounds, prove that no run faults, decide budgets
  pqm-analyze run FILE [FLAGS]      make one concrete run, and measure its costs
  pqm-analyze export FILE [FLAGS]   write the circuit of one run, as OpenQASM or as a picture

A FILE is .pqm, .pq or .qasm; `-` is standard input.
)";
constexpr const char* kHelpFooter = R"(
Exit codes:
  0  ok         every budget is proved, and no fault was found
  1  failed     a budget is refuted, a bound rose, or some run faults
  2  error      bad usage, or a file that cannot be read, parsed or typed
  3  undecided  some budget or comparison is not proved, or the run was stopped
  4  internal   the tool caught a bug of its own
)";

template <typename Meaning, std::size_t Count>
Meaning choose(std::string_view flag, const std::string& word,
               const std::array<Choice<Meaning>, Count>& choices) {
  std::string known;
  for (const Choice<Meaning>& choice : choices) {
    if (choice.word == word) return choice.meaning;
    known += (known.empty() ? "" : ", ") + std::string(choice.word);
  }
  fail(Code::Usage, {}, ticked(flag) + " does not take " + ticked(word), "it takes one of " + known);
}

FurtherReport parseFurtherReport(const std::string& text) {
  const std::size_t sign = text.find('=');
  const std::string path = sign == std::string::npos ? "" : text.substr(sign + 1);
  if (path.empty() || path == kStandardStream) {
    fail(Code::Usage, {}, "`--also` needs a format and a file, and is given " + ticked(text),
         "write it as in `--also sarif=findings.sarif`; `--format` chooses what standard output gets");
  }
  return {choose("--also", text.substr(0, sign), kFormats), path};
}

class OptionParser {
 public:
  OptionParser() {
    app_.set_help_flag();
    app_.allow_extras();
    addCommonFlags();
    addAnalysisFlags();
    addRunFlags();
    addExportFlags();
  }

  Options parse(const std::vector<std::string>& arguments) && {
    try {
      app_.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
    } catch (const CLI::ArgumentMismatch&) {
      // Any word can be a value, so only the last flag can lack one.
      fail(Code::Usage, {}, ticked(arguments.back()) + " needs a value", kSeeHelp);
    } catch (const CLI::ParseError& error) {
      fail(Code::Usage, {}, error.what(), kSeeHelp);
    }
    refuseRepeatedFlags();
    readSwitches();
    if (isGiven("--help"))
      return {.command = Command::Help, .format = options_.format, .helpText = helpText()};
    if (isGiven("--version")) return {.command = Command::Version, .format = options_.format};
    readOperands();
    inferFormatFromOutput();
    refuseFlagsOfOtherCommands();
    if (options_.command == Command::Export) completeExport();
    return std::move(options_);
  }

 private:
  using Reader = std::function<void(const std::string&)>;

  CLI::Option* addRepeating(const char* names, const char* value, const char* description,
                            const Reader& read) {
    const auto readAll = [read](const CLI::results_t& words) {
      std::for_each(words.begin(), words.end(), read);
      return true;
    };
    return app_.add_option(names, readAll, description)->type_name(value)->take_all();
  }

  void add(const char* names, const char* value, const char* description, const Reader& read) {
    singleFlags_.push_back(addRepeating(names, value, description, read));
  }

  void addCommonFlags() {
    addRepeating("--entry", "NAME", "Work on this definition (repeats). Default: main, and any with a budget",
                 [this](const std::string& name) { options_.entries.push_back(name); });
    addRepeating("--param", "NAME=VALUE", "Fix a parameter, as in n=2048 or n=2^20 (repeats)",
                 [this](const std::string& text) { addParameter(options_.parameters, text); });
    addRepeating("--metrics", "NAME,...", "Report only these metrics and gates; `circuit` is all but steps",
                 [this](const std::string& text) { addMetrics(options_.metrics, text); });
    add("--from", "pqm|pq|qasm", "The language of the input, whatever its extension",
        [this](const std::string& word) { options_.from = choose("--from", word, kLanguages); });
    add("--format", "FORMAT", "Of the report: text (the default), json, sarif, markdown, html, qref or latex",
        [this](const std::string& word) { options_.format = choose("--format", word, kFormats); });
    app_.add_flag("--json")->description("Short for --format json");
    add("-o,--output", "FILE", "Write the report or the circuit to FILE, and the text report to the terminal",
        [this](const std::string& path) {
          if (path != kStandardStream) options_.outputFile = path;
        });
    addRepeating(
        "--also", "FORMAT=FILE", "Write the report to FILE as well, in that format (repeats)",
        [this](const std::string& text) { options_.furtherReports.push_back(parseFurtherReport(text)); });
    app_.add_flag("--version")->description("Show the version");
    app_.add_flag("-h,--help")->description("Show this help");
  }

  void addAnalysisFlags() {
    app_.option_defaults()->group(kAnalysisFlags);
    addRepeating("--budget", "LINE", "Decide a budget, as in 'qubits <= 2*n+3' (repeats)",
                 [this](const std::string& text) { options_.budgets.push_back(text); });
    addRepeating("--assume", "CONDITION", "Decide budgets and safety only where this holds (repeats)",
                 [this](const std::string& text) { options_.assumptions.push_back(text); });
    add("--baseline", "OLD.json", "Prove that no bound is above the one in that report, at any size",
        [this](const std::string& path) { options_.baselineFile = path; });
    app_.add_flag("--explain")
        ->description("Break each cost down by definition and loop, and locate each peak");
    add("-j,--jobs", "N", "Work on N files or entries at once. Default: one for each core",
        [this](const std::string& text) {
          options_.jobs = parseWord("--jobs", text);
          if (options_.jobs == 0U) fail(Code::Usage, {}, "`--jobs` must be 1 or more");
        });
    add("--emit-smt", "DIR", "Write every proof obligation there, as a stand-alone SMT-LIB file",
        [this](const std::string& folder) { options_.proofFolder = folder; });
    add("-g", "METRIC", "Make .pq signatures budgets for width, qubits, bits, gatecount or tcount",
        [this](const std::string& word) {
          options_.signatureMetric = choose("-g", word, kSignatureMetrics);
        });
  }

  void addRunFlags() {
    app_.option_defaults()->group(kSingleRunFlags);
    add("--outcomes", "0110", "The answers of dynlift, in order; then 0",
        [this](const std::string& text) { options_.run.outcomes = parseOutcomes(text); });
    add("--data", "1,0,3", "The numbers and Bools inside list arguments, in order; then 0",
        [this](const std::string& text) { options_.run.data = parseData(text); });
    add("--seed", "N", "Draw the remaining outcomes and data at random", [this](const std::string& text) {
      options_.run.seed = parseWord("--seed", text);
      options_.run.filler = RunInputs::Filler::Random;
    });
    add("--fuel", "N", "Stop after this many steps. Default: 4e8",
        [this](const std::string& text) { options_.run.fuel = parseWord("--fuel", text); });
    app_.option_defaults()->group(kRunFlags);
    add("--semantics", "NAME", "Run the core calculus by big-step, small-step, stacked or machine",
        [this](const std::string& word) { options_.semantics = choose("--semantics", word, kSemantics); });
    app_.add_flag("--trace")->description("Show each rule, with the term and the stack");
  }

  void addExportFlags() {
    app_.option_defaults()->group(kExportFlags);
    add("--to", "FORMAT", "qasm2, qasm3, text or svg",
        [this](const std::string& word) { options_.exportFormat = choose("--to", word, kExportFormats); });
  }

  bool isGiven(const char* flag) const { return app_.count(flag) > 0; }

  void refuseRepeatedFlags() const {
    for (const CLI::Option* flag : singleFlags_) {
      if (flag->count() > 1) fail(Code::Usage, {}, ticked(flag->get_name()) + " is given twice");
    }
  }

  /// The flags that take no value.
  void readSwitches() {
    options_.explains = isGiven("--explain");
    options_.trace = isGiven("--trace");
    if (!isGiven("--json")) return;
    if (isGiven("--format") && options_.format != Format::Json)
      fail(Code::Usage, {}, "`--json` and `--format` ask for different formats");
    options_.format = Format::Json;
  }

  /// Without a flag to say otherwise, `-o report.json` means JSON.
  void inferFormatFromOutput() {
    if (!options_.outputFile) return;
    const std::string extension = std::filesystem::path(*options_.outputFile).extension();
    if (options_.command == Command::Export) {
      if (extension == ".svg" && !options_.exportFormat) options_.exportFormat = ExportFormat::Svg;
      return;
    }
    if (isGiven("--json") || isGiven("--format")) return;
    for (const Choice<Format>& format : kFormatsByExtension) {
      if (format.word == extension) options_.format = format.meaning;
    }
  }

  /// `-o` takes the circuit, so the report is left with standard output.
  void completeExport() {
    if (!options_.exportFormat)
      fail(Code::Usage, {}, "`export` needs `--to`", "it takes one of qasm2, qasm3, text, svg");
    options_.circuitFile = std::exchange(options_.outputFile, std::nullopt);
    if (options_.format != Format::Text && !options_.circuitFile) {
      fail(Code::Usage, {}, "the report and the circuit cannot both go to standard output",
           "add `-o FILE` for the circuit");
    }
  }

  void readOperands() {
    std::vector<std::string>& files = options_.files;
    bool flagsHaveEnded = false;
    for (const std::string& word : app_.remaining()) {
      if (flagsHaveEnded || word == kStandardStream || !word.starts_with('-')) {
        files.push_back(word);
      } else if (word == "--") {
        flagsHaveEnded = true;
      } else {
        refuseUnknownFlag(word.substr(0, word.find('=')));
      }
    }
    if (!files.empty() && (files.front() == "run" || files.front() == "export")) {
      options_.command = files.front() == "run" ? Command::Run : Command::Export;
      if (files.size() > 2)
        fail(Code::Usage, {}, ticked(files[0]) + " takes one file, and " + ticked(files[2]) + " is a second");
      files.erase(files.begin());
    }
    if (files.empty()) fail(Code::Usage, {}, "no file is given", kSeeHelp);
    if (std::count(files.begin(), files.end(), kStandardStream) > 1) {
      fail(Code::Usage, {}, "standard input can be read only once");
    }
  }

  [[noreturn]] void refuseUnknownFlag(const std::string& flag) const {
    std::vector<std::string> known;
    for (const CLI::Option* option : app_.get_options()) known.push_back(option->get_name());
    const std::string closest = flag.size() > 2 ? suggestion(flag, known) : "";
    fail(Code::Usage, {}, "there is no flag " + ticked(flag), closest.empty() ? kSeeHelp : closest);
  }

  void refuseFlagsOfOtherCommands() const {
    const Command command = options_.command;
    if (command == Command::Analyze) refuseFlagsOf(kSingleRunFlags, "is only for `run` and `export`");
    if (command == Command::Run) refuseFlagsOf(kAnalysisFlags, "is not for `run`");
    if (command == Command::Export) refuseFlagsOf(kAnalysisFlags, "is not for `export`");
    if (command != Command::Run) refuseFlagsOf(kRunFlags, "is only for `run`");
    if (command != Command::Export) refuseFlagsOf(kExportFlags, "is only for `export`");
  }

  void refuseFlagsOf(std::string_view group, const std::string& reason) const {
    for (const CLI::Option* option : app_.get_options()) {
      if (option->get_group() != group || option->empty()) continue;
      fail(Code::Usage, {}, ticked(option->get_name()) + " " + reason, kSeeHelp);
    }
  }

  std::string helpText() const {
    constexpr std::size_t kFlagColumnWidth = 24;
    CLI::Formatter formatter;
    formatter.column_width(kFlagColumnWidth);
    std::string text = kHelpHeader;
    for (const std::string& group : app_.get_groups()) {
      const auto isInGroup = [&](const CLI::Option* option) { return option->get_group() == group; };
      text += formatter.make_group(group, false, app_.get_options(isInGroup));
    }
    return text + kHelpFooter;
  }

  CLI::App app_;
  std::vector<const CLI::Option*> singleFlags_;
  Options options_;
};

}  // namespace

Options parseOptions(const std::vector<std::string>& arguments) { return OptionParser().parse(arguments); }

Format formatAskedFor(const std::vector<std::string>& arguments) {
  std::string_view previous;
  for (const std::string& argument : arguments) {
    if (argument == "--json") return Format::Json;
    for (const Choice<Format>& format : kFormats) {
      if (argument == "--format=" + std::string(format.word) ||
          (previous == "--format" && argument == format.word))
        return format.meaning;
    }
    previous = argument;
  }
  return Format::Text;
}

}  // namespace pqm
