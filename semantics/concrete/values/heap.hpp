#pragma once

// The memory of a run: reference counted, and charged to its `Allowance`.

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "semantics/concrete/values/allowance.hpp"

namespace pqm::concrete {

void* allocateMetered(std::size_t bytes);
void freeMetered(void* memory, std::size_t bytes) noexcept;

template <typename T>
struct MeteredAllocator {
  using value_type = T;

  MeteredAllocator() = default;
  template <typename Other>
  explicit MeteredAllocator(const MeteredAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocateMetered(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) { freeMetered(memory, count * sizeof(T)); }
  bool operator==(const MeteredAllocator&) const = default;
};

/// For whatever a program can make long.
template <typename T>
using MeteredVector = std::vector<T, MeteredAllocator<T>>;

/// Belongs to one thread. Freeing a chain of nodes takes no recursion, however long it is.
class HeapNode {
 public:
  HeapNode() = default;
  HeapNode(const HeapNode&) = delete;
  HeapNode& operator=(const HeapNode&) = delete;
  virtual ~HeapNode() = default;

  static void* operator new(std::size_t bytes) { return allocateMetered(bytes); }
  static void operator delete(void* memory, std::size_t bytes) { freeMetered(memory, bytes); }

  void retain() const { ++life_.references; }
  void release() const {
    if (--life_.references == 0) destroy();
  }
  bool isShared() const { return life_.references > 1; }

 private:
  void destroy() const;

  /// A node that nothing refers to waits in a queue to be freed.
  mutable union {
    std::size_t references;
    const HeapNode* nextToFree;
  } life_{1};
};

/// A counted reference to a `HeapNode`, or null.
template <typename Node>
class Ref {
 public:
  Ref() = default;
  /// One more reference to a node that is alive.
  explicit Ref(Node& node) : node_(&node) { node.retain(); }
  Ref(const Ref& other) : node_(other.node_) {
    if (node_ != nullptr) node_->retain();
  }
  Ref(Ref&& other) noexcept : node_(other.detach()) {}
  Ref& operator=(Ref other) noexcept {
    std::swap(node_, other.node_);
    return *this;
  }
  ~Ref() {
    if (node_ != nullptr) node_->release();
  }

  template <typename... Arguments>
  static Ref make(Arguments&&... arguments) {
    Ref made;
    made.node_ = new Node(std::forward<Arguments>(arguments)...);
    return made;
  }

  explicit operator bool() const { return node_ != nullptr; }
  Node& operator*() const { return *node_; }
  Node* operator->() const { return node_; }
  /// Hands the reference over to the caller, who must release it.
  Node* detach() { return std::exchange(node_, nullptr); }

 private:
  Node* node_ = nullptr;
};

}  // namespace pqm::concrete
