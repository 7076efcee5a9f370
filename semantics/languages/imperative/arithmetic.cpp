#include "semantics/languages/imperative/arithmetic.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace pqm::imperative {

using core::Operation;
using enum core::Operation;

namespace {

constexpr std::size_t kMostBitsInAConstant = std::size_t{1} << 20U;
/// A short sum needs no loop, and so stays a constant if its addends are.
constexpr std::size_t kMostAddendsWrittenOut = 64;

std::size_t bitsIn(const mpz_class& number) { return mpz_sizeinbase(number.get_mpz_t(), 2); }

}  // namespace

Int::Int(Nat positive, Nat negative) : plus(std::move(positive)), minus(std::move(negative)) {
  if (!isKnown() || minus.constant == 0) return;
  const mpz_class common = std::min(plus.constant, minus.constant);
  plus.constant -= common;
  minus.constant -= common;
}

Int Int::of(const mpz_class& number) { return number < 0 ? -Int(mpz_class(-number)) : Int(number); }

// Naturals.

/// Nothing for what faults, and for a number so large that a run should meet its own limits.
std::optional<mpz_class> Arithmetic::fold(Operation operation, const mpz_class& a, const mpz_class& b) {
  switch (operation) {
    case Add: return a + b;
    case Subtract: return a > b ? mpz_class(a - b) : mpz_class();
    case Multiply:
      return bitsIn(a) + bitsIn(b) <= kMostBitsInAConstant ? std::optional(mpz_class(a * b)) : std::nullopt;
    case Divide: return b != 0 ? std::optional(mpz_class(a / b)) : std::nullopt;
    case Remainder: return b != 0 ? std::optional(mpz_class(a % b)) : std::nullopt;
    case Min: return std::min(a, b);
    case Max: return std::max(a, b);
    default: break;
  }
  if (b * bitsIn(a) > kMostBitsInAConstant) return std::nullopt;
  mpz_class result;
  mpz_pow_ui(result.get_mpz_t(), a.get_mpz_t(), b.get_ui());
  return result;
}

Nat Arithmetic::compute(Operation operation, const Nat& a, const Nat& b) {
  if (a.isKnown() && b.isKnown()) {
    if (std::optional<mpz_class> result = fold(operation, a.constant, b.constant)) return std::move(*result);
  }
  if ((operation == Add && a.is(0)) || (operation == Multiply && (a.is(1) || b.is(0)))) return b;
  if ((operation == Add || operation == Subtract) && b.is(0)) return a;
  if ((operation == Subtract || operation == Multiply) && a.is(0)) return a;
  if ((operation == Multiply || operation == Divide || operation == Power) && b.is(1)) return a;
  if ((operation == Divide || operation == Remainder) && (!b.isKnown() || b.is(0))) emit_.noteHazard();
  return emit_.temporary(emit_.primitive(operation, {emit_.of(a), emit_.of(b)}));
}

Truth Arithmetic::compare(Operation operation, const Nat& a, const Nat& b) {
  if (a != b && !(a.isKnown() && b.isKnown()))
    return emit_.temporary(emit_.primitive(operation, {emit_.of(a), emit_.of(b)}));
  return holds(operation, a == b ? 0 : cmp(a.constant, b.constant));
}

bool Arithmetic::holds(Operation comparison, int order) {
  switch (comparison) {
    case Equal: return order == 0;
    case NotEqual: return order != 0;
    case Less: return order < 0;
    case LessOrEqual: return order <= 0;
    case Greater: return order > 0;
    default: return order >= 0;
  }
}

Nat Arithmetic::choose(const Truth& condition, const Nat& then, const Nat& otherwise) {
  if (condition.isKnown() || then == otherwise) return condition.constant ? then : otherwise;
  return emit_.choose(
      condition, [&] { return emit_.of(then); }, [&] { return emit_.of(otherwise); });
}

Truth Arithmetic::bitOf(const Nat& number, const Nat& position) {
  return compare(Equal, compute(Remainder, compute(Divide, number, twoTo(position)), count(2)), count(1));
}

Nat Arithmetic::fromBits(const Nat& width, const std::function<Truth(const Nat&)>& bit) {
  return sum(width, [&](const Nat& position) { return choose(bit(position), twoTo(position), count(0)); });
}

Nat Arithmetic::sum(const Nat& length, const std::function<Nat(const Nat&)>& addend) {
  if (!length.isKnown() || length.constant > kMostAddendsWrittenOut) {
    const Slot addends =
        emit_.tabulate(length, [&](const Nat& position) { return emit_.of(addend(position)); });
    return emit_.temporary(emit_.primitive(Sum, {emit_.move(addends)}));
  }
  Nat total;
  for (std::size_t position = 0; position < length.constant; ++position)
    total = compute(Add, total, addend(count(position)));
  return total;
}

Nat Arithmetic::bitLength(const Nat& number) {
  if (number.isKnown()) return count(bitsIn(number.constant));
  return emit_.temporary(emit_.primitive(CeilLog2, {emit_.of(compute(Add, number, count(1)))}));
}

// Truths.

Truth Arithmetic::negation(const Truth& truth) {
  if (truth.isKnown()) return !truth.constant;
  return emit_.temporary(emit_.primitive(Not, {emit_.of(truth)}));
}

Truth Arithmetic::both(const Truth& a, const Truth& b) {
  if (a.is(true) || b.is(false)) return b;
  if (b.is(true) || a.is(false)) return a;
  return emit_.choose(
      a, [&] { return emit_.of(b); }, [&] { return emit_.of(Truth(false)); });
}

