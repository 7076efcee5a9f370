#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "semantics/circuit/metric.hpp"

namespace pqm::concrete {

/// A way in which a gate is counted. The first few stand for the gates of an entry's unknown circuit, which
/// have no names; a `GateTable` gives out the rest.
enum class GateId : std::uint32_t {
  UnknownT,
  UnknownToffoli,
  UnknownMeasurement,
  UnknownRotation,
  UnknownOther
};

/// The gates that one run has met, numbered so that counting one compares no strings.
class GateTable {
 public:
  GateTable();

  GateId idOf(const GateName& name);
  /// Absent for the gates of an unknown circuit.
  const std::optional<GateName>& nameOf(GateId gate) const { return rowOf(gate).name; }
  bool isCountedIn(Metric metric, GateId gate) const;

  GateId inverse(GateId gate);
  GateId controlled(GateId gate);

 private:
  struct Row {
    std::optional<GateName> name;
    /// Filled in when first asked for.
    std::optional<GateId> inverse;
    std::optional<GateId> controlled;
  };

  const Row& rowOf(GateId gate) const { return rows_[static_cast<std::size_t>(gate)]; }
  GateId derive(GateId gate, std::optional<GateId> Row::*memo, GateName (GateName::*rename)() const);

  std::vector<Row> rows_;
  std::map<GateName, GateId> ids_;
};

}  // namespace pqm::concrete
