#pragma once

#include <utility>
#include <variant>

namespace pqm::reference {

template <typename... Case>
struct Cases : Case... {
  using Case::operator()...;
};

/// Calls the case that fits the variant's form.
template <typename Variant, typename... Case>
decltype(auto) match(Variant&& variant, Case... cases) {
  return std::visit(Cases<Case...>{std::move(cases)...}, std::forward<Variant>(variant));
}

}  // namespace pqm::reference
