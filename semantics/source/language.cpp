#include "semantics/source/language.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <string>

namespace pqm {

std::optional<Language> languageOf(std::string_view path) {
  std::string extension(path.substr(std::min(path.rfind('.'), path.size())));
  for (char& letter : extension) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (extension == ".pqm") return Language::Pqm;
  if (extension == ".pq") return Language::Pq;
  if (extension == ".qasm") return Language::Qasm;
  return std::nullopt;
}

std::string_view spellingOf(Language language) {
  constexpr std::array<std::string_view, 3> kNames{"pqm", "pq", "qasm"};
  return kNames[static_cast<std::size_t>(language)];
}

}  // namespace pqm
