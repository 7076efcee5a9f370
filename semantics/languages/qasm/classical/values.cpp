#include "semantics/languages/qasm/classical/values.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "semantics/source/diagnostic.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using core::Operation;
using TypeKind = Type::Kind;
using Rule = core::term::Require::Rule;

namespace {

/// The width of an `int` or `uint` without one, where its bits are indexed.
constexpr std::size_t kMachineWidth = 64;
/// A longer constant is listed by a loop.
constexpr std::size_t kMostBitsWrittenOut = 4096;

/// Whether every value of one type is plainly one of another, which has a width.
bool isWithin(const Type& narrow, const Type& wide) {
  if (narrow.kind == TypeKind::Bool) return wide.kind == TypeKind::Uint;
  if (!narrow.width || narrow.isReal() || (narrow.kind == TypeKind::Int && wide.kind != TypeKind::Int))
    return false;
  const bool needsSignBit = wide.kind == TypeKind::Int && narrow.kind != TypeKind::Int;
  if (*narrow.width == *wide.width) return !needsSignBit;
  return narrow.width->isKnown() && wide.width->isKnown() && narrow.width->constant < wide.width->constant;
}

}  // namespace

Type Type::portable() const {
  Type plain = *this;
  const auto forget = [](std::optional<Nat>& size) {
    if (size && !size->isKnown()) size.reset();
  };
  forget(plain.width);
  std::for_each(plain.dimensions.begin(), plain.dimensions.end(), forget);
  return plain;
}

Type Type::element() const {
  if (!isArray()) return {TypeKind::Bool};
  return {kind, width, {dimensions.begin() + 1, dimensions.end()}};
}

std::string Type::text() const {
  constexpr std::array<std::string_view, 6> kNames{"bool", "int", "uint", "float", "angle", "bit"};
  const auto sizeText = [](const std::optional<Nat>& size) {
    return size && size->isKnown() ? size->constant.get_str() : "_";
  };
  std::string written(kNames[static_cast<std::size_t>(kind)]);
  if (width || kind == TypeKind::Bits) written += "[" + sizeText(width) + "]";
  for (const std::optional<Nat>& size : dimensions) written += ", " + sizeText(size);
  return isArray() ? "array[" + written + "]" : written;
}

bool Value::isKnown() const {
  if (const auto* number = std::get_if<Int>(&data))
    return number->isKnown() && (!type.width || type.width->isKnown());
  if (const auto* truth = std::get_if<Truth>(&data)) return truth->isKnown();
  return std::holds_alternative<Real>(data) && std::get<Real>(data).isKnown();
}

bool Value::mayBeNegative() const {
  const auto* number = std::get_if<Int>(&data);
  return number != nullptr && number->mayBeNegative();
}

void Values::refuse(const Value& found, std::string_view expected) const {
  fail(Code::Type, emit_.span(),
       "expected " + std::string(expected) + ", found " + ticked(found.type.text()));
}

void Values::requireEqual(const Nat& found, const Nat& needed) {
  emit_.require(math_.compare(Operation::Equal, found, needed), Rule::EqualRegisters);
}

// Conversions.

Truth Values::truth(const Value& value) {
  if (const auto* truth = std::get_if<Truth>(&value.data)) return *truth;
  if (value.type.kind == TypeKind::Float && value.isKnown()) return real(value).constant != 0;
  return math_.compare(Operation::NotEqual, truncated(value), Int());
}

Int Values::integer(const Value& value) {
  if (value.type.isArray() || value.type.isReal()) refuse(value, "an integer");
  if (const auto* number = std::get_if<Int>(&value.data)) return *number;
  if (const auto* truth = std::get_if<Truth>(&value.data)) return math_.choose(*truth, count(1), count(0));
  return math_.fromBits(length(value), [&](const Nat& position) { return truth(element(value, position)); });
}

Int Values::truncated(const Value& value) {
  if (!value.type.isReal()) return integer(value);
  if (value.type.kind == TypeKind::Angle || !value.isKnown()) {
    fail(Code::Unsupported, emit_.span(),
         "an integer that depends on an `angle`, or a condition on a `float` that is not constant, is not "
         "supported",
         "compute it with integers, or convert a `float` first, as in `int(floor(x))`");
  }
  const double number = real(value).constant;
  if (!std::isfinite(number)) fail(Code::Type, emit_.span(), "this is not a finite number");
  return Int::of(mpz_class(number));
}

/// As `truncated`, for a cast or an assignment.
Int Values::converted(const Value& value) {
  using enum Operation;
  if (value.type.kind != TypeKind::Float || !value.type.isReal() || value.isKnown()) return truncated(value);
  const auto floorOf = [&](const Real& size) -> Nat {
    return emit_.temporary(emit_.primitive(Floor, {emit_.of(size)}));
  };
  const Nat above = floorOf(real(value));
  return {above, floorOf(math_.compute(RealNegate, real(value)))};
}

