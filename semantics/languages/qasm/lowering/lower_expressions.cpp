// Classical expressions.

#include <algorithm>
#include <string>
#include <utility>

#include "semantics/languages/qasm/lowering/literals.hpp"
#include "semantics/languages/qasm/lowering/lowerer.hpp"
#include "semantics/source/limits.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using K = TokenKind;
using Kind = Expr::Kind;

Value Lowerer::evaluate(const Expr& expr, Purpose purpose) {
  const NestingGuard guard(depth_, expr.span);
  const Emitter::At at(emit_, expr.span);
  if (givesWires(expr)) return readBits(viewOf(expr));
  switch (expr.kind) {
    case Kind::Leaf: return evaluateLeaf(expr);
    case Kind::Unary:
      return operators_.unary(expr.token,
                              evaluate(expr.parts[0], expr.token == K::Minus ? purpose : Purpose::Exact));
    case Kind::Binary: return evaluateBinary(expr, purpose);
    case Kind::Cast: return evaluateCast(expr);
    case Kind::Call: return evaluateCall(expr, purpose);
    case Kind::Index: {
      const Value whole = evaluate(expr.parts[0]);
      return partOf(whole, selectionsOf(expr, whole));
    }
    case Kind::Set:
      fail(Code::Type, expr.span, "`{...}` is an array's first value, an index set, or what a loop walks");
    default: fail(Code::Syntax, expr.span, "expected an expression");
  }
}

Int Lowerer::integerOf(const Expr& expr) {
  if (expr.is(Kind::Leaf, K::Integer)) return Nat(integerLiteral(expr.span));
  const Emitter::At at(emit_, expr.span);
  return values_.integer(evaluate(expr));
}

Truth Lowerer::truthOf(const Expr& expr) {
  const Emitter::At at(emit_, expr.span);
  return values_.truth(evaluate(expr));
}

/// Whether it is a real number, as far as that shows before it is evaluated.
bool Lowerer::isRealValued(const Expr& expr) const {
  if (expr.isName()) {
    const Symbol* symbol = findSymbol(expr.span.text());
    if (symbol == nullptr) return builtInConstant(expr.span.text()).has_value();
    return symbol->type() != nullptr && Type{symbol->type()->kind}.isReal();
  }
  if (expr.kind == Kind::Call) {
    const Routine* routine = findRoutine(expr.parts[0].span.text());
    if (routine == nullptr) return Operators::isRealFunction(expr.parts[0].span.text());
    return routine->syntax->result && isRealType(routine->syntax->result->base);
  }
  if (expr.isArithmetic()) return isRealValued(expr.parts[1]) || isRealValued(expr.parts[0]);
  if (expr.kind == Kind::Index || expr.is(Kind::Unary, K::Minus)) return isRealValued(expr.parts[0]);
  return expr.kind == Kind::Cast ? isRealType(expr.token)
                                 : expr.is(Kind::Leaf, K::Real) || expr.is(Kind::Leaf, K::Time);
}

Value Lowerer::evaluateLeaf(const Expr& leaf) {
  switch (leaf.token) {
    case K::Integer: return Value::of(integerOf(leaf));
    case K::Real: return Value::of(Real(realLiteral(leaf.span.text())));
    case K::Time:
    case K::Imaginary: return Value::of(math_.unknownReal());
    case K::String: return bitString(leaf.span);
    case K::Name: return evaluateName(leaf.span);
    default: return Value::of(Truth(leaf.token == K::True));
  }
}

Value Lowerer::evaluateName(Span name) {
  if (const std::optional<double> constant = builtInConstant(name.text());
      constant && findSymbol(name.text()) == nullptr)
    return Value::of(Real(*constant));
  const Symbol& symbol = useSymbol(name);
  noteOriginsOf(symbol);
  if (symbol.isInput()) program_.knowledge.of(symbol.name).learn(Fact::Read);
  if (context_ == Context::Sizes) return valueForSize(symbol, name);
  if (const auto* fixed = std::get_if<Symbol::Fixed>(&symbol.meaning)) return fixed->value;
  if (const auto* shared = std::get_if<Symbol::Shared>(&symbol.meaning)) {
    const Slot slot = shared_[shared->index];
    Type type = shared->type;
    if (shared->widthIndex) type.width = shared_[*shared->widthIndex];
    const bool isPlain = type.isInteger() && shared->signs == Signs::NeverNegative;
    return isPlain ? Value{type, Int(slot)} : values_.unpack(slot, type, shared->signs);
  }
  const auto& variable = std::get<Symbol::Variable>(symbol.meaning);
  return values_.unpack(variable.slot, variable.type, signsOf(symbol.name));
}

