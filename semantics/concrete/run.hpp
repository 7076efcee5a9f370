#pragma once

// One concrete run of an entry: the cost model.

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <variant>
#include <vector>

#include <gmpxx.h>

#include "semantics/core/definition.hpp"
#include "semantics/machine/hazard.hpp"
#include "semantics/source/diagnostic.hpp"

namespace pqm {

using Argument = std::variant<mpz_class, bool, double>;

struct RunInputs {
  /// One for each of the plan's parameters.
  std::vector<Argument> parameters;
  /// The costs of unknown circuits, among those parameters, for which the run takes the least that a circuit
  /// with that interface and its other costs can have.
  std::vector<core::Slot> unstatedCosts;
  /// The answers of `dynlift`, in order.
  std::vector<bool> outcomes;
  /// The `Nat`s and `Bool`s (0 is false) inside list arguments, in order.
  std::vector<mpz_class> data;
  /// What follows once those lists run out: all 0, all 1, or a sequence drawn from `seed`, with `Nat`s
  /// below 8.
  enum class Filler : std::uint8_t { Zeros, Ones, Random } filler = Filler::Zeros;
  std::uint64_t seed = 0;
  /// Every `Real` inside a list argument.
  double realInList = 0;
  /// The steps allowed. Work that one step does on a long list, a big number or a box is charged to it as
  /// well, so that time and memory are at most in proportion to it.
  std::uint64_t fuel = 400'000'000;
  /// The depths to measure besides `depth` and `t_depth`. Each takes time and fuel.
  std::vector<core::Quantity> extraDepths;
};

/// Those of the quantities that a run measures only if its inputs ask for them.
std::vector<core::Quantity> extraDepthsAmong(std::vector<core::Quantity> quantities);

struct Measurements {
  /// Without the extra depths.
  std::array<mpz_class, kAllMetrics.size()> metrics;
  std::map<core::Quantity, mpz_class> extraDepths;
  /// Without gates that never occurred.
  std::map<GateName, mpz_class> gates;
  /// A qubit was made after one was freed.
  bool reusesQubits = false;

  mpz_class& operator[](Metric metric) { return metrics[static_cast<std::size_t>(metric)]; }
  /// Throws `std::out_of_range` for an extra depth that was not asked for.
  mpz_class of(const core::Quantity& quantity) const;
};

struct RunResult {
  enum class Ending : std::uint8_t {
    Finished,
    Faulted,
    /// The parameters break the entry's `requires`, or describe no inputs.
    OutsideDomain,
    /// It used up its fuel, or reached a limit on memory.
    Stopped,
  };
  Ending ending = Ending::Finished;
  /// Unless it finished: why, where, and in notes the calls that led there.
  std::optional<Diagnostic> problem;
  /// The check that failed, if it faulted.
  std::optional<Check> failedCheck;
  /// Complete only if it finished.
  Measurements costs;
  /// What the run consumed, filler included.
  std::vector<bool> outcomes;
  std::vector<mpz_class> data;
};

class CircuitObserver;
class StepObserver;
namespace concrete {
class Inspector;
}

/// Any may be null. Writing out boxes for `circuit` is work that the fuel pays for.
struct RunObservers {
  CircuitObserver* circuit = nullptr;
  StepObserver* steps = nullptr;
  concrete::Inspector* inspector = nullptr;
};

RunResult runEntry(const core::EntryPlan& plan, const RunInputs& inputs, const RunObservers& observers = {});

/// The value of a `Nat` or `Bool` (0 or 1) query; nothing if it faults or runs out of fuel.
std::optional<mpz_class> evaluateQuery(const core::Query& query, const RunInputs& inputs);

}  // namespace pqm
