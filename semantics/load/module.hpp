#pragma once

#include <vector>

#include "semantics/languages/pqm/names/item_scope.hpp"
#include "semantics/languages/pqm/syntax/items.hpp"
#include "semantics/languages/qasm/reader.hpp"

namespace pqm::load {

/// One file: its items, and the names that it sees and offers.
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

}  // namespace pqm::load
