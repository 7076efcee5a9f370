#include "semantics/concrete/values/heap.hpp"

#include <new>

namespace pqm::concrete {
namespace {

/// What the system's allocator adds to each block.
constexpr std::size_t kBlockOverhead = 16;

}  // namespace

void* allocateMetered(std::size_t bytes) {
  Allowance::ensureRoomFor(bytes + kBlockOverhead);
  void* memory = ::operator new(bytes);
  Allowance::claim(bytes + kBlockOverhead);
  return memory;
}

void freeMetered(void* memory, std::size_t bytes) noexcept {
  Allowance::release(bytes + kBlockOverhead);
  ::operator delete(memory);
}

void HeapNode::destroy() const {
  thread_local const HeapNode* queue = nullptr;
  thread_local bool draining = false;
  life_.nextToFree = std::exchange(queue, this);
  if (draining) return;
  draining = true;
  while (queue != nullptr) delete std::exchange(queue, queue->life_.nextToFree);
  draining = false;
}

}  // namespace pqm::concrete
