#include "constraints/algebra/numbers.hpp"

#include "constraints/algebra/workspace.hpp"

namespace pqm::algebra {

Integer ceilingOf(const Rational& value) { return -floorOf(-value); }

Rational ratio(const Integer& numerator, const Integer& denominator) {
  return Rational(numerator) / denominator;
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
  const Integer bits = exponent * (log2Of(abs(base.numerator())) + log2Of(base.denominator()));
  if (bits > kMostBits || exponent > kMostBits) throw TooLarge();
  mpq_class result;
  mpz_pow_ui(result.get_num_mpz_t(), base.numerator().get_mpz_t(), exponent.get_ui());
  mpz_pow_ui(result.get_den_mpz_t(), base.denominator().get_mpz_t(), exponent.get_ui());
  return Rational(std::move(result));
}

}  // namespace pqm::algebra
