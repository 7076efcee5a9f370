#include "analyzer/symbolic/evidence.hpp"

namespace pqm::symbolic {

Grounds& Evidence::ofCount(const Counter& counter, bool isInBox) {
  return isInBox && counter != Counter(Tally::Steps) ? boxes_ : counts_[counter];
}

Grounds Evidence::underCounts(const std::function<bool(const Counter&)>& isCounted) const {
  Grounds grounds = boxes_;
  for (const auto& [counter, own] : counts_) {
    if (isCounted(counter)) grounds += own;
  }
  return grounds;
}

Grounds Evidence::underCount(const Counter& counter) const {
  Grounds grounds = counter == Counter(Tally::Steps) ? Grounds() : boxes_;
  const auto own = counts_.find(counter);
  return own != counts_.end() ? grounds += own->second : grounds;
}

Grounds Evidence::underWires(Metric kind) const {
  const auto own = wires_.find(kind);
  return own != wires_.end() ? own->second : Grounds();
}

}  // namespace pqm::symbolic
