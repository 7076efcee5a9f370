#pragma once

// The values of flags, as people type them. Bad text is a `usage` error, unless the result is optional.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <gmpxx.h>

#include "semantics/concrete/run.hpp"

namespace pqm {

/// `--param name=text`. What the text means depends on the parameter's type.
struct ParameterFlag {
  std::string name;
  std::string text;
};

ParameterFlag parseParameterFlag(std::string_view text);
Argument parseArgument(const ParameterFlag& flag, core::DatumKind kind);

/// `8`, `1_000`, `2.5e6`, `2^20`, and sums, differences and products of those such as `3*2^61 - 1`.
std::optional<mpz_class> parseNatural(std::string_view typed);
/// A natural number below 2^64.
std::uint64_t parseWord(std::string_view flag, std::string_view text);

/// The items between commas, without the spaces around them. None may be empty.
std::vector<std::string> splitList(std::string_view flag, std::string_view typed);
std::vector<bool> parseOutcomes(std::string_view typed);
std::vector<mpz_class> parseData(std::string_view text);

}  // namespace pqm
