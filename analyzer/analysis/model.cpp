#include "analyzer/analysis/model.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "analyzer/symbolic/two_qubit_gates.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/format/writer.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/smt.hpp"
#include "semantics/core/reachable.hpp"

namespace pqm {

using namespace algebra;
using Kind = core::DatumKind;

namespace {

constexpr Work kWorkForAnEntry{30'000'000};
constexpr Work kWorkForOneSize{15'000'000};
constexpr Work kWorkForAQuery{5'000'000};

/// The real that a condition says is finite, over the entry's own parameters.
std::optional<std::string> realIn(Cond isFinite, const Model& model) {
  const Atom* test = (isFinite.subject() + 1).atom();
  if (test == nullptr || !test->isCallOf(Builtin::IsFinite)) return std::nullopt;
  std::set<Symbol> truths(model.variables().begin(), model.variables().end());
  std::erase_if(truths, [&](Symbol variable) { return !model.isTruth(variable); });
  try {
    return attempt(kWorkForAQuery, [&] {
      return std::optional(Writer(truths, {}).writeReal(test->operands[0], model.domain()).text());
    });
  } catch (const Unwritable&) {
    return std::nullopt;
  }
}

Integer numberOf(const ParameterValue& parameter) {
  if (const auto* real = std::get_if<double>(&parameter.value)) return codeOf(*real);
  const auto* number = std::get_if<mpz_class>(&parameter.value);
  return number != nullptr ? *number : mpz_class(std::get<bool>(parameter.value) ? 1 : 0);
}

bool needsTwoQubitGates(const core::Quantity& quantity) {
  if (const auto* custom = std::get_if<const core::CustomMetric*>(&quantity))
    return (*custom)->weights.mentions(Metric::TwoQubitGates);
  return quantity == core::Quantity(Metric::TwoQubitGates) ||
         quantity == core::Quantity(Metric::TwoQubitDepth);
}

}  // namespace

Model::Model(const core::Definition& entry, const Measurements& costs)
    : entry_(entry),
      arguments_(entry.entry->parameters.size(), symbolic::Value::of(symbolic::Real{})),
      outcome_(symbolic::Outcome{symbolic::Value()}) {
  const auto measured = [&](Metric metric) { return Expr(costs.of(metric)); };
  symbolic::Effect& effect = outcome_->effect;
  effect.rise = {measured(Metric::Qubits), measured(Metric::Bits), measured(Metric::Width)};
  effect.counts.set(symbolic::Tally::Gates, measured(Metric::Gates));
  effect.counts.set(symbolic::Tally::Steps, measured(Metric::Steps));
  effect.counts.set(symbolic::kTwoQubitGates, measured(Metric::TwoQubitGates));
  for (const auto& [gate, count] : costs.gates) effect.counts.set(gate, Expr(count));
  for (const Metric metric : {Metric::Depth, Metric::TDepth}) setDepth(metric, {measured(metric), true});
  for (const auto& [depth, length] : costs.extraDepths) {
    wanted_.push_back(depth);
    setDepth(depth, {Expr(length), true});
  }
}

Model::Model(const core::Definition& entry, std::vector<ParameterValue> fixed, Constants constants,
             Queries queries, std::vector<core::Quantity> wanted)
    : entry_(entry),
      roundsReals_(queries == Queries::OfReals || core::roundsReals(*entry.entry)),
      constants_(std::move(fixed)),
      wanted_(std::move(wanted)),
      interpreter_({.followsReals = roundsReals_,
                    .unrollsFar = constants == Constants::All,
                    .countsTwoQubitGates = std::ranges::any_of(wanted_, needsTwoQubitGates)}) {
  std::erase_if(constants_, [&](const ParameterValue& each) {
    return std::holds_alternative<double>(each.value) ? !roundsReals_ : constants == Constants::Reals;
  });
  for (const core::Parameter& parameter : entry.entry->parameters)
    arguments_.push_back(argumentFor(parameter));
  outcome_ = follow(interpreter_, domain_, constants == Constants::All ? kWorkForOneSize : kWorkForAnEntry,
                    obstacle_, [&] {
                      const Gathering gathering(grounds_);
                      interpreter_.machine().runEntry(*entry.entry, arguments_);
                      return symbolic::Value();
                    });
  // A path that ends before the run begins has broken the entry's own `requires`.
  domain_ = interpreter_.entryFacts().value_or(outcome_ ? truth(false) : domain_);
  if (outcome_ && !outcome_->value) obstacle_ = {entry.span, "every run faults"};
  if (obstacle_.span.file == nullptr) obstacle_.span = entry.span;
  if (outcome_) requireInverses();
  if (outcome_ && roundsReals_) {
    if (queries == Queries::OfNaturals) dropAngles();

    requireFiniteReals();
  }
  if (hasUnknownCircuit())
    unnamedShare_ = interpreter_.path().newUnknown(
        {entry.span, "an unknown circuit may have gates of the names that it adds up"});
  if (!hasCosts()) return;
  std::vector<core::Quantity> depths = extraDepthsAmong(wanted_);
  depths.insert(depths.end(), {Metric::Depth, Metric::TDepth});
  for (const core::Quantity& depth : depths) setDepth(depth, inARow(core::depthMeasureOf(depth).value()));
}

Model::Depth Model::inARow(const DepthMeasure& measure) const {
  const symbolic::Reason reason{entry_.span, "gates are counted as if no two ran side by side"};
  const std::optional<Metric> stated = measure.weights.statedAs();
  if (!stated) return {sumOf(measure.weights), false, reason, groundsOfSum(measure.weights)};
  Depth depth{{}, false, reason, grounds_};
  const auto add = [&](const symbolic::Counter& counter) {
    depth.cost += outcome_->effect.counts[counter];
    depth.grounds += interpreter_.path().evidence().underCount(counter);
  };
  add(symbolic::serialTallyOf(*stated));
  // An unknown circuit may reuse its own qubits, and so take longer than its depth says.
  if (measure.isScheduled) add(symbolic::Unnamed{Metric::Gates});
  return depth;
}

symbolic::Value Model::argumentFor(const core::Parameter& parameter) {
  if (parameter.kind == Kind::Real && !roundsReals_) return interpreter_.real(0);
  const auto fixed = std::ranges::find(constants_, parameter.name, &ParameterValue::name);
  const Expr value = fixed != constants_.end() ? Expr(numberOf(*fixed))
                                               : Expr(variables_.emplace_back(freshSymbol(parameter.name)));
  if (parameter.kind != Kind::Bool) return symbolic::number(value);
  domain_ = domain_ && atMost(value, 1);
  return symbolic::Value::of(symbolic::Truth{atLeast(value, 1)});
}

/// Each real that is rounded must be finite, so one that no such obligation can reach is only an angle.
void Model::dropAngles() {
  Traits rounded;
  for (const symbolic::Obligation& obligation : outcome_->obligations) {
    if (obligation.check.hazard == Hazard::NotFinite) rounded.absorb(obligation.goal.traits());
  }
  rounded.absorb(domain_.traits());
  if (!rounded.isOver(variables_)) return;
  std::erase_if(variables_, [&](Symbol variable) {
    return kindOf(variable) == Kind::Real && !rounded.mentions(variable);
  });
}

/// A `requires` cannot compare a real, so rounding one that depends on a `Real` parameter says that it is
/// finite.
void Model::requireFiniteReals() {
  for (const auto& [check, facts, goal] : outcome_->obligations) {
    const bool hasReal = std::ranges::any_of(goal.traits().symbols,
                                             [&](Symbol symbol) { return kindOf(symbol) == Kind::Real; });
    if (check.hazard != Hazard::NotFinite || !hasReal || !goal.traits().isOver(variables_)) continue;
    const std::optional<std::string> real = realIn(goal, *this);
    if (!real) continue;
    domain_ = domain_ && goal;
    const std::string requirement = *real + " is finite";
    if (std::ranges::count(impliedRequirements_, requirement) == 0)
      impliedRequirements_.push_back(requirement);
  }
}

/// A `requires` cannot say that a circuit argument has an inverse, so inverting or controlling it says so
/// instead.
void Model::requireInverses() {
  for (const Expr irreversible : interpreter_.path().unknownCircuits()) {
    const Cond hasInverse = atMost(irreversible, 0);
    const auto needsIt = [&](const symbolic::Obligation& obligation) {
      return obligation.check.hazard == Hazard::Irreversible &&
             obligation.goal.traits().sharesSymbolWith(irreversible.traits());
    };
    if (std::none_of(outcome_->obligations.begin(), outcome_->obligations.end(), needsIt) ||
        decide(domain_, hasInverse))
      continue;
    domain_ = domain_ && hasInverse;
    for (const Symbol cost : irreversible.traits().symbols)
      impliedRequirements_.push_back(nameOf(cost) + " == 0");
  }
}

Cond Model::parameterDomain() const { return conjunctsOver(domain_, variables_); }

bool Model::isSafeAt(const Point& point) const {
  Substitution values;
  for (const Symbol variable : variables_) values[variable] = Expr(point.at(variable));
  Rewriter there = substituting(std::move(values));
  const auto holds = [&](const symbolic::Obligation& each) {
    return establishes(there(each.facts), there(each.goal));
  };
  const auto allHold = [&] {
    return std::all_of(outcome_->obligations.begin(), outcome_->obligations.end(), holds);
  };
  return attempt(kWorkForAQuery, allHold);
}

Expr Model::costOf(const core::Quantity& quantity) const {
  if (core::isDepth(quantity)) return depths_.at(quantity).cost;
  const symbolic::Effect& effect = outcome_->effect;
  if (const auto* gate = std::get_if<GateName>(&quantity)) return effect.counts[*gate];
  if (const auto* custom = std::get_if<const core::CustomMetric*>(&quantity))
    return sumOf((*custom)->weights);
  const Metric metric = std::get<Metric>(quantity);
  switch (metric) {
    case Metric::Qubits:
    case Metric::Bits:
    case Metric::Width: return effect.rise[metric];
    case Metric::Steps: return effect.counts[symbolic::Tally::Steps];
    default: return effect.counts.total(metric);
  }
}

Grounds Model::groundsOf(const core::Quantity& quantity) const {
  if (core::isDepth(quantity)) return depths_.at(quantity).grounds;
  const symbolic::Evidence& evidence = interpreter_.path().evidence();
  if (const auto* gate = std::get_if<GateName>(&quantity)) return evidence.underCount(*gate) += grounds_;
  if (const auto* custom = std::get_if<const core::CustomMetric*>(&quantity))
    return groundsOfSum((*custom)->weights);
  const Metric metric = std::get<Metric>(quantity);
  switch (metric) {
    case Metric::Qubits:
    case Metric::Bits:
    case Metric::Width: return evidence.underWires(metric) += grounds_;
    case Metric::Steps: return evidence.underCount(symbolic::Tally::Steps) += grounds_;
    default: return evidence.underCounts(std::bind_front(symbolic::countsTowards, metric)) += grounds_;
  }
}

Grounds Model::groundsOfSum(const GateWeights& weights) const {
  Grounds grounds = interpreter_.path().evidence().underCounts(
      [](const symbolic::Counter& counter) { return std::holds_alternative<symbolic::Unnamed>(counter); });
  for (const GateWeights::Addend& addend : weights.addends)
    grounds += std::visit([&](const auto& counted) { return groundsOf(counted); }, addend.counted);
  return grounds;
}

Expr Model::sumOf(const GateWeights& weights) const {
  Expr total;
  for (const GateWeights::Addend& addend : weights.addends) {
    total += Expr(addend.weight) *
             std::visit([&](const auto& counted) { return costOf(counted); }, addend.counted);
  }
  if (!unnamedShare_) return total;
  for (const auto& [gates, weight] : weights.dearestByClass()) {
    const Expr unnamed = outcome_->effect.counts[symbolic::Unnamed{gates}];
    total += unknown(*unnamedShare_, {static_cast<int>(gates)}, Expr(weight) * unnamed);
  }
  return total;
}

const symbolic::Reason* Model::slackIn(const core::Quantity& quantity) const {
  const auto depth = depths_.find(quantity);
  return depth != depths_.end() && !depth->second.isExact ? &depth->second.reason : nullptr;
}

const depth::Circuit* Model::circuitFor(const core::Quantity& quantity) const {
  const auto depth = depths_.find(quantity);
  return depth != depths_.end() && depth->second.circuit ? &*depth->second.circuit : nullptr;
}

symbolic::Reason Model::reasonFor(Expr cost) const {
  const symbolic::Path& path = interpreter_.path();
  // An unknown with no ceiling explains more than one that has.
  for (const Atom* atom : atomsOf(cost)) {
    const bool isUnbounded = atom->kind == Atom::Kind::Unknown && !atom->bounded;
    if (isUnbounded && path.reasonFor(atom->symbol) != nullptr) return *path.reasonFor(atom->symbol);
  }
  for (const Symbol symbol : cost.traits().symbols) {
    if (const symbolic::Reason* reason = path.reasonFor(symbol)) return *reason;
  }
  if (cost.traits().binderDepth > 0)
    return {path.firstOpenSeries(), "a sum or a maximum over iterations has no closed form"};
  return {entry_.span, "the formula is too large to write"};
}

std::optional<symbolic::Outcome> Model::evaluate(const core::Query& query, Cond facts) {
  symbolic::Reason ignored;

  return follow(interpreter_, facts, kWorkForAQuery, ignored,
                [&] { return interpreter_.machine().evaluateQuery(query, arguments_); });
}

Kind Model::kindOf(Symbol variable) const {
  const std::vector<core::Parameter>& parameters = entry_.entry->parameters;
  const auto parameter = std::ranges::find(parameters, nameOf(variable), &core::Parameter::name);
  return parameter != parameters.end() ? parameter->kind : Kind::Nat;
}

std::vector<ParameterValue> Model::valuesAt(const Point& point) const {
  std::vector<ParameterValue> values;
  auto variable = variables_.begin();
  for (const auto& [name, kind] : entry_.entry->parameters) {
    if (const auto fixed = std::ranges::find(constants_, name, &ParameterValue::name);
        fixed != constants_.end())
      values.push_back(*fixed);
    if (variable == variables_.end() || nameOf(*variable) != name) continue;
    const Integer& value = point.at(*variable++);
    values.push_back({name, kind == Kind::Nat    ? Argument(value)
                            : kind == Kind::Bool ? Argument(value != 0)
                                                 : Argument(realOf(value))});
  }
  return values;
}

Point Model::pointAt(const std::vector<ParameterValue>& values) const {
  Point point;
  for (const Symbol variable : variables_) {
    const auto given = std::ranges::find(values, nameOf(variable), &ParameterValue::name);
    if (given != values.end()) point[variable] = numberOf(*given);
  }
  return point;
}

RunInputs Model::inputsAt(const Point& point) const {
  const std::vector<ParameterValue> values = valuesAt(point);
  auto next = values.begin();
  RunInputs inputs{.extraDepths = extraDepthsAmong(wanted_)};
  for (const core::Parameter& parameter : entry_.entry->parameters) {
    const bool isAngle = next == values.end() || next->name != parameter.name;
    inputs.parameters.push_back(isAngle ? Argument(0.0) : (next++)->value);
  }
  return inputs;
}

}  // namespace pqm
