#pragma once

// Values as people type them, for a flag or for the library. Bad text is a `usage` error, unless the result
// is optional.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <gmpxx.h>

#include "semantics/concrete/run.hpp"

namespace pqm {

/// The value of a parameter. What the text means depends on the parameter's type.
struct ParameterText {
  std::string name;
  std::string text;
};

/// From `name=text`. No name may come twice.
void addParameter(std::vector<ParameterText>& parameters, std::string_view assignment);
Argument parseArgument(const ParameterText& parameter, core::DatumKind kind);

/// `8`, `1_000`, `2.5e6`, `2^20`, and sums, differences and products of those such as `3*2^61 - 1`.
std::optional<mpz_class> parseNatural(std::string_view typed);
/// A natural number below 2^64.
std::uint64_t parseWord(std::string_view flag, std::string_view text);

/// From names between commas.
void addMetrics(std::vector<std::string>& metrics, std::string_view names);
std::vector<bool> parseOutcomes(std::string_view typed);
/// A number, or a `Bool` as 0 or 1.
mpz_class parseDatum(std::string_view text);
std::vector<mpz_class> parseData(std::string_view text);

}  // namespace pqm
