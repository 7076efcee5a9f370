#pragma once

#include <cstddef>
#include <vector>

namespace pqm::names {

/// Items that all reach one another, by position and in order.
struct Group {
  std::vector<std::size_t> members;
  /// Its members reach themselves.
  bool isCycle = false;
};

/// Groups items so that each group comes after all that it uses. `uses[i]` lists the items that item `i`
/// names. This takes linear time, and no recursion.
std::vector<Group> dependencyOrder(const std::vector<std::vector<std::size_t>>& uses);

}  // namespace pqm::names
