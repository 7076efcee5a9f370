#include "analyzer/report/explanation_wording.hpp"

#include <array>

namespace pqm::explain {

std::string_view nameOf(Site::Kind kind) {
  constexpr std::array<std::string_view, 3> kNames{"definition", "loop", "argument"};
  return kNames[static_cast<std::size_t>(kind)];
}

std::string_view nameOf(Register::Kind kind) {
  constexpr std::array<std::string_view, 3> kNames{"variable", "expression", "rest"};
  return kNames[static_cast<std::size_t>(kind)];
}

}  // namespace pqm::explain
