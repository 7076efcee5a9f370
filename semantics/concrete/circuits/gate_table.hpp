#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "semantics/circuit/gate_weights.hpp"

namespace pqm::concrete {

/// A way in which a gate is counted. The first few stand for the gates of an entry's unknown circuit, which
/// have no names; a `GateTable` gives out the rest.
enum class GateId : std::uint32_t {
  UnknownT,
  UnknownToffoli,
  UnknownMeasurement,
  UnknownRotation,
  UnknownOther,
  UnknownControlledRotation,
  UnknownControlledOther
};

/// How many qubits a gate is on, which its name may not say.
enum class Arity : std::uint8_t { AtMostOne, Several };

/// The gates that one run has met, numbered so that counting one compares no strings.
class GateTable {
 public:
  GateTable();

  GateId idOf(const GateName& name, Arity arity);
  /// For a gate that a `gate` item lists, which has the item's arity unless its name says otherwise.
  GateId idOfListed(const GateName& name, Arity ofItem);
  /// Absent for the gates of an unknown circuit.
  const std::optional<GateName>& nameOf(GateId gate) const { return rowOf(gate).name; }
  bool isCountedIn(Metric metric, GateId gate) const;

  mpz_class weightOf(GateId gate, const GateWeights& weights) const;

  GateId inverse(GateId gate);
  GateId controlled(GateId gate);

 private:
  struct Row {
    std::optional<GateName> name;
    Arity arity = Arity::AtMostOne;
    /// Filled in when first asked for.
    std::optional<GateId> inverse;
    std::optional<GateId> controlled;
  };

  const Row& rowOf(GateId gate) const { return rows_[static_cast<std::size_t>(gate)]; }
  GateId derive(GateId gate, std::optional<GateId> Row::*memo, GateName (GateName::*rename)() const,
                Arity arity);

  std::vector<Row> rows_;
  /// By `Arity`.
  std::array<std::map<GateName, GateId>, 2> ids_;
  std::array<std::map<GateName, GateId>, 2> listedIds_;
};

}  // namespace pqm::concrete
