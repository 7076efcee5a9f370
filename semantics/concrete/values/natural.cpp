#include "semantics/concrete/values/natural.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace pqm::concrete {
namespace {

static_assert(sizeof(long) == sizeof(std::uint64_t), "small numbers pass to and from GMP as `long`s");

constexpr std::uint64_t kWordBits = 64;
/// The work of allocating a big number, whatever its size.
constexpr std::uint64_t kAllocationWork = 10;

std::size_t bytesOf(const mpz_class& number) {
  return (mpz_size(number.get_mpz_t()) + 2) * sizeof(mp_limb_t);
}

/// Multiplying or dividing numbers of n and m words, with m the fewer, takes about n·√m.
void payForProduct(std::uint64_t bitsOfOne, std::uint64_t bitsOfOther) {
  const std::uint64_t longer = std::max(bitsOfOne, bitsOfOther) / kWordBits;
  const std::uint64_t shorter = std::min(bitsOfOne, bitsOfOther) / kWordBits;
  Allowance::spend(kAllocationWork + longer * (1 + static_cast<std::uint64_t>(std::sqrt(shorter)) / 2));
}

}  // namespace

Natural::Big::Big(mpz_class value) : number(std::move(value)) { Allowance::claim(bytesOf(number)); }

Natural::Big::~Big() { Allowance::release(bytesOf(number)); }

std::uint64_t Natural::wordOf(std::uint64_t bigNumber) { return wordOf(mpz_class(bigNumber)); }

std::uint64_t Natural::wordOf(const mpz_class& bigNumber) {
  if (mpz_sizeinbase(bigNumber.get_mpz_t(), 2) > kMostBitsInANumber) Allowance::exceed(Limit::NumberSize);
  Allowance::spend(kAllocationWork + mpz_size(bigNumber.get_mpz_t()));
  return std::bit_cast<std::uint64_t>(Ref<Big>::make(bigNumber).detach()) | kBigMark;
}

void Natural::releaseBig(std::uint64_t word) { std::bit_cast<const Big*>(word & ~kBigMark)->release(); }

double Natural::toDouble() const {
  using Limits = std::numeric_limits<double>;
  if (isSmall()) return static_cast<double>(small());
  return bitLength() > Limits::max_exponent ? Limits::infinity() : big().number.get_d();
}

bool Natural::isOdd() const {
  return isSmall() ? small() % 2 == 1 : mpz_tstbit(big().number.get_mpz_t(), 0) == 1;
}

std::uint64_t Natural::bitLength() const {
  return isSmall() ? std::bit_width(small()) : mpz_sizeinbase(big().number.get_mpz_t(), 2);
}

Natural Natural::bigSum(const Natural& a, const Natural& b) {
  if (b.isZero()) return a;
  if (b.isSmall()) return Natural(mpz_class(a.big().number + b.small()));
  if (a.isSmall()) return bigSum(b, a);
  return Natural(mpz_class(a.big().number + b.big().number));
}

Natural Natural::bigDifference(const Natural& a, const Natural& b) {
  return a > b ? Natural(mpz_class(a.toMpz() - b.toMpz())) : Natural();
}

std::strong_ordering Natural::bigOrder(const Natural& a, const Natural& b) {
  if (a.isSmall()) return std::strong_ordering::less;
  if (b.isSmall()) return std::strong_ordering::greater;
  Allowance::spend(mpz_size(a.big().number.get_mpz_t()) / 8);
  return cmp(a.big().number, b.big().number) <=> 0;
}

Natural operator*(const Natural& a, const Natural& b) {
  if (a.bitLength() + b.bitLength() <= kWordBits && Natural::areSmall(a, b))
    return Natural(a.small() * b.small());
  payForProduct(a.bitLength(), b.bitLength());
  return Natural(mpz_class(a.toMpz() * b.toMpz()));
}

Natural operator/(const Natural& a, const Natural& b) {
  if (Natural::areSmall(a, b)) return Natural(a.small() / b.small());
  payForProduct(a.bitLength(), b.bitLength());
  return Natural(mpz_class(a.toMpz() / b.toMpz()));
}

Natural operator%(const Natural& a, const Natural& b) {
  if (Natural::areSmall(a, b)) return Natural(a.small() % b.small());
  payForProduct(a.bitLength(), b.bitLength());
  return Natural(mpz_class(a.toMpz() % b.toMpz()));
}

Natural Natural::toThePower(const Natural& exponent) const {
  if (exponent.isZero()) return Natural(1);
  if (bitLength() <= 1) return *this;
  // Refused before it is computed, since the result might not fit in the machine.
  const Natural leastBits = exponent * Natural(bitLength() - 1);
  if (leastBits >= Natural(kMostBitsInANumber)) Allowance::exceed(Limit::NumberSize);
  if (*this == Natural(2) && exponent.small() < kWordBits)
    return Natural(std::uint64_t{1} << exponent.small());
  payForProduct(leastBits.small(), *this == Natural(2) ? 0 : leastBits.small());
  mpz_class power;
  mpz_pow_ui(power.get_mpz_t(), toMpz().get_mpz_t(), exponent.small());
  return Natural(power);
}

}  // namespace pqm::concrete
