#include "semantics/concrete/run.hpp"

#include <functional>
#include <new>

#include "semantics/concrete/backtrace.hpp"
#include "semantics/concrete/domain.hpp"
#include "semantics/concrete/step_observer.hpp"
#include "semantics/machine/transitions.hpp"

namespace pqm {

extern template concrete::Value Machine<concrete::Domain>::run();

namespace {

using concrete::Domain;
using concrete::Value;

/// The machine, over a concrete domain that can ask it where the run is.
struct Interpreter {
  explicit Interpreter(const RunInputs& inputs, const RunObservers& observers = {})
      : domain(
            inputs, [this](Diagnostic& diagnostic) { locate(diagnostic); }, watchersFor(observers)),
        machine(domain) {
    if (observers.inspector != nullptr) observers.inspector->attach(machine, domain.gates());
  }

  void locate(Diagnostic& diagnostic) const {
    const core::Term* next = machine.control();
    concrete::addBacktrace(diagnostic, next != nullptr ? next : domain.lastOperation(), machine.frames());
  }

  Domain::Watchers watchersFor(const RunObservers& observers) {
    if (observers.steps == nullptr) return {observers.circuit, observers.inspector};
    return {observers.circuit, observers.inspector, [this, steps = observers.steps](Rule rule) {
              steps->step({rule, machine.control(), &machine.result(), machine.frames()});
            }};
  }

  Domain domain;
  Machine<Domain> machine;
};

std::vector<Value> parametersOf(const RunInputs& inputs) {
  std::vector<Value> values;
  for (const Argument& argument : inputs.parameters) {
    if (const auto* number = std::get_if<mpz_class>(&argument)) {
      values.push_back(Domain::literal(*number));
    } else if (const auto* truth = std::get_if<bool>(&argument)) {
      values.push_back(Value::boolean(*truth));
    } else {
      values.push_back(Value::real(std::get<double>(argument)));
    }
  }
  for (const core::Slot slot : inputs.unstatedCosts)
    values[static_cast<std::size_t>(slot)] = Value::unstatedCost();
  return values;
}

bool isExtraDepth(const core::Quantity& quantity) {
  const auto* metric = std::get_if<Metric>(&quantity);
  return (metric == nullptr || isOnRequest(*metric)) && core::isDepth(quantity);
}

}  // namespace

std::vector<core::Quantity> extraDepthsAmong(std::vector<core::Quantity> quantities) {
  std::erase_if(quantities, std::not_fn(isExtraDepth));
  return quantities;
}

mpz_class Measurements::of(const core::Quantity& quantity) const {
  if (isExtraDepth(quantity)) return extraDepths.at(quantity);
  if (const auto* metric = std::get_if<Metric>(&quantity)) return metrics[static_cast<std::size_t>(*metric)];
  if (const auto* gate = std::get_if<GateName>(&quantity)) {
    const auto found = gates.find(*gate);
    return found != gates.end() ? found->second : 0;
  }
  mpz_class total;
  for (const GateWeights::Addend& addend : std::get<const core::CustomMetric*>(quantity)->weights.addends) {
    total +=
        addend.weight * std::visit([this](const auto& counted) { return this->of(counted); }, addend.counted);
  }
  return total;
}

RunResult runEntry(const core::EntryPlan& plan, const RunInputs& inputs, const RunObservers& observers) {
  using enum RunResult::Ending;
  RunResult result;
  Interpreter interpreter(inputs, observers);
  try {
    interpreter.machine.runEntry(plan, parametersOf(inputs));
  } catch (const concrete::Fault& fault) {
    result = {.ending = OutsideDomain, .problem = fault.diagnostic()};
    // A family of unknown circuits is made only when the run picks one of them.
    if (interpreter.domain.hasBegun() && fault.check().hazard != Hazard::ImpossibleCosts) {
      result.ending = Faulted;
      result.failedCheck = fault.check();
    } else if (fault.check().hazard == Hazard::RequirementBroken) {
      result.problem->message = "the `requires` of `" + fault.check().callee->name + "` does not hold";
    }
  } catch (const DiagnosticError& error) {
    result = {.ending = Stopped, .problem = error.diagnostic()};
    if (result.problem->span.file == nullptr) interpreter.locate(*result.problem);
  } catch (const std::bad_alloc&) {
    result = {
        .ending = Stopped,
        .problem = Diagnostic{.code = Code::Limit, .message = "the run needs more memory than there is"}};
  }
  result.costs = interpreter.domain.measurements();
  interpreter.domain.choices().handOver(result);
  return result;
}

std::optional<mpz_class> evaluateQuery(const core::Query& query, const RunInputs& inputs) {
  try {
    Interpreter interpreter(inputs);
    const Value value = interpreter.machine.evaluateQuery(query, parametersOf(inputs));
    if (value.kind() == Value::Kind::Bool) return mpz_class(value.asBool() ? 1 : 0);
    return value.asNat().toMpz();
  } catch (const DiagnosticError&) {
    return std::nullopt;
  }
}

}  // namespace pqm
