#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "semantics/core/pattern.hpp"

namespace pqm::core {

struct Term;

/// A run of statements on constant wires, in a few words each. A row copies its wires and angles
/// to the holders, runs a body that it shares with the rows like it, and writes the wires back. The reader
/// has checked that every index is in range, and that no gate gets a qubit twice.
class GateBatch {
 public:
  /// `root[index]`, or all of `root`.
  struct Wire {
    static constexpr std::uint32_t kWhole = std::numeric_limits<std::uint32_t>::max();
    Slot root;
    std::uint32_t index = kWhole;

    auto operator<=>(const Wire&) const = default;
  };
  /// A constant, or the value in a slot.
  struct Angle {
    double constant = 0;
    std::optional<Slot> slot;
  };
  struct Row {
    const Term* body;
    std::span<const Wire> wires;
    std::span<const Angle> angles;
  };

  /// One for each wire, and each angle, of the longest row.
  std::vector<Slot> wireHolders;
  std::vector<Slot> angleHolders;

  void append(const Row& row) {
    wires_.insert(wires_.end(), row.wires.begin(), row.wires.end());
    angles_.insert(angles_.end(), row.angles.begin(), row.angles.end());
    rows_.push_back(
        {row.body, static_cast<std::uint32_t>(wires_.size()), static_cast<std::uint32_t>(angles_.size())});
  }
  std::size_t size() const { return rows_.size(); }
  Row operator[](std::size_t index) const {
    const Ends& row = rows_[index];
    const Ends before = index == 0 ? Ends{} : rows_[index - 1];
    return {row.body,
            {wires_.data() + before.wires, row.wires - before.wires},
            {angles_.data() + before.angles, row.angles - before.angles}};
  }

 private:
  struct Ends {
    const Term* body = nullptr;
    std::uint32_t wires = 0;
    std::uint32_t angles = 0;
  };

  std::vector<Ends> rows_;
  std::vector<Wire> wires_;
  std::vector<Angle> angles_;
};

}  // namespace pqm::core
