#include "semantics/concrete/circuits/gate_table.hpp"

namespace pqm::concrete {

GateTable::GateTable() {
  using enum GateId;
  for (const GateId gate : {UnknownT, UnknownToffoli, UnknownMeasurement, UnknownRotation, UnknownOther,
                            UnknownControlledRotation, UnknownControlledOther}) {
    const bool isRotation = gate == UnknownRotation || gate == UnknownControlledRotation;
    const bool mustBeWide = gate == UnknownToffoli || gate >= UnknownControlledRotation;
    rows_.push_back({.arity = mustBeWide ? Arity::Several : Arity::AtMostOne,
                     .inverse = gate,
                     .controlled = isRotation ? UnknownControlledRotation : UnknownControlledOther});
  }
}

GateId GateTable::idOf(const GateName& name, Arity arity) {
  const auto [entry, isNew] =
      ids_[static_cast<std::size_t>(arity)].try_emplace(name, static_cast<GateId>(rows_.size()));
  if (isNew) rows_.push_back({.name = name, .arity = arity});
  return entry->second;
}

GateId GateTable::idOfListed(const GateName& name, Arity ofItem) {
  const auto [entry, isNew] = listedIds_[static_cast<std::size_t>(ofItem)].try_emplace(name);
  if (isNew) {
    const bool isWide = name.isOnSeveralQubits().value_or(ofItem == Arity::Several);
    entry->second = idOf(name, isWide ? Arity::Several : Arity::AtMostOne);
  }
  return entry->second;
}

bool GateTable::isCountedIn(Metric metric, GateId gate) const {
  if (metric == Metric::TwoQubitGates) return rowOf(gate).arity == Arity::Several;
  if (const std::optional<GateName>& name = nameOf(gate)) return includes(metric, *name);
  switch (metric) {
    case Metric::Gates: return true;
    case Metric::TCount: return gate == GateId::UnknownT;
    case Metric::ToffoliCount: return gate == GateId::UnknownToffoli;
    case Metric::Measurements: return gate == GateId::UnknownMeasurement;
    case Metric::Rotations:
      return gate == GateId::UnknownRotation || gate == GateId::UnknownControlledRotation;
    default: return false;
  }
}

mpz_class GateTable::weightOf(GateId gate, const GateWeights& weights) const {
  mpz_class total;
  for (const auto& [weight, counted] : weights.addends) {
    const auto* metric = std::get_if<Metric>(&counted);
    if (metric != nullptr ? isCountedIn(*metric, gate) : nameOf(gate) == std::get<GateName>(counted))
      total += weight;
  }
  return total;
}

GateId GateTable::inverse(GateId gate) {
  return derive(gate, &Row::inverse, &GateName::inverse, rowOf(gate).arity);
}

GateId GateTable::controlled(GateId gate) {
  return derive(gate, &Row::controlled, &GateName::controlled, Arity::Several);
}

GateId GateTable::derive(GateId gate, std::optional<GateId> Row::*memo, GateName (GateName::*rename)() const,
                         Arity arity) {
  if (const std::optional<GateId> known = rowOf(gate).*memo) return *known;
  const GateId derived = idOf((*nameOf(gate).*rename)(), arity);
  rows_[static_cast<std::size_t>(gate)].*memo = derived;
  return derived;
}

}  // namespace pqm::concrete
