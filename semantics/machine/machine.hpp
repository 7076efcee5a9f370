#pragma once

#include <functional>
#include <span>

#include "semantics/core/definition.hpp"
#include "semantics/machine/domain.hpp"
#include "semantics/machine/frame.hpp"
#include "semantics/machine/stack.hpp"

namespace pqm {

/// The abstract machine: frames and transitions, over a domain that supplies the values.
///
/// Its stacks are on the heap, and a tail call reuses its activation. Every public method may be called again
/// from inside the domain, and leaves the stacks as it found them, even when the domain throws.
///
/// The transitions are in `transitions.hpp`, which one source file includes for each domain.
template <typename D>
class Machine {
 public:
  using Value = typename D::Value;

  explicit Machine(D& domain) : domain_(domain) {}

  /// Runs an entry on fresh inputs.
  void runEntry(const core::EntryPlan& plan, std::span<const Value> parameters);
  Value evaluateQuery(const core::Query& query, std::span<const Value> parameters);

  /// Evaluates a term in the current activation.
  Value evaluate(const core::Term& term);
  /// Runs the body of a closure. A `lift` and a definition ignore the argument.
  Value runClosure(Value closure, Value argument, const core::Term& call);
  /// Runs one iteration of a loop in the current activation.
  Value runIteration(const core::term::Loop& loop, Value element);
  /// Calls `run` with a copy of these slots as the current activation.
  void withActivation(std::span<const Value> slots, const std::function<void()>& run);

  Value& slot(core::Slot slot) { return slots_[base_ + static_cast<std::size_t>(slot)]; }

  bool insideBox() const { return openBoxes_ > 0; }
  std::size_t openBoxes() const { return openBoxes_; }
  /// The continuation, innermost frame last. A frame is still there during the step that returns to it.
  std::span<const Frame> frames() const { return frames_.all(); }
  /// The values that the frames have gathered, in the same order.
  std::span<const Value> operands() const { return operands_.all(); }
  /// All activations. The current one starts at `base`, and each `Return` frame says where its caller's does.
  std::span<const Value> slots() const { return slots_.all(); }
  std::size_t base() const { return base_; }
  /// The term about to be evaluated; null while a value returns to the top frame.
  const core::Term* control() const { return control_; }
  /// The value that returns, while `control` is null.
  const Value& result() const { return result_; }

 private:
  class Excursion;

  Value run();
  void resume();

  // Each group is a file of `transitions/`. `start` begins on a term, and the rest return a value to its
  // frame.

  // values.hpp
  void start(const core::term::Variable& variable, const core::Term& term);
  void start(const core::term::Global& global, const core::Term& term);
  void start(const core::term::Unit& unit, const core::Term& term);
  void start(const core::term::Bool& literal, const core::Term& term);
  void start(const core::term::Nat& literal, const core::Term& term);
  void start(const core::term::Real& literal, const core::Term& term);
  void start(const core::term::Closure& closure, const core::Term& term);
  void start(const core::term::Placeholder& placeholder, const core::Term& term);
  void start(const core::term::Arbitrary& arbitrary, const core::Term& term);
  void start(const core::term::SizeOf& size, const core::Term& term);
  [[gnu::always_inline]] inline Value read(const core::term::Variable& variable);
  /// Returns whether the part has given its value already, as most do. The caller may then go on at once,
  /// which saves a turn of the loop.
  bool proceedTo(const core::Term* part);

  // applications.hpp
  void start(const core::term::Call& call, const core::Term& term);
  void startArgument(const core::term::Call& call);
  void finishCall(const core::Term& term);
  void start(const core::term::Apply& apply, const core::Term& term);
  void startWires(const core::term::Apply& apply);
  void finishApply(const core::Term& term);
  void start(const core::term::Pair& pair, const core::Term& term);
  void startSecond(const core::term::Pair& pair);
  void finishPair(const core::term::Pair& pair);

