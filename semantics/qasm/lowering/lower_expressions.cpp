#include <algorithm>
#include <string>
#include <utility>

#include "semantics/qasm/lowering/literals.hpp"
#include "semantics/qasm/lowering/lowerer.hpp"
#include "semantics/source/limits.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using K = TokenKind;
using Kind = Expr::Kind;

namespace {

/// `int[n](x)`.
bool isSignedCast(const Expr& expr) { return expr.is(Kind::Cast, K::Int) && expr.parts.size() == 2; }

}  // namespace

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
    case Kind::Call: return evaluateCall(expr);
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

Value Lowerer::evaluateLeaf(const Expr& leaf) {
  switch (leaf.token) {
    case K::Integer: return Value::of(integerOf(leaf));
    case K::Real: return Value::of(Real(realLiteral(leaf.span.text())));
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
  const auto* fixed = std::get_if<Symbol::Fixed>(&symbol.meaning);
  if (fixed != nullptr && (fixed->value.isKnown() || context_ != Context::Sizes)) return fixed->value;
  if (context_ == Context::Sizes) return valueForSize(symbol, name);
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
  if (operation < K::Plus) purpose = Purpose::Exact;
  Value left = evaluate(expr.parts[0], purpose);
  Value right = evaluate(expr.parts[1], purpose);
  // Version 2 has real numbers only, and in an angle `2**-k` is a fraction.
  const bool isReal = program_.version == Version::Two
                          ? operation == K::Divide || operation == K::Power
                          : operation == K::Power && purpose == Purpose::Angle && right.mayBeNegative();
  if (isReal && !left.type.isReal()) left = Value::of(values_.real(left));
  // `int[2](c) == 3` compares the bits, as the specification's examples mean it to.
  if (operation == K::Equal || operation == K::NotEqual) {
    const auto align = [&](const Expr& cast, const Value& bits, Value& number) {
      if (!isSignedCast(cast) || !givesWires(cast.parts[0]) || !number.type.isInteger() || !number.isKnown())
        return;
      const Int unsignedValue = values_.integer(number);
      const Truth fits = math_.compare(core::Operation::Less, unsignedValue, math_.twoTo(*bits.type.width));
      if (!number.mayBeNegative())
        number =
            Value::of(math_.choose(fits, math_.wrapSigned(unsignedValue, *bits.type.width), unsignedValue));
    };
    align(expr.parts[0], left, right);
    align(expr.parts[1], right, left);
  }
  return operators_.binary(operation, left, right);
}

Value Lowerer::evaluateShortCircuit(const Expr& expr) {
  const bool settles = expr.token == K::Or;
  const Truth left = truthOf(expr.parts[0]);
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
  const Int number = integerOf(expr.parts[0]);
  Truth isAmong = false;
  for (const Expr& member : expr.parts[1].parts)
    isAmong = math_.either(isAmong, math_.compare(core::Operation::Equal, number, integerOf(member)));
  return Value::of(isAmong);
}

Value Lowerer::evaluateCast(const Expr& cast) {
  TypeExpr written{.base = cast.token, .span = cast.span};
  if (cast.parts.size() > 1) written.width = cast.parts[1];
  const Type type = typeOf(written);
  return values_.cast(evaluate(cast.parts[0], type.isReal() ? Purpose::Angle : Purpose::Exact), type);
}

Value Lowerer::evaluateCall(const Expr& call) {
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
    std::vector<std::string> known;
    for (const auto& entry : program_.routines) known.emplace_back(entry.first);
    std::sort(known.begin(), known.end());
    fail(Code::Name, name, "there is no function " + ticked(name.text()), suggestion(name.text(), known));
  }
  std::vector<Value> arguments;
  for (const Expr* argument : argumentsOf(call)) arguments.push_back(evaluate(*argument));
  return operators_.call(name.text(), arguments);
}

Value Lowerer::evaluateSizeof(const Expr& call) {
  if (call.parts.size() < 2 || call.parts.size() > 3)
    fail(Code::Type, call.span, "`sizeof` takes 1 or 2 arguments");
  const Int level = call.parts.size() == 3 ? integerOf(call.parts[2]) : Int();
  const std::vector<std::optional<Nat>> sizes = namesWires(call.parts[1])
                                                    ? std::vector{std::optional(viewOf(call.parts[1]).length)}
                                                    : evaluate(call.parts[1]).type.dimensions;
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

// Bits in expressions.

Value Lowerer::readBits(const View& bits) {
  if (bits.kind == WireKind::Qubit)
    fail(Code::Type, bits.span, "a qubit has no classical value", "`measure` it first");
  if (context_ == Context::Sizes) fail(Code::Type, bits.span, "the size of a register cannot depend on bits");
  noteSource(bits);
  return bits_.read(bits);
}

void Lowerer::noteSource(const View& bits) {
  if (sources_ == nullptr) return;
  // An index that `&&` or `||` skips has no value, so there the whole register stands for its bit.
  if (bits.usesWires() && (shortCircuits_ == 0 || bits.constantWire())) return addSource(bits);
  for (const Register* root : bits.roots()) {
    if (!root->usesWires()) continue;
    addSource(View::allOf(*root, bits.span));
  }
}

void Lowerer::addSource(const View& bits) {
  const auto wire = bits.constantWire();
  const auto isSame = [&](const View& other) { return other.constantWire() == wire; };
  if (!wire || std::none_of(sources_->begin(), sources_->end(), isSame)) sources_->push_back(bits);
}

void Lowerer::noteOrigins(Usage& variable, const Sources& sources) {
  for (const View& bits : sources) {
    for (const Register* root : bits.roots()) variable.learnOrigin(*root->usage);
  }
}

/// A variable stands for the registers that it was computed from, as long as they live.
void Lowerer::noteOriginsOf(const Symbol& variable) {
  if (sources_ == nullptr) return;
  for (const Usage* origin : program_.knowledge.of(variable.name).origins()) {
    if (const auto alive = namedBits_.find(origin); alive != namedBits_.end())
      noteSource(View::allOf(*alive->second, emit_.span()));
  }
}

Lowerer::Sources Lowerer::sourcesOf(const Emitter::Action& action) {
  Sources found;
  Sources* outer = std::exchange(sources_, &found);
  action();
  sources_ = outer;
  if (outer != nullptr) outer->insert(outer->end(), found.begin(), found.end());
  return found;
}

}  // namespace pqm::qasm
