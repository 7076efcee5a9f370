#include "semantics/concrete/domain.hpp"

#include <algorithm>
#include <string>

#include "semantics/concrete/circuits/opaque_circuit.hpp"
#include "semantics/concrete/value_text.hpp"

namespace pqm::concrete {
namespace {

const Value& partOf(const Value& value, core::PathStep step) {
  using enum core::PathStep;
  if (step == First || step == Second) return step == First ? value.first() : value.second();
  return step == CircuitInput ? Circuit::in(value).input() : Circuit::in(value).output();
}

}  // namespace

Domain::Domain(const RunInputs& inputs, const Allowance::Locator& locate, Watchers watchers)
    : inputs_(inputs),
      locate_(locate),
      allowance_(inputs.fuel, locate),
      watchers_(std::move(watchers)),
      stepsLeft_(std::max(inputs.fuel, kLeastFuelToPrepare)),
      choices_(inputs),
      predefined_(gates_) {
  builders_.push_back(CircuitBuilder::forRun(gates_, inputs_.extraDepths));
}

Measurements Domain::measurements() const {
  Measurements measured = builders_.front().measurements();
  measured[Metric::Steps] = hasBegun_ ? inputs_.fuel - stepsLeft_ - watchedStepsLeft_ : 0;
  return measured;
}

Value Domain::arbitrary(core::term::Arbitrary datum, const core::Term& /*term*/) {
  using Kind = core::DatumKind;
  if (datum.kind == Kind::Real) return real(inputs_.realInList);
  return datum.kind == Kind::Bool ? boolean(choices_.nextBool()) : literal(choices_.nextNumber());
}

Value Domain::opaqueCircuit(const core::term::OpaqueCircuit& circuit, std::span<Value> operands,
                            const core::Term& term) {
  std::optional<Value> made = makeOpaqueCircuit(circuit, operands, term.span, gates_);
  if (!made) fault({Hazard::ImpossibleCosts, term.span}, {}, {});
  return std::move(*made);
}

Natural Domain::sizeAt(const Value& value, std::span<const core::PathStep> path) {
  if (path.empty()) return length(value);
  if (path.front() != core::PathStep::EachElement)
    return sizeAt(partOf(value, path.front()), path.subspan(1));
  return length(value).isZero() ? Natural() : sizeAt(List::in(value).at({}), path.subspan(1));
}

void Domain::ensureSize(const Value& value, std::span<const core::PathStep> path, const Nat& expected,
                        const Check& check) const {
  if (path.empty()) return ensure(length(value) == expected, check, length(value), expected);
  if (path.front() != core::PathStep::EachElement) {
    return ensureSize(partOf(value, path.front()), path.subspan(1), expected, check);
  }
  const List& list = List::in(value);
  if (list.length().isZero()) return;
  const std::size_t distinct = list.asRepetition() != nullptr ? 1 : list.payForWalk();
  for (std::size_t i = 0; i < distinct; ++i) ensureSize(list.at(Nat(i)), path.subspan(1), expected, check);
}

Value Domain::apply(const Value& circuit, Value&& argument, const core::Term& term) {
  lastOperation_ = &term;
  if (inspector_ != nullptr) inspector_->applying(Circuit::in(circuit), builders_.back().live(), term);
  if (const auto mismatch = builders_.back().apply(Circuit::in(circuit), argument)) {
    fault({Hazard::CircuitMisfit, term.span}, mismatch->found, mismatch->expected);
  }
  if (stream_ && builders_.size() == 1)
    stream_->append(builders_.front().lastApplication(Circuit::in(circuit)));
  return std::move(argument);
}

void Domain::openBox() {
  builders_.push_back(CircuitBuilder::forBox(gates_));
  if (inspector_ != nullptr) inspector_->openedBox();
}

Value Domain::boxInputs(const Value& prototype) {
  Value wires = builders_.back().addInputs(prototype);
  if (inspector_ != nullptr) inspector_->addedInputs(wires);
  return wires;
}

Value Domain::closeBox(Value&& result) {
  Value circuit = std::move(builders_.back()).close(result);
  builders_.pop_back();
  if (inspector_ != nullptr) inspector_->closedBox(Circuit::in(circuit));
  return circuit;
}

void Domain::beginRun() {
  hasBegun_ = true;
  inspector_ = watchers_.inspector;
  stepsLeft_ = inputs_.fuel;
  if (watchers_.step) std::swap(stepsLeft_, watchedStepsLeft_);
  builders_.front() = CircuitBuilder::forRun(gates_, inputs_.extraDepths);
  if (watchers_.circuit != nullptr) stream_.emplace(*watchers_.circuit, gates_);
}

Value Domain::input(Value&& argument) {
  Value wires = boxInputs(argument);
  if (stream_) stream_->addInputs(wires);
  return wires;
}

void Domain::endRun(Value&& result, const core::Term& term) {
  if (result.kind() == Value::Kind::Circuit)
    result = apply(result, input(Value(Circuit::in(result).input())), term);
  if (stream_) stream_->finish(result);
}

void Domain::watchedStep(Rule rule) {
  if (watchedStepsLeft_ == 0) Allowance::exceed(Limit::Fuel);
  --watchedStepsLeft_;
  watchers_.step(rule);
}

void Domain::fault(const Check& check, const Nat& found, const Nat& allowed) const {
  Diagnostic diagnostic{.code = codeOf(check.hazard),
                        .span = check.span,
                        .message = describeFailure(check, inShort(found), inShort(allowed))};
  locate_(diagnostic);
  throw Fault(std::move(diagnostic), check);
}

Value Domain::dynlift(const Value& bit) {
  builders_.back().read(bit.wireId());
  builders_.back().endWire(bit.wireId());
  const bool planned = choices_.nextOutcome();
  return boolean(stream_ ? choices_.overrule(stream_->dynlift(bit.wireId(), planned)) : planned);
}

Value Domain::readBit(const Value& bit) {
  builders_.back().read(bit.wireId());
  const bool planned = choices_.nextOutcome();
  return boolean(stream_ ? choices_.overrule(stream_->readBit(bit.wireId(), planned)) : planned);
}

}  // namespace pqm::concrete
