#pragma once

#include <optional>
#include <vector>

#include "semantics/load/workspace.hpp"

namespace pqm::load {

/// Compiles terms over the parameters of one entry, which has a plan. Everything here throws
/// `DiagnosticError`.
class QueryCompiler {
 public:
  QueryCompiler(const core::Definition& entry, const Module& module, Workspace& workspace);

  core::Budget budget(const syntax::BudgetLine& line);
  core::Query condition(syntax::Expr& condition);
  /// What the signature of `def`, which is the entry, claims.
  std::optional<core::Budget> signatureBudget(const syntax::Def& def, Metric metric);

 private:
  core::Query compile(syntax::Expr& query, types::Kind kind, syntax::Namespace parametersIn);

  const core::Definition& entry_;
  const Module& module_;
  Workspace& workspace_;
};

/// The lines of a file's `budget` items. It records their errors.
std::vector<core::Budget> compileBudgets(const Module& module, Workspace& workspace);

}  // namespace pqm::load
