#pragma once

#include <optional>

#include "semantics/languages/imperative/emitter.hpp"

namespace pqm::imperative {

/// A signed integer, as the difference of two of the core's naturals. Sums, products and comparisons of these
/// need no subtraction, so they stay polynomials for the analyzer.
struct Int {
  Int() = default;
  Int(Nat positive, Nat negative = {});
  static Int of(const mpz_class& number);

  bool isKnown() const { return plus.isKnown() && minus.isKnown(); }
  /// Of a known one.
  mpz_class constant() const { return plus.constant - minus.constant; }
  bool is(long number) const { return isKnown() && constant() == number; }
  bool mayBeNegative() const { return !minus.is(0); }
  Int operator-() const { return {minus, plus}; }

  Nat plus;
  Nat minus;
};

/// Exact arithmetic on operands. It works out what is known, and emits the rest. What would fault is left to
/// the run, since the code may never be reached.
class Arithmetic {
 public:
  explicit Arithmetic(Emitter& emitter) : emit_(emitter) {}

  /// Whether a comparison holds of two numbers whose difference has the sign of `order`.
  static bool holds(core::Operation comparison, int order);

  // Naturals.
  Nat compute(core::Operation operation, const Nat& a, const Nat& b);
  Truth compare(core::Operation operation, const Nat& a, const Nat& b);
  Nat choose(const Truth& condition, const Nat& then, const Nat& otherwise);
  Nat twoTo(const Nat& exponent) { return compute(core::Operation::Power, count(2), exponent); }
  Truth bitOf(const Nat& number, const Nat& position);
  /// The number whose bits, lowest first, `bit` gives.
  Nat fromBits(const Nat& width, const std::function<Truth(const Nat&)>& bit);
  Nat sum(const Nat& length, const std::function<Nat(const Nat&)>& addend);
  /// At least the number of its binary digits.
  Nat bitLength(const Nat& number);

  // Truths.
  Truth negation(const Truth& truth);
  Truth both(const Truth& a, const Truth& b);
  Truth either(const Truth& a, const Truth& b) { return negation(both(negation(a), negation(b))); }
  Truth same(const Truth& a, const Truth& b);

  // Integers. Division rounds towards 0, and a remainder has the sign of the dividend, as in C.
  Int add(const Int& a, const Int& b);
  Int subtract(const Int& a, const Int& b) { return add(a, -b); }
  Int multiply(const Int& a, const Int& b);
  Int divide(const Int& a, const Int& b);
  Int remainder(const Int& a, const Int& b);
  Int power(const Int& base, const Int& exponent);
  /// Rounds down.
  Int shiftRight(const Int& number, const Nat& places);
  Truth compare(core::Operation operation, const Int& a, const Int& b);
  Truth isNegative(const Int& number);
  Int choose(const Truth& condition, const Int& then, const Int& otherwise);
  /// 0 for a negative number.
  Nat positivePart(const Int& number) {
    return compute(core::Operation::Subtract, number.plus, number.minus);
  }
  Nat magnitude(const Int& number);
  /// Faults if it is negative.
  Nat natural(const Int& number, core::term::Require::Rule rule = core::term::Require::Rule::NotNegative);
  /// Its lowest bits in two's complement.
  Nat wrap(const Int& number, const Nat& width);
  Int wrapSigned(const Int& number, const Nat& width);

  // Reals.
  Real real(const Int& number);
  Real compute(core::Operation operation, const Real& a, const Real& b);
  Real compute(core::Operation operation, const Real& a);
  /// An angle that the core cannot compute. No cost depends on it.
  Real unknownReal();

 private:
  static std::optional<mpz_class> fold(core::Operation operation, const mpz_class& a, const mpz_class& b);
  Int onMagnitudes(core::Operation operation, const Int& a, const Int& b);

  Emitter& emit_;
};

}  // namespace pqm::imperative
