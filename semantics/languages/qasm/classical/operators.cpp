#include "semantics/languages/qasm/classical/operators.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>

#include "semantics/source/diagnostic.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using core::Operation;
using K = TokenKind;
using TypeKind = Type::Kind;

namespace {

constexpr auto kRealFunctions =
    std::to_array<std::pair<std::string_view, Operation>>({{"sqrt", Operation::Sqrt},
                                                           {"sin", Operation::Sin},
                                                           {"cos", Operation::Cos},
                                                           {"exp", Operation::Exp},
                                                           {"ln", Operation::Ln},
                                                           {"log", Operation::Ln},
                                                           {"arcsin", Operation::Asin},
                                                           {"arccos", Operation::Acos},
                                                           {"arctan", Operation::Atan},
                                                           {"asin", Operation::Asin},
                                                           {"acos", Operation::Acos},
                                                           {"atan", Operation::Atan}});

/// 0 if there is no such function.
std::size_t arityOf(std::string_view name) {
  if (name == "mod" || name == "pow" || name == "rotl" || name == "rotr") return 2;
  return Operators::isRealFunction(name) || name == "floor" || name == "ceiling" || name == "popcount" ? 1
                                                                                                       : 0;
}

Operation comparisonOf(TokenKind operation) {
  switch (operation) {
    case K::Equal: return Operation::Equal;
    case K::NotEqual: return Operation::NotEqual;
    case K::Less: return Operation::Less;
    case K::LessOrEqual: return Operation::LessOrEqual;
    case K::Greater: return Operation::Greater;
    default: return Operation::GreaterOrEqual;
  }
}

/// Its bitwise operators keep to its width.
bool isBitPattern(const Value& value) {
  return value.type.width && (value.type.kind == TypeKind::Uint || value.type.kind == TypeKind::Bits);
}

}  // namespace

Value Operators::unary(TokenKind operation, const Value& operand) {
  if (operation == K::Not || (operation == K::BitNot && operand.type.kind == TypeKind::Bool))
    return Value::of(math_.negation(values_.truth(operand)));
  if (operation == K::Minus) {
    if (!operand.type.isReal()) return Value::of(-values_.integer(operand));
    return {operand.type, math_.compute(Operation::RealNegate, values_.real(operand))};
  }
  if (operand.type.kind == TypeKind::Angle) return {operand.type, math_.unknownReal()};
  const Int flipped = math_.subtract(-values_.integer(operand), count(1));
  if (!isBitPattern(operand)) return Value::of(flipped);
  return {operand.type, Int(math_.positivePart(math_.add(flipped, math_.twoTo(*operand.type.width))))};
}

Value Operators::binary(TokenKind operation, const Value& left, const Value& right) {
  if (operation == K::Concat) return concatenate(left, right);
  if (operation <= K::BitAnd) return bitwise(operation, left, right);
  if (operation <= K::GreaterOrEqual) return Value::of(compare(operation, left, right));
  if (operation <= K::ShiftRight) return shift(operation, left, math_.natural(values_.integer(right)));
  if (left.type.isReal() || right.type.isReal()) return onReals(operation, left, right);
  const Int a = values_.integer(left);
  const Int b = values_.integer(right);
  switch (operation) {
    case K::Plus: return Value::of(math_.add(a, b));
    case K::Minus: return Value::of(math_.subtract(a, b));
    case K::Times: return Value::of(math_.multiply(a, b));
    case K::Divide: return Value::of(math_.divide(a, b));
    case K::Remainder: return Value::of(math_.remainder(a, b));
    default: return Value::of(math_.power(a, b));
  }
}

Value Operators::onReals(TokenKind operation, const Value& left, const Value& right) {
  const Type type{left.type.kind == TypeKind::Angle || right.type.kind == TypeKind::Angle ? TypeKind::Angle
                                                                                          : TypeKind::Float};
  const Real a = values_.real(left);
  const Real b = values_.real(right);
  switch (operation) {
    case K::Plus: return {type, math_.compute(Operation::RealAdd, a, b)};
    case K::Minus: return {type, math_.compute(Operation::RealSubtract, a, b)};
    case K::Times: return {type, math_.compute(Operation::RealMultiply, a, b)};
    case K::Divide: return {type, math_.compute(Operation::RealDivide, a, b)};
    case K::Power: return {type, math_.compute(Operation::RealPower, a, b)};
    default:
      return {type, a.isKnown() && b.isKnown() ? std::fmod(a.constant, b.constant) : math_.unknownReal()};
  }
}

