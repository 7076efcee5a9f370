#pragma once

#include <deque>
#include <set>
#include <vector>

#include "semantics/lower/term_builder.hpp"
#include "semantics/names/item_scope.hpp"
#include "semantics/qasm/reader.hpp"
#include "semantics/source/diagnostic.hpp"
#include "semantics/syntax/tree.hpp"
#include "semantics/types/type.hpp"

namespace pqm::load {

/// One file.
struct Module {
  const SourceFile* file = nullptr;
  Language language = Language::Pqm;
  syntax::Items items;
  /// Of an OpenQASM file, which has no items.
  qasm::Translation translation;

  // What it can name, its own or imported.
  names::ItemScope<syntax::Def> definitions;
  names::ItemScope<const core::CustomMetric> metrics;
  /// Those of `metrics` that are not ambiguous: the imported ones, then its own.
  std::vector<const core::CustomMetric*> metricsInOrder;

  // What an import of it brings, in source order.
  std::vector<syntax::Def*> ownDefinitions;
  std::vector<const core::CustomMetric*> ownMetrics;
};

/// All that the files of one program share and own.
struct Workspace {
  std::deque<SourceFile> files;
  std::deque<Module> modules;
  syntax::Tree tree;
  types::TypeStore types;
  lower::Output output;
  /// The names of `gate` items, and of the gates that they list.
  std::set<GateName> declaredGates;
  std::vector<Diagnostic> diagnostics;
  std::size_t errorCount = 0;
  bool isPastALimit = false;

  /// After many errors, or one that says the input is too large, more would only cost time.
  bool hasGivenUp() const {
    constexpr std::size_t kMostErrors = 20;
    return errorCount >= kMostErrors || isPastALimit;
  }

  /// Runs `step`, and returns false if it ends in an error, which is recorded. Once it has given up, nothing
  /// runs.
  template <typename Step>
  bool attempt(Step step) {
    if (hasGivenUp()) return false;
    try {
      step();
      return true;
    } catch (const DiagnosticError& error) {
      diagnostics.push_back(error.diagnostic());
      ++errorCount;
      isPastALimit |= error.diagnostic().code == Code::Limit;
      return false;
    }
  }
};

}  // namespace pqm::load
