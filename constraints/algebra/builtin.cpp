#include "constraints/algebra/builtin.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <vector>

#include "constraints/algebra/workspace.hpp"

namespace pqm::algebra {
namespace {

constexpr std::uint64_t kBitsOfCodeZero = std::bit_cast<std::uint64_t>(0.125);
constexpr std::size_t kMostBitsInAModularPower = 16'384;

std::size_t bitsIn(const Integer& number) { return mpz_sizeinbase(number.get_mpz_t(), 2); }

// Each of these must round just as a run does.

double approximated(const Integer& number) {
  using Limits = std::numeric_limits<double>;
  if (number.fits_slong_p()) return static_cast<double>(number.get_si());
  return bitsIn(number) > Limits::max_exponent ? Limits::infinity() : number.get_d();
}

double realValueOf(Builtin function, std::span<const Integer> operands) {
  using enum Builtin;
  const double x = realOf(operands.front());
  const double y = realOf(operands.back());
  switch (function) {
    case ToReal: return approximated(operands[0]);
    case Add: return x + y;
    case Subtract: return x - y;
    case Multiply: return x * y;
    case Divide: return x / y;
    case Power: return std::pow(x, y);
    case PowerNat: {
      const double size = std::pow(std::abs(x), approximated(operands[1]));
      return operands[1] % 2 == 1 ? std::copysign(size, x) : size;
    }
    case Negate: return -x;
    case Floor:
    case RealFloor: return std::floor(x);
    case Ceil:
    case RealCeil: return std::ceil(x);
    case Sqrt: return std::sqrt(x);
    case Sin: return std::sin(x);
    case Cos: return std::cos(x);
    case Asin: return std::asin(x);
    case Acos: return std::acos(x);
    case Atan: return std::atan(x);
    case Exp: return std::exp(x);
    case Lg: return std::log2(x);
    default: return std::log(x);
  }
}

Integer modularPower(const Integer& base, const Integer& exponent, const Integer& modulus) {
  if (std::max(bitsIn(exponent), bitsIn(modulus)) > kMostBitsInAModularPower) throw TooLarge();
  spend(bitsIn(exponent) * (1 + bitsIn(modulus) / 64) / 8);
  Integer power;
  if (modulus > 0) mpz_powm(power.get_mpz_t(), base.get_mpz_t(), exponent.get_mpz_t(), modulus.get_mpz_t());
  return power;
}

}  // namespace

Integer codeOf(double real) { return {std::bit_cast<std::uint64_t>(real) ^ kBitsOfCodeZero}; }

double realOf(const Integer& code) {
  return std::bit_cast<double>(std::uint64_t{code.get_ui()} ^ kBitsOfCodeZero);
}

Integer valueOf(Builtin function, std::span<const Integer> operands) {
  using enum Builtin;
  spend(1 + bitsIn(operands[0]) / 256);
  switch (function) {
    case FloorSqrt: return sqrt(operands[0]);
    case Popcount: return {mpz_popcount(operands[0].get_mpz_t())};
    case BitAnd: return operands[0] & operands[1];
    case Gcd: return gcd(operands[0], operands[1]);
    case PowerMod: return modularPower(operands[0], operands[1], operands[2]);
    case IsFinite: return std::isfinite(realOf(operands[0])) ? 1 : 0;
    default: break;
  }
  const double real = realValueOf(function, operands);
  if (givesReal(function)) return codeOf(real);
  if (!std::isfinite(real)) return Integer(1) << std::numeric_limits<double>::max_exponent;
  return real > 0 ? Integer(real) : Integer();
}

double estimateOf(Builtin function, std::span<const double> operands) {
  constexpr double kLargestExact = 1e14;
  std::vector<Integer> naturals;
  for (const double operand : operands) {
    if (!isOnNaturals(function) || !(operand < kLargestExact))
      return std::numeric_limits<double>::quiet_NaN();
    naturals.emplace_back(std::max(operand, 0.0));
  }
  return valueOf(function, naturals).get_d();
}

}  // namespace pqm::algebra
