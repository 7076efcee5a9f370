#pragma once

// The syntax of what stands at the top of a file.

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "semantics/core/definition.hpp"
#include "semantics/languages/pqm/syntax/ast.hpp"
#include "semantics/source/language.hpp"

namespace pqm::syntax {

/// A `def`, a `gate` item or a `.pq` definition.
struct Def {
  Identifier name;
  Language language = Language::Pqm;
  /// One `Lambda` for each parameter, around the right-hand side.
  Expr* body = nullptr;
  /// The innermost of those, or in `.pq` of all its leading functions; null if there is none.
  const Expr* lastParameter = nullptr;
  /// The stated `requires` and result type; null if there is neither.
  const expr::Contract* contract = nullptr;
  /// Set for a `gate` item.
  expr::Opaque* gate = nullptr;
  /// `.pq`: the whole signature, if there is one.
  TypeExpr* signature = nullptr;

  // Set by the passes.
  /// The definitions that it names.
  std::vector<Def*> uses;
  /// It names the predefined `And` or `Unand`.
  bool usesTemporaryAnd = false;
  /// Its type variables are general. In `.pq` it is the `A` of `!A`.
  types::Type* type = nullptr;
  core::Definition* lowered = nullptr;
  /// `.pq`: the name that the entry plan gives to each `Circ` argument of the signature.
  std::vector<std::pair<const TypeExpr*, std::string>> circuitArguments;
  /// It has an error, or uses a definition that has one.
  bool failed = false;
};

/// Definitions that are checked together: all those of a cycle of calls, or one that is in none.
struct DefGroup {
  std::vector<Def*> members;
  bool isCycle = false;
};

struct Import {
  Identifier path;
  /// The name in `import name from "file"`.
  std::optional<Identifier> circuit;
};

struct MetricItem {
  struct Addend {
    /// Digits.
    std::string_view weight;
    Identifier counted;
  };
  Identifier name;
  std::vector<Addend> addends;
  /// They stand inside `depth(...)`.
  bool isDepth = false;
};

struct BudgetLine {
  Identifier quantity;
  core::Budget::Relation relation = core::Budget::Relation::AtMost;
  Expr* limit = nullptr;
  Span span;
};

struct BudgetItem {
  Identifier entry;
  /// May be null.
  Expr* when = nullptr;
  std::vector<BudgetLine> lines;
};

/// The contents of one file, each kind in source order.
struct Items {
  std::vector<Import> imports;
  std::vector<Def*> defs;
  std::vector<MetricItem> metrics;
  std::vector<BudgetItem> budgets;
};

}  // namespace pqm::syntax
