// Names, types and declarations.

#include <algorithm>
#include <string>
#include <utility>

#include "semantics/languages/qasm/lowering/lowerer.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using core::Operation;
using statement::Declaration;
using Access = Symbol::Access;
using K = TokenKind;

namespace {

constexpr std::size_t kMostWarnings = 20;

Type::Kind kindOf(const TypeExpr& written) {
  switch (written.base) {
    case K::Int: return Type::Kind::Int;
    case K::Uint: return Type::Kind::Uint;
    // No cost can depend on a `complex` or a time, so each is a `float` whose value may be unknown.
    case K::Duration:
    case K::Stretch:
    case K::Complex:
    case K::Float: return Type::Kind::Float;
    case K::Angle: return Type::Kind::Angle;
    default: return written.width ? Type::Kind::Bits : Type::Kind::Bool;
  }
}

}  // namespace

Lowerer::Lowerer(Declarations& program, Context context, Span span)
    : program_(program), context_(context), emit_(program.arena, span) {
  if (context != Context::Main) return;
  returned_ = emit_.temporary(emit_.of(Truth(false)));
  for (const std::uint32_t number : program_.knowledge.physicalQubits()) physicalQubit(number);
}

// Names.

const Symbol* Lowerer::findSymbol(std::string_view name) const {
  for (std::size_t level = scopes_.size(); level-- > 0;) {
    const Scope& scope = scopes_[level];
    if (const auto found = scope.find(name); found != scope.end()) return &found->second;
  }
  const auto found = program_.globals.find(name);
  if (found == program_.globals.end()) return nullptr;
  const Symbol& global = found->second;
  const bool isVisible =
      global.order < position_ && (routine_ == nullptr || global.access == Access::Constant);
  return isVisible ? &global : nullptr;
}

const Symbol& Lowerer::useSymbol(Span name) const {
  if (const Symbol* symbol = findSymbol(name.text())) return *symbol;
  if (program_.globals.contains(name.text())) {
    fail(Code::Name, name,
         ticked(name.text()) + " is not visible in " + ticked(routine_->syntax->name.text()),
         "a gate or a subroutine sees global constants only; pass anything else as an argument");
  }
  std::vector<std::string> known;
  for (const auto& entry : program_.globals) known.emplace_back(entry.first);
  for (const Scope& scope : scopes_) {
    for (const auto& entry : scope) known.emplace_back(entry.first);
  }
  std::sort(known.begin(), known.end());
  fail(Code::Name, name, ticked(name.text()) + " is not declared", suggestion(name.text(), known));
}

Routine* Lowerer::findRoutine(std::string_view name) const {
  const auto found = program_.routines.find(name);
  if (found == program_.routines.end()) return nullptr;
  Routine& routine = found->second;
  const bool isVisible = routine.order < position_ || (&routine == routine_ && !isInGate());
  return isVisible ? &routine : nullptr;
}

void Lowerer::declare(Symbol symbol) {
  const Span name = symbol.name;
  if (isGlobalScope()) symbol.order = program_.here();
  const auto [first, isNew] =
      (isGlobalScope() ? program_.globals : scopes_.back()).emplace(name.text(), std::move(symbol));
  if (!isNew) failRedeclared(name, first->second.name);
}

void Lowerer::requireGlobalScope(std::string_view what) const {
  if (!isGlobalScope()) fail(Code::Syntax, emit_.span(), std::string(what) + " belongs in the global scope");
}

void Lowerer::refuseInGate(std::string_view what) const {
  if (isInGate())
    fail(Code::Type, emit_.span(), "a `gate` cannot contain " + std::string(what), "only a `def` can");
}

void Lowerer::warn(Code code, Span span, std::string message, std::string help) {
  std::vector<Diagnostic>& warnings = program_.warnings;
  const auto isHere = [&](const Diagnostic& warning) { return warning.span == span; };
  if (warnings.size() < kMostWarnings && std::none_of(warnings.begin(), warnings.end(), isHere))
    warnings.push_back({code, span, std::move(message), std::move(help), {}, Severity::Warning});
}

// Types.

