#include "semantics/load/definitions.hpp"

#include <algorithm>
#include <unordered_map>

#include "semantics/languages/pqm/lower/lower_definitions.hpp"
#include "semantics/languages/pqm/names/dependency_order.hpp"
#include "semantics/languages/pqm/names/resolver.hpp"
#include "semantics/languages/pqm/names/slips.hpp"
#include "semantics/languages/pqm/types/checker.hpp"
#include "semantics/languages/pqm/types/linearity.hpp"
#include "semantics/load/built_in.hpp"
#include "semantics/load/gate_costs.hpp"

namespace pqm::load {

using syntax::Def;

namespace {

void compileGroup(const syntax::DefGroup& group, Workspace& workspace) {
  const auto hasFailed = [](const Def* def) { return def->failed; };
  const bool isReady = std::none_of(group.members.begin(), group.members.end(), [&](const Def* def) {
    return def->failed || std::any_of(def->uses.begin(), def->uses.end(), hasFailed);
  });
  const bool compiled = isReady && workspace.attempt([&] {
    types::Checker::checkGroup(group, workspace.types, workspace.tree, workspace.diagnostics);
    for (Def* def : group.members) types::LinearityChecker(workspace.types, def->language).check(*def->body);
    for (const Def* def : group.members)
      std::ranges::move(names::slipsIn(*def), std::back_inserter(workspace.diagnostics));
    lower::lowerDefinitions(group, workspace.output);
  });
  for (Def* def : group.members) def->failed = !compiled;
}

void resolveNames(Def& def, Module& module, Workspace& workspace) {
  def.failed = !workspace.attempt([&] {
    names::resolve(def, {module.definitions, adviceOnStandardName}, workspace.tree);
  });
}

/// In `.pq`, a definition sees only those above it, and hides any of its own name.
void compileInOrder(Module& module, Workspace& workspace) {
  for (Def* def : module.items.defs) {
    resolveNames(*def, module, workspace);
    compileGroup({.members = {def}}, workspace);
    module.definitions.define(def->name.text, def);
  }
  for (Def* def : module.items.defs) {
    if (module.definitions.find(def->name.text) == def) {
      module.ownDefinitions.push_back(def);
    } else if (def->signature != nullptr) {
      workspace.diagnostics.push_back(
          {.code = Code::Name,
           .span = def->name.span,
           .message = "a later " + ticked(def->name.text) +
                      " hides this one, so it is no entry, and `-g` does not check its signature",
           .help = "give them different names",
           .severity = Severity::Warning});
    }
  }
}

void declareAll(Module& module, Workspace& workspace) {
  std::unordered_map<std::string_view, Span> declared;
  for (Def* def : module.items.defs) {
    workspace.attempt([&] {
      const auto [first, isNew] = declared.emplace(def->name.text, def->name.span);
      if (!isNew) names::failRedefined(def->name, first->second);
      module.definitions.define(def->name.text, def);
      module.ownDefinitions.push_back(def);
      if (def->gate != nullptr) declareGate(*def, workspace);
    });
  }
}

/// In `.pqm`, a definition is visible in its whole file.
void compileByDependency(Module& module, Workspace& workspace) {
  declareAll(module, workspace);
  const std::vector<Def*>& defs = module.ownDefinitions;
  std::unordered_map<const Def*, std::size_t> positions;
  for (std::size_t i = 0; i < defs.size(); ++i) positions.emplace(defs[i], i);

  std::vector<std::vector<std::size_t>> uses(defs.size());
  for (std::size_t i = 0; i < defs.size(); ++i) {
    resolveNames(*defs[i], module, workspace);
    for (const Def* used : defs[i]->uses) {
      if (const auto own = positions.find(used); own != positions.end()) uses[i].push_back(own->second);
    }
  }
  const bool usesAnd = std::ranges::any_of(defs, &Def::usesTemporaryAnd);
  for (Def* def : defs) {
    if (def->gate != nullptr && !def->failed)
      def->failed = !workspace.attempt(
          [&] { resolveCosts(*def, usesAnd ? ListedAnd::Predefined : ListedAnd::Own, workspace); });
  }
  for (const names::Group& group : names::dependencyOrder(uses)) {
    syntax::DefGroup together{.isCycle = group.isCycle};
    for (const std::size_t member : group.members) together.members.push_back(defs[member]);
    compileGroup(together, workspace);
  }
}

}  // namespace

void compileDefinitions(Module& module, Workspace& workspace) {
  if (module.language == Language::Pq) {
    compileInOrder(module, workspace);
  } else {
    compileByDependency(module, workspace);
  }
}

}  // namespace pqm::load
