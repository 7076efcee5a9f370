#pragma once

namespace pqm::algebra {

/// A container from its last element to its first. Clang 14 cannot compile `std::views::reverse`.
template <typename Container>
class Backwards {
 public:
  explicit Backwards(Container& container) : container_(container) {}

  auto begin() const { return container_.rbegin(); }
  auto end() const { return container_.rend(); }

 private:
  Container& container_;
};

}  // namespace pqm::algebra