Value Lowerer::evaluateBinary(const Expr& expr, Purpose purpose) {
  const TokenKind operation = expr.token;
  if (operation == K::And || operation == K::Or) return evaluateShortCircuit(expr);
  if (operation == K::In) return evaluateMembership(expr);
  if (!isArithmetic(operation)) purpose = Purpose::Exact;
  if (purpose == Purpose::Exact && operation != K::ShiftLeft && operation != K::ShiftRight &&
      (isRealValued(expr.parts[0]) || isRealValued(expr.parts[1])))
    purpose = Purpose::Angle;
  Value left = evaluate(expr.parts[0], purpose);
  Value right = evaluate(expr.parts[1], purpose);
  if (operation == K::Equal || operation == K::NotEqual) {
    right = comparandFor(expr.parts[0], left.type, right);
    left = comparandFor(expr.parts[1], right.type, left);
  }
  return operate(operation, left, right, purpose);
}

Value Lowerer::operate(TokenKind operation, const Value& left, const Value& right, Purpose purpose) {
  // Version 2 has real numbers only, but for Quantinuum's assignments. In an angle `2**-k` is a fraction.
  const bool isOnIntegers = program_.readsBitsAsIntegers() && purpose == Purpose::Exact;
  const bool isReal = program_.version == Version::Two && !isOnIntegers
                          ? operation == K::Divide || operation == K::Power
                          : operation == K::Power && purpose == Purpose::Angle && right.mayBeNegative();
  if (isReal && !left.type.isReal())
    return operators_.binary(operation, Value::of(values_.real(left)), right);
  return operators_.binary(operation, left, right);
}

/// What `number` stands for where it is matched against `subject`. `int[2](c) == 3` compares the bits, as the
/// specification's examples mean it to, so there 3 stands for -1.
Value Lowerer::comparandFor(const Expr& subject, const Type& type, const Value& number) {
  const bool isSignedBits = subject.is(Kind::Cast, K::Int) && type.width && givesWires(subject.parts[0]);
  if (!isSignedBits || !number.type.isInteger() || !number.isKnown() || number.mayBeNegative()) return number;
  const Int bits = values_.integer(number);
  const Truth fits = math_.compare(core::Operation::Less, bits, math_.twoTo(*type.width));
  return Value::of(math_.choose(fits, math_.wrapSigned(bits, *type.width), bits));
}

Lowerer::Subject Lowerer::subjectOf(const Expr& expr) {
  const Emitter::At at(emit_, expr.span);
  const Value value = evaluate(expr);
  return {&expr, value.type, values_.integer(value)};
}

Truth Lowerer::isMatch(const Subject& subject, const Int& number) {
  const Value wanted = comparandFor(*subject.expr, subject.type, Value::of(number));
  return math_.compare(core::Operation::Equal, subject.number, values_.integer(wanted));
}

Value Lowerer::evaluateShortCircuit(const Expr& expr) {
  const bool settles = expr.token == K::Or;
  const Truth left = truthOf(expr.parts[0]);
  if (context_ == Context::Sizes) workOutNamesIn(expr.parts[1]);
  Truth right;
  const auto evaluateRight = [&] {
    const std::size_t kept = temporaries_.size();
    ++shortCircuits_;
    right = truthOf(expr.parts[1]);
    --shortCircuits_;
    if (sources_ != nullptr) {
      const auto endsHere = [&](const View& bits) {
        return std::find(temporaries_.begin() + static_cast<std::ptrdiff_t>(kept), temporaries_.end(),
                         bits.root()) != temporaries_.end();
      };
      std::erase_if(*sources_, endsHere);
    }
    endBits(temporaries_, kept);
    return emit_.of(right);
  };
  if (left.is(!settles)) {
    evaluateRight();
    return Value::of(right);
  }
  const Slot result = emit_.choose(settles ? math_.negation(left) : left, evaluateRight,
                                   [&] { return emit_.of(Truth(settles)); });
  return Value::of(left.isKnown() ? left : Truth(result));
}

Value Lowerer::evaluateMembership(const Expr& expr) {
  const Subject subject = subjectOf(expr.parts[0]);
  Truth isAmong = false;
  for (const Expr& member : expr.parts[1].parts)
    isAmong = math_.either(isAmong, isMatch(subject, integerOf(member)));
  return Value::of(isAmong);
}

