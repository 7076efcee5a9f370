#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/depth/bounds.hpp"
#include "analyzer/report/report.hpp"
#include "analyzer/symbolic/follow.hpp"
#include "constraints/algebra/evaluate.hpp"
#include "semantics/concrete/run.hpp"

namespace pqm {

/// An entry as the abstract interpreter sees it: its costs and obligations, as formulas in its parameters. It
/// lives in the current `Workspace`.
class Model {
 public:
  struct Depth {
    algebra::Expr cost;
    bool isExact = false;
    /// Why it is only a bound.
    symbolic::Reason reason;
    algebra::Grounds grounds;
    /// What `cost` was found from, if that can be asked about some sizes alone.
    std::optional<depth::Circuit> circuit{};
  };
  struct MadeRun {
    algebra::Point point;
    RunResult result;
  };

  /// Which of the fixed parameters are constants in the formulas.
  enum class Constants : std::uint8_t { Reals, All };

  /// Whether a budget or an assumption rounds a real, so that it needs a value though the entry does not
  /// round it.
  enum class Queries : std::uint8_t { OfNaturals, OfReals };

  /// It can give the standard metrics, sums of them and of gates, and the quantities in `wanted`.
  explicit Model(const core::Definition& entry, std::vector<ParameterValue> fixed = {},
                 Constants constants = Constants::Reals, Queries queries = Queries::OfNaturals,
                 std::vector<core::Quantity> wanted = {});
  /// For an entry that has just one run, from that run.
  Model(const core::Definition& entry, const Measurements& costs);

  const core::Definition& entry() const { return entry_; }
  /// One for each parameter that is no constant and may decide a cost, in order. A `Bool` is 0 or 1, and a
  /// `Real`
  /// is its code.
  const std::vector<algebra::Symbol>& variables() const { return variables_; }
  /// The symbolic value of every parameter.
  const std::vector<symbolic::Value>& arguments() const { return arguments_; }
  /// The parameters for which the entry has inputs and its `requires` holds.
  algebra::Cond domain() const { return domain_; }
  const std::vector<std::string>& impliedRequirements() const { return impliedRequirements_; }
  /// The domain, without what it says of data in lists.
  algebra::Cond parameterDomain() const;

  /// Absent if the program could not be followed; `obstacle` then says why.
  const std::optional<symbolic::Outcome>& outcome() const { return outcome_; }
  const symbolic::Reason& obstacle() const { return obstacle_; }
  bool hasCosts() const { return outcome_ && outcome_->value; }
  /// A run is made with one stand-in for it, of the many circuits that meet its parameters.
  bool hasUnknownCircuit() const { return !interpreter_.path().unknownCircuits().empty(); }

  bool roundsReals() const { return roundsReals_; }
  const std::vector<core::Quantity>& wanted() const { return wanted_; }
  bool countsTwoQubitGates() const { return interpreter_.options().countsTwoQubitGates; }
  /// What the program's `let`s call the numbers that it computes.
  const std::vector<std::pair<Span, algebra::Expr>>& namedNumbers() const {
    return interpreter_.namedNumbers();
  }
  bool alwaysEnds() const { return !outcome_->mayNotEnd; }
  /// Whether it is proved that no run faults there, if `hasCosts`.
  bool isSafeAt(const algebra::Point& point) const;
  /// The cost of every run that does not fault, if `hasCosts`. For a depth it may be only a bound.
  algebra::Expr costOf(const core::Quantity& quantity) const;
  /// The checker's results that `costOf` rests on.
  algebra::Grounds groundsOf(const core::Quantity& quantity) const;
  /// Null if `costOf` is the cost itself; else why it is only a bound.
  const symbolic::Reason* slackIn(const core::Quantity& quantity) const;
  /// Null unless the quantity is a depth that was found from a trace.
  const depth::Circuit* circuitFor(const core::Quantity& quantity) const;
  /// The bound that takes no two gates to run side by side.
  Depth inARow(const DepthMeasure& measure) const;
  /// Until this is called, a depth has that bound.
  void setDepth(const core::Quantity& quantity, Depth depth) { depths_[quantity] = std::move(depth); }
  /// Why a formula has unknowns, or a sum with no closed form.
  symbolic::Reason reasonFor(algebra::Expr cost) const;

  /// A query's value wherever `facts` hold. Absent if it could not be followed.
  std::optional<symbolic::Outcome> evaluate(const core::Query& query, algebra::Cond facts);

  /// Keeps a run that came to an end, whatever it was made for, so that validation can hold the report
  /// against it too.
  void remember(MadeRun run) const { runs_.push_back(std::move(run)); }
  const std::vector<MadeRun>& runs() const { return runs_; }

  // Between points and what users and the machine take.

  bool isTruth(algebra::Symbol variable) const { return kindOf(variable) == core::DatumKind::Bool; }
  bool isSize(algebra::Symbol variable) const { return kindOf(variable) == core::DatumKind::Nat; }
  std::vector<ParameterValue> valuesAt(const algebra::Point& point) const;
  /// Those that have no variable are left out.
  algebra::Point pointAt(const std::vector<ParameterValue>& values) const;
  /// They ask for the depths that are wanted.
  RunInputs inputsAt(const algebra::Point& point) const;

 private:
  core::DatumKind kindOf(algebra::Symbol variable) const;
  symbolic::Value argumentFor(const core::Parameter& parameter);
  void dropAngles();
  void requireFiniteReals();
  void requireInverses();
  algebra::Expr sumOf(const GateWeights& weights) const;
  algebra::Grounds groundsOfSum(const GateWeights& weights) const;

  const core::Definition& entry_;
  bool roundsReals_ = false;
  std::vector<ParameterValue> constants_;
  std::vector<core::Quantity> wanted_;
  symbolic::Domain interpreter_{symbolic::Domain::Options{}};
  std::map<core::Quantity, Depth> depths_;
  std::vector<algebra::Symbol> variables_;
  std::vector<symbolic::Value> arguments_;
  algebra::Cond domain_;
  std::vector<std::string> impliedRequirements_;
  std::optional<symbolic::Outcome> outcome_;
  symbolic::Reason obstacle_;
  /// Of the values that the program computes, on which any cost may depend.
  algebra::Grounds grounds_;
  mutable std::vector<MadeRun> runs_;
  /// What the gates of unknown circuits add to a `metric` item by their names.
  std::optional<algebra::Symbol> unnamedShare_;
};

}  // namespace pqm
