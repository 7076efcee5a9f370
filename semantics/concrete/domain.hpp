#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>

#include "semantics/concrete/choices.hpp"
#include "semantics/concrete/circuits/circuit_builder.hpp"
#include "semantics/concrete/circuits/circuit_stream.hpp"
#include "semantics/concrete/circuits/predefined_gates.hpp"
#include "semantics/concrete/inspector.hpp"
#include "semantics/concrete/operations.hpp"
#include "semantics/concrete/values/list_operations.hpp"
#include "semantics/machine/hazard.hpp"
#include "semantics/machine/rule.hpp"

namespace pqm::concrete {

/// Ends a run that failed a check.
class Fault : public DiagnosticError {
 public:
  Fault(Diagnostic diagnostic, const Check& check) : DiagnosticError(std::move(diagnostic)), check_(check) {}
  const Check& check() const { return check_; }

 private:
  Check check_;
};

/// The `MachineDomain` of one run on real values: the cost model. It throws `Fault`, or a `DiagnosticError`
/// at a limit.
class Domain {
 public:
  using Value = concrete::Value;
  using Nat = Natural;
  using Truth = bool;
  static constexpr bool kSymbolic = false;

  /// Who is told of the run, once it has begun. Any may be absent.
  struct Watchers {
    CircuitObserver* circuit = nullptr;
    Inspector* inspector = nullptr;
    std::function<void(Rule)> step;
  };

  Domain(const RunInputs& inputs, const Allowance::Locator& locate, Watchers watchers);

  /// Whether the entry's inputs are made and its `requires` holds.
  bool hasBegun() const { return hasBegun_; }
  /// The last term that computed a value or applied a circuit; null before the first.
  const core::Term* lastOperation() const { return lastOperation_; }
  Measurements measurements() const;
  Choices& choices() { return choices_; }
  GateTable& gates() { return gates_; }

  void step(Rule rule) {
    if (stepsLeft_ == 0) [[unlikely]]
      return watchedStep(rule);
    --stepsLeft_;
  }
  static void enteringFunction(std::size_t stackEntries) {
    Allowance::spend(1);
    Allowance::ensureRoomFor(stackEntries * kBytesForAStackEntry);
  }
  bool watchesCalls() const { return inspector_ != nullptr; }
  void entered(const core::Function& function) { inspector_->entered(function); }
  void returned() { inspector_->returned(); }

  static Nat count(std::size_t number) { return Nat(number); }
  static Nat asNat(const Value& value) { return value.asNat(); }
  static bool asTruth(const Value& value) { return value.asBool(); }
  static bool truth(bool holds) { return holds; }
  static Nat plus(const Nat& a, const Nat& b) { return a + b; }
  static bool less(const Nat& a, const Nat& b) { return a < b; }
  static bool equal(const Nat& a, const Nat& b) { return a == b; }
  static bool both(bool a, bool b) { return a && b; }
  static bool negation(bool holds) { return !holds; }
  static bool isPlainlyFalse(bool holds) { return !holds; }
  void ensure(bool holds, const Check& check) const {
    if (!holds) fault(check, {}, {});
  }
  void ensure(bool holds, const Check& check, const Nat& found, const Nat& allowed) const {
    if (!holds) fault(check, found, allowed);
  }

