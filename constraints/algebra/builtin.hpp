#pragma once

// Functions of naturals that the algebra knows only by their values and by a few laws.

#include <cstdint>
#include <span>

#include "constraints/algebra/rational.hpp"

namespace pqm::algebra {

// clang-format off
enum class Builtin : std::uint8_t {
  /// `PowerMod` takes a modulus of 0 for 1.
  FloorSqrt, Popcount, BitAnd, Gcd, PowerMod,
  /// Of the code of a real. `Floor` and `Ceil` are 0 where it is negative. Where it is not finite a run faults, and
  /// they are above every double, so that no formula that would fault there passes for one that would not.
  Floor, Ceil, IsFinite,
  /// These give the code of a real. `ToReal` takes a natural, and so does `PowerNat` for its exponent.
  ToReal, Add, Subtract, Multiply, Divide, Power, PowerNat, Negate, RealFloor, RealCeil,
  Sqrt, Sin, Cos, Asin, Acos, Atan, Exp, Lg, Ln,
};
// clang-format on

inline bool isOnNaturals(Builtin function) { return function <= Builtin::PowerMod; }
inline bool givesReal(Builtin function) { return function >= Builtin::ToReal; }
inline bool takesReal(Builtin function, std::size_t position) {
  return !isOnNaturals(function) && function != Builtin::ToReal &&
         !(function == Builtin::PowerNat && position == 1);
}

/// A double stands in a formula as a natural, its *code*, so that formulas need no second sort. The small
/// codes, which searches try first, are doubles next to 0.125.
Integer codeOf(double real);
double realOf(const Integer& code);

/// Throws `TooLarge` if it would take long.
Integer valueOf(Builtin function, std::span<const Integer> operands);

/// For evaluators in floating point. It is NaN where a double cannot hold the operands, as with codes.
double estimateOf(Builtin function, std::span<const double> operands);

}  // namespace pqm::algebra
