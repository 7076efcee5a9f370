#include "semantics/languages/pqm/names/dependency_order.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace pqm::names {

// Tarjan's algorithm for strongly connected components.
std::vector<Group> dependencyOrder(const std::vector<std::vector<std::size_t>>& uses) {
  constexpr std::size_t kUnvisited = 0;
  constexpr std::size_t kGrouped = std::numeric_limits<std::size_t>::max();
  struct Visit {
    std::size_t item;
    /// The height of `open` with this item on top.
    std::size_t height;
    std::size_t nextUse = 0;
  };
  // For each open item, the least height that it is known to reach.
  std::vector<std::size_t> lowest(uses.size(), kUnvisited);
  std::vector<std::size_t> open;
  std::vector<Visit> path;
  std::vector<Group> groups;

  const auto enter = [&](std::size_t item) {
    open.push_back(item);
    lowest[item] = open.size();
    path.push_back({item, open.size()});
  };
  const auto closeGroup = [&](const Visit& root) {
    Group group{{open.begin() + static_cast<std::ptrdiff_t>(root.height - 1), open.end()}};
    open.resize(root.height - 1);
    for (const std::size_t member : group.members) lowest[member] = kGrouped;
    std::sort(group.members.begin(), group.members.end());
    const std::vector<std::size_t>& own = uses[root.item];
    group.isCycle = group.members.size() > 1 || std::find(own.begin(), own.end(), root.item) != own.end();
    groups.push_back(std::move(group));
  };

  for (std::size_t start = 0; start < uses.size(); ++start) {
    if (lowest[start] == kUnvisited) enter(start);
    while (!path.empty()) {
      Visit& visit = path.back();
      if (visit.nextUse == uses[visit.item].size()) {
        if (lowest[visit.item] == visit.height) closeGroup(visit);
        path.pop_back();
      } else if (const std::size_t used = uses[visit.item][visit.nextUse]; lowest[used] == kUnvisited) {
        enter(used);
      } else {
        lowest[visit.item] = std::min(lowest[visit.item], lowest[used]);
        ++visit.nextUse;
      }
    }
  }
  return groups;
}

}  // namespace pqm::names
