#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "semantics/languages/qasm/classical/vocabulary.hpp"
#include "semantics/languages/qasm/parsing/lexer.hpp"

namespace pqm::qasm {

/// A classical type. The value of a single `bit` is a `Bool`.
struct Type {
  enum class Kind : std::uint8_t { Bool, Int, Uint, Float, Angle, Bits };
  Kind kind = Kind::Int;
  std::optional<Nat> width;
  /// Of an array, outermost first.
  std::vector<std::optional<Nat>> dimensions;

  bool isArray() const { return !dimensions.empty(); }
  bool isReal() const { return !isArray() && (kind == Kind::Float || kind == Kind::Angle); }
  bool isInteger() const { return !isArray() && (kind == Kind::Int || kind == Kind::Uint); }
  bool isIntegerArray() const { return isArray() && (kind == Kind::Int || kind == Kind::Uint); }
  /// Without the sizes that are in slots, so that it means the same in every function.
  Type portable() const;
  /// Of an array's elements, or of a scalar's bits.
  Type element() const;
  std::string text() const;
};

struct Value {
  /// An array, or bits as `Bool`s. The slot may be a variable's own.
  struct List {
    Slot slot;
  };
  /// A value has every size that its type can state; only a scalar number may lack a width.
  Type type;
  /// `Bits` are a list, or the number that they spell.
  std::variant<Int, Truth, Real, List> data;

  static Value of(Int number) { return {{}, std::move(number)}; }
  static Value of(Truth truth) { return {{Type::Kind::Bool}, truth}; }
  static Value of(Real number) { return {{Type::Kind::Float}, number}; }
  bool isKnown() const;
  bool mayBeNegative() const;
};

/// How an `int` is kept in one slot: as a natural, or as a pair of them.
enum class Signs : std::uint8_t { NeverNegative, Either };

/// Conversions between values, and their forms in a slot. Errors are reported at the emitter's span.
class Values {
 public:
  explicit Values(Emitter& emitter) : emit_(emitter), math_(emitter) {}

  Truth truth(const Value& value);
  /// Of anything but a real number or an array.
  Int integer(const Value& value);
  Real real(const Value& value);
  /// As assignment does it: a `uint[n]` wraps, and any other integer that does not fit faults.
  Value convert(const Value& value, const Type& type);
  /// As `convert`, but an `int[n]` wraps too.
  Value cast(const Value& value, const Type& type);
  Value zero(const Type& type);
  /// Any value of the type.
  Value external(const Type& type);

  const Term* pack(const Value& value, Signs signs = Signs::Either);
  /// Copies a scalar, and refers to a list.
  Value unpack(Slot slot, Type type, Signs signs = Signs::Either);

  // The elements of an array, or the bits of a scalar.
  Nat length(const Value& whole);
  Value element(const Value& whole, const Nat& index);
  /// The same value, with a list that `update` can change.
  Value asList(const Value& whole);
  /// What `whole` has become, once that list has been changed.
  Value withList(const Value& whole, const Value& list);
  /// The elements lose a width that is not constant.
  Value tabulate(const Nat& length, const std::function<Value(const Nat&)>& element);

  void requireEqual(const Nat& found, const Nat& needed);
  [[noreturn]] void refuse(const Value& found, std::string_view expected) const;

 private:
  Int truncated(const Value& value);
  Int converted(const Value& value);
  Int fitted(const Value& value, const Type& type);
  Value convertArray(const Value& value, const Type& type);
  Value convertToBits(const Value& value, const Type& type);
  void fillInSizes(Slot list, std::span<std::optional<Nat>> sizes);
  Nat externalNat(const std::optional<Nat>& width);

  Emitter& emit_;
  Arithmetic math_;
};

}  // namespace pqm::qasm
