#include "constraints/algebra/rational.hpp"

#include <numeric>
#include <stdexcept>

namespace pqm::algebra {

Rational::Rational(mpq_class value) {
  if (value.get_num().fits_sint_p() && value.get_den().fits_sint_p()) {
    *this = {value.get_num().get_si(), value.get_den().get_si(), Reduced{}};
  } else {
    large_ = std::make_shared<const mpq_class>(std::move(value));
  }
}

Rational Rational::ofInteger(const Integer& value) {
  return value.fits_sint_p() ? Rational(value.get_si(), 1, Reduced{}) : Rational(mpq_class(value));
}

Rational Rational::cancelled(std::int64_t numerator, std::int64_t denominator) {
  const std::int64_t common = std::gcd(numerator, denominator);
  numerator /= common;
  denominator /= common;
  if (std::in_range<std::int32_t>(numerator) && std::in_range<std::int32_t>(denominator))
    return {numerator, denominator, Reduced{}};
  return Rational(mpq_class(Integer(numerator), Integer(denominator)));
}

Rational Rational::reciprocal() const {
  if (large_) return Rational(mpq_class(1 / *large_));
  if (numerator_ == 0) throw std::domain_error("a fraction with the denominator 0");
  return numerator_ > 0 ? reduced(bottom(), top()) : reduced(-bottom(), -top());
}

std::optional<std::int64_t> Rational::asWord() const {
  constexpr std::size_t kMostBits = 62;
  if (!isInteger() || (large_ && mpz_sizeinbase(large_->get_num_mpz_t(), 2) > kMostBits)) return std::nullopt;
  return large_ ? large_->get_num().get_si() : top();
}

std::size_t Rational::words() const {
  return large_ ? mpz_size(large_->get_num_mpz_t()) + mpz_size(large_->get_den_mpz_t()) : 2;
}

std::size_t Rational::hash() const {
  if (!large_) return static_cast<std::size_t>(top()) * 1'000'003 + static_cast<std::size_t>(bottom());
  return large_->get_num().get_ui() * 1'000'003 + large_->get_den().get_ui() + words();
}

Rational commonMeasure(const Rational& a, const Rational& b) {
  if (!a.large_ && !b.large_)
    return Rational::reduced(std::gcd(a.top(), b.top()), std::lcm(a.bottom(), b.bottom()));
  return Rational(gcd(a.numerator(), b.numerator())) / lcm(a.denominator(), b.denominator());
}

Integer floorOf(const Rational& value) {
  if (!value.large_) return value.top() / value.bottom() - (value.top() % value.bottom() < 0 ? 1 : 0);
  Integer result;
  mpz_fdiv_q(result.get_mpz_t(), value.large_->get_num_mpz_t(), value.large_->get_den_mpz_t());
  return result;
}

}  // namespace pqm::algebra
