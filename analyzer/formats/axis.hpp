#pragma once

#include <string>
#include <vector>

#include <gmpxx.h>

namespace pqm::document {

/// Places naturals of any size along a line.
class Axis {
 public:
  static Axis linear(const mpz_class& least, const mpz_class& most);
  /// From 0 to a round number that is at least `most`.
  static Axis roundedUp(const mpz_class& most);
  /// From 0 to a power of ten that is at least `most`.
  static Axis logarithmic(const mpz_class& most);

  /// From 0 to 1.
  double positionOf(const mpz_class& value) const;
  const std::vector<mpz_class>& ticks() const { return ticks_; }
  bool isLogarithmic() const { return isLogarithmic_; }

 private:
  mpz_class least_;
  mpz_class most_;
  bool isLogarithmic_ = false;
  std::vector<mpz_class> ticks_;
};

/// In full if it is short, and else cut down to a form such as `1.25e9`.
std::string abbreviated(const mpz_class& number);

}  // namespace pqm::document
