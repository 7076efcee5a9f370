#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>

namespace pqm {

/// What the machine needs of a `std::vector`. Compilers call a vector's `push_back` and `resize` rather than
/// inline them, and nearly every transition does one or the other.
template <typename T>
class Stack {
 public:
  Stack() = default;
  Stack(const Stack&) = delete;
  Stack& operator=(const Stack&) = delete;
  ~Stack() { release(); }

  std::size_t size() const { return static_cast<std::size_t>(end_ - begin_); }
  T& operator[](std::size_t index) { return begin_[index]; }
  T& top() { return end_[-1]; }
  /// Valid until the stack grows.
  std::span<T> from(std::size_t first) { return {begin_ + first, end_}; }
  std::span<const T> all() const { return {begin_, end_}; }

  /// The item is not one of this stack's own.
  [[gnu::always_inline]] void push(T&& item) {
    if (end_ == limit_) grow(1);
    std::construct_at(end_++, std::move(item));
  }
  void pushDefaults(std::size_t count) {
    if (count > static_cast<std::size_t>(limit_ - end_)) grow(count);
    end_ = std::uninitialized_value_construct_n(end_, count);
  }
  [[gnu::always_inline]] T pop() {
    T item = std::move(top());
    std::destroy_at(--end_);
    return item;
  }
  [[gnu::always_inline]] void shrinkTo(std::size_t size) {
    for (const T* const kept = begin_ + size; end_ > kept;) std::destroy_at(--end_);
  }

 private:
  static constexpr std::size_t kLeastCapacity = 16;

  [[gnu::noinline]] void grow(std::size_t count) {
    const std::size_t capacity = std::max({kLeastCapacity, 2 * size(), size() + count});
    T* const begin = std::allocator<T>().allocate(capacity);
    T* const end = std::uninitialized_move(begin_, end_, begin);
    release();
    begin_ = begin;
    end_ = end;
    limit_ = begin + capacity;
  }
  void release() {
    std::destroy(begin_, end_);
    std::allocator<T>().deallocate(begin_, static_cast<std::size_t>(limit_ - begin_));
  }

  T* begin_ = nullptr;
  T* end_ = nullptr;
  T* limit_ = nullptr;
};

}  // namespace pqm
