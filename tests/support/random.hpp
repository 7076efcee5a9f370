#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <vector>

namespace pqm::testing {

enum class Seed : std::uint64_t {};

/// SplitMix64. The standard distributions differ between libraries, and a seed must mean the same everywhere.
/// For the same reason, never draw twice within one list of function arguments: their order is unspecified.
class Random {
 public:
  explicit Random(Seed seed) : state_(static_cast<std::uint64_t>(seed)) { state_ = next(); }

  std::uint64_t next() {
    std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
    return mixed ^ (mixed >> 31);
  }

  std::size_t below(std::size_t count) { return next() % count; }
  /// Both ends are included.
  int between(int least, int most) { return least + static_cast<int>(below(most - least + 1)); }
  bool percent(int chance) { return between(1, 100) <= chance; }

  template <typename Item>
  Item among(std::initializer_list<Item> items) {
    return items.begin()[below(items.size())];
  }
  template <typename Item>
  Item among(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

 private:
  std::uint64_t state_;
};

}  // namespace pqm::testing
