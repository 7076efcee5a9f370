#include "semantics/concrete/circuits/gate_table.hpp"

namespace pqm::concrete {

GateTable::GateTable() {
  using enum GateId;
  for (const GateId gate : {UnknownT, UnknownToffoli, UnknownMeasurement, UnknownRotation, UnknownOther}) {
    rows_.push_back({.inverse = gate, .controlled = gate == UnknownRotation ? gate : UnknownOther});
  }
}

GateId GateTable::idOf(const GateName& name) {
  const auto [entry, isNew] = ids_.try_emplace(name, static_cast<GateId>(rows_.size()));
  if (isNew) rows_.push_back({.name = name});
  return entry->second;
}

bool GateTable::isCountedIn(Metric metric, GateId gate) const {
  if (const std::optional<GateName>& name = nameOf(gate)) return includes(metric, *name);
  switch (metric) {
    case Metric::Gates: return true;
    case Metric::TCount: return gate == GateId::UnknownT;
    case Metric::ToffoliCount: return gate == GateId::UnknownToffoli;
    case Metric::Measurements: return gate == GateId::UnknownMeasurement;
    case Metric::Rotations: return gate == GateId::UnknownRotation;
    default: return false;
  }
}

GateId GateTable::inverse(GateId gate) { return derive(gate, &Row::inverse, &GateName::inverse); }

GateId GateTable::controlled(GateId gate) { return derive(gate, &Row::controlled, &GateName::controlled); }

GateId GateTable::derive(GateId gate, std::optional<GateId> Row::*memo,
                         GateName (GateName::*rename)() const) {
  if (const std::optional<GateId> known = rowOf(gate).*memo) return *known;
  const GateId derived = idOf((*nameOf(gate).*rename)());
  rows_[static_cast<std::size_t>(gate)].*memo = derived;
  return derived;
}

}  // namespace pqm::concrete