  // functions.hpp
  void start(const core::term::Force& force, const core::Term& term);
  void finishForce(const core::Term& term);
  void call(Value&& closure, Value&& argument, const core::Term& term);
  void enter(Value&& closure, Value&& argument, const core::Term& term);
  void leave();
  void openActivation(std::uint32_t slotCount, std::span<const Value> first);

  // statements.hpp
  void start(const core::term::Sequence& sequence, const core::Term& term);
  void startStatement(const core::Term& term, std::size_t index);
  void finishStatement(const core::Term& term, std::size_t index);
  void bind(const core::Pattern& pattern, Value&& value);

  // operators.hpp
  template <typename Operator>
  void start(const Operator& node, const core::Term& term);
  template <typename Operator>
  void finishOperand(const Operator& node, const core::Term& term, std::size_t index);
  template <typename Operator>
  void operate(const Operator& node, const core::Term& term, std::size_t operandCount);
  void operate(const core::term::Borrow& borrow, const core::Term& term, std::size_t operandCount);
  void putBack(const core::Term& term, std::size_t indexCount);
  Value resultOf(const core::term::Primitive& primitive, std::span<Value> operands, const core::Term& term);
  Value resultOf(const core::term::Gate& gate, std::span<Value> operands, const core::Term& term);
  Value resultOf(const core::term::OpaqueCircuit& circuit, std::span<Value> operands, const core::Term& term);
  Value resultOf(const core::term::CheckSize& size, std::span<Value> operands, const core::Term& term);
  Value resultOf(const core::term::Require& require, std::span<Value> operands, const core::Term& term);

  // branches.hpp
  void start(const core::term::If& branch, const core::Term& term);
  void chooseBranch(const core::Term& term);
  void start(const core::term::Case& match, const core::Term& term);
  [[gnu::noinline]] void chooseArm(const core::Term& term);
  Value runArmsFrom(const core::Term& term, std::size_t index, const Value& scrutinee);

  // loops.hpp
  void start(const core::term::Loop& loop, const core::Term& term);
  void startLoop(const core::Term& term);
  void continueLoop(const core::Term& term);
  bool stepOver(const Value& remaining);
  void iterate(const core::Term& term, bool hasElement);
  void startIteration(const core::term::Loop& loop, Value&& element);
  void start(const core::term::Batch& batch, const core::Term& term);
  void startRow(const core::Term& term, std::size_t index);
  void finishRow(const core::Term& term, std::size_t index);

  // boxes.hpp
  void start(const core::term::Box& box, const core::Term& term);
  void startBoxedTerm(const core::Term& term);
  [[gnu::noinline]] void openBox(const core::Term& term);
  [[gnu::noinline]] void callBoxedFunction(const core::Term& term);
  [[gnu::noinline]] void closeBox();

  void give(Value&& value) {
    result_ = std::move(value);
    control_ = nullptr;
  }
  /// Proceeds to `part`, which returns to a new frame.
  bool descend(const core::Term* part, Frame::Kind kind, const core::Term& term, std::size_t index = 0) {
    frames_.push({kind, index, &term});
    return proceedTo(part);
  }
  /// Keeps the result and proceeds to `part`, for the top frame in its next state.
  bool shift(const core::Term* part, Frame::Kind kind) {
    keepResult();
    frames_.top().kind = kind;
    return proceedTo(part);
  }
  /// Takes a step that is the last of the top frame.
  void join(Rule rule) {
    domain_.step(rule);
    frames_.pop();
  }
  bool watchesCalls() const {
    if constexpr (!D::kSymbolic) return domain_.watchesCalls();
    return false;
  }
  void keepResult() { operands_.push(std::move(result_)); }
  Value* activation() { return slots_.from(base_).data(); }

  D& domain_;
  const core::Term* control_ = nullptr;
  Value result_;
  Stack<Frame> frames_;
  Stack<Value> operands_;
  Stack<Value> slots_;
  std::size_t base_ = 0;
  /// Frames below this belong to an enclosing call of a public method.
  std::size_t floor_ = 0;
  std::size_t openBoxes_ = 0;
};

}  // namespace pqm