Nat Lowerer::sizeOf(const Expr& size) {
  if (callsRoutine(size)) fail(Code::Type, size.span, "a size cannot depend on a call");
  const Int number = integerOf(size);
  if (number.isKnown() && number.constant() < 0) fail(Code::Type, size.span, "this size is negative");
  const Emitter::At at(emit_, size.span);
  return math_.natural(number);
}

std::size_t Lowerer::rankOf(const Expr& rank) {
  const Int number = integerOf(rank);
  if (!number.isKnown() || number.constant() < 1 || number.constant() > kMostDimensions)
    fail(Code::Type, rank.span, "the number of dimensions is a constant from 1 to 7");
  return number.constant().get_ui();
}

Type Lowerer::typeOf(const TypeExpr& written) {
  Type type{kindOf(written)};
  if (written.width) type.width = sizeOf(*written.width);
  if (type.width && type.width->is(0) && type.kind != Type::Kind::Bits)
    fail(Code::Type, written.span, "a number has at least one bit");
  for (const Expr& size : written.dimensions)
    type.dimensions.push_back(size.kind == Expr::Kind::Omitted ? std::nullopt : std::optional(sizeOf(size)));
  if (written.rank) type.dimensions.resize(rankOf(*written.rank));
  return type;
}

// Declarations.

void Lowerer::lower(const statement::Include& /*include*/) { requireGlobalScope("`include`"); }

void Lowerer::lower(const statement::Alias& alias) {
  if (!namesWires(alias.value)) {
    evaluate(alias.value);
    fail(Code::Type, alias.value.span, "`let` names qubits or bits",
         "declare a variable for any other value");
  }
  declare({alias.name, viewOf(alias.value)});
}

void Lowerer::lower(const Declaration& declaration) {
  const TypeExpr& written = declaration.type;
  if (written.base == K::Qubit || (written.base == K::Bit && declaration.role == Declaration::Role::Variable))
    return declareWires(declaration);
  if (declaration.role == Declaration::Role::Input) return declareInput(declaration);
  const Type type = typeOf(written);
  if (std::find(type.dimensions.begin(), type.dimensions.end(), std::nullopt) != type.dimensions.end())
    fail(Code::Type, written.span, "only a parameter may leave out the sizes of an array");
  Value value;
  const Sources sources = sourcesOf([&] { value = firstValueOf(declaration, type); });
  noteOrigins(program_.knowledge.of(declaration.name), sources);
  const bool holdsDifference = value.mayBeNegative() && isDifference(*declaration.value) &&
                               !program_.knowledge.of(declaration.name).has(Fact::Assigned);
  Symbol symbol = declaration.role == Declaration::Role::Constant
                      ? constantFor(declaration.name, std::move(value))
                      : variableFor(declaration.name, std::move(value));
  symbol.declaration = &declaration;
  symbol.isDifference = holdsDifference;
  declare(std::move(symbol));
}

Value Lowerer::firstValueOf(const Declaration& declaration, const Type& type) {
  if (!declaration.value && declaration.type.base == K::Stretch && !type.isArray())
    return Value::of(math_.unknownReal());
  return declaration.value ? initialValue(*declaration.value, type) : values_.zero(type);
}

Value Lowerer::initialValue(const Expr& value, const Type& type) {
  const Emitter::At at(emit_, value.span);
  if (value.kind != Expr::Kind::Set || !type.isArray())
    return values_.convert(evaluate(value, type.isReal() ? Purpose::Angle : Purpose::Exact), type);
  if (const Nat& size = *type.dimensions.front(); size.isKnown() && size.constant != value.parts.size()) {
    fail(Code::Type, value.span,
         "expected " + size.constant.get_str() + " elements, found " + std::to_string(value.parts.size()));
  }
  values_.requireEqual(count(value.parts.size()), *type.dimensions.front());
  Emitter::Terms elements;
  for (const Expr& part : value.parts) elements.push_back(values_.pack(initialValue(part, type.element())));
  return {type, Value::List{emit_.temporary(emit_.primitive(Operation::MakeList, std::move(elements)))}};
}

