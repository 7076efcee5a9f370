#pragma once

#include <cstddef>
#include <deque>
#include <utility>
#include <vector>

namespace pqm::algebra {

/// Keeps one copy of each node, at an address that never changes. Every operation on a formula looks here, so
/// the index is one flat array.
template <typename Node>
class NodeTable {
 public:
  template <typename Accepts>
  const Node* find(std::size_t hash, Accepts accepts) const {
    for (std::size_t at = homeOf(hash); slots_[at].node != nullptr; at = after(at)) {
      if (slots_[at].hash == hash && accepts(*slots_[at].node)) return slots_[at].node;
    }
    return nullptr;
  }

  const Node* add(std::size_t hash, Node node) {
    if (2 * nodes_.size() >= slots_.size()) {
      for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
        if (slot.node != nullptr) place(slot);
      }
    }
    place({hash, &nodes_.emplace_back(std::move(node))});
    return &nodes_.back();
  }

 private:
  struct Slot {
    std::size_t hash = 0;
    const Node* node = nullptr;
  };
  static constexpr std::size_t kFirstSlots = 256;

  std::size_t homeOf(std::size_t hash) const {
    return (hash * 0x9E3779B97F4A7C15ULL >> 32U) & (slots_.size() - 1);
  }
  std::size_t after(std::size_t at) const { return (at + 1) & (slots_.size() - 1); }
  void place(Slot slot) {
    std::size_t at = homeOf(slot.hash);
    while (slots_[at].node != nullptr) at = after(at);
    slots_[at] = slot;
  }

  std::deque<Node> nodes_;
  std::vector<Slot> slots_{kFirstSlots};
};

}  // namespace pqm::algebra
