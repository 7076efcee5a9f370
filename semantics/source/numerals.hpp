#pragma once

// Whole numbers as people type them in flags. The languages themselves take plain digits only.

#include <optional>
#include <string_view>

#include <gmpxx.h>

namespace pqm {

// These throw a `limit` error for a result of more than `kMaxFlagNumberBits`, and do so quickly.

/// `12`, `1_000`, `12.0` or `1.2e+1`; nothing for any other text, or a number that is not whole.
std::optional<mpz_class> wholeNumeral(std::string_view text);

mpz_class boundedPower(const mpz_class& base, const mpz_class& exponent);
mpz_class boundedProduct(const mpz_class& left, const mpz_class& right);

}  // namespace pqm
