#pragma once

#include <cstddef>
#include <deque>
#include <set>
#include <vector>

#include "semantics/languages/pqm/lower/term_builder.hpp"
#include "semantics/languages/pqm/syntax/tree.hpp"
#include "semantics/languages/pqm/types/type.hpp"
#include "semantics/load/module.hpp"
#include "semantics/source/diagnostic.hpp"

namespace pqm::load {

/// All that the files of one program share and own.
struct Workspace {
  std::deque<SourceFile> files;
  std::deque<Module> modules;
  syntax::Tree tree;
  types::TypeStore types;
  lower::Output output;
  /// The names that `gate` items count: the gates that they list, or their own.
  std::set<GateName> declaredGates;
  /// The items that are counted as the gates that they list, and so never under their own names.
  std::set<GateName> compositeGates;
  std::vector<Diagnostic> diagnostics;
  std::size_t errorCount = 0;
  bool isPastALimit = false;

  bool hasErrors() const { return errorCount > 0; }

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
