#include "semantics/load/global_phase.hpp"

#include <algorithm>
#include <unordered_set>
#include <vector>

#include "semantics/core/reachable.hpp"
#include "semantics/source/text.hpp"

namespace pqm::load {

namespace {

/// Their own controls are on their own gates.
std::unordered_set<const core::Term*> termsOfQasmFiles(const Workspace& workspace) {
  std::unordered_set<const core::Term*> terms;
  for (const Module& module : workspace.modules) {
    if (module.language != Language::Qasm) continue;
    for (const core::Term* term : core::termsReachableFrom(*module.translation.main->function->body))
      terms.insert(term);
  }
  return terms;
}

[[noreturn]] void refuse(const syntax::Def& def, const Span& phase) {
  throw DiagnosticError(
      {.code = Code::Unsupported,
       .span = def.name.span,
       .message = ticked(def.name.text) +
                  " may put a control on an imported file with a global phase, which is not supported",
       .help =
           "take the `gphase` out of the file; where the file is controlled, apply `Phase` to the control",
       .notes = {{phase, "the phase is applied here"}}});
}

}  // namespace

void refuseControlOfGlobalPhase(const Workspace& workspace) {
  std::vector<const qasm::Translation*> withPhase;
  for (const Module& module : workspace.modules) {
    if (module.translation.globalPhase) withPhase.push_back(&module.translation);
  }
  if (withPhase.empty()) return;
  const std::unordered_set<const core::Term*> ofQasm = termsOfQasmFiles(workspace);
  const auto isControl = [&](const core::Term* term) {
    const auto* primitive = std::get_if<core::term::Primitive>(&term->node);
    return primitive != nullptr && primitive->operation == core::Operation::Controlled &&
           !ofQasm.contains(term);
  };
  for (const Module& module : workspace.modules) {
    for (const syntax::Def* def : module.ownDefinitions) {
      const std::vector<const core::Term*> terms = core::termsReachableFrom(*def->lowered->function->body);
      if (std::none_of(terms.begin(), terms.end(), isControl)) continue;
      for (const qasm::Translation* file : withPhase) {
        if (std::find(terms.begin(), terms.end(), file->main->function->body) != terms.end())
          refuse(*def, *file->globalPhase);
      }
    }
  }
}

}  // namespace pqm::load