  static Value boolean(bool holds) { return Value::boolean(holds); }
  static Value literal(const mpz_class& number) { return Value::natural(Nat(number)); }
  static Value natural(const Nat& number) { return Value::natural(number); }
  static Value real(double number) { return Value::real(number); }
  static Value pair(Value&& first, Value&& second) {
    return Value::pair(std::move(first), std::move(second));
  }
  static Value closure(const core::Function& function, std::span<Value> captures) {
    return Value::closure(function, captures);
  }
  static Value placeholder(WireKind kind) { return Value::wire(kind); }
  Value arbitrary(core::term::Arbitrary datum, const core::Term& term);
  Value gate(GateKind kind, std::span<Value> operands) { return predefined_.circuitOf(kind, operands); }
  Value opaqueCircuit(const core::term::OpaqueCircuit& circuit, std::span<Value> operands,
                      const core::Term& term);
  Value compute(core::Operation operation, std::span<Value> operands, const core::Term& term) {
    lastOperation_ = &term;
    switch (operation) {
      case core::Operation::Dynlift: return dynlift(operands[0]);
      case core::Operation::ReadBit: return readBit(operands[0]);
      case core::Operation::External: return literal(choices_.nextNumber());
      // Nearly all index arithmetic, which need not leave the machine's loop.
      case core::Operation::Add: return natural(asNat(operands[0]) + asNat(operands[1]));
      case core::Operation::Subtract: return natural(asNat(operands[0]) - asNat(operands[1]));
      default: return computePure(operation, operands);
    }
  }

  static const Value& first(const Value& pair) { return pair.first(); }
  static const Value& second(const Value& pair) { return pair.second(); }
  static bool isOn(core::Side side, const Value& sum) { return sum.isOn(side); }
  static const Value& payload(core::Side /*side*/, const Value& sum) { return sum.payload(); }
  static Nat length(const Value& list) { return List::in(list).length(); }
  static const core::Function& functionOf(const Value& closure) { return closure.function(); }
  static bool isFinite(const Value& real, const Span& /*span*/) { return std::isfinite(real.asReal()); }
  static Nat sizeAt(const Value& value, std::span<const core::PathStep> path);
  void ensureSize(const Value& value, std::span<const core::PathStep> path, const Nat& expected,
                  const Check& check) const;

  static std::pair<Value, Value> unpair(Value&& pair) { return std::move(pair).unpair(); }
  static Value peel(Value& list, core::ListEnd end) { return List::edit(list).pop(end); }
  static Value take(Value& list, const Nat& index) { return std::move(List::edit(list).cell(index.small())); }
  static void put(Value& list, const Nat& index, Value&& element) {
    List::edit(list).cell(index.small()) = std::move(element);
  }
  static Value takeSlice(Value& list, const Nat& from, const Nat& to) {
    return concrete::takeSlice(list, from, to);
  }
  static void putSlice(Value& list, const Nat& from, Value&& slice) {
    concrete::putSlice(list, from, std::move(slice));
  }
  static void loadCaptures(Value&& closure, std::span<Value> slots) {
    std::move(closure).loadCaptures(slots);
  }

  Value apply(const Value& circuit, Value&& argument, const core::Term& term);
  static bool isReversible(const Value& circuit) { return Circuit::in(circuit).isReversible(); }
  void openBox();
  Value boxInputs(const Value& prototype);
  Value closeBox(Value&& result);

  void beginRun();
  Value input(Value&& argument);
  void endRun(Value&& result, const core::Term& term);

 private:
  /// A slot or a frame, and the room that its stack keeps spare.
  static constexpr std::size_t kBytesForAStackEntry = 32;

  [[noreturn]] void fault(const Check& check, const Nat& found, const Nat& allowed) const;
  Value dynlift(const Value& bit);
  Value readBit(const Value& bit);
  void watchedStep(Rule rule);

  const RunInputs& inputs_;
  Allowance::Locator locate_;
  Allowance allowance_;
  Watchers watchers_;
  /// A run whose steps are watched keeps its fuel in the second, so that the others test one counter only.
  std::uint64_t stepsLeft_;
  std::uint64_t watchedStepsLeft_ = 0;
  bool hasBegun_ = false;
  /// Null until the run has begun.
  Inspector* inspector_ = nullptr;
  const core::Term* lastOperation_ = nullptr;
  Choices choices_;
  GateTable gates_;
  PredefinedGates predefined_;
  /// The run's circuit, then that of each open box.
  MeteredVector<CircuitBuilder> builders_;
  std::optional<CircuitStream> stream_;
};

}  // namespace pqm::concrete
