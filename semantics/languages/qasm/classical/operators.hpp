#pragma once

#include <span>
#include <string_view>

#include "semantics/languages/qasm/classical/values.hpp"

namespace pqm::qasm {

/// The operators and built-in functions on classical values. Errors are reported at the emitter's span.
class Operators {
 public:
  explicit Operators(Emitter& emitter) : emit_(emitter), math_(emitter), values_(emitter) {}

  Value unary(TokenKind operation, const Value& operand);
  /// Any but `&&` and `||`.
  Value binary(TokenKind operation, const Value& left, const Value& right);
  static bool hasFunction(std::string_view name);
  /// Whether the function takes and gives a real number, whatever it is given.
  static bool isRealFunction(std::string_view name);
  Value call(std::string_view name, std::span<const Value> arguments);

 private:
  Value onReals(TokenKind operation, const Value& left, const Value& right);
  Truth compare(TokenKind operation, const Value& left, const Value& right);
  Value bitwise(TokenKind operation, const Value& left, const Value& right);
  Int bitwise(TokenKind operation, const Int& left, const Int& right);
  Truth logical(TokenKind operation, const Truth& left, const Truth& right);
  Value shift(TokenKind operation, const Value& left, const Nat& places);
  Value concatenate(const Value& left, const Value& right);
  Value rotateLeft(const Value& bits, const Int& distance);
  Value popcount(const Value& bits);
  Value rounded(const Value& number, core::Operation direction);

  Emitter& emit_;
  Arithmetic math_;
  Values values_;
};

}  // namespace pqm::qasm