Truth Operators::compare(TokenKind operation, const Value& left, const Value& right) {
  const Operation comparison = comparisonOf(operation);
  if (left.type.isReal() || right.type.isReal()) {
    const Real a = values_.real(left);
    const Real b = values_.real(right);
    if (!a.isKnown() || !b.isKnown() || left.type.kind == TypeKind::Angle ||
        right.type.kind == TypeKind::Angle) {
      fail(Code::Unsupported, emit_.span(),
           "comparing an `angle`, or a `float` that is not constant, is not supported",
           "compare integers, or make the answer an `input bool`");
    }
    if (std::isunordered(a.constant, b.constant)) return operation == K::NotEqual;
    return Arithmetic::holds(comparison,
                             a.constant < b.constant ? -1 : static_cast<int>(a.constant > b.constant));
  }
  const auto isTruth = [](const Value& value) {
    const auto* number = std::get_if<Int>(&value.data);
    return std::holds_alternative<Truth>(value.data) ||
           (number != nullptr && (number->is(0) || number->is(1)));
  };
  if (operation <= K::NotEqual && isTruth(left) && isTruth(right)) {
    const Truth equal = math_.same(values_.truth(left), values_.truth(right));
    return operation == K::Equal ? equal : math_.negation(equal);
  }
  const Int a = values_.integer(left);
  return math_.compare(comparison, a, values_.integer(right));
}

Truth Operators::logical(TokenKind operation, const Truth& left, const Truth& right) {
  if (operation == K::BitXor) return math_.negation(math_.same(left, right));
  return operation == K::BitAnd ? math_.both(left, right) : math_.either(left, right);
}

Value Operators::bitwise(TokenKind operation, const Value& left, const Value& right) {
  if (left.type.kind == TypeKind::Bool && right.type.kind == TypeKind::Bool)
    return Value::of(logical(operation, values_.truth(left), values_.truth(right)));
  if (left.type.kind == TypeKind::Angle || right.type.kind == TypeKind::Angle)
    return {{TypeKind::Angle}, math_.unknownReal()};
  if (operation == K::BitXor && (left.type.isReal() || right.type.isReal()))
    fail(Code::Type, emit_.span(), "in OpenQASM 3, `^` is the exclusive or of bits", "write a power as `**`");
  const Int a = values_.integer(left);
  const Int result = bitwise(operation, a, values_.integer(right));
  if (!isBitPattern(left) || !isBitPattern(right)) return Value::of(result);
  if (left.type.width == right.type.width) return {left.type, result};
  // Widths that are not constant may be equal all the same.
  const Nat wider = math_.compute(Operation::Max, *left.type.width, *right.type.width);
  return {{right.type.kind == TypeKind::Bits ? left.type.kind : TypeKind::Uint, wider}, result};
}

Int Operators::bitwise(TokenKind operation, const Int& left, const Int& right) {
  if (left.isKnown() && right.isKnown()) {
    const mpz_class a = left.constant();
    const mpz_class b = right.constant();
    if (operation == K::BitXor) return Int::of(a ^ b);
    return operation == K::BitAnd ? Int::of(a & b) : Int::of(a | b);
  }
  if (left.isKnown()) return bitwise(operation, right, left);
  // A mask of low bits is a remainder, which the analyzer can reason about.
  if (const mpz_class mask = right.constant();
      operation == K::BitAnd && right.isKnown() && mask > 0 && (mask & (mask + 1)) == 0)
    return math_.wrap(left, math_.bitLength(mask));

  const bool isSigned = left.mayBeNegative() || right.mayBeNegative();
  const Nat larger = math_.compute(Operation::Max, math_.magnitude(left), math_.magnitude(right));
  const Nat width = math_.compute(Operation::Add, math_.bitLength(larger), count(isSigned ? 1 : 0));
  const Nat a = isSigned ? math_.wrap(left, width) : left.plus;
  const Nat b = isSigned ? math_.wrap(right, width) : right.plus;
  const Nat bits = math_.fromBits(width, [&](const Nat& position) {
    const Truth first = math_.bitOf(a, position);
    return logical(operation, first, math_.bitOf(b, position));
  });
  return isSigned ? math_.wrapSigned(bits, width) : bits;
}

