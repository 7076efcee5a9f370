#pragma once

#include <cstddef>
#include <utility>
#include <variant>

namespace pqm {

/// `std::visit`, as comparisons that a compiler turns into one `switch`. For a variant as wide as a term,
/// libstdc++ calls through a table, which keeps every case from being inlined.
template <typename Variant, typename Visitor>
void visitInline(const Variant& variant, const Visitor& visitor) {
  const std::size_t held = variant.index();
  [&]<std::size_t... Index>(std::index_sequence<Index...>) {
    (void)((held == Index && (visitor(*std::get_if<Index>(&variant)), true)) || ...);
  }
  (std::make_index_sequence<std::variant_size_v<Variant>>());
}

}  // namespace pqm
