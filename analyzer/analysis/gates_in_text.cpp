#include "analyzer/analysis/gates_in_text.hpp"

#include "semantics/core/reachable.hpp"

namespace pqm {

namespace {

/// `controlled` can add any number of controls, and a list must end.
constexpr int kMostControlsListed = 3;

}  // namespace

std::set<GateName> gatesInText(const core::Term& root) {
  std::set<GateName> names;
  std::set<core::Operation> operations;
  for (const core::Term* term : core::termsReachableFrom(root)) {
    if (const auto* primitive = std::get_if<core::term::Primitive>(&term->node))
      operations.insert(primitive->operation);
    if (const auto* gate = std::get_if<core::term::Gate>(&term->node);
        gate != nullptr && infoOf(gate->kind).countedAs) {
      names.insert(*infoOf(gate->kind).countedAs);
    }
    if (const auto* opaque = std::get_if<core::term::OpaqueCircuit>(&term->node)) {
      for (const core::term::StatedCost& cost : opaque->costs) {
        if (const auto* name = std::get_if<GateName>(&cost)) names.insert(*name);
      }
    }
  }
  for (int controls = 0; controls < kMostControlsListed; ++controls) {
    for (const GateName& name : std::set(names)) {
      if (operations.contains(core::Operation::Inverse)) names.insert(name.inverse());
      if (operations.contains(core::Operation::Controlled) && !name.isIrreversible())
        names.insert(name.controlled());
    }
  }
  return names;
}

}  // namespace pqm
