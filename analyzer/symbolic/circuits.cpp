#include "analyzer/symbolic/circuits.hpp"

#include <map>
#include <utility>

#include "analyzer/symbolic/depth/timer.hpp"
#include "analyzer/symbolic/values/lists.hpp"
#include "analyzer/symbolic/values/wires.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

Value bundleOf(Bundle bundle, Expr registerSize) {
  Value qubit = Value::of(Wire{WireKind::Qubit});
  Value bit = Value::of(Wire{WireKind::Bit});
  switch (bundle) {
    case Bundle::Unit: return {};
    case Bundle::Qubit: return qubit;
    case Bundle::Bit: return bit;
    case Bundle::TwoQubits: return pairOf(qubit, qubit);
    case Bundle::ThreeQubits: return pairOf(qubit, pairOf(qubit, qubit));
    case Bundle::QubitAndBit: return pairOf(qubit, bit);
    case Bundle::BitAndQubit: return pairOf(bit, qubit);
    case Bundle::RegisterAndQubit: return pairOf(tabulate(registerSize, [&](Expr) { return qubit; }), qubit);
  }
  return {};
}

/// The wires that a circuit needs for its interface alone.
Wires interfaceOf(const Circuit& circuit, Cond facts) {
  Wires most = wiresOf(circuit.input, facts);
  const Wires outputs = wiresOf(circuit.output, facts);
  for (const Metric kind : kWireMetrics) most[kind] = simplify(max(most[kind], outputs[kind]), facts);
  return most;
}

/// No two gates run side by side.
void serialise(Counts& counts) {
  counts.set(Tally::SerialDepth, counts.inARow(Metric::Depth));
  counts.set(Tally::SerialTDepth, counts.inARow(Metric::TDepth));
}

using Renaming = GateName (GateName::*)() const;

/// A run that inverts or controls a measurement faults, so no count is kept for one.
Counts renamed(const Counts& counts, Renaming rename) {
  Counts result;
  for (const auto& [counter, value] : counts) {
    const auto* part = std::get_if<Placed>(&counter);
    const auto* gate =
        part != nullptr ? std::get_if<GateName>(&part->counted) : std::get_if<GateName>(&counter);
    if (gate == nullptr) {
      result.add(counter, value);
    } else if (!gate->isIrreversible()) {
      const GateName name = (gate->*rename)();
      result.add(part != nullptr ? Counter(part->of(name)) : Counter(name), value);
    }
  }
  return result;
}

Circuit withExtraWire(const Circuit& circuit, WireKind kind) {
  const Value wire = Value::of(Wire{kind});
  Circuit result{pairOf(wire, circuit.input), pairOf(wire, circuit.output), circuit.counts, circuit.peak,
                 circuit.timing};
  result.timing.controls.push_back(kind);
  result.peak += Wires::of(kind);
  return result;
}

void describeUnknown(Circuit& circuit, std::map<Metric, Expr> stated, const Span& span, Path& path) {
  using enum Metric;
  const Wires least = circuit.peak;
  circuit.peak = {stated[Qubits], stated[Bits], stated[Width]};
  Expr classified;
  for (const Metric metric : {TCount, ToffoliCount, Measurements, Rotations}) {
    circuit.counts.set(Unnamed{metric}, stated[metric]);
    classified += stated[metric];
  }
  circuit.counts.set(Tally::Gates, stated[Gates]);
  circuit.counts.set(Unnamed{Gates}, stated[Gates]);
  circuit.counts.set(Tally::Irreversible, stated[Measurements] + stated[Bits]);
  path.addUnknownCircuit(circuit.counts[Tally::Irreversible]);
  path.ensure(all({atLeast(stated[Qubits], least.qubits), atLeast(stated[Bits], least.bits),
                   atLeast(stated[Width], least.width), atLeast(stated[Width], stated[Qubits]),
                   atLeast(stated[Width], stated[Bits]), atMost(stated[Width], stated[Qubits] + stated[Bits]),
                   atMost(classified, stated[Gates]), atMost(stated[TDepth], stated[TCount]),
                   atMost(stated[TDepth], stated[Depth]), atMost(stated[Depth], stated[Gates])}),
              {Hazard::ImpossibleCosts, span});
}

void completeItem(Circuit& item, const std::map<Metric, Expr>& depths, Cond facts) {
  item.counts.add(Tally::Irreversible, item.peak.bits);
  const Cond hasGates = atLeast(item.counts[Tally::Gates], 1);
  for (const auto& [metric, stated] : depths) {
    const Expr excess = choose(hasGates, monus(stated, item.counts.inARow(metric)), {});
    item.counts.set(metric == Metric::Depth ? Tally::ExcessDepth : Tally::ExcessTDepth,
                    simplify(excess, facts));
  }
}

/// That every list in `given` is as long as its counterpart.
Cond fits(const Value& expected, const Value& given) {
  if (const auto* pair = expected.tryAs<Pair>()) {
    return fits(pair->first, given.as<Pair>().first) && fits(pair->second, given.as<Pair>().second);
  }
  const auto* list = expected.tryAs<List>();
  if (list == nullptr) return {};
  const Expr position(freshSymbol("k"));
  const std::optional<Value> wanted = findElement(*list, position);
  const std::optional<Value> found = findElement(given.as<List>(), position);
  const Cond elementsFit =
      wanted && found ? implies(less(position, list->length), fits(*wanted, *found)) : Cond();
  return equal(list->length, given.as<List>().length) && elementsFit;
}

}  // namespace

