#pragma once

// The transitions of the machine. `frame.hpp` shows what each frame awaits.

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "semantics/machine/guards.hpp"
#include "semantics/machine/machine.hpp"
#include "semantics/machine/operands.hpp"
#include "semantics/machine/patterns.hpp"
#include "semantics/machine/places.hpp"
#include "semantics/machine/rows.hpp"
#include "semantics/machine/visit.hpp"

namespace pqm {

/// A run of the machine on top of whatever it was doing.
template <typename D>
class Machine<D>::Excursion {
 public:
  explicit Excursion(Machine& machine)
      : machine_(machine),
        floor_(std::exchange(machine.floor_, machine.frames_.size())),
        operands_(machine.operands_.size()),
        slots_(machine.slots_.size()),
        base_(machine.base_),
        openBoxes_(machine.openBoxes_) {}
  Excursion(const Excursion&) = delete;
  Excursion& operator=(const Excursion&) = delete;
  ~Excursion() {
    machine_.frames_.shrinkTo(std::exchange(machine_.floor_, floor_));
    machine_.operands_.shrinkTo(operands_);
    machine_.slots_.shrinkTo(slots_);
    machine_.base_ = base_;
    machine_.openBoxes_ = openBoxes_;
  }

 private:
  Machine& machine_;
  std::size_t floor_;
  std::size_t operands_;
  std::size_t slots_;
  std::size_t base_;
  std::size_t openBoxes_;
};

template <typename D>
void Machine<D>::runEntry(const core::EntryPlan& plan, std::span<const Value> parameters) {
  const Excursion excursion(*this);
  openActivation(plan.slotCount, parameters);
  evaluate(*plan.prepare);
  domain_.beginRun();
  for (const core::Slot argument : plan.arguments) slot(argument) = domain_.input(std::move(slot(argument)));
  domain_.endRun(evaluate(*plan.call), *plan.call);
}

template <typename D>
auto Machine<D>::evaluateQuery(const core::Query& query, std::span<const Value> parameters) -> Value {
  const Excursion excursion(*this);
  openActivation(query.slotCount, parameters);
  control_ = query.term;
  return run();
}

template <typename D>
auto Machine<D>::evaluate(const core::Term& term) -> Value {
  const Excursion excursion(*this);
  control_ = &term;
  return run();
}

template <typename D>
auto Machine<D>::runClosure(Value closure, Value argument, const core::Term& call) -> Value {
  const Excursion excursion(*this);
  enter(std::move(closure), std::move(argument), call);
  return run();
}

template <typename D>
auto Machine<D>::runIteration(const core::term::Loop& loop, Value element) -> Value {
  const Excursion excursion(*this);
  domain_.step(Rule::LoopNext);
  startIteration(loop, std::move(element));
  return run();
}

template <typename D>
auto Machine<D>::run() -> Value {
  static_assert(MachineDomain<D>);
  while (true) {
    if (control_ != nullptr) {
      const core::Term& term = *control_;
      visitInline(term.node, [&](const auto& node) { this->start(node, term); });
    } else if (frames_.size() > floor_) {
      resume();
    } else {
      return std::move(result_);
    }
  }
}

template <typename D>
void Machine<D>::openActivation(std::uint32_t slotCount, std::span<const Value> first) {
  base_ = slots_.size();
  slots_.pushDefaults(std::max<std::size_t>(slotCount, first.size()));
  std::copy(first.begin(), first.end(), activation());
}

// Terms that are values already, and take no step.

template <typename D>
auto Machine<D>::read(const core::term::Variable& variable) -> Value {
  // A symbolic domain runs code more than once from the same state, so it leaves values where they are.
  if (variable.lastUse && !D::kSymbolic) return std::move(slot(variable.slot));
  return slot(variable.slot);
}

template <typename D>
void Machine<D>::start(const core::term::Variable& variable, const core::Term& /*term*/) {
  give(read(variable));
}

template <typename D>
void Machine<D>::start(const core::term::Global& global, const core::Term& term) {
  const core::Function& function = *global.definition->function;
  // A definition with parameters is a closure over nothing, and needs no activation.
  if (std::holds_alternative<core::term::Closure>(function.body->node)) {
    control_ = function.body;
  } else {
    call(domain_.closure(function, {}), {}, term);
  }
}

template <typename D>
void Machine<D>::start(const core::term::Unit& /*unit*/, const core::Term& /*term*/) {
  give({});
}

template <typename D>
void Machine<D>::start(const core::term::Bool& literal, const core::Term& /*term*/) {
  give(domain_.boolean(literal.value));
}

template <typename D>
void Machine<D>::start(const core::term::Nat& literal, const core::Term& /*term*/) {
  give(domain_.literal(literal.value));
}

template <typename D>
void Machine<D>::start(const core::term::Real& literal, const core::Term& /*term*/) {
  give(domain_.real(literal.value));
}

template <typename D>
void Machine<D>::start(const core::term::Closure& closure, const core::Term& /*term*/) {
  const std::size_t first = operands_.size();
  for (const core::term::Variable& capture : closure.captures) operands_.push(read(capture));
  give(domain_.closure(*closure.function, operands_.from(first)));
  operands_.shrinkTo(first);
}

template <typename D>
void Machine<D>::start(const core::term::Placeholder& placeholder, const core::Term& /*term*/) {
  give(domain_.placeholder(placeholder.kind));
}

template <typename D>
void Machine<D>::start(const core::term::Arbitrary& arbitrary, const core::Term& term) {
  give(domain_.arbitrary(arbitrary, term));
}

template <typename D>
void Machine<D>::start(const core::term::SizeOf& size, const core::Term& /*term*/) {
  give(domain_.natural(domain_.sizeAt(slot(size.subject), size.path)));
}

// Terms that push a frame.

template <typename D>
void Machine<D>::start(const core::term::Call& call, const core::Term& term) {
  domain_.step(Rule::AppSplit);
  descend(call.function, Frame::Kind::FArg, term);
}

template <typename D>
void Machine<D>::start(const core::term::Apply& apply, const core::Term& term) {
  domain_.step(Rule::ApplySplit);
  descend(apply.circuit, Frame::Kind::ALabel, term);
}

template <typename D>
void Machine<D>::start(const core::term::Pair& pair, const core::Term& term) {
  if (!pair.isValue) domain_.step(Rule::TupleSplit);
  descend(pair.first, Frame::Kind::TRight, term);
}

template <typename D>
void Machine<D>::start(const core::term::Force& force, const core::Term& term) {
  domain_.step(Rule::ForceOpen);
  descend(force.operand, Frame::Kind::Force, term);
}

template <typename D>
void Machine<D>::start(const core::term::Box& box, const core::Term& term) {
  if (box.prototype != nullptr) return descend(box.prototype, Frame::Kind::BoxSizes, term);
  frames_.push({Frame::Kind::BoxSizes, 0, &term});
  give({});
}

template <typename D>
void Machine<D>::start(const core::term::Sequence& /*sequence*/, const core::Term& term) {
  startStatement(term, 0);
}

template <typename D>
void Machine<D>::start(const core::term::If& branch, const core::Term& term) {
  domain_.step(Rule::IfSplit);
  descend(branch.condition, Frame::Kind::If, term);
}

template <typename D>
void Machine<D>::start(const core::term::Case& match, const core::Term& term) {
  domain_.step(Rule::CaseSplit);
  descend(match.scrutinee, Frame::Kind::Case, term);
}

template <typename D>
void Machine<D>::start(const core::term::Loop& loop, const core::Term& term) {
  domain_.step(Rule::LoopOpen);
  descend(loop.list, Frame::Kind::LoopList, term);
}

template <typename D>
void Machine<D>::start(const core::term::Batch& batch, const core::Term& term) {
  domain_.step(Rule::LoopOpen);
  domain_.step(batch.rows->size() > 0 ? Rule::LoopNext : Rule::LoopClose);
  startRow(term, 0);
}

template <typename D>
template <typename Operator>
void Machine<D>::start(const Operator& node, const core::Term& term) {
  const core::Term* first = operandAt(node, 0);
  if (first == nullptr) return operate(term, 0);
  domain_.step(Rule::OpSplit);
  descend(first, Frame::Kind::Operand, term);
}

// Returning to a frame.

template <typename D>
void Machine<D>::resume() {
  using enum Frame::Kind;
  // Field by field, as it was just written: one wide load of several narrow stores stalls the processor.
  const Frame frame(frames_.top().kind, frames_.top().index, frames_.top().term);
  const core::Term& term = *frame.term;
  switch (frame.kind) {
    case FArg:
      domain_.step(Rule::AppShift);
      return shift(std::get<core::term::Call>(term.node).argument, FApp);
    case FApp: join(Rule::AppJoin); return call(operands_.pop(), std::exchange(result_, {}), term);
    case ALabel:
      domain_.step(Rule::ApplyShift);
      return shift(std::get<core::term::Apply>(term.node).argument, ACirc);
    case ACirc: join(Rule::ApplyJoin); return give(domain_.apply(operands_.pop(), std::move(result_), term));
    case TRight: {
      const auto& pair = std::get<core::term::Pair>(term.node);
      if (!pair.isValue) domain_.step(Rule::TupleShift);
      return shift(pair.second, TLeft);
    }
    case TLeft:
      if (!std::get<core::term::Pair>(term.node).isValue) domain_.step(Rule::TupleJoin);
      frames_.pop();
      return give(domain_.pair(operands_.pop(), std::move(result_)));
    case Force: join(Rule::ForceClose); return call(std::exchange(result_, {}), {}, term);
    case BoxSizes:
      domain_.step(Rule::BoxOpen);
      return shift(std::get<core::term::Box>(term.node).operand, Box);
    case Box: return openBox(term);
    case BoxFunction: return callBoxedFunction(term);
    case Sub:
      join(Rule::BoxClose);
      --openBoxes_;
      return give(domain_.closeBox(std::move(result_)));
    case Let: return finishStatement(term, frame.index);
    case Operand: return finishOperand(term, frame.index);
    case If: return chooseBranch(term);
    case Case: return chooseArm(term);
    case LoopList: return startLoop(term);
    case LoopBody: return continueLoop(term);
    case PutBack: return putBack(term, frame.index);
    case Row: return finishRow(term, frame.index);
    case Return: return leave();
  }
}

/// `let x = M in N` takes the steps of `(\x. N) M`.
template <typename D>
void Machine<D>::startStatement(const core::Term& term, std::size_t index) {
  using enum core::term::Statement::Kind;
  const auto& sequence = std::get<core::term::Sequence>(term.node);
  if (index == sequence.statements.size()) {
    control_ = sequence.result;
    return;
  }
  const core::term::Statement& statement = sequence.statements[index];
  control_ = statement.value;
  if (statement.kind == Run) {
    domain_.step(Rule::SeqSplit);
  } else if (statement.kind == Let && isName(*statement.pattern)) {
    domain_.step(Rule::AppSplit);
    domain_.step(Rule::AppShift);
  } else if (statement.kind == Let) {
    domain_.step(Rule::LetSplit);
  }
  descend(statement.value, Frame::Kind::Let, term, index);
}

/// `let (a, b, c) = M in N` takes the steps of `let (a, t) = M in let (b, c) = t in N`.
template <typename D>
void Machine<D>::finishStatement(const core::Term& term, std::size_t index) {
  using enum core::term::Statement::Kind;
  const core::term::Statement& statement = std::get<core::term::Sequence>(term.node).statements[index];
  if (statement.kind == Run) {
    domain_.step(Rule::SeqJoin);
  } else if (statement.kind == Let) {
    domain_.step(isName(*statement.pattern) ? Rule::AppJoin : Rule::LetJoin);
    for (std::size_t parts = tupleSize(*statement.pattern); parts > 2; --parts) {
      domain_.step(Rule::LetSplit);
      domain_.step(Rule::LetJoin);
    }
  }
  frames_.pop();
  if (statement.kind != Run) bind(*statement.pattern, std::move(result_));
  startStatement(term, index + 1);
}

template <typename D>
void Machine<D>::finishOperand(const core::Term& term, std::size_t index) {
  if (const core::Term* next = operandAt(term, index + 1)) {
    domain_.step(Rule::OpShift);
    ++frames_.top().index;
    return shift(next, Frame::Kind::Operand);
  }
  join(Rule::OpJoin);
  keepResult();
  operate(term, index + 1);
}

template <typename D>
void Machine<D>::operate(const core::Term& term, std::size_t operandCount) {
  using namespace core::term;
  const std::size_t first = operands_.size() - operandCount;
  const std::span<Value> operands = operands_.from(first);
  if (const auto* primitive = std::get_if<Primitive>(&term.node)) {
    guardOperation<D>(domain_, primitive->operation, operands, term.span, insideBox());
    give(domain_.compute(primitive->operation, operands, term));
  } else if (const auto* gate = std::get_if<Gate>(&term.node)) {
    give(domain_.gate(gate->kind, operands));
  } else if (const auto* borrow = std::get_if<Borrow>(&term.node)) {
    takePlaces(domain_, *borrow, operands.data(), activation());
    return descend(borrow->body, Frame::Kind::PutBack, term, operandCount);
  } else if (const auto* size = std::get_if<CheckSize>(&term.node)) {
    domain_.ensureSize(slot(size->subject), size->path, domain_.asNat(operands[0]),
                       {Hazard::WrongLength, term.span});
    give({});
  } else if (const auto* require = std::get_if<Require>(&term.node)) {
    domain_.ensure(domain_.asTruth(operands[0]), {hazardOf(require->rule), term.span, require->of});
    give({});
  } else {
    give(domain_.opaqueCircuit(std::get<OpaqueCircuit>(term.node), operands, term));
  }
  operands_.shrinkTo(first);
}

template <typename D>
void Machine<D>::putBack(const core::Term& term, std::size_t indexCount) {
  join(Rule::PutBack);
  const std::size_t first = operands_.size() - indexCount;
  putPlacesBack(domain_, std::get<core::term::Borrow>(term.node), operands_.from(first).data(), activation());
  operands_.shrinkTo(first);
  give({});
}

template <typename D>
void Machine<D>::chooseBranch(const core::Term& term) {
  const auto& branch = std::get<core::term::If>(term.node);
  join(Rule::IfJoin);
  const typename D::Truth condition = domain_.asTruth(result_);
  if constexpr (D::kSymbolic) {
    give(domain_.branch(
        condition, branch.assigned, [&] { return evaluate(*branch.then); },
        [&] { return evaluate(*branch.otherwise); }));
  } else {
    control_ = condition ? branch.then : branch.otherwise;
  }
}

template <typename D>
void Machine<D>::chooseArm(const core::Term& term) {
  join(Rule::CaseJoin);
  if constexpr (D::kSymbolic) {
    give(runArmsFrom(term, 0, std::exchange(result_, {})));
  } else {
    for (const core::term::Arm& arm : std::get<core::term::Case>(term.node).arms) {
      if (!matches(domain_, *arm.pattern, result_)) continue;
      destructure(domain_, *arm.pattern, std::move(result_), activation());
      control_ = arm.body;
      return;
    }
    domain_.ensure(false, {Hazard::NoMatch, term.span});
  }
}

template <typename D>
auto Machine<D>::runArmsFrom(const core::Term& term, std::size_t index, const Value& scrutinee) -> Value {
  const auto& arms = std::get<core::term::Case>(term.node).arms;
  if constexpr (D::kSymbolic) {
    if (index < arms.size()) {
      const auto runArm = [&] {
        destructure(domain_, *arms[index].pattern, Value(scrutinee), activation());
        return evaluate(*arms[index].body);
      };
      return domain_.branch(matches(domain_, *arms[index].pattern, scrutinee), {}, runArm,
                            [&] { return runArmsFrom(term, index + 1, scrutinee); });
    }
  }
  domain_.ensure(domain_.truth(false), {Hazard::NoMatch, term.span});
  return {};
}

/// While a loop runs, the operand stack holds the elements to come and, above them, the loop's value so far.
template <typename D>
void Machine<D>::startLoop(const core::Term& term) {
  const auto& loop = std::get<core::term::Loop>(term.node);
  if constexpr (D::kSymbolic) {
    frames_.pop();
    Value value = domain_.loop(loop, std::exchange(result_, {}), term);
    domain_.step(Rule::LoopClose);
    give(std::move(value));
  } else {
    const bool hasElement = stepOver(result_);
    keepResult();
    operands_.push(loop.collects ? domain_.compute(core::Operation::MakeList, {}, term) : Value());
    frames_.top().kind = Frame::Kind::LoopBody;
    iterate(term, hasElement);
  }
}

template <typename D>
void Machine<D>::continueLoop(const core::Term& term) {
  const bool hasElement = stepOver(operands_[operands_.size() - 2]);
  if (std::get<core::term::Loop>(term.node).collects) {
    std::array<Value, 2> operands{std::move(operands_.top()), std::move(result_)};
    operands_.top() = domain_.compute(core::Operation::Snoc, operands, term);
  }
  iterate(term, hasElement);
}

/// Takes the step that starts an iteration or ends the loop, and says whether it starts one.
template <typename D>
bool Machine<D>::stepOver(const Value& remaining) {
  const bool hasElement = !domain_.isPlainlyFalse(domain_.less(domain_.count(0), domain_.length(remaining)));
  domain_.step(hasElement ? Rule::LoopNext : Rule::LoopClose);
  return hasElement;
}

template <typename D>
void Machine<D>::iterate(const core::Term& term, bool hasElement) {
  if (hasElement) {
    return startIteration(std::get<core::term::Loop>(term.node),
                          domain_.peel(operands_[operands_.size() - 2], core::ListEnd::Front));
  }
  frames_.pop();
  give(operands_.pop());
  operands_.pop();
}

template <typename D>
void Machine<D>::startIteration(const core::term::Loop& loop, Value&& element) {
  bind(*loop.pattern, std::move(element));
  control_ = loop.body;
}

template <typename D>
void Machine<D>::startRow(const core::Term& term, std::size_t index) {
  const core::GateBatch& batch = *std::get<core::term::Batch>(term.node).rows;
  if (index == batch.size()) return give({});
  const core::GateBatch::Row row = batch[index];
  loadRow(domain_, batch, row, activation());
  descend(row.body, Frame::Kind::Row, term, index);
}

template <typename D>
void Machine<D>::finishRow(const core::Term& term, std::size_t index) {
  const core::GateBatch& batch = *std::get<core::term::Batch>(term.node).rows;
  storeRow(domain_, batch, batch[index], activation());
  join(index + 1 < batch.size() ? Rule::LoopNext : Rule::LoopClose);
  startRow(term, index + 1);
}

// Boxes.

template <typename D>
void Machine<D>::openBox(const core::Term& term) {
  domain_.step(Rule::BoxSub);
  domain_.openBox();
  if constexpr (D::kSymbolic) domain_.boxing(result_);
  ++openBoxes_;
  frames_.top().kind = Frame::Kind::BoxFunction;
  domain_.step(Rule::AppSplit);
  call(std::exchange(result_, {}), {}, term);
}

template <typename D>
void Machine<D>::callBoxedFunction(const core::Term& term) {
  domain_.step(Rule::AppShift);
  Value function = std::move(result_);
  Value prototype = operands_.pop();
  if (std::get<core::term::Box>(term.node).prototype == nullptr) {
    const core::Function& code = domain_.functionOf(function);
    if (code.prototype == nullptr)
      fail(Code::Unsupported, term.span, "the boxed function does not state its input");
    const Excursion excursion(*this);
    openActivation(code.slotCount, {});
    domain_.loadCaptures(Value(function), slots_.from(base_));
    prototype = evaluate(*code.prototype);
  }
  frames_.top().kind = Frame::Kind::Sub;
  give(domain_.boxInputs(prototype));
  domain_.step(Rule::AppJoin);
  call(std::move(function), std::exchange(result_, {}), term);
}

// Calls.

template <typename D>
void Machine<D>::call(Value&& closure, Value&& argument, const core::Term& term) {
  if constexpr (D::kSymbolic) {
    give(domain_.call(closure, argument, term));
  } else {
    enter(std::move(closure), std::move(argument), term);
  }
}

template <typename D>
void Machine<D>::enter(Value&& closure, Value&& argument, const core::Term& term) {
  const core::Function& function = domain_.functionOf(closure);
  domain_.enteringFunction(slots_.size() + frames_.size());
  if (frames_.size() > floor_ && frames_.top().kind == Frame::Kind::Return && !watchesCalls()) {
    frames_.top().term = &term;
    slots_.shrinkTo(base_);
  } else {
    frames_.push({Frame::Kind::Return, base_, &term});
  }
  openActivation(function.slotCount, {});
  domain_.loadCaptures(std::move(closure), slots_.from(base_));
  if (function.parameter != nullptr) bind(*function.parameter, std::move(argument));
  control_ = function.body;
  if constexpr (!D::kSymbolic) {
    if (watchesCalls()) domain_.entered(function);
  }
}

template <typename D>
void Machine<D>::leave() {
  slots_.shrinkTo(std::exchange(base_, frames_.pop().index));
  if constexpr (!D::kSymbolic) {
    if (watchesCalls()) domain_.returned();
  }
}

template <typename D>
void Machine<D>::bind(const core::Pattern& pattern, Value&& value) {
  // Nearly every gate's wires go back to one name or to two.
  const auto* pair = std::get_if<core::pattern::Pair>(&pattern.node);
  if (isName(pattern)) {
    slot(slotOf(pattern)) = std::move(value);
    return;
  }
  if (pair != nullptr && isName(*pair->first) && isName(*pair->second)) {
    std::tie(slot(slotOf(*pair->first)), slot(slotOf(*pair->second))) = domain_.unpair(std::move(value));
    return;
  }
  if (!isIrrefutable(pattern))
    domain_.ensure(matches(domain_, pattern, value), {Hazard::NoMatch, pattern.span});
  destructure(domain_, pattern, std::move(value), activation());
}

}  // namespace pqm
