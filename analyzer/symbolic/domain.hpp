#pragma once

#include <functional>
#include <map>
#include <memory>
#include <span>
#include <utility>

#include "analyzer/symbolic/calls/deferred.hpp"
#include "analyzer/symbolic/calls/open_recursion.hpp"
#include "analyzer/symbolic/depth/timer.hpp"
#include "analyzer/symbolic/path.hpp"
#include "analyzer/symbolic/tracing/tracer.hpp"
#include "semantics/machine/machine.hpp"

namespace pqm::symbolic {

class Calls;
class Ledger;

/// The domain that makes the machine an abstract interpreter. It follows all runs at once: a branch runs both
/// arms and joins them, a loop runs its body for any iteration, and a call may use a summary.
class Domain {
 public:
  using Value = symbolic::Value;
  using Nat = Expr;
  using Truth = Cond;
  static constexpr bool kSymbolic = true;

  struct Options {
    /// Follow the depth of every wire under these weights, in place of the other costs.
    std::optional<GateWeights> timed;
    Timer::Watch watch = Timer::Watch::Ends;
    /// Trace the circuit for this depth, likewise.
    std::optional<DepthMeasure> traced;
    Tracer::Boxes boxes = Tracer::Boxes::Unmeasured;
    /// If given, costs are also charged to the pieces of the program that cause them.
    Ledger* ledger = nullptr;
    /// For a program that rounds reals. In any other, following them would only cost time.
    bool followsReals = false;
    /// Every size is a constant, so it pays to take the turns of a loop or a recursion that has no formula.
    bool unrollsFar = false;
    /// Keep the counter `kTwoQubitGates`. Timed weights that mention it imply this.
    bool countsTwoQubitGates = false;
  };

  explicit Domain(Options options);
  Domain(const Domain&) = delete;
  Domain& operator=(const Domain&) = delete;
  ~Domain();

  Machine<Domain>& machine() { return machine_; }
  Path& path() { return path_; }
  const Path& path() const { return path_; }
  const Options& options() const { return options_; }

  /// In the order of the run.
  const std::vector<std::pair<Span, Expr>>& namedNumbers() const { return namedNumbers_; }
  DeferredFunctions& deferred() { return deferred_; }
  /// Null unless depths are followed.
  Timer* timer() { return timer_ ? &*timer_ : nullptr; }
  /// Whether the wires at this point have depths.
  bool isTiming() const { return timer_ && !machine_.insideBox(); }
  /// Null unless the circuit is traced.
  Tracer* tracer() { return tracer_ ? &*tracer_ : nullptr; }
  bool isTracing() const { return tracer_ && tracer_->isOn(); }
  Calls& calls() { return *calls_; }
  Setting setting() const;
  bool mayRecurse(const core::Function& function) const;
  bool hasSummarisedRecursion() const;
  /// Runs a closure of one form on its argument in full, whatever summaries there are. `input` is their pair.
  Value enter(const Value& input, const core::Term& term);
  /// What held when the entry's run began: its `requires`, and what its arguments imply.
  const std::optional<Cond>& entryFacts() const { return entryFacts_; }
  /// How many transitions running every call in full would have taken so far.
  double weight() const { return weight_; }
  void addWeight(double transitions) { weight_ += transitions; }
  /// The last loop or call that was begun, to blame if the work runs out.
  const Span& whereabouts() const { return whereabouts_; }

  // What `MachineDomain` asks for.

  void step(Rule rule);
  static void enteringFunction(std::size_t /*stackSize*/) {}

  static Nat count(std::size_t value) { return Expr(algebra::Integer(value)); }
  static Nat asNat(const Value& value) { return value.as<Number>().value; }
  static Truth asTruth(const Value& value) { return value.as<symbolic::Truth>().value; }
  static Truth truth(bool value) { return algebra::truth(value); }
  static Nat plus(Nat left, Nat right) { return left + right; }
  static Truth less(Nat left, Nat right) { return algebra::less(left, right); }
  static Truth equal(Nat left, Nat right) { return algebra::equal(left, right); }
  static Truth both(Truth left, Truth right) { return left && right; }
  static Truth negation(Truth value) { return !value; }
  static bool isPlainlyFalse(Truth value) { return value.isFalse(); }
  void ensure(Truth goal, const Check& check, Nat /*found*/ = {}, Nat /*allowed*/ = {}) {
    path_.ensure(goal, check);
  }

