#include "analyzer/symbolic/domain.hpp"

#include <algorithm>

#include "analyzer/symbolic/arithmetic.hpp"
#include "analyzer/symbolic/calls/calls.hpp"
#include "analyzer/symbolic/circuits.hpp"
#include "analyzer/symbolic/ledger.hpp"
#include "analyzer/symbolic/loops/loops.hpp"
#include "analyzer/symbolic/operations.hpp"
#include "analyzer/symbolic/two_qubit_gates.hpp"
#include "analyzer/symbolic/values/lists.hpp"
#include "analyzer/symbolic/values/wires.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/workspace.hpp"

namespace pqm::symbolic {

Domain::Domain(Options options) : options_(std::move(options)), calls_(std::make_unique<Calls>(*this)) {
  if (options_.traced) tracer_.emplace(*this, *options_.traced, options_.boxes);
  if (options_.timed) timer_.emplace(*this, *options_.timed, options_.watch);
  if ((options_.timed && options_.timed->mentions(Metric::TwoQubitGates)) ||
      (options_.traced && options_.traced->weights.mentions(Metric::TwoQubitGates)))
    options_.countsTwoQubitGates = true;
}

Domain::~Domain() = default;

Setting Domain::setting() const { return machine_.insideBox() ? Setting::Box : Setting::Run; }

bool Domain::mayRecurse(const core::Function& function) const {
  return (function.completes != nullptr && function.completes->recursive) || deferred_.isDeferred(function);
}

bool Domain::hasSummarisedRecursion() const { return calls_->hasSummarisedRecursion(); }

void Domain::step(Rule /*rule*/) {
  if (!timer_) path_.step();
  if (options_.ledger != nullptr) options_.ledger->step(path_);
  ++weight_;
  algebra::spend(1);
}

Value Domain::closure(const core::Function& function, std::span<Value> captures) {
  return Value::of(Variant{{{&function, {}, {captures.begin(), captures.end()}}}});
}

Value Domain::arbitrary(core::term::Arbitrary datum, const core::Term& term) {
  using enum core::DatumKind;
  if (datum.kind == Real && !options_.followsReals) return real(0);
  const Reason reason{term.span, "it depends on data inside a list argument"};
  if (datum.kind != Bool) return number(path_.anything(reason));
  return Value::of(symbolic::Truth{algebra::isPositive(path_.anything(reason, Expr(1)))});
}

Value Domain::made(const Value& gate, const Span& origin) const {
  return options_.ledger != nullptr ? Value::of(options_.ledger->made(gate.as<Circuit>(), origin)) : gate;
}

Value Domain::gate(GateKind kind, std::span<Value> operands) {
  const auto make = [&](Expr parameter) {
    const Value gate = gateCircuit(kind, parameter);
    return made(
        options_.countsTwoQubitGates ? gateWithTwoQubitCount(gate.as<Circuit>(), path_.facts()) : gate, {});
  };
  if (infoOf(kind).input == Bundle::RegisterAndQubit) return make(asNat(operands[0]));
  Value& known = gates_[kind];
  if (known.isUnit()) known = make({});
  return known;
}

Value Domain::opaqueCircuit(const core::term::OpaqueCircuit& stated, std::span<Value> operands,
                            const core::Term& term) {
  Value circuit = statedCircuit(stated, operands, term.span, path_);
  if (options_.countsTwoQubitGates) {
    circuit = stated.isOneGate ? gateWithTwoQubitCount(circuit.as<Circuit>(), path_.facts())
                               : statedWithTwoQubitCount(circuit.as<Circuit>(), term.span, path_);
  }
  return made(circuit, term.span);
}

Value Domain::compute(core::Operation operation, std::span<Value> operands, const core::Term& term) {
  if (operation == core::Operation::Dynlift && isTiming()) timer_->end(operands[0]);
  if ((operation == core::Operation::Dynlift || operation == core::Operation::ReadBit) && isTracing())
    tracer_->read(operands[0]);
  const bool addsControl = operation == core::Operation::Controlled ||
                           operation == core::Operation::Conditional ||
                           operation == core::Operation::ConditionalOn;
  if (addsControl && tracer_) operands[0] = Tracer::unmeasured(operands[0]);
  if (operation == core::Operation::Controlled && options_.countsTwoQubitGates)
    return controlledWithTwoQubitCount(perform(operation, operands, term.span, path_).as<Circuit>());
  const bool givesReal = operation >= core::Operation::RealAdd && operation <= core::Operation::Ln;
  return givesReal && !options_.followsReals ? real(0) : perform(operation, operands, term.span, path_);
}

Cond Domain::isFinite(const Value& real, const Span& span) { return symbolic::isFinite(real, span, path_); }

void Domain::noteName(const Span& name, const Value& value) {
  constexpr std::size_t kMostNames = 48;
  const auto* named = value.tryAs<Number>();
  if (named == nullptr || named->value.traits().depth <= 1 || !path_.scope().empty() ||
      namedNumbers_.size() == kMostNames)
    return;
  if (std::ranges::count(namedNumbers_, named->value, &std::pair<Span, Expr>::second) == 0)
    namedNumbers_.emplace_back(name, named->value);
}

Cond Domain::isOn(core::Side side, const Value& value) {
  const Variant::Form* form = value.as<Variant>().find(side);
  return form != nullptr ? form->when : truth(false);
}

Value Domain::payload(core::Side side, const Value& value) {
  const Variant::Form* form = value.as<Variant>().find(side);
  if (form == nullptr) throw PathEnds();
  return form->parts[0];
}

void Domain::loadCaptures(const Value& closure, std::span<Value> activation) {
  const std::vector<Value>& captures = closure.as<Variant>().forms.front().parts;
  const std::vector<core::Slot>& slots = functionOf(closure).captured;
  for (std::size_t at = 0; at < slots.size(); ++at)
    activation[static_cast<std::size_t>(slots[at])] = captures[at];
}

Value Domain::peel(Value& list, core::ListEnd end) const {
  const Expr rest = length(list) - 1;
  Value element = take(list, end == core::ListEnd::Front ? Expr() : rest);
  list = sliceOf(list.as<List>(), end == core::ListEnd::Front ? 1 : 0, rest);
  return element;
}

Value Domain::take(const Value& list, Expr index) const {
  return elementOf(list.as<List>(), index, path_.facts());
}

void Domain::put(Value& list, Expr index, Value element) const {
  if (!identical(take(list, index), element)) putSlice(list, index, listOf({std::move(element)}));
}

Value Domain::takeSlice(const Value& list, Expr from, Expr to) {
  return sliceOf(list.as<List>(), from, to - from);
}

void Domain::putSlice(Value& list, Expr from, const Value& part) const {
  list = withSlice(list.as<List>(), from, part.as<List>(), path_.facts());
}

// NOLINTNEXTLINE(performance-unnecessary-value-param)
Value Domain::apply(const Value& circuit, Value argument, const core::Term& term) {
  const auto& applied = circuit.as<Circuit>();
  ensureFit(applied, argument, term.span, path_);
  if (isTiming()) return timer_->apply(applied, argument, term);
  if (isTracing()) return tracer_->apply(applied, argument, term);
  const bool isOnOneWire = applied.input.tryAs<Wire>() != nullptr && applied.output.tryAs<Wire>() != nullptr;
  if (timer_ && !(isOnOneWire && applied.timing.countsBranching)) {
    Effect branching;
    branching.counts.set(Tally::Branching, 1);
    path_.charge(branching);
  }
  if (options_.ledger != nullptr) return applyCircuit(options_.ledger->applied(applied), path_);
  return applyCircuit(applied, path_);
}

Cond Domain::isReversible(const Value& circuit) const {
  // Only here does a count become a fact, on which any cost may rest.
  algebra::restOn(path_.evidence().underBoxes());
  return algebra::atMost(circuit.as<Circuit>().counts[Tally::Irreversible], 0);
}

void Domain::boxing(const Value& source) {
  if (timer_ || tracer_) path_.setBoxSource(source);
}

Value Domain::boxInputs(const Value& prototype) {
  Value inputs = timer_ || tracer_ ? withDepth(prototype, std::nullopt) : prototype;
  path_.setBoxInput(inputs);
  return inputs;
}

Value Domain::closeBox(Value output) {
  Value box = path_.closeBox(std::move(output));
  if (tracer_) return tracer_->measured(box);
  return options_.ledger != nullptr ? Value::of(options_.ledger->boxed(box.as<Circuit>(), path_)) : box;
}

void Domain::beginRun() {
  entryFacts_ = path_.facts();
  path_.restart();
}

Value Domain::input(Value argument) {
  if (timer_) return withDepth(argument, Expr());
  if (tracer_) return tracer_->input(argument);
  const Wires wires = wiresOf(argument, path_.facts());
  path_.charge({{}, wires, wires});
  return argument;
}

void Domain::endRun(const Value& result, const core::Term& term) {
  const auto* circuit = result.tryAs<Circuit>();
  const Value outputs = circuit != nullptr ? apply(result, input(circuit->input), term) : result;
  if (timer_) timer_->end(outputs);
}

Value Domain::loop(const core::term::Loop& loop, const Value& list, const core::Term& term) {
  whereabouts_ = term.span;
  const auto run = [&] { return runLoop(*this, loop, list.as<List>(), term.span); };
  return options_.ledger != nullptr ? options_.ledger->within(*loop.body, path_, run) : run();
}

Value Domain::enter(const Value& input, const core::Term& term) {
  const Value closure = first(input);
  const Value argument = second(input);
  if (deferred().isDeferred(functionOf(closure)))
    return call(deferred().unfold(closure, path_), argument, term);
  calls_->entering(functionOf(closure));
  const auto run = [&] { return machine_.runClosure(closure, argument, term); };
  return options_.ledger != nullptr ? options_.ledger->within(*functionOf(closure).body, path_, run) : run();
}

Value Domain::call(const Value& closure, const Value& argument, const core::Term& term) {
  const std::vector<Variant::Form>& forms = closure.as<Variant>().forms;
  if (term.span.file != nullptr) whereabouts_ = term.span;
  if (forms.size() == 1 && isTracing()) return tracer_->call(pair(closure, argument), term);
  if (forms.size() == 1) return calls_->call(closure, argument, term);
  const auto callOneOf = [&](std::span<const Variant::Form> some) {
    return call(Value::of(Variant{{some.begin(), some.end()}}), argument, term);
  };
  return branch(
      forms[0].when, {}, [&] { return callOneOf(std::span(forms).first(1)); },
      [&] { return callOneOf(std::span(forms).subspan(1)); });
}

}  // namespace pqm::symbolic
