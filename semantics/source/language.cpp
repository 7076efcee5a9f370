#include "semantics/source/language.hpp"

#include <algorithm>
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

}  // namespace pqm