  static Value boolean(bool value) { return Value::of(symbolic::Truth{truth(value)}); }
  static Value literal(const mpz_class& value) { return number(Expr(value)); }
  static Value natural(Nat value) { return number(value); }
  Value real(double value) const {
    return options_.followsReals ? literal(algebra::codeOf(value)) : Value::of(Real{});
  }
  static Value pair(Value first, Value second) { return pairOf(std::move(first), std::move(second)); }
  static Value closure(const core::Function& function, std::span<Value> captures);
  static Value placeholder(WireKind kind) { return Value::of(Wire{kind}); }
  Value arbitrary(core::term::Arbitrary datum, const core::Term& term);
  Value gate(GateKind kind, std::span<Value> operands);
  Value opaqueCircuit(const core::term::OpaqueCircuit& stated, std::span<Value> operands,
                      const core::Term& term);
  Value compute(core::Operation operation, std::span<Value> operands, const core::Term& term);

  static Value first(const Value& value) { return value.as<Pair>().first; }
  static Value second(const Value& value) { return value.as<Pair>().second; }
  static Truth isOn(core::Side side, const Value& value);
  static Value payload(core::Side side, const Value& value);
  static Nat length(const Value& value) { return value.as<List>().length; }
  static const core::Function& functionOf(const Value& closure) { return symbolic::functionOf(closure); }
  Nat sizeAt(const Value& value, std::span<const core::PathStep> steps) const;
  Truth isFinite(const Value& real, const Span& span);
  /// Keeps what a `let` calls a number, for the report.
  void noteName(const Span& name, const Value& value);
  void ensureSize(Value& value, std::span<const core::PathStep> steps, Nat expected, const Check& check);

  static std::pair<Value, Value> unpair(const Value& value) { return {first(value), second(value)}; }
  Value peel(Value& list, core::ListEnd end) const;
  Value take(const Value& list, Nat index) const;
  void put(Value& list, Nat index, Value element) const;
  static Value takeSlice(const Value& list, Nat from, Nat to);
  void putSlice(Value& list, Nat from, const Value& part) const;
  static void loadCaptures(const Value& closure, std::span<Value> activation);

  /// The argument is a copy, since following depths through a box runs the machine again.
  Value apply(const Value& circuit, Value argument, const core::Term& term);
  Truth isReversible(const Value& circuit) const;
  void openBox() { path_.openBox(); }
  void boxing(const Value& source);
  Value boxInputs(const Value& prototype);
  Value closeBox(Value output);

  void beginRun();
  Value input(Value argument);
  void endRun(const Value& result, const core::Term& term);

  Value branch(Truth condition, std::span<const core::Slot> assigned, const std::function<Value()>& then,
               const std::function<Value()>& otherwise);
  Value loop(const core::term::Loop& loop, const Value& list, const core::Term& term);
  Value call(const Value& closure, const Value& argument, const core::Term& term);

  /// The values of some slots, with the wires that control the gates, as one value.
  Value save(std::span<const core::Slot> slots);
  void restore(std::span<const core::Slot> slots, const Value& saved);

 private:
  Value made(const Value& gate, const Span& origin) const;
  Value join(Cond condition, const Outcome& yes, const Outcome& no);
  Value saveSlots(std::span<const core::Slot> slots);
  void restoreSlots(std::span<const core::Slot> slots, const Value& saved);

  Machine<Domain> machine_{*this};
  Path path_;
  Options options_;
  DeferredFunctions deferred_;
  std::optional<Timer> timer_;
  std::optional<Tracer> tracer_;
  std::unique_ptr<Calls> calls_;
  std::map<GateKind, Value> gates_;
  std::optional<Cond> entryFacts_;
  double weight_ = 0;
  Span whereabouts_;
  std::vector<std::pair<Span, Expr>> namedNumbers_;
};

}  // namespace pqm::symbolic

extern template class pqm::Machine<pqm::symbolic::Domain>;
