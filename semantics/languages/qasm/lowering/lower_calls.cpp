// Calls of a `def` or an `extern`. lower_routines.cpp says what a `def` takes and returns.

#include <algorithm>
#include <string>
#include <utility>

#include "semantics/languages/qasm/lowering/lowerer.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using K = TokenKind;
using Form = Routine::Form;
using Parameter = statement::Routine::Parameter;
namespace term = core::term;

namespace {

constexpr std::size_t kMostPositionsCompared = 4096;

}  // namespace

std::vector<Slot> Lowerer::sharedWith(const Routine& routine) const {
  return {shared_.begin(), shared_.begin() + static_cast<std::ptrdiff_t>(routine.sharedCount)};
}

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
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Expr* argument = arguments[i];
    if (!givesWires(*argument)) {
      evaluate(*argument,
               isRealType(routine.syntax->parameters[i].type.base) ? Purpose::Angle : Purpose::Exact);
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

/// A single qubit and a register of one stand for each other.
View Lowerer::qubitArgumentOf(const Expr& argument, const TypeExpr& wanted,
                              const std::optional<Nat>& length) {
  View qubits = qubitsOf(argument);
  if (qubits.isSingle != wanted.width.has_value()) return qubits;
  if (qubits.isSingle && (!length || length->is(1)))
    return views_.select(qubits, {.picks = {count(0)}, .within = count(1)});
  if (!qubits.isSingle && qubits.length.is(1)) return views_.element(qubits, count(0));
  fail(Code::Type, argument.span,
       "expected " + ticked(onOneLine(wanted.span, Language::Qasm)) + ", found " +
           (qubits.isSingle ? "a single qubit" : "a register"));
}

void Lowerer::passBits(const Type& type, Usage& usage, const Expr& argument, Arguments& passed) {
  const bool isSingle = type.kind == Type::Kind::Bool;
  const std::optional<View> named = givesWires(argument) ? std::optional(viewOf(argument)) : std::nullopt;
  const auto overlaps = [&](const Loan& loan) { return views_.mayOverlap(loan.view, *named); };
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
    const View qubits = qubitArgumentOf(argument, parameter.type, type.width);
    if (type.width) values_.requireEqual(qubits.length, *type.width);
    return passed.loans.push_back({qubits});
  }
  const std::optional<Reference> array =
      type.isArray() && !givesWires(argument) ? std::optional(referenceTo(argument)) : std::nullopt;
  const Value given =
      array ? valueAt(*array) : evaluate(argument, type.isReal() ? Purpose::Angle : Purpose::Exact);
  Value value = values_.convert(given, passedAs(type));
  if (value.mayBeNegative()) usage.learn(Fact::Negative);
  passed.captures.push_back(emit_.temporary(values_.pack(value, signsOf(parameter.name))));
  if (array && array->variable->isName()) passed.arrays.emplace_back(*array, passed.captures.back());
  if (travelsWithWidth(parameter, type)) {
    if (!given.type.width) values_.refuse(given, ticked(onOneLine(parameter.type.span, Language::Qasm)));
    value.type.width = given.type.width;
    passed.captures.push_back(emit_.temporary(emit_.of(*given.type.width)));
  }
  if (!array || !parameter.type.isMutable) return;
  if (callsRoutine(argument))
    fail(Code::Unsupported, argument.span, "a call inside a `mutable` argument is not supported");
  passed.changed.emplace_back(*array, value.type);
}

/// The outermost positions that an array argument has in its variable, if they are constants.
std::optional<std::set<mpz_class>> Lowerer::constantPositionsOf(const Expr& argument) {
  if (argument.kind != Expr::Kind::Index || callsRoutine(argument)) return std::nullopt;
  if (!argument.parts[0].isName()) return constantPositionsOf(argument.parts[0]);
  const Selection picked = selectionOf(argument.parts[1], values_.length(evaluate(argument.parts[0])));
  if (!picked.length.isKnown() || picked.length.constant > kMostPositionsCompared) return std::nullopt;
  std::set<mpz_class> positions;
  for (std::size_t index = 0; index < picked.length.constant; ++index) {
    const Nat position = views_.position(picked, count(index));
    if (!position.isKnown()) return std::nullopt;
    positions.insert(position.constant);
  }
  return positions;
}

bool Lowerer::mayOverlap(const Expr& one, const Expr& other) {
  const Expr& variable = one.withoutSubscripts();
  if (!variable.isName() || variable.span.text() != other.withoutSubscripts().span.text()) return false;
  const auto own = constantPositionsOf(one);
  const auto others = constantPositionsOf(other);
  return !own || !others || std::any_of(own->begin(), own->end(), [&](const mpz_class& position) {
    return others->contains(position);
  });
}

/// An array is passed by reference, and here it is copied in and out. The two differ where arguments overlap.
void Lowerer::requireSeparateArrays(const Routine& routine, std::span<const Expr* const> arguments) {
  for (std::size_t changed = 0; changed < arguments.size(); ++changed) {
    if (!routine.syntax->parameters[changed].type.isMutable) continue;
    for (std::size_t other = 0; other < arguments.size(); ++other) {
      if (other == changed || !routine.parameters[other].isArray()) continue;
      if (!mayOverlap(*arguments[changed], *arguments[other])) continue;
      fail(Code::Unsupported, arguments[other]->span,
           "an array that may overlap a `mutable` argument is not supported",
           "pass a copy, or parts whose first indices are different constants");
    }
  }
}

Lowerer::Result Lowerer::call(Routine& routine, std::span<const Expr* const> arguments) {
  if (routine.syntax->kind == K::Extern) return callExtern(routine, arguments);
  checkCall(routine, arguments.size());

  Arguments passed{.captures = sharedWith(routine)};
  // One guard goes in, and stands for all: they are brought to its depth before and after.
  std::vector<View> guards;
  for (const Condition& condition : conditions_) guards.push_back(condition.bits);
  if (!guards.empty()) passed.loans.push_back({guards.front(), Loan::Use::Shared});
  for (std::size_t i = 0; i < arguments.size(); ++i) passArgument(routine, i, *arguments[i], passed);
  requireSeparateArrays(routine, arguments);
  // A call in one argument may have changed the array that another refers to.
  if (std::any_of(arguments.begin(), arguments.end(),
                  [&](const Expr* each) { return callsRoutine(*each); })) {
    for (const auto& [array, copy] : passed.arrays) emit_.store(copy, values_.pack(valueAt(array)));
  }
  if (routine.hasPhase) {
    if (isInGate())
      fail(Code::Unsupported, emit_.span(),
           "a `gate` that calls a subroutine with a `gphase` is not supported", "put the `gphase` in a gate");
    noteGlobalPhase();
  }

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
    assign(passed.changed[i].first, {passed.changed[i].second, Value::List{results[2 + i]}}, {});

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