Truth Arithmetic::same(const Truth& a, const Truth& b) {
  if (a.isKnown()) return a.constant ? b : negation(b);
  if (b.isKnown()) return same(b, a);
  return emit_.temporary(emit_.primitive(Equivalent, {emit_.of(a), emit_.of(b)}));
}

// Integers.

Int Arithmetic::add(const Int& a, const Int& b) {
  return {compute(Add, a.plus, b.plus), compute(Add, a.minus, b.minus)};
}

Int Arithmetic::multiply(const Int& a, const Int& b) {
  const auto sumOfProducts = [&](const Nat& first, const Nat& second) {
    const Nat left = compute(Multiply, a.plus, first);
    return compute(Add, left, compute(Multiply, a.minus, second));
  };
  return {sumOfProducts(b.plus, b.minus), sumOfProducts(b.minus, b.plus)};
}

Int Arithmetic::onMagnitudes(Operation operation, const Int& a, const Int& b) {
  const Nat divisor = magnitude(b);
  return {compute(operation, positivePart(a), divisor),
          a.mayBeNegative() ? compute(operation, positivePart(-a), divisor) : Nat()};
}

Int Arithmetic::divide(const Int& a, const Int& b) {
  const Int quotient = onMagnitudes(Divide, a, b);
  return choose(isNegative(b), -quotient, quotient);
}

Int Arithmetic::remainder(const Int& a, const Int& b) { return onMagnitudes(Remainder, a, b); }

Int Arithmetic::power(const Int& base, const Int& exponent) {
  if (exponent.is(2)) return multiply(base, base);
  const Nat times = natural(exponent);
  const Int result = compute(Power, magnitude(base), times);
  if (!base.mayBeNegative()) return result;
  const Truth isOdd = bitOf(times, count(0));
  return choose(both(isNegative(base), isOdd), -result, result);
}

Int Arithmetic::shiftRight(const Int& number, const Nat& places) {
  const Nat divisor = twoTo(places);
  const Nat whole = compute(Divide, positivePart(number), divisor);
  if (!number.mayBeNegative()) return whole;
  const Nat spare = compute(Subtract, divisor, count(1));
  return {whole, compute(Divide, compute(Add, positivePart(-number), spare), divisor)};
}

Truth Arithmetic::compare(Operation operation, const Int& a, const Int& b) {
  const Int difference = subtract(a, b);
  return compare(operation, difference.plus, difference.minus);
}

Truth Arithmetic::isNegative(const Int& number) {
  return number.mayBeNegative() ? compare(Less, number.plus, number.minus) : Truth(false);
}

Int Arithmetic::choose(const Truth& condition, const Int& then, const Int& otherwise) {
  return {choose(condition, then.plus, otherwise.plus), choose(condition, then.minus, otherwise.minus)};
}

Nat Arithmetic::magnitude(const Int& number) {
  const Nat above = positivePart(number);
  return compute(Add, above, positivePart(-number));
}

Nat Arithmetic::natural(const Int& number, core::term::Require::Rule rule) {
  emit_.require(negation(isNegative(number)), rule);
  return positivePart(number);
}

Nat Arithmetic::wrap(const Int& number, const Nat& width) {
  const Nat modulus = twoTo(width);
  const Nat above = compute(Remainder, positivePart(number), modulus);
  if (!number.mayBeNegative()) return above;
  const Nat below = compute(Remainder, positivePart(-number), modulus);
  const Nat wrapped = compute(Remainder, compute(Subtract, modulus, below), modulus);
  return choose(isNegative(number), wrapped, above);
}

Int Arithmetic::wrapSigned(const Int& number, const Nat& width) {
  const Nat bits = wrap(number, width);
  const Nat modulus = twoTo(width);
  return {bits, choose(compare(Less, compute(Add, bits, bits), modulus), count(0), modulus)};
}

// Reals.

Real Arithmetic::real(const Int& number) {
  if (number.isKnown()) return number.constant().get_d();
  const auto realOf = [&](const Nat& part) -> Real {
    return emit_.pureTemporary(emit_.primitive(ToReal, {emit_.of(part)}));
  };
  const Real above = realOf(positivePart(number));
  return number.mayBeNegative() ? compute(RealSubtract, above, realOf(positivePart(-number))) : above;
}

Real Arithmetic::compute(Operation operation, const Real& a, const Real& b) {
  if (!a.isKnown() || !b.isKnown())
    return emit_.pureTemporary(emit_.primitive(operation, {emit_.of(a), emit_.of(b)}));
  switch (operation) {
    case RealAdd: return a.constant + b.constant;
    case RealSubtract: return a.constant - b.constant;
    case RealMultiply: return a.constant * b.constant;
    case RealDivide: return a.constant / b.constant;
    default: return std::pow(a.constant, b.constant);
  }
}

Real Arithmetic::compute(Operation operation, const Real& a) {
  if (!a.isKnown()) return emit_.pureTemporary(emit_.primitive(operation, {emit_.of(a)}));
  switch (operation) {
    case RealNegate: return -a.constant;
    case RealFloor: return std::floor(a.constant);
    case RealCeil: return std::ceil(a.constant);
    case Sqrt: return std::sqrt(a.constant);
    case Sin: return std::sin(a.constant);
    case Cos: return std::cos(a.constant);
    case Asin: return std::asin(a.constant);
    case Acos: return std::acos(a.constant);
    case Atan: return std::atan(a.constant);
    case Exp: return std::exp(a.constant);
    default: return std::log(a.constant);
  }
}

Real Arithmetic::unknownReal() {
  return emit_.temporary(emit_.of(Real(std::numeric_limits<double>::quiet_NaN())));
}

}  // namespace pqm::imperative