Value gateCircuit(GateKind kind, Expr parameter) {
  const GateInfo& gate = infoOf(kind);
  Circuit circuit{bundleOf(gate.input, parameter), bundleOf(gate.output, parameter)};
  circuit.peak = interfaceOf(circuit, {});
  if (gate.countedAs) {
    circuit.counts.set(*gate.countedAs, 1);
    circuit.counts.set(Tally::Gates, 1);
    serialise(circuit.counts);
  }
  if (gate.irreversible) circuit.counts.set(Tally::Irreversible, 1);
  return Value::of(std::move(circuit));
}

Value statedCircuit(const core::term::OpaqueCircuit& stated, std::span<const Value> operands,
                    const Span& span, Path& path) {
  Circuit circuit{operands[0], operands[1]};
  circuit.peak = interfaceOf(circuit, path.facts());
  std::map<Metric, Expr> metrics;
  for (std::size_t at = 0; at < stated.costs.size(); ++at) {
    const Expr amount = operands[at + 2].as<Number>().value;
    if (const auto* gate = std::get_if<GateName>(&stated.costs[at])) {
      circuit.counts.add(*gate, amount);
      circuit.counts.add(Tally::Gates, amount);
      if (gate->isIrreversible()) circuit.counts.add(Tally::Irreversible, amount);
    } else if (const auto* metric = std::get_if<Metric>(&stated.costs[at])) {
      metrics[*metric] = amount;
    } else {
      circuit.peak += Wires::of(WireKind::Qubit, amount);
    }
  }
  if (metrics.contains(Metric::Gates)) {
    describeUnknown(circuit, metrics, span, path);
  } else {
    completeItem(circuit, metrics, path.facts());
  }
  serialise(circuit.counts);
  if (metrics.contains(Metric::Depth)) circuit.counts.set(Tally::SerialDepth, metrics[Metric::Depth]);
  if (metrics.contains(Metric::TDepth)) circuit.counts.set(Tally::SerialTDepth, metrics[Metric::TDepth]);
  return Value::of(std::move(circuit));
}

Value inverseOf(const Circuit& circuit) {
  Circuit result{circuit.output, circuit.input, renamed(circuit.counts, &GateName::inverse), circuit.peak,
                 circuit.timing};
  using enum Timing::Kind;
  if (circuit.timing.kind == AsWritten) result.timing.kind = Reversed;
  if (circuit.timing.kind == Reversed) result.timing.kind = AsWritten;
  return Value::of(std::move(result));
}

Value controlledForm(const Circuit& circuit, const Span& span, Path& path) {
  Circuit result = withExtraWire(circuit, WireKind::Qubit);
  result.counts = renamed(circuit.counts, &GateName::controlled);
  result.counts.set(Tally::ExcessTDepth, {});
  // Any gate of an unknown circuit may be a CNOT, and so become a Toffoli.
  const auto control = [&](const auto& counterOf) {
    result.counts.set(counterOf(Metric::TCount), {});
    result.counts.set(
        counterOf(Metric::ToffoliCount),
        path.anything({span, "controlling an unknown circuit may turn any of its gates into a Toffoli"},
                      circuit.counts[counterOf(Metric::Gates)]));
  };
  control([](Metric metric) { return Unnamed{metric}; });
  for (const auto& entry : circuit.counts) {
    const auto* part = std::get_if<Placed>(&entry.first);
    if (part != nullptr && part->counted == Placed::Counted(Unnamed{Metric::Gates}))
      control([&](Metric metric) { return part->of(Unnamed{metric}); });
  }
  serialise(result.counts);
  return Value::of(std::move(result));
}

Value conditionalForm(const Circuit& circuit) {
  Circuit result = withExtraWire(circuit, WireKind::Bit);
  result.counts.add(Tally::Irreversible, circuit.counts[Tally::Gates]);
  serialise(result.counts);
  return Value::of(std::move(result));
}

Value conditionalForm(const Circuit& circuit, const Value& bits, Cond facts) {
  Circuit result = conditionalForm(circuit).as<Circuit>();
  result.input = pairOf(withDepth(bits, std::nullopt), circuit.input);
  result.output = pairOf(withDepth(bits, std::nullopt), circuit.output);
  result.peak = circuit.peak + wiresOf(bits, facts);
  return Value::of(std::move(result));
}

Value barrierOn(const Value& layout, Cond facts) {
  const Value wires = withDepth(layout, std::nullopt);
  Circuit circuit{wires, wires};
  circuit.peak = wiresOf(layout, facts);
  return Value::of(std::move(circuit));
}

void ensureFit(const Circuit& circuit, const Value& argument, const Span& span, Path& path) {
  path.ensure(fits(circuit.input, argument), {Hazard::CircuitMisfit, span});
}

Value applyCircuit(const Circuit& circuit, Path& path) {
  const Wires inputs = wiresOf(circuit.input, path.facts());
  const Wires outputs =
      circuit.input.isSameNodeAs(circuit.output) ? inputs : wiresOf(circuit.output, path.facts());
  path.charge({circuit.counts, outputs - inputs, circuit.peak - inputs});
  return circuit.output;
}

}  // namespace pqm::symbolic
