// Gates and subroutines. Each is a function that captures its classical arguments, and takes and returns a
// tuple of its wires. A `def` also returns its value, the wires of that value, its `mutable` arrays, and the
// value's width if that is not constant.

#include <algorithm>
#include <string>
#include <utility>

#include "semantics/qasm/lowering/lowerer.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using core::Operation;
using K = TokenKind;
using Form = Routine::Form;
using Parameter = statement::Routine::Parameter;
namespace term = core::term;

namespace {

/// The type in which an argument travels. The routine fits an integer to its width.
Type passedAs(const Type& type) { return type.isInteger() ? Type() : type; }

/// An array whose integers have a width that is not constant travels with its own, which the routine checks.
bool travelsWithWidth(const Parameter& parameter, const Type& portable) {
  return portable.isIntegerArray() && parameter.type.width && !portable.width;
}

std::size_t indexOf(Form form) { return static_cast<std::size_t>(form); }

}  // namespace

// Definitions.

void Lowerer::lower(const statement::Routine& syntax) {
  requireGlobalScope(ticked(spellingOf(syntax.kind)));
  const auto [entry, isNew] = program_.routines.emplace(
      syntax.name.text(),
      Routine{.syntax = &syntax, .order = program_.count++, .sharedCount = shared_.size()});
  Routine& routine = entry->second;
  if (!isNew) failRedeclared(syntax.name, routine.syntax->name);
  if (syntax.result && (syntax.result->base == K::Qubit || !syntax.result->dimensions.empty()))
    fail(Code::Type, syntax.result->span, "a subroutine returns a classical scalar");

  if (syntax.kind == K::Opaque) {
    routine.opaque = {
        .name = syntax.name.text(), .form = LibraryGate::Form::Opaque, .countedAs = syntax.name.text()};
    for (const Parameter& parameter : syntax.parameters)
      ++(parameter.type.base == K::Qubit ? routine.opaque.qubits : routine.opaque.angles);
    const LibraryGate* standard = libraryGateNamed(syntax.name.text());
    if (standard != nullptr && standard->qubits == routine.opaque.qubits &&
        standard->angles == routine.opaque.angles)
      routine.opaque = *standard;
    if (routine.opaque.qubits == 0)
      fail(Code::Syntax, syntax.name, "an `opaque` gate takes at least one qubit");
  } else if (syntax.kind == K::Extern) {
    for (const Parameter& parameter : syntax.parameters) {
      if (parameter.type.base == K::Qubit)
        fail(Code::Type, parameter.type.span, "an `extern` function takes no qubits");
      if (parameter.type.isMutable)
        fail(Code::Unsupported, parameter.type.span,
             "a `mutable` array of an `extern` function is not supported");
    }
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
    if (isInGate()) control_ = view;
    if (!isInGate()) conditions_.push_back({view, std::nullopt});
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
  if (!usage.has(Fact::Measured)) return;
  emit_.store(resultWires_, emit_.move(source->root()->wires));
  emit_.store(source->root()->wires, emit_.primitive(Operation::MakeList, {}));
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

// Calls.

/// Drafts of OpenQASM 3 called a subroutine as `name(classical arguments) qubits;`.
void Lowerer::callLikeGate(Routine& routine, const statement::GateCall& written) {
  if (!written.modifiers.empty())
    fail(Code::Type, written.name,
         ticked(written.name.text()) + " is a subroutine, and only a gate takes modifiers");
  std::vector<const Expr*> arguments;
  for (const Expr& argument : written.angles) arguments.push_back(&argument);
  for (const Expr& argument : written.operands) arguments.push_back(&argument);
  call(routine, arguments);
}

void Lowerer::checkCall(const Routine& routine, std::size_t arguments) const {
  const statement::Routine& syntax = *routine.syntax;
  if (context_ == Context::Sizes)
    fail(Code::Type, emit_.span(), "the size of a register cannot depend on a call");
  if (arguments == syntax.parameters.size()) return;
  fail(Code::Type, emit_.span(),
       ticked(syntax.name.text()) + " takes " + counted(syntax.parameters.size(), "argument") +
           ", and is given " + std::to_string(arguments));
}

/// The result may be anything, so the values of bits are not needed; it only comes after them.
void Lowerer::passToExtern(const Routine& routine, std::span<const Expr* const> arguments) {
  checkCall(routine, arguments.size());
  for (const Expr* argument : arguments) {
    if (!givesWires(*argument)) {
      evaluate(*argument);
      continue;
    }
    const View bits = viewOf(*argument);
    if (bits.kind == WireKind::Qubit)
      fail(Code::Type, argument->span, "an `extern` function takes no qubits");
    noteSource(bits);
  }
}

Lowerer::Result Lowerer::callExtern(const Routine& routine, std::span<const Expr* const> arguments) {
  passToExtern(routine, arguments);
  if (!routine.syntax->result) return {};
  // Its width is made of constants and inputs, which this function has too, under their own names.
  std::vector<Scope> own = std::exchange(scopes_, {});
  const Type type = typeOf(*routine.syntax->result);
  scopes_ = std::move(own);
  return values_.external(type);
}

void Lowerer::passBits(const Type& type, Usage& usage, const Expr& argument, Arguments& passed) {
  const bool isSingle = type.kind == Type::Kind::Bool;
  const std::optional<View> named = givesWires(argument) ? std::optional(viewOf(argument)) : std::nullopt;
  const auto overlaps = [&](const Loan& loan) { return loan.view.sharesRootWith(*named); };
  if (named && named->kind == WireKind::Bit && named->usesWires() && named->isSingle == isSingle &&
      !usage.has(Fact::Changed) && std::none_of(passed.loans.begin(), passed.loans.end(), overlaps)) {
    usage.learn(Fact::Measured);
    if (type.width) values_.requireEqual(named->length, *type.width);
    if (usage.has(Fact::Read)) passed.captures.push_back(emit_.temporary(bits_.listOf(bits_.read(*named))));
    noteSource(*named);
    return passed.loans.push_back({*named, Loan::Use::Shared});
  }
  Value value;
  const Sources sources =
      sourcesOf([&] { value = values_.convert(named ? readBits(*named) : evaluate(argument), type); });
  if (!sources.empty()) usage.learn(Fact::Measured);
  if (usage.has(Fact::Read)) passed.captures.push_back(emit_.temporary(bits_.listOf(value)));
  if (!usage.has(Fact::Measured)) return;
  Usage& copyUsage = program_.knowledge.of(argument.span);
  copyUsage.learn(Fact::Measured);
  const View copy = temporaryBits(value.type.width, copyUsage);
  assignBits(copy, value, sources);
  passed.loans.push_back({copy, Loan::Use::Shared});
}

void Lowerer::passArgument(const Routine& routine, std::size_t position, const Expr& argument,
                           Arguments& passed) {
  const Emitter::At at(emit_, argument.span);
  const Parameter& parameter = routine.syntax->parameters[position];
  const Type& type = routine.parameters[position];
  Usage& usage = program_.knowledge.of(parameter.name);
  if (parameter.type.base == K::Bit) return passBits(type, usage, argument, passed);
  if (parameter.type.base == K::Qubit) {
    refuseInGate("a call of a subroutine on qubits");
    const View qubits = qubitsOf(argument);
    if (qubits.isSingle == parameter.type.width.has_value()) {
      fail(Code::Type, argument.span,
           "expected " + ticked(parameter.type.span) + ", found " +
               (qubits.isSingle ? "a single qubit" : "a register"));
    }
    if (type.width) values_.requireEqual(qubits.length, *type.width);
    return passed.loans.push_back({qubits});
  }
  const Value given = evaluate(argument, type.isReal() ? Purpose::Angle : Purpose::Exact);
  Value value = values_.convert(given, passedAs(type));
  if (value.mayBeNegative()) usage.learn(Fact::Negative);
  passed.captures.push_back(emit_.temporary(values_.pack(value, signsOf(parameter.name))));
  if (travelsWithWidth(parameter, type)) {
    if (!given.type.width) values_.refuse(given, ticked(parameter.type.span));
    value.type.width = given.type.width;
    passed.captures.push_back(emit_.temporary(emit_.of(*given.type.width)));
  }
  if (!parameter.type.isMutable) return;
  if (callsRoutine(argument))
    fail(Code::Unsupported, argument.span, "a call inside a `mutable` argument is not supported");
  passed.changed.emplace_back(&argument, value.type);
}

Lowerer::Result Lowerer::call(Routine& routine, std::span<const Expr* const> arguments) {
  if (routine.syntax->kind == K::Extern) return callExtern(routine, arguments);
  checkCall(routine, arguments.size());

  Arguments passed{
      .captures = {shared_.begin(), shared_.begin() + static_cast<std::ptrdiff_t>(routine.sharedCount)}};
  // One guard goes in, and stands for all: they are brought to its depth before and after.
  std::vector<View> guards;
  for (const Condition& condition : conditions_) guards.push_back(condition.bits);
  if (!guards.empty()) passed.loans.push_back({guards.front(), Loan::Use::Shared});
  for (std::size_t i = 0; i < arguments.size(); ++i) passArgument(routine, i, *arguments[i], passed);

  const Span name = routine.syntax->name;
  Register& bits = newBits(routine.result.width.value_or(count(1)), program_.knowledge.of(name));
  std::vector<Slot> results{bits.values, bits.wires};
  while (results.size() < 2 + passed.changed.size()) results.push_back(emit_.newSlot());
  Type resultType = routine.result;
  if (routine.returnsWidth()) resultType.width = results.emplace_back(emit_.newSlot());
  if (guards.size() > 1) barrier(guards);
  lender_.lend(passed.loans, [&](std::span<const Slot> holders) {
    const Term* function =
        emit_.closure(functionOf(routine, guards.empty() ? Form::Plain : Form::Extended), passed.captures);
    emit_.bind(emit_.pattern(emit_.pattern(holders), emit_.pattern(results)),
               emit_.make(term::Call{function, emit_.moveAll(holders)}));
  });
  if (guards.size() > 1) barrier(guards);
  for (std::size_t i = 0; i < passed.changed.size(); ++i)
    assign(*passed.changed[i].first, {passed.changed[i].second, Value::List{results[2 + i]}}, {});

  if (!routine.syntax->result) return {};
  if (!routine.returnsBits()) return values_.unpack(bits.values, resultType, signsOf(name));
  refuseInGate("bits");
  temporaries_.push_back(&bits);
  if (routine.result.kind == Type::Kind::Bool) return View::element(bits, count(0), emit_.span());
  if (!routine.result.width) {
    if (!bits.usesWires()) bits.usage->learn(Fact::Read);
    bits.length = emit_.temporary(emit_.make(term::SizeOf{bits.usesWires() ? bits.wires : bits.values, {}}));
  }
  return View::whole(bits, emit_.span());
}

}  // namespace pqm::qasm
