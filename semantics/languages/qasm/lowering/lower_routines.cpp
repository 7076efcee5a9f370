// The definitions of gates and subroutines. Each is a function that captures its classical arguments, and
// takes and returns a tuple of its wires. A `def` also returns its value, the wires of that value, its
// `mutable` arrays, and the value's width if that is not constant.

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "semantics/languages/qasm/lowering/lowerer.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using core::Operation;
using K = TokenKind;
using Form = Routine::Form;
using Parameter = statement::Routine::Parameter;
namespace term = core::term;

namespace {

std::size_t indexOf(Form form) { return static_cast<std::size_t>(form); }

/// It is the library's gate if it has that one's name and shape.
LibraryGate opaqueGateOf(const statement::Routine& syntax) {
  const std::string_view name = syntax.name.text();
  LibraryGate own{.name = name, .form = LibraryGate::Form::Opaque, .countedAs = name};
  for (const Parameter& parameter : syntax.parameters)
    ++(parameter.type.base == K::Qubit ? own.qubits : own.angles);
  if (own.qubits == 0) fail(Code::Syntax, syntax.name, "an `opaque` gate takes at least one qubit");
  const LibraryGate* standard = libraryGateNamed(name);
  return standard != nullptr && standard->qubits == own.qubits && standard->angles == own.angles ? *standard
                                                                                                 : own;
}

void checkParameterOfExtern(const Parameter& parameter) {
  if (parameter.type.base == K::Qubit)
    fail(Code::Type, parameter.type.span, "an `extern` function takes no qubits");
  if (parameter.type.isMutable)
    fail(Code::Unsupported, parameter.type.span,
         "a `mutable` array of an `extern` function is not supported");
}

}  // namespace

void Lowerer::lower(const statement::Routine& syntax) {
  requireGlobalScope(ticked(spellingOf(syntax.kind)));
  const auto [entry, isNew] = program_.routines.emplace(
      syntax.name.text(),
      Routine{.syntax = &syntax, .order = program_.here(), .sharedCount = shared_.size()});
  Routine& routine = entry->second;
  if (!isNew) failRedeclared(syntax.name, routine.syntax->name);
  if (syntax.result && (syntax.result->base == K::Qubit || !syntax.result->dimensions.empty()))
    fail(Code::Type, syntax.result->span, "a subroutine returns a classical scalar");

  if (syntax.kind == K::Opaque) {
    routine.opaque = opaqueGateOf(syntax);
  } else if (syntax.kind == K::Extern) {
    for (const Parameter& parameter : syntax.parameters) checkParameterOfExtern(parameter);
    if (syntax.result) typeOf(*syntax.result);
  } else {
    routine.definition =
        &(*program_.arena.definition() = {.name = std::string(syntax.name.text()), .span = syntax.name});
    routine.definition->function = routine.functions[indexOf(Form::Plain)] = program_.arena.function();
    Lowerer(program_, Context::Routine, syntax.name).lowerRoutine(routine, Form::Plain);
  }
}

void Lowerer::lowerRoutine(Routine& routine, Form form) {
  routine_ = &routine;
  position_ = routine.order;
  const statement::Routine& syntax = *routine.syntax;
  core::Function function{.completes = routine.definition, .span = syntax.name};
  while (shared_.size() < routine.sharedCount) shared_.push_back(emit_.newSlot());
  function.captured = shared_;
  std::vector<Slot> wires;
  if (form == Form::Extended) {
    const Register& extra =
        program_.registers.emplace_back(Register{.kind = isInGate() ? WireKind::Qubit : WireKind::Bit,
                                                 .isScalar = true,
                                                 .wires = wires.emplace_back(emit_.newSlot())});
    const View view = View::element(extra, count(0), syntax.name);
    if (isInGate()) {
      control_ = view;
    } else {
      addGuards({view});
    }
  }
  scopes_.emplace_back();
  routine.parameters.clear();
  std::vector<Slot> changed;
  for (const Parameter& parameter : syntax.parameters) bindParameter(parameter, function, wires, changed);
  if (!isInGate()) beginResult();

  lowerStatements(syntax.body);

  if (syntax.result) emit_.require(returned_, term::Require::Rule::Returns);
  const Term* result = emit_.moveAll(wires);
  changed.insert(changed.begin(), {resultValue_, resultWires_});
  if (routine.returnsWidth()) changed.push_back(emit_.temporary(emit_.of(*resultType_.width)));
  if (!isInGate()) result = emit_.pair(result, emit_.moveAll(changed));
  function.parameter = emit_.pattern(wires);
  function.body = emit_.finish(result);
  function.slotCount = emit_.slotCount();
  *routine.functions[indexOf(form)] = std::move(function);
}

