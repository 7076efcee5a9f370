#include "semantics/source/numerals.hpp"

#include <string>

#include "semantics/source/limits.hpp"

namespace pqm {
namespace {

std::optional<mpz_class> valueOfDigits(const std::string& digits) {
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos) return std::nullopt;
  return mpz_class(digits, 10);
}

std::size_t floorLog2(const mpz_class& number) { return mpz_sizeinbase(number.get_mpz_t(), 2) - 1; }

void requireRoomFor(const mpz_class& bits) {
  if (bits <= kMaxFlagNumberBits) return;
  fail(Code::Limit, {},
       "a number on the command line has more than " + std::to_string(kMaxFlagNumberBits) + " bits");
}

}  // namespace

std::optional<mpz_class> wholeNumeral(std::string_view text) {
  std::string mantissa(text);
  std::erase(mantissa, '_');
  const std::size_t e = mantissa.find_first_of("eE");
  std::string exponentDigits = e == std::string::npos ? "0" : mantissa.substr(e + 1);
  if (exponentDigits.starts_with('+')) exponentDigits.erase(0, 1);
  mantissa = mantissa.substr(0, e);
  const std::size_t point = mantissa.find('.');
  const std::string fraction = point == std::string::npos ? "" : mantissa.substr(point + 1);
  // `1.000` is a thousand to some who type it, so only a single zero or an exponent may follow a point.
  if (e == std::string::npos && fraction.size() > 1) return std::nullopt;

  const std::optional<mpz_class> digits = valueOfDigits(mantissa.substr(0, point) + fraction);
  const std::optional<mpz_class> exponent = valueOfDigits(exponentDigits);
  if (!digits || !exponent) return std::nullopt;
  const mpz_class scaled = boundedProduct(*digits, boundedPower(10, *exponent));
  const mpz_class divisor = boundedPower(10, fraction.size());
  if (scaled % divisor != 0) return std::nullopt;
  return scaled / divisor;
}

mpz_class boundedPower(const mpz_class& base, const mpz_class& exponent) {
  if (base <= 1) return exponent == 0 ? 1 : base;
  requireRoomFor(exponent * floorLog2(base));
  mpz_class result;
  mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), exponent.get_ui());
  requireRoomFor(floorLog2(result));
  return result;
}

mpz_class boundedProduct(const mpz_class& left, const mpz_class& right) {
  requireRoomFor(floorLog2(left) + floorLog2(right));
  return left * right;
}

}  // namespace pqm
