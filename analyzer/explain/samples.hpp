#pragma once

// The runs that an explanation is about.

#include <vector>

#include "analyzer/analysis/region.hpp"

namespace pqm::explain {

struct Sample {
  algebra::Point point;
  Witness witness;

  RunInputs inputs(const Model& model, std::uint64_t fuel) const;
};

Sample sampleOf(const Model& model, const Witness& witness);

/// A run that is small, and large enough to be typical, with the outcomes that need the most qubits among a
/// few. Nothing if no point of the region is found.
std::optional<Sample> typicalSample(const Model& model, const Region& region);

/// Points of the entry's domain to try in place of one that is too large to run, the most like it first.
std::vector<algebra::Point> smallerPoints(const Model& model, const algebra::Point& point);

/// At a point, with the outcomes that `typicalSample` would take. It is not replayed if no run finished.
Sample sampleAt(const Model& model, const algebra::Point& point);

}  // namespace pqm::explain
