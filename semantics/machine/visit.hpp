#pragma once

#include <cstddef>
#include <variant>

namespace pqm {

/// `std::visit`, as comparisons that a compiler turns into one `switch`. For a variant as wide as a term,
/// libstdc++ calls through a table, which keeps every case from being inlined.
template <std::size_t Index = 0, typename Variant, typename Visitor>
[[gnu::always_inline]] inline void visitInline(const Variant& variant, const Visitor& visitor) {
  if constexpr (Index < std::variant_size_v<Variant>) {
    if (variant.index() == Index) return visitor(*std::get_if<Index>(&variant));
    visitInline<Index + 1>(variant, visitor);
  }
}

}  // namespace pqm
