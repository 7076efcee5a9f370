#pragma once

#include <algorithm>

namespace pqm::algebra {

/// For the short, unsorted lists that this library keeps.
template <typename Items, typename Item>
bool contains(const Items& items, const Item& item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

}  // namespace pqm::algebra