Value Operators::shift(TokenKind operation, const Value& left, const Nat& places) {
  if (left.type.kind == TypeKind::Angle) {
    if (operation == K::ShiftRight) return {left.type, math_.unknownReal()};
    return {left.type,
            math_.compute(Operation::RealMultiply, values_.real(left), math_.real(math_.twoTo(places)))};
  }
  const Int number = values_.integer(left);
  const Int moved = operation == K::ShiftLeft ? math_.multiply(number, math_.twoTo(places))
                                              : math_.shiftRight(number, places);
  if (!isBitPattern(left)) return Value::of(moved);
  return {left.type, operation == K::ShiftLeft ? math_.wrap(moved, *left.type.width) : moved};
}

Value Operators::concatenate(const Value& left, const Value& right) {
  if (!left.type.isArray() && left.type.kind != TypeKind::Bits)
    values_.refuse(left, "an array or a register");
  Type type = left.type;
  std::optional<Nat>& length = type.isArray() ? type.dimensions.front() : type.width;
  length.reset();
  const Value back = values_.convert(right, type);
  length = math_.compute(Operation::Add, values_.length(left), values_.length(back));
  return {type, Value::List{emit_.temporary(
                    emit_.primitive(Operation::Concat, {values_.pack(left), values_.pack(back)}))}};
}

Value Operators::rotateLeft(const Value& bits, const Int& distance) {
  if (!isBitPattern(bits)) values_.refuse(bits, "`bit[n]` or `uint[n]`");
  const Nat& width = *bits.type.width;
  const Nat places = math_.compute(
      Operation::Remainder, math_.positivePart(math_.add(math_.remainder(distance, width), width)), width);
  const Int high = values_.integer(shift(K::ShiftLeft, bits, places));
  const Int low =
      values_.integer(shift(K::ShiftRight, bits, math_.compute(Operation::Subtract, width, places)));
  return {bits.type, math_.add(high, low)};
}

Value Operators::popcount(const Value& bits) {
  const bool isUnsized = bits.type.isInteger() && !bits.type.width;
  if (bits.type.isArray()) values_.refuse(bits, "bits");
  const Nat width = isUnsized ? math_.bitLength(math_.natural(values_.integer(bits))) : values_.length(bits);
  return Value::of(Int(math_.sum(
      width, [&](const Nat& position) { return values_.integer(values_.element(bits, position)).plus; })));
}

/// An integer stays one, so that `int(floor(n / 2))` can still be followed.
Value Operators::rounded(const Value& number, Operation direction) {
  if (!number.type.isReal()) return Value::of(values_.integer(number));
  return {number.type, math_.compute(direction, values_.real(number))};
}

bool Operators::hasFunction(std::string_view name) { return arityOf(name) > 0; }

bool Operators::isRealFunction(std::string_view name) {
  return name == "tan" || name == "real" || name == "imag" ||
         std::any_of(kRealFunctions.begin(), kRealFunctions.end(),
                     [&](const auto& function) { return function.first == name; });
}

Value Operators::call(std::string_view name, std::span<const Value> arguments) {
  if (const std::size_t arity = arityOf(name); arguments.size() != arity) {
    fail(Code::Type, emit_.span(),
         ticked(name) + " takes " + counted(arity, "argument") + ", and is given " +
             std::to_string(arguments.size()));
  }
  const Value& first = arguments.front();
  for (const auto& [function, operation] : kRealFunctions) {
    if (name == function) return Value::of(math_.compute(operation, values_.real(first)));
  }
  if (name == "tan") {
    const Real angle = values_.real(first);
    const Real sine = math_.compute(Operation::Sin, angle);
    return Value::of(math_.compute(Operation::RealDivide, sine, math_.compute(Operation::Cos, angle)));
  }
  if (name == "real" || name == "imag") return Value::of(math_.unknownReal());
  if (name == "floor") return rounded(first, Operation::RealFloor);
  if (name == "ceiling") return rounded(first, Operation::RealCeil);
  if (name == "popcount") return popcount(first);
  if (name == "mod" || name == "pow")
    return binary(name == "mod" ? K::Remainder : K::Power, first, arguments[1]);
  const Int distance = values_.integer(arguments[1]);
  return rotateLeft(first, name == "rotl" ? distance : -distance);
}

}  // namespace pqm::qasm
