#pragma once

#include "constraints/algebra/rational.hpp"

namespace pqm::algebra {

Integer ceilingOf(const Rational& value);
Rational ratio(const Integer& numerator, const Integer& denominator);
/// floor(log2(max(value, 1))).
Integer log2Of(const Rational& value);
/// Throws `TooLarge` rather than make a number of more than a million bits. The base of a negative exponent
/// is not 0.
Rational raised(const Rational& base, const Integer& exponent);

}  // namespace pqm::algebra
