#include "analyzer/formats/axis.hpp"

#include <algorithm>
#include <cmath>

namespace pqm::document {
namespace {

constexpr unsigned long kMostIntervals = 5;

mpz_class powerOfTen(std::size_t exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, exponent);
  return power;
}

std::size_t digitsIn(const mpz_class& number) { return number.get_str().size(); }

/// 1, 2 or 5 times a power of ten.
mpz_class tickStepFor(const mpz_class& length) {
  const mpz_class least = (length + kMostIntervals - 1) / kMostIntervals;
  const mpz_class unit = powerOfTen(digitsIn(least) - 1);
  for (const int factor : {1, 2, 5}) {
    if (factor * unit >= least) return factor * unit;
  }
  return 10 * unit;
}

double log2OfSuccessor(const mpz_class& value) {
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, mpz_class(value + 1).get_mpz_t());
  return std::log2(mantissa) + static_cast<double>(exponent);
}

}  // namespace

Axis Axis::linear(const mpz_class& least, const mpz_class& most) {
  Axis axis;
  axis.least_ = least;
  axis.most_ = most;
  const mpz_class step = tickStepFor(most - least);
  for (mpz_class tick = (least + step - 1) / step * step; tick <= most; tick += step)
    axis.ticks_.push_back(tick);
  return axis;
}

Axis Axis::roundedUp(const mpz_class& most) {
  const mpz_class step = tickStepFor(most);
  return linear(0, std::max<mpz_class>(step, (most + step - 1) / step * step));
}

Axis Axis::logarithmic(const mpz_class& most) {
  const std::size_t decades = digitsIn(most);
  const std::size_t stride = tickStepFor(decades).get_ui();
  Axis axis;
  axis.isLogarithmic_ = true;
  axis.ticks_.emplace_back(0);
  for (std::size_t exponent = stride; exponent < decades + stride; exponent += stride)
    axis.ticks_.push_back(powerOfTen(exponent));
  axis.most_ = axis.ticks_.back();
  return axis;
}

double Axis::positionOf(const mpz_class& value) const {
  if (isLogarithmic_) return log2OfSuccessor(value) / log2OfSuccessor(most_);
  if (least_ == most_) return 0.5;
  return mpq_class(mpq_class(value - least_) / (most_ - least_)).get_d();
}

std::string abbreviated(const mpz_class& number) {
  constexpr std::size_t kMostDigitsInFull = 6;
  std::string digits = number.get_str();
  if (digits.size() <= kMostDigitsInFull) return digits;
  std::string fraction = digits.substr(1, 2);
  fraction.erase(fraction.find_last_not_of('0') + 1);
  return digits.front() + (fraction.empty() ? "" : "." + fraction) + "e" + std::to_string(digits.size() - 1);
}

}  // namespace pqm::document
