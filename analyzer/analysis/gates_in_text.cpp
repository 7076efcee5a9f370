#include "analyzer/analysis/gates_in_text.hpp"

#include "analyzer/analysis/gate_flow.hpp"
#include "semantics/core/reachable.hpp"

namespace pqm {

namespace {

/// Forms with up to this many controls are listed wherever the gate flows, since stored reports have them.
constexpr int kControlsAlwaysListed = 3;

}  // namespace

GateList gatesInText(const core::Term& root) {
  std::set<GateName> names;
  std::set<core::Operation> operations;
  for (const core::Term* term : core::termsReachableFrom(root)) {
    if (const auto* primitive = std::get_if<core::term::Primitive>(&term->node))
      operations.insert(primitive->operation);
    for (const GateName& name : gatesMadeBy(*term)) names.insert(name);
  }
  for (int controls = 0; controls < kControlsAlwaysListed; ++controls) {
    for (const GateName& name : std::set(names)) {
      if (operations.contains(core::Operation::Inverse)) names.insert(name.inverse());
      if (operations.contains(core::Operation::Controlled) && !name.isIrreversible())
        names.insert(name.controlled());
    }
  }
  if (!operations.contains(core::Operation::Controlled)) return {names};
  GateList list = gatesThatFlowIn(root);
  list.names.merge(names);
  return list;
}

}  // namespace pqm
