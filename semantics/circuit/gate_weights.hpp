#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <variant>
#include <vector>

#include <gmpxx.h>

#include "semantics/circuit/metric.hpp"

namespace pqm {

/// What each gate adds to a sum, or to a path through it: the weights of all the addends that count it. A
/// gate is weighed as it runs, after it has been inverted and has gained its controls.
struct GateWeights {
  struct Addend {
    mpz_class weight;
    /// A `Metric` is a counting one.
    std::variant<GateName, Metric> counted;

    bool operator==(const Addend&) const = default;
  };
  /// No two count the same.
  std::vector<Addend> addends;

  /// Weight 1 for the gates of a counting metric.
  static GateWeights counting(Metric metric) { return {{{1, metric}}}; }

  bool mentions(Metric counted) const;
  /// For each narrowest class of the gates that it names, their greatest weight. Any gate of that class in an
  /// unknown circuit may have it.
  std::map<Metric, mpz_class> dearestByClass() const;
  /// `Depth` or `TDepth` if these are its weights. Only those can be stated for an opaque circuit.
  std::optional<Metric> statedAs() const;
  /// A number of qubit controls beyond which more change no gate's weight.
  std::uint32_t controlsThatMatter() const;

  bool operator==(const GateWeights&) const = default;
};

/// A depth: the weight of the heaviest path through a circuit.
struct DepthMeasure {
  GateWeights weights;
  /// Paths also lead from a freed qubit to the one that takes its place, and from a bit that the program
  /// reads to every later gate.
  bool isScheduled = false;
};

/// Nothing unless the metric is a depth.
std::optional<DepthMeasure> depthMeasureOf(Metric metric);

}  // namespace pqm
