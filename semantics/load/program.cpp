#include "semantics/load/program.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "semantics/languages/pqm/syntax/parser.hpp"
#include "semantics/load/budgets.hpp"
#include "semantics/load/gate_costs.hpp"
#include "semantics/load/global_phase.hpp"
#include "semantics/load/loader.hpp"
#include "semantics/load/quantities.hpp"
#include "semantics/source/decode.hpp"
#include "semantics/source/numerals.hpp"

namespace pqm {
namespace {

/// The text of a flag with `1e6` and `1_000` in plain digits, since `--param` takes them for whole numbers.
std::string withPlainNumerals(const SourceFile& flag) {
  using enum syntax::TokenKind;
  std::string plain;
  std::size_t copied = 0;
  syntax::Lexer lexer(flag, Language::Pqm);
  for (syntax::Token token = lexer.next(); token.kind != End; token = lexer.next()) {
    if (token.kind != Real && token.kind != GroupedNumber) continue;
    const std::optional<mpz_class> whole = wholeNumeral(token.text());
    if (!whole) continue;
    plain += flag.text().substr(copied, token.span.begin - copied) + whole->get_str();
    copied = token.span.end;
    if (plain.size() > kMaxLiteralDigits) {
      fail(Code::Limit, {},
           ticked(flag.name()) + " has more than " + std::to_string(kMaxLiteralDigits) + " digits");
    }
  }
  return plain + flag.text().substr(copied);
}

/// An empty file is valid OpenQASM, and would meet every budget.
void refuseEmptyCircuit(const load::Module& module) {
  if (module.language != Language::Qasm || !module.translation.wires.empty()) return;
  fail(Code::Usage, {module.file}, "there is nothing to analyse: the file declares no qubit and no bit");
}

}  // namespace

struct Program::State {
  explicit State(std::string programName) : name(std::move(programName)) {}

  void read(std::string_view bytes, Language language);
  void sortDiagnostics();
  /// A parser for the text of a command-line flag.
  syntax::Parser parserFor(const std::string& flag, std::string_view text) {
    return {workspace.files.emplace_back(flag, withPlainNumerals({flag, decode(flag, text)})),
            workspace.tree};
  }

  std::string name;
  load::Workspace workspace;
  /// An empty one, unless the file has no errors.
  const load::Module* root = &workspace.modules.emplace_back();
  std::vector<const core::Definition*> definitions;
  std::vector<core::Budget> budgets;
};

void Program::State::read(std::string_view bytes, Language language) {
  const load::Module* module = load::Loader(workspace).load(name, bytes, language);
  std::vector<core::Budget> lines;
  if (module != nullptr && workspace.attempt([&] { refuseEmptyCircuit(*module); }))
    lines = load::compileBudgets(*module, workspace);
  if (module != nullptr && module->language != Language::Qasm && !workspace.hasErrors())
    workspace.attempt([&] { load::refuseControlOfGlobalPhase(workspace); });
  if (module != nullptr && module->language == Language::Pqm && !workspace.hasErrors())
    workspace.attempt([&] { load::refuseTwoKindsOfAnd(*module, workspace); });
  sortDiagnostics();
  if (module == nullptr || workspace.hasErrors()) return;
  root = module;
  budgets = std::move(lines);
  for (const syntax::Def* def : root->ownDefinitions) {
    if (def->gate == nullptr) definitions.push_back(def->lowered);
  }
}

/// Definitions are checked in the order of their uses, and a reader goes through each file from the top.
void Program::State::sortDiagnostics() {
  std::map<const SourceFile*, std::size_t> fileOrder;
  for (const Diagnostic& diagnostic : workspace.diagnostics)
    fileOrder.emplace(diagnostic.span.file, fileOrder.size());
  const auto position = [&](const Diagnostic& diagnostic) {
    return std::pair(fileOrder.at(diagnostic.span.file), diagnostic.span.begin);
  };
  std::stable_sort(
      workspace.diagnostics.begin(), workspace.diagnostics.end(),
      [&](const Diagnostic& left, const Diagnostic& right) { return position(left) < position(right); });
}

Program Program::fromFile(const std::string& path, Language language) {
  auto state = std::make_unique<State>(path);
  std::string bytes;
  if (state->workspace.attempt([&] { bytes = readBytes(path, {}, mostBytesOf(language)); }))
    state->read(bytes, language);
  return Program(std::move(state));
}

Program Program::fromText(std::string name, std::string_view bytes, Language language) {
  auto state = std::make_unique<State>(std::move(name));
  state->read(bytes, language);
  return Program(std::move(state));
}

Program::Program(std::unique_ptr<State> state) : state_(std::move(state)) {}
Program::Program(Program&&) noexcept = default;
Program& Program::operator=(Program&&) noexcept = default;
Program::~Program() = default;

const std::string& Program::name() const { return state_->name; }
const std::vector<Diagnostic>& Program::diagnostics() const { return state_->workspace.diagnostics; }
bool Program::hasErrors() const { return state_->workspace.hasErrors(); }
const std::vector<const core::Definition*>& Program::definitions() const { return state_->definitions; }
const std::vector<const core::CustomMetric*>& Program::metrics() const {
  return state_->root->metricsInOrder;
}
const std::vector<core::Budget>& Program::budgets() const { return state_->budgets; }

const core::Definition* Program::find(std::string_view name) const {
  const syntax::Def* def = state_->root->definitions.find(name);
  return def != nullptr ? def->lowered : nullptr;
}

core::Quantity Program::quantityNamed(std::string_view name) const {
  return load::quantityNamed({name, {}}, *state_->root, state_->workspace);
}

core::Budget Program::compileBudget(const core::Definition& entry, std::string_view text) {
  const syntax::BudgetLine line = state_->parserFor("--budget", text).wholeBudgetLine();
  return load::QueryCompiler(entry, *state_->root, state_->workspace).budget(line);
}

core::Query Program::compileAssumption(const core::Definition& entry, std::string_view text) {
  syntax::Expr* condition = state_->parserFor("--assume", text).wholeExpression();
  return load::QueryCompiler(entry, *state_->root, state_->workspace).condition(*condition);
}

std::optional<core::Budget> Program::signatureBudget(const core::Definition& entry, Metric metric) {
  const syntax::Def* def = state_->root->definitions.find(entry.name);
  if (def == nullptr || def->lowered != &entry) return std::nullopt;
  return load::QueryCompiler(entry, *state_->root, state_->workspace).signatureBudget(*def, metric);
}

}  // namespace pqm
