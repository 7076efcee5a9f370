#include "semantics/concrete/circuits/circuit.hpp"

#include <utility>

namespace pqm::concrete {

Circuit::Circuit(Ref<const CircuitBody> body, Value input, Value output, Value parameter)
    : body_(std::move(body)),
      input_(std::move(input)),
      output_(std::move(output)),
      parameter_(std::move(parameter)) {}

Circuit::~Circuit() = default;

Value Circuit::make(Ref<const CircuitBody> body, Value input, Value output, Value parameter) {
  return Value::of(Value::Kind::Circuit, Ref<Circuit>::make(std::move(body), std::move(input),
                                                            std::move(output), std::move(parameter)));
}

Value Circuit::barrier(const Value& layout) {
  return make(Ref<const CircuitBody>::make(CircuitCosts{}, Block{.isBarrier = true}, true), layout, layout);
}

bool Circuit::isReversible() const {
  return body_->costs().reversible && (form_.bitControls == 0 || !body_->hasCountedGates());
}

Value Circuit::inverse() const {
  Form form = form_;
  form.inverted = !form.inverted;
  return derive(form, output_, input_);
}

Value Circuit::withControl(WireKind kind) const {
  Form form = form_;
  ++(kind == WireKind::Qubit ? form.qubitControls : form.bitControls);
  form.zeroControls += form.zeroControls;
  form.idleControls += form.idleControls;
  return derive(form, Value::pair(Value::wire(kind), input_), Value::pair(Value::wire(kind), output_));
}

Value Circuit::withCondition(const Value& bits, const std::optional<Natural>& value) const {
  const Natural width = countWires(bits).bits;
  const Natural values = Natural(2).toThePower(width);
  const Natural all = values - Natural(1);
  Form form = form_;
  form.bitControls += static_cast<std::uint32_t>(width.small());
  form.zeroControls = form.zeroControls * values + (value ? all - *value : Natural());
  form.idleControls = form.idleControls * values + (value ? Natural() : all);
  form.neverActs = form.neverActs || (value && all < *value);
  return derive(form, Value::pair(bits, input_), Value::pair(bits, output_));
}

Value Circuit::derive(Form form, Value input, Value output) const {
  Value derived = make(body_, std::move(input), std::move(output), parameter_);
  derived.ownNode<Circuit>().form_ = std::move(form);
  return derived;
}

void Recording::append(const Application& application) {
  wires_.insert(wires_.end(), application.inputs.begin(), application.inputs.end());
  const auto inputsEnd = static_cast<std::uint32_t>(wires_.size());
  wires_.insert(wires_.end(), application.outputs.begin(), application.outputs.end());
  operations_.push_back({Ref(*application.circuit), inputsEnd, static_cast<std::uint32_t>(wires_.size())});
}

void Recording::close(MeteredVector<WireId> inputs, MeteredVector<WireId> outputs, std::size_t wireCount) {
  inputs_ = std::move(inputs);
  outputs_ = std::move(outputs);
  wireCount_ = wireCount;
}

Application Recording::operator[](std::size_t index) const {
  const Operation& operation = operations_[index];
  const WireId* wires = wires_.data();
  const std::uint32_t begin = index == 0 ? 0 : operations_[index - 1].outputsEnd;
  return {&*operation.circuit,
          {wires + begin, wires + operation.inputsEnd},
          {wires + operation.inputsEnd, wires + operation.outputsEnd}};
}

DepthMemo& Recording::depthMemo(MeterId meter, const Manner& manner) const {
  for (KeptMemo& kept : depthMemos_) {
    if (kept.meter == meter && kept.manner == manner) return kept.memo;
  }
  return depthMemos_.emplace_back(KeptMemo{meter, manner, {}}).memo;
}

}  // namespace pqm::concrete