Value Lowerer::evaluateCast(const Expr& cast) {
  TypeExpr written{.base = cast.token, .span = cast.span};
  if (cast.parts.size() > 1) written.width = cast.parts[1];
  const Type type = typeOf(written);
  return values_.cast(evaluate(cast.parts[0], type.isReal() ? Purpose::Angle : Purpose::Exact), type);
}

Value Lowerer::evaluateCall(const Expr& call, Purpose purpose) {
  const Span name = call.parts[0].span;
  Routine* routine = findRoutine(name.text());
  if (routine != nullptr && !routine->isGate()) {
    const Result result = this->call(*routine, argumentsOf(call));
    if (const auto* value = std::get_if<Value>(&result)) return *value;
    fail(Code::Type, call.span, ticked(name.text()) + " returns no value");
  }
  if (name.text() == "sizeof") return evaluateSizeof(call);
  if (routine != nullptr || libraryGateNamed(name.text()) != nullptr) {
    fail(Code::Type, name, ticked(name.text()) + " is a gate, and not a function",
         "a gate's qubits follow it without brackets, as in `rx(pi) q;`");
  }
  if (!Operators::hasFunction(name.text())) {
    fail(Code::Name, name, "there is no function " + ticked(name.text()),
         suggestion(name.text(), program_.routineNames()));
  }
  if (Operators::isRealFunction(name.text())) purpose = Purpose::Angle;
  if (name.text() == "rotl" || name.text() == "rotr" || name.text() == "popcount") purpose = Purpose::Exact;
  std::vector<Value> arguments;
  for (const Expr* argument : argumentsOf(call)) arguments.push_back(evaluate(*argument, purpose));
  if (name.text() == "pow" && arguments.size() == 2)
    return operate(K::Power, arguments[0], arguments[1], purpose);
  return operators_.call(name.text(), arguments);
}

Value Lowerer::evaluateSizeof(const Expr& call) {
  if (call.parts.size() < 2 || call.parts.size() > 3)
    fail(Code::Type, call.span, "`sizeof` takes 1 or 2 arguments");
  const Int level = call.parts.size() == 3 ? integerOf(call.parts[2]) : Int();
  const Expr& whole = call.parts[1];
  std::vector<std::optional<Nat>> sizes;
  if (namesWires(whole)) {
    sizes = {context_ == Context::Sizes ? lengthForSize(whole) : viewOf(whole).length};
  } else {
    sizes = evaluate(whole).type.dimensions;
  }
  if (!level.isKnown() || level.constant() < 0 || level.constant() >= sizes.size())
    fail(Code::Type, call.span,
         "`sizeof` takes an array and, as a constant, the number of one of its dimensions");
  return Value::of(Int(*sizes[level.constant().get_ui()]));
}

std::vector<const Expr*> Lowerer::argumentsOf(const Expr& call) {
  std::vector<const Expr*> arguments;
  for (const Expr& argument : std::span(call.parts).subspan(1)) arguments.push_back(&argument);
  return arguments;
}

bool Lowerer::callsRoutine(const Expr& expr) const {
  if (expr.kind == Kind::Call && findRoutine(expr.parts[0].span.text()) != nullptr) return true;
  return std::any_of(expr.parts.begin(), expr.parts.end(),
                     [&](const Expr& part) { return callsRoutine(part); });
}

Value Lowerer::readBits(const View& bits) {
  if (bits.kind == WireKind::Qubit)
    fail(Code::Type, bits.span, "a qubit has no classical value", "`measure` it first");
  if (context_ == Context::Sizes) fail(Code::Type, bits.span, "the size of a register cannot depend on bits");
  noteSource(bits);
  const Value value = bits_.read(bits);
  return program_.readsBitsAsIntegers() && !bits.isSingle ? Value::of(values_.integer(value)) : value;
}

/// No cost depends on a duration, but working it out may fault, or call a subroutine.
void Lowerer::checkDuration(const std::optional<Expr>& duration) {
  if (!duration || duration->is(Kind::Leaf, K::Time)) return;
  const Emitter::At at(emit_, duration->span);
  const Value value = evaluate(*duration, Purpose::Angle);
  if (!value.type.isReal()) values_.refuse(value, "a duration, such as `100ns`");
}

}  // namespace pqm::qasm
