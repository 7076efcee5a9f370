#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace pqm {

enum class Language : std::uint8_t { Pqm, Pq, Qasm };

/// The language that a path's extension names, in either case.
std::optional<Language> languageOf(std::string_view path);

/// As `--from` takes it.
std::string_view spellingOf(Language language);

}  // namespace pqm