Signs Lowerer::signsOf(Span name) const {
  return program_.knowledge.of(name).has(Fact::Negative) ? Signs::Either : Signs::NeverNegative;
}

Symbol Lowerer::variableFor(Span name, Value value) {
  Usage& usage = program_.knowledge.of(name);
  if (!std::holds_alternative<Value::List>(value.data) && !usage.has(Fact::Assigned))
    return {name, Symbol::Fixed{std::move(value)}};
  if (value.mayBeNegative()) usage.learn(Fact::Negative);
  return {name, Symbol::Variable{value.type, emit_.temporary(values_.pack(value, signsOf(name)))}};
}

Symbol Lowerer::constantFor(Span name, Value value) {
  if (value.isKnown()) return {name, Symbol::Fixed{std::move(value)}, Access::Constant};
  if (!isGlobalScope()) {
    Symbol local = variableFor(name, std::move(value));
    local.access = Access::Constant;
    return local;
  }
  const Signs signs = value.mayBeNegative() ? Signs::Either : Signs::NeverNegative;
  Symbol::Shared shared{value.type.portable(), signs, shared_.size()};
  shared_.push_back(emit_.temporary(values_.pack(value, signs)));
  if (const std::optional<Nat>& width = value.type.width; width && width->slot)
    shared.widthIndex = share(*width->slot);
  return {name, std::move(shared), Access::Constant};
}

/// A slot is shared once, so that equal widths are plainly equal in every function.
std::size_t Lowerer::share(Slot slot) {
  const auto index =
      static_cast<std::size_t>(std::find(shared_.begin(), shared_.end(), slot) - shared_.begin());
  if (index == shared_.size()) shared_.push_back(slot);
  return index;
}

Register& Lowerer::newBits(const Nat& length, Usage& usage) {
  return program_.registers.emplace_back(
      Register{WireKind::Bit, length, false, emit_.newSlot(), emit_.newSlot(), &usage});
}

void Lowerer::declareWires(const Declaration& declaration) {
  const bool isQubits = declaration.type.base == K::Qubit;
  if (declaration.role != Declaration::Role::Variable)
    fail(Code::Type, declaration.type.span, "a qubit is neither a `const` nor an `input`");
  isQubits ? requireGlobalScope("a declaration of qubits") : refuseInGate("bits");
  const std::optional<Nat> width = typeOf(declaration.type).width;
  Register& root = program_.registers.emplace_back(
      Register{.kind = isQubits ? WireKind::Qubit : WireKind::Bit,
               .length = width.value_or(count(1)),
               .isScalar = isGlobalScope() && !width,
               .wires = isGlobalScope() ? emit_.newInputSlot() : emit_.newSlot(),
               .values = emit_.newSlot(),
               .usage = isQubits ? nullptr : &program_.knowledge.of(declaration.name),
               .isGlobal = isGlobalScope()});
  if (root.isGlobal) {
    program_.declaredWires.push_back({&root, &declaration, program_.here()});
    // The caller may have measured them.
    if (!isQubits && program_.readAs == ReadAs::Import) root.usage->learn(Fact::Measured);
  } else {
    locals_.push_back(&root);
    if (root.usage->has(Fact::ReturnedInWhile))
      returnedAtEnd_[&root] = emit_.temporary(emit_.of(Truth(false)));
  }
  View view = width ? View::whole(root, declaration.name) : View::element(root, count(0), declaration.name);
  if (!isQubits) {
    bits_.begin(root);
    namedBits_[root.usage] = &root;
  }
  if (declaration.value) assignBits(view, *declaration.value);
  declare({.name = declaration.name, .meaning = std::move(view), .declaration = &declaration});
}

const Register& Lowerer::physicalQubit(std::uint32_t number) {
  const Register*& known = program_.physicalQubits[number];
  if (known != nullptr) return *known;
  program_.knowledge.learnPhysicalQubit(number);
  known = &program_.registers.emplace_back(
      Register{.isScalar = true, .wires = emit_.newInputSlot(), .isGlobal = true});
  return *known;
}

}  // namespace pqm::qasm
