#include "analyzer/report/costs.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

namespace pqm {

std::string_view nameOf(Bound::Kind kind) {
  constexpr std::array<std::string_view, 3> kNames{"exact", "upper", "none"};
  return kNames[static_cast<std::size_t>(kind)];
}

std::string spellingOf(const ParameterValue& parameter) {
  if (const auto* number = std::get_if<mpz_class>(&parameter.value)) return number->get_str();
  if (const auto* truth = std::get_if<bool>(&parameter.value)) return *truth ? "true" : "false";
  return fmt::format("{}", std::get<double>(parameter.value));
}

std::string spellingOf(const std::vector<bool>& outcomes) {
  std::string digits;
  for (const bool outcome : outcomes) digits += outcome ? '1' : '0';
  return digits;
}

void sortByName(std::vector<Cost>& costs) {
  std::sort(costs.begin(), costs.end(),
            [](const Cost& a, const Cost& b) { return core::nameOf(a.quantity) < core::nameOf(b.quantity); });
}

}  // namespace pqm
