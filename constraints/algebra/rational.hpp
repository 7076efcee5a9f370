#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include <gmpxx.h>

namespace pqm::algebra {

using Integer = mpz_class;

/// An exact fraction in lowest terms. Nearly all are tiny, and those never reach GMP or the heap.
class Rational {
 public:
  Rational() = default;
  template <std::integral Word>
  Rational(Word value) {  // NOLINT(google-explicit-constructor): a number is a number.
    *this = std::in_range<std::int32_t>(value) ? Rational(static_cast<std::int64_t>(value), 1, Reduced{})
                                               : Rational(mpq_class(value));
  }
  template <typename Form>
  Rational(const __gmp_expr<mpz_t, Form>& value)  // NOLINT(google-explicit-constructor)
      : Rational(ofInteger(value)) {}
  /// It is in lowest terms.
  explicit Rational(mpq_class value);

  Integer numerator() const { return large_ ? large_->get_num() : Integer(numerator_); }
  Integer denominator() const { return large_ ? large_->get_den() : Integer(denominator_); }
  bool isInteger() const { return large_ ? large_->get_den() == 1 : denominator_ == 1; }
  /// Its value, if it is an integer of at most 62 bits.
  std::optional<std::int64_t> asWord() const;
  double approximately() const {
    return large_ ? large_->get_d() : static_cast<double>(numerator_) / denominator_;
  }
  std::string text() const { return exact().get_str(); }
  /// How many machine words it takes to write down.
  std::size_t words() const;
  std::size_t hash() const;

  friend int sgn(const Rational& value) {
    return value.large_ ? sgn(*value.large_)
                        : (value.numerator_ > 0 ? 1 : 0) - (value.numerator_ < 0 ? 1 : 0);
  }
  friend Rational abs(const Rational& value) { return sgn(value) < 0 ? -value : value; }
  friend Rational operator-(const Rational& value) { return Rational() - value; }
  friend Rational operator+(const Rational& a, const Rational& b) {
    if (a.large_ || b.large_) return Rational(mpq_class(a.exact() + b.exact()));
    return reduced(a.top() * b.denominator_ + b.top() * a.denominator_, a.bottom() * b.denominator_);
  }
  friend Rational operator-(const Rational& a, const Rational& b) {
    if (a.large_ || b.large_) return Rational(mpq_class(a.exact() - b.exact()));
    return reduced(a.top() * b.denominator_ - b.top() * a.denominator_, a.bottom() * b.denominator_);
  }
  friend Rational operator*(const Rational& a, const Rational& b) {
    if (a.large_ || b.large_) return Rational(mpq_class(a.exact() * b.exact()));
    return reduced(a.top() * b.numerator_, a.bottom() * b.denominator_);
  }
  friend Rational operator/(const Rational& a, const Rational& b) { return a * b.reciprocal(); }
  Rational& operator+=(const Rational& other) { return *this = *this + other; }
  Rational& operator-=(const Rational& other) { return *this = *this - other; }
  Rational& operator*=(const Rational& other) { return *this = *this * other; }
  Rational& operator/=(const Rational& other) { return *this = *this / other; }

  friend bool operator==(const Rational& a, const Rational& b) { return (a <=> b) == 0; }
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
    if (a.large_ || b.large_) return cmp(a.exact(), b.exact()) <=> 0;
    return a.top() * b.denominator_ <=> b.top() * a.denominator_;
  }

  /// The greatest positive fraction of which both are whole multiples; 0 if both are 0.
  friend Rational commonMeasure(const Rational& a, const Rational& b);
  friend Integer floorOf(const Rational& value);

 private:
  struct Reduced {};
  Rational(std::int64_t numerator, std::int64_t denominator, Reduced /*tag*/)
      : numerator_(static_cast<std::int32_t>(numerator)),
        denominator_(static_cast<std::int32_t>(denominator)) {}

  static Rational ofInteger(const Integer& value);
  /// The denominator is positive.
  static Rational reduced(std::int64_t numerator, std::int64_t denominator) {
    return denominator == 1 && std::in_range<std::int32_t>(numerator) ? Rational(numerator, 1, Reduced{})
                                                                      : cancelled(numerator, denominator);
  }
  static Rational cancelled(std::int64_t numerator, std::int64_t denominator);
  /// Throws `std::domain_error` for 0.
  Rational reciprocal() const;
  mpq_class exact() const { return large_ ? *large_ : mpq_class(numerator_, denominator_); }
  // Widened, so that a sum of two products cannot overflow.
  std::int64_t top() const { return numerator_; }
  std::int64_t bottom() const { return denominator_; }

  std::int32_t numerator_ = 0;
  std::int32_t denominator_ = 1;
  /// Only for what those two cannot hold.
  std::shared_ptr<const mpq_class> large_;
};

Rational commonMeasure(const Rational& a, const Rational& b);
Integer floorOf(const Rational& value);

}  // namespace pqm::algebra