Real Values::real(const Value& value) {
  if (value.type.isArray()) refuse(value, "a number");
  const auto* number = std::get_if<Real>(&value.data);
  return number != nullptr ? *number : math_.real(integer(value));
}

Int Values::fitted(const Value& value, const Type& type) {
  Int number = converted(value);
  if (!type.width) return type.kind == TypeKind::Int ? number : math_.natural(number, Rule::FitsType);
  if (isWithin(value.type, type)) return number;
  if (type.kind == TypeKind::Uint) return math_.wrap(number, *type.width);
  if (value.type.kind == TypeKind::Bits) return math_.wrapSigned(number, *type.width);
  const Int half = math_.twoTo(math_.compute(Operation::Subtract, *type.width, count(1)));
  emit_.require(math_.compare(Operation::Less, number, half), Rule::FitsType);
  if (number.mayBeNegative())
    emit_.require(math_.compare(Operation::GreaterOrEqual, number, -half), Rule::FitsType);
  return number;
}

Value Values::convert(const Value& value, const Type& type) {
  if (type.isArray() || value.type.isArray()) return convertArray(value, type);
  switch (type.kind) {
    case TypeKind::Bool: return Value::of(truth(value));
    case TypeKind::Int:
    case TypeKind::Uint: return {type, fitted(value, type)};
    case TypeKind::Float: return {value.type.kind == TypeKind::Angle ? value.type : type, real(value)};
    case TypeKind::Angle: break;
    case TypeKind::Bits: return convertToBits(value, type);
  }
  if (value.type.kind != TypeKind::Bits) return {type, real(value)};
  const Real turn = math_.compute(Operation::RealDivide, real(value), math_.real(math_.twoTo(length(value))));
  return {type, math_.compute(Operation::RealMultiply, turn, 2 * std::numbers::pi)};
}

Value Values::cast(const Value& value, const Type& type) {
  if (type.kind != TypeKind::Int || !type.width || isWithin(value.type, type)) return convert(value, type);
  return {type, math_.wrapSigned(converted(value), *type.width)};
}

Value Values::convertToBits(const Value& value, const Type& type) {
  if (value.type.kind == TypeKind::Bits) {
    if (type.width) requireEqual(length(value), *type.width);
    return value;
  }
  if (value.type.kind == TypeKind::Float || (!type.width && !value.type.width))
    refuse(value, ticked(type.text()));
  const Nat& width = type.width ? *type.width : *value.type.width;
  return {{TypeKind::Bits, width}, Int(fitted(value, {TypeKind::Uint, width}))};
}

Value Values::convertArray(const Value& value, const Type& type) {
  const Type& given = value.type;
  if (given.dimensions.size() != type.dimensions.size() || given.kind != type.kind)
    refuse(value, ticked(type.text()));
  if (type.isIntegerArray() && type.width) {
    if (!given.width || (given.width->isKnown() && type.width->isKnown() && given.width != type.width))
      refuse(value, ticked(type.text()));
    requireEqual(*given.width, *type.width);
  }
  for (std::size_t level = 0; level < type.dimensions.size(); ++level) {
    if (type.dimensions[level]) requireEqual(*given.dimensions[level], *type.dimensions[level]);
  }
  return {{type.kind, type.width, given.dimensions}, value.data};
}

Value Values::zero(const Type& type) {
  if (type.isArray()) {
    const Term* each = pack(zero(type.element()));
    return {type, Value::List{emit_.temporary(
                      emit_.primitive(Operation::Replicate, {emit_.of(*type.dimensions[0]), each}))}};
  }
  if (type.kind == TypeKind::Bool) return Value::of(Truth(false));
  return type.isReal() ? Value{type, Real()} : Value{type, Int()};
}

Nat Values::externalNat(const std::optional<Nat>& width) {
  const Nat any = emit_.temporary(emit_.primitive(Operation::External, {}));
  if (!width) return any;
  return math_.compute(Operation::Min, any,
                       math_.compute(Operation::Subtract, math_.twoTo(*width), count(1)));
}

Value Values::external(const Type& type) {
  const auto anyTruth = [&](const Nat& /*position*/) {
    return Value::of(math_.bitOf(externalNat(std::nullopt), count(0)));
  };
  if (type.isReal()) return {type, math_.unknownReal()};
  if (type.kind == TypeKind::Bool) return anyTruth({});
  if (type.kind == TypeKind::Bits) return {type, tabulate(*type.width, anyTruth).data};
  if (type.kind == TypeKind::Uint) return {type, Int(externalNat(type.width))};
  const std::optional<Nat> digits =
      type.width ? std::optional(math_.compute(Operation::Subtract, *type.width, count(1))) : std::nullopt;
  const Nat size = externalNat(digits);
  const Truth isNegative = truth(anyTruth({}));
  return {type, math_.choose(isNegative, Int({}, math_.compute(Operation::Add, size, count(1))), Int(size))};
}

// Slots.

