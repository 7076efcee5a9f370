#include "semantics/concrete/values/number_theory.hpp"

#include <cmath>

namespace pqm::concrete {
namespace {

std::uint64_t wordsIn(const Natural& number) { return 1 + number.bitLength() / 64; }

void payForProducts(std::uint64_t count, const Natural& ofSize) {
  const std::uint64_t words = wordsIn(ofSize);
  Allowance::spend(count * words * static_cast<std::uint64_t>(std::sqrt(words)));
}

}  // namespace

Natural bitAnd(const Natural& a, const Natural& b) {
  if (a.isSmall() && b.isSmall()) return Natural(a.small() & b.small());
  Allowance::spend(wordsIn(a) + wordsIn(b));
  return Natural(mpz_class(a.toMpz() & b.toMpz()));
}

Natural shiftedLeft(const Natural& number, const Natural& places) {
  return number.isZero() ? number : number * Natural(2).toThePower(places);
}

Natural shiftedRight(const Natural& number, const Natural& places) {
  if (places >= Natural(number.bitLength())) return {};
  if (number.isSmall()) return Natural(number.small() >> places.small());
  Allowance::spend(wordsIn(number));
  return Natural(mpz_class(number.toMpz() >> places.small()));
}

Natural popcount(const Natural& number) {
  Allowance::spend(wordsIn(number));
  return Natural(mpz_popcount(number.toMpz().get_mpz_t()));
}

Natural floorSqrt(const Natural& number) {
  payForProducts(2, number);
  return Natural(mpz_class(sqrt(number.toMpz())));
}

Natural gcd(const Natural& a, const Natural& b) {
  payForProducts(8, std::max(a, b));
  return Natural(mpz_class(::gcd(a.toMpz(), b.toMpz())));
}

Natural powerMod(const Natural& base, const Natural& exponent, const Natural& modulus) {
  const Natural reduced = base % modulus;
  payForProducts(exponent.bitLength(), modulus);
  mpz_class power;
  mpz_powm(power.get_mpz_t(), reduced.toMpz().get_mpz_t(), exponent.toMpz().get_mpz_t(),
           modulus.toMpz().get_mpz_t());
  return Natural(power);
}

}  // namespace pqm::concrete
