#include "semantics/load/budgets.hpp"

#include <string>
#include <utility>

#include "semantics/languages/pq/index_text.hpp"
#include "semantics/languages/pq/signature.hpp"
#include "semantics/languages/pqm/lower/lowerer.hpp"
#include "semantics/languages/pqm/names/resolver.hpp"
#include "semantics/languages/pqm/types/checker.hpp"
#include "semantics/languages/pqm/types/linearity.hpp"
#include "semantics/languages/pqm/types/predefined_types.hpp"
#include "semantics/load/built_in.hpp"
#include "semantics/load/quantities.hpp"

namespace pqm::load {

using syntax::Namespace;
using types::Kind;

namespace {

const core::EntryPlan& planOf(const core::Definition& entry, Code code, Span span) {
  if (!entry.entry) fail(code, span, ticked(entry.name) + " cannot be an entry: " + entry.whyNoEntry);
  return *entry.entry;
}

const core::Definition& entryOf(const syntax::BudgetItem& item, const Module& module) {
  const syntax::Def* def = module.definitions.use(item.entry);
  if (def == nullptr) {
    std::vector<std::string> known;
    module.definitions.appendNames(known);
    fail(Code::Name, item.entry.span,
         "there is no definition " + ticked(item.entry.text) + " to set a budget for",
         suggestion(item.entry.text, known));
  }
  planOf(*def->lowered, Code::Type, item.entry.span);
  if (item.lines.empty()) {
    fail(Code::Syntax, item.entry.span, "this budget limits nothing", "give it a line such as `qubits <= n`");
  }
  return *def->lowered;
}

}  // namespace

QueryCompiler::QueryCompiler(const core::Definition& entry, const Module& module, Workspace& workspace)
    : entry_(entry), module_(module), workspace_(workspace) {}

/// The parameters are in the namespace of indices for a `.pq` signature, and of terms for anything else.
core::Query QueryCompiler::compile(syntax::Expr& query, Kind kind, Namespace parametersIn) {
  lower::TermBuilder builder(workspace_.output);
  std::vector<syntax::Binding*> parameters;
  for (const core::Parameter& parameter : planOf(entry_, Code::Usage, query.span).parameters) {
    syntax::Binding* binding =
        parameters.emplace_back(workspace_.tree.binding({parameter.name, {}}, parametersIn));
    binding->type = types::typeOf(parameter, workspace_.types);
    builder.declare(*binding);
  }
  names::resolve(query, parameters, {module_.definitions, adviceOnStandardName}, workspace_.tree);
  types::Checker(workspace_.types, workspace_.tree, Language::Pqm, workspace_.diagnostics)
      .checkQuery(query, kind);
  types::LinearityChecker(workspace_.types, Language::Pqm).check(query, parameters);
  const core::Term* term = lower::Lowerer(builder, nullptr).lower(query);
  return {term, builder.slotCount(),
          parametersIn == Namespace::Indices ? pq::textOf(query) : onOneLine(query.span)};
}

core::Budget QueryCompiler::budget(const syntax::BudgetLine& line) {
  return {.entry = &entry_,
          .quantity = quantityNamed(line.quantity, module_, workspace_),
          .relation = line.relation,
          .limit = compile(*line.limit, Kind::Nat, Namespace::Terms),
          .text = onOneLine(line.span),
          .span = line.span};
}

core::Query QueryCompiler::condition(syntax::Expr& condition) {
  return compile(condition, Kind::Bool, Namespace::Terms);
}

std::optional<core::Budget> QueryCompiler::signatureBudget(const syntax::Def& def, Metric metric) {
  if (!entry_.entry) return std::nullopt;
  const std::optional<pq::Claim> claim = pq::claimOf(def, metric, workspace_.tree);
  if (!claim) return std::nullopt;
  core::Budget budget{.entry = &entry_,
                      .quantity = metric,
                      .limit = compile(*claim->limit, Kind::Nat, Namespace::Indices),
                      .span = claim->limit->span};
  if (claim->assumption != nullptr) budget.when = compile(*claim->assumption, Kind::Bool, Namespace::Indices);
  budget.text = std::string(nameOf(metric)) + " <= " + budget.limit.text;
  return budget;
}

std::vector<core::Budget> compileBudgets(const Module& module, Workspace& workspace) {
  std::vector<core::Budget> budgets;
  for (const syntax::BudgetItem& item : module.items.budgets) {
    workspace.attempt([&] {
      QueryCompiler compiler(entryOf(item, module), module, workspace);
      std::optional<core::Query> when;
      if (item.when != nullptr) when = compiler.condition(*item.when);
      for (const syntax::BudgetLine& line : item.lines)
        budgets.emplace_back(compiler.budget(line)).when = when;
    });
  }
  return budgets;
}

}  // namespace pqm::load