const Term* Values::pack(const Value& value, Signs signs) {
  if (value.type.isArray() || value.type.kind == TypeKind::Bits)
    return emit_.read(std::get<Value::List>(asList(value).data).slot);
  if (const auto* truth = std::get_if<Truth>(&value.data)) return emit_.of(*truth);
  if (const auto* number = std::get_if<Real>(&value.data)) return emit_.of(*number);
  const Int& number = std::get<Int>(value.data);
  const bool isPair = value.type.kind == TypeKind::Int && signs == Signs::Either;
  return isPair ? emit_.pair(emit_.of(number.plus), emit_.of(number.minus)) : emit_.of(number.plus);
}

Value Values::unpack(Slot slot, Type type, Signs signs) {
  if (type.isArray() || type.kind == TypeKind::Bits) {
    fillInSizes(slot, type.isArray() ? std::span(type.dimensions) : std::span(&type.width, 1));
    return {std::move(type), Value::List{slot}};
  }
  if (type.kind == TypeKind::Int && signs == Signs::Either) {
    const std::array parts{emit_.newSlot(), emit_.newSlot()};
    emit_.bind(emit_.pattern(parts), emit_.read(slot));
    return {std::move(type), Int(parts[0], parts[1])};
  }
  const Slot copy = emit_.temporary(emit_.read(slot));
  if (type.kind == TypeKind::Bool) return Value::of(Truth(copy));
  return type.isReal() ? Value{std::move(type), Real(copy)} : Value{std::move(type), Int(copy)};
}

/// Reads the sizes that a type does not state off the list itself.
void Values::fillInSizes(Slot list, std::span<std::optional<Nat>> sizes) {
  for (std::size_t level = 0; level < sizes.size(); ++level) {
    if (sizes[level]) continue;
    const auto sizeHere = [&] {
      const Term* part = emit_.read(list);
      for (std::size_t outer = 0; outer < level; ++outer)
        part = emit_.primitive(Operation::Index, {part, emit_.of(count(0))});
      return emit_.primitive(Operation::Length, {part});
    };
    const Truth exists =
        level == 0 ? Truth(true) : math_.compare(Operation::Greater, *sizes[level - 1], count(0));
    sizes[level] = emit_.choose(exists, sizeHere, [&] { return emit_.of(count(0)); });
  }
}

// Parts.

Nat Values::length(const Value& whole) {
  if (whole.type.isArray()) return *whole.type.dimensions.front();
  if (whole.type.kind == TypeKind::Bool || whole.type.kind == TypeKind::Float)
    refuse(whole, "something to index");
  return whole.type.width.value_or(count(kMachineWidth));
}

Value Values::element(const Value& whole, const Nat& index) {
  if (const auto* list = std::get_if<Value::List>(&whole.data)) {
    const Term* part = emit_.primitive(Operation::Index, {emit_.read(list->slot), emit_.of(index)});
    return unpack(emit_.temporary(part), whole.type.element());
  }
  const Int number = truncated(whole);
  return Value::of(
      math_.bitOf(number.mayBeNegative() ? math_.wrap(number, length(whole)) : number.plus, index));
}

Value Values::asList(const Value& whole) {
  if (std::holds_alternative<Value::List>(whole.data)) return whole;
  const Nat width = length(whole);
  const auto listed = [&](Operation operation, Emitter::Terms operands) {
    return Value{{TypeKind::Bits, width},
                 Value::List{emit_.temporary(emit_.primitive(operation, std::move(operands)))}};
  };
  if (truncated(whole).is(0)) return listed(Operation::Replicate, {emit_.of(width), emit_.of(Truth(false))});
  if (!whole.isKnown() || width.constant > kMostBitsWrittenOut) {
    return {{TypeKind::Bits, width},
            tabulate(width, [&](const Nat& position) { return element(whole, position); }).data};
  }
  Emitter::Terms bits;
  for (std::size_t position = 0; position < width.constant; ++position)
    bits.push_back(pack(element(whole, count(position))));
  return listed(Operation::MakeList, std::move(bits));
}

Value Values::withList(const Value& whole, const Value& list) {
  if (!whole.type.isInteger() || whole.type.width) return convert(list, whole.type);
  const Nat width = length(whole);
  const Nat modulus = math_.twoTo(width);
  Int old = integer(whole);
  Int listed = integer(list);
  if (whole.type.kind == TypeKind::Int) {
    const Nat signBit = math_.compute(Operation::Subtract, width, count(1));
    listed.minus = math_.choose(truth(element(list, signBit)), modulus, count(0));
    old = math_.add(old, math_.twoTo(signBit));
  }
  // What the old value has beyond the range of the listed bits stays.
  return {whole.type, math_.add(listed, math_.multiply(math_.shiftRight(old, width), modulus))};
}

Value Values::tabulate(const Nat& length, const std::function<Value(const Nat&)>& element) {
  Type type;
  const Slot list = emit_.tabulate(length, [&](const Nat& position) {
    const Value each = element(position);
    type = each.type.portable();
    return pack(each);
  });
  type.dimensions.insert(type.dimensions.begin(), length);
  return unpack(list, std::move(type));
}

}  // namespace pqm::qasm