void Lowerer::bindParameter(const Parameter& parameter, core::Function& function, std::vector<Slot>& wires,
                            std::vector<Slot>& changed) {
  const Emitter::At at(emit_, parameter.type.span);
  const Type type = typeOf(parameter.type);
  routine_->parameters.push_back(type.portable());
  if (parameter.type.base != K::Qubit && parameter.type.base != K::Bit) {
    const Slot slot = function.captured.emplace_back(emit_.newSlot());
    Type passed = passedAs(type.portable());
    if (travelsWithWidth(parameter, passed)) passed.width = function.captured.emplace_back(emit_.newSlot());
    const Value given = values_.unpack(slot, passed, signsOf(parameter.name));
    Symbol symbol = variableFor(parameter.name, values_.convert(given, type));
    if (parameter.type.isMutable) changed.push_back(std::get<Symbol::Variable>(symbol.meaning).slot);
    if (type.isArray() && !parameter.type.isMutable) symbol.access = Symbol::Access::ReadOnly;
    return declare(std::move(symbol));
  }
  const bool isQubits = parameter.type.base == K::Qubit;
  const Register& root = program_.registers.emplace_back(Register{
      isQubits ? WireKind::Qubit : WireKind::Bit, type.width.value_or(count(1)), !type.width, emit_.newSlot(),
      emit_.newSlot(), isQubits ? nullptr : &program_.knowledge.of(parameter.name)});
  function.names.push_back({root.wires, parameter.name});
  const auto checkSize = [&](Slot list) {
    if (!root.length.isKnown()) emit_.run(emit_.make(term::CheckSize{list, {}, emit_.of(root.length)}));
  };
  if (root.usesWires()) checkSize(wires.emplace_back(root.wires));
  if (!isQubits && root.keepsValues()) checkSize(function.captured.emplace_back(root.values));
  View view = type.width ? View::whole(root, parameter.name) : View::element(root, count(0), parameter.name);
  if (isQubits) qubitParameters_.push_back(view);
  if (!isQubits) namedBits_[root.usage] = &root;
  declare({parameter.name, std::move(view)});
}

/// Gives the result a value of its type from the start, so that the arms of a branch agree.
void Lowerer::beginResult() {
  const statement::Routine& syntax = *routine_->syntax;
  returned_ = emit_.temporary(emit_.of(Truth(false)));
  if (syntax.result) resultType_ = typeOf(*syntax.result);
  routine_->result = resultType_.portable();
  const Term* noBits = emit_.primitive(Operation::MakeList, {});
  resultWires_ = emit_.temporary(noBits);
  resultValue_ = emit_.temporary(
      routine_->returnsBits() ? noBits : values_.pack(values_.zero(resultType_), signsOf(syntax.name)));
  if (!routine_->returnsBits()) return;
  Usage& usage = program_.knowledge.of(syntax.name);
  if (usage.has(Fact::Read)) emit_.store(resultValue_, bits_.listOf(values_.zero(resultType_)));
  if (!usage.has(Fact::ReturnedInWhile)) return;
  const Register& reserved = newBits(resultType_.width.value_or(count(1)), usage);
  bits_.begin(reserved);
  resultWires_ = reserved.wires;
}

void Lowerer::lowerReturn(const Expr& value) {
  const Span name = routine_->syntax->name;
  Usage& usage = program_.knowledge.of(name);
  if (!routine_->returnsBits()) {
    const Value result = initialValue(value, resultType_);
    if (result.mayBeNegative()) usage.learn(Fact::Negative);
    return emit_.store(resultValue_, values_.pack(result, signsOf(name)));
  }
  // A local register is about to end, so it hands over its own wires.
  std::optional<View> source =
      value.isName() && namesWires(value) ? std::optional(viewOf(value)) : std::nullopt;
  const bool isLocal = source && std::find(locals_.begin(), locals_.end(), source->root()) != locals_.end() &&
                       source->length == source->root()->length && source->usesWires();
  if (isLocal) {
    usage.learn(Fact::Measured);
    values_.requireEqual(source->length, resultType_.width.value_or(count(1)));
  } else {
    source = temporaryBits(resultType_.width, usage);
    assignBits(*source, value);
  }
  if (usage.has(Fact::Read)) emit_.store(resultValue_, bits_.listOf(bits_.read(*source)));
  if (usage.has(Fact::Measured)) returnWires(*source->root());
}

/// The analyzer follows a `while` only if it keeps the length of each list of wires. So a register from
/// before the loop is handed over after it, and any other is exchanged for wires that the result has from the
/// start.
void Lowerer::returnWires(const Register& bits) {
  if (!localsBeforeWhile_) return swapWithResult(bits);
  const auto earlier = std::span(locals_).first(*localsBeforeWhile_);
  if (std::find(earlier.begin(), earlier.end(), &bits) == earlier.end()) {
    program_.knowledge.of(routine_->syntax->name).learn(Fact::ReturnedInWhile);
    return swapWithResult(bits);
  }
  bits.usage->learn(Fact::ReturnedInWhile);
  // If it has no flag yet, this pass presumed wrongly, and the next will give it one.
  if (const auto flag = returnedAtEnd_.find(&bits); flag != returnedAtEnd_.end())
    emit_.store(flag->second, emit_.of(Truth(true)));
}

void Lowerer::swapWithResult(const Register& bits) {
  const std::array before{resultWires_, bits.wires};
  const std::array after{bits.wires, resultWires_};
  emit_.bind(emit_.pattern(after), emit_.moveAll(before));
}

const core::Function* Lowerer::functionOf(Routine& routine, Form form) {
  core::Function*& function = routine.functions[indexOf(form)];
  if (function == nullptr) {
    function = program_.arena.function();
    program_.unwritten.push_back(&routine);
  }
  if (&routine == routine_) routine.definition->recursive = true;
  return function;
}

const core::Function* Lowerer::liftedFunctionOf(Routine& routine, Form form) {
  core::Function*& lifted = routine.lifted[indexOf(form)];
  if (lifted != nullptr) return lifted;
  Emitter emitter(program_.arena, routine.syntax->name);
  std::vector<Slot> captured(routine.functions[indexOf(Form::Plain)]->captured.size());
  for (Slot& slot : captured) slot = emitter.newSlot();
  lifted = program_.arena.function();
  *lifted = {.body = emitter.closure(functionOf(routine, form), captured),
             .slotCount = emitter.slotCount(),
             .captured = captured,
             .span = emitter.span()};
  return lifted;
}

}  // namespace pqm::qasm
