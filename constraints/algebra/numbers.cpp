#include "constraints/algebra/numbers.hpp"

#include "constraints/algebra/workspace.hpp"

namespace pqm::algebra {

Integer floorOf(const Rational& value) {
  Integer result;
  mpz_fdiv_q(result.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return result;
}

Integer ceilingOf(const Rational& value) { return -floorOf(-value); }

Rational ratio(const Integer& numerator, const Integer& denominator) {
  Rational result(numerator, denominator);
  result.canonicalize();
  return result;
}

Integer log2Of(const Rational& value) {
  if (value < 1) return 0;
  return {mpz_sizeinbase(floorOf(value).get_mpz_t(), 2) - 1};
}

Rational raised(const Rational& base, const Integer& exponent) {
  constexpr unsigned long kMostBits = 1'000'000;
  if (exponent == 0 || base == 1) return 1;
  if (base == 0) return 0;
  if (exponent < 0) return 1 / raised(base, -exponent);
  const Integer bits = exponent * (log2Of(abs(base.get_num())) + log2Of(base.get_den()));
  if (bits > kMostBits || exponent > kMostBits) throw TooLarge();
  Rational result;
  mpz_pow_ui(result.get_num_mpz_t(), base.get_num_mpz_t(), exponent.get_ui());
  mpz_pow_ui(result.get_den_mpz_t(), base.get_den_mpz_t(), exponent.get_ui());
  return result;
}

}  // namespace pqm::algebra
