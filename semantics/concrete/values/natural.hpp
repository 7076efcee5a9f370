#pragma once

#include <algorithm>
#include <bit>
#include <compare>
#include <cstdint>
#include <utility>

#include <gmpxx.h>

#include "semantics/concrete/values/heap.hpp"

namespace pqm::concrete {

/// A `Nat` of the language, in one word. Below 2^63 that word holds the number; beyond, it points to GMP's.
class Natural {
 public:
  Natural() = default;
  explicit Natural(std::uint64_t number) : word_(number < kLeastBig ? number << 1U : wordOf(number)) {}
  explicit Natural(const mpz_class& number)
      : Natural(number.fits_slong_p() ? Natural(number.get_ui()) : adopt(wordOf(number))) {}
  Natural(const Natural& other) : word_(other.word_) {
    if (!isSmall()) big().retain();
  }
  Natural(Natural&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Natural& operator=(const Natural& other) {
    if (!areSmall(*this, other)) [[unlikely]]
      return *this = Natural(other);
    word_ = other.word_;
    return *this;
  }
  Natural& operator=(Natural&& other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  [[gnu::always_inline]] ~Natural() {
    if (!isSmall()) [[unlikely]]
      releaseBig(word_);
  }

  bool isZero() const { return word_ == 0; }
  bool isSmall() const { return (word_ & kBigMark) == 0; }
  /// The number, which must be small.
  std::uint64_t small() const { return word_ >> 1U; }
  mpz_class toMpz() const { return isSmall() ? mpz_class(small()) : big().number; }
  double toDouble() const;
  bool isOdd() const;
  /// The number of its binary digits; 0 for 0.
  std::uint64_t bitLength() const;

  [[gnu::always_inline]] friend Natural operator+(const Natural& a, const Natural& b) {
    return areSmall(a, b) ? Natural(a.small() + b.small()) : bigSum(a, b);
  }
  /// Stops at 0.
  friend Natural operator-(const Natural& a, const Natural& b) {
    if (!areSmall(a, b)) return bigDifference(a, b);
    return adopt(a.word_ > b.word_ ? a.word_ - b.word_ : 0);
  }
  friend Natural operator*(const Natural& a, const Natural& b);
  /// Rounds down. The divisor is not 0.
  friend Natural operator/(const Natural& a, const Natural& b);
  friend Natural operator%(const Natural& a, const Natural& b);
  Natural toThePower(const Natural& exponent) const;

  Natural& operator+=(const Natural& other) {
    const std::uint64_t sum = word_ + other.word_;
    if (!areSmall(*this, other) || sum < word_) return *this = *this + other;
    word_ = sum;
    return *this;
  }
  void raiseTo(const Natural& other) {
    if (areSmall(*this, other)) {
      word_ = std::max(word_, other.word_);
    } else if (*this < other) {
      *this = other;
    }
  }

  friend std::strong_ordering operator<=>(const Natural& a, const Natural& b) {
    return areSmall(a, b) ? a.word_ <=> b.word_ : bigOrder(a, b);
  }
  friend bool operator==(const Natural& a, const Natural& b) { return std::is_eq(a <=> b); }

 private:
  friend class Value;

  struct Big final : HeapNode {
    explicit Big(mpz_class value);
    ~Big() override;
    const mpz_class number;
  };
  static constexpr std::uint64_t kLeastBig = std::uint64_t{1} << 63U;
  static constexpr std::uint64_t kBigMark = 1;

  explicit Natural(const Big& node) : word_(std::bit_cast<std::uint64_t>(&node) | kBigMark) { node.retain(); }
  static Natural adopt(std::uint64_t word) {
    Natural number;
    number.word_ = word;
    return number;
  }
  static std::uint64_t wordOf(std::uint64_t bigNumber);
  static std::uint64_t wordOf(const mpz_class& bigNumber);
  static void releaseBig(std::uint64_t word);
  static bool areSmall(const Natural& a, const Natural& b) { return ((a.word_ | b.word_) & kBigMark) == 0; }
  static Natural bigSum(const Natural& a, const Natural& b);
  static Natural bigDifference(const Natural& a, const Natural& b);
  static std::strong_ordering bigOrder(const Natural& a, const Natural& b);

  const Big& big() const { return *std::bit_cast<const Big*>(word_ & ~kBigMark); }

  std::uint64_t word_ = 0;
};

}  // namespace pqm::concrete
