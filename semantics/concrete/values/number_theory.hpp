#pragma once

// The operations on naturals that are rare enough to go through GMP at any size.

#include "semantics/concrete/values/natural.hpp"

namespace pqm::concrete {

Natural bitAnd(const Natural& a, const Natural& b);
Natural shiftedLeft(const Natural& number, const Natural& places);
Natural shiftedRight(const Natural& number, const Natural& places);
Natural popcount(const Natural& number);
Natural floorSqrt(const Natural& number);
Natural gcd(const Natural& a, const Natural& b);
/// The modulus is not 0.
Natural powerMod(const Natural& base, const Natural& exponent, const Natural& modulus);

}  // namespace pqm::concrete
