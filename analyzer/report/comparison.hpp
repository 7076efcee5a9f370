#pragma once

// How an entry stands against a baseline.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/report/explanation.hpp"

namespace pqm::baseline {

enum class Trend : std::uint8_t {
  /// Both reports have the same formula, or neither has a bound.
  Unchanged,
  /// No run costs more than the stored bound.
  NoRise,
  Rose,
  Unknown,
  /// The stored report is silent on this cost.
  NoBaseline,
};

struct CostChange {
  core::Quantity quantity;
  /// Absent for `NoBaseline`.
  std::optional<Bound> before;
  Bound now;
  Trend trend = Trend::Unknown;
  /// Why it is `Unknown`.
  std::string reason;
  /// If it `Rose`. Its limit is the stored bound's value.
  std::optional<Witness> witness;
  std::optional<explain::Explanation> explanation;
};

/// What has become of the entry itself.
enum class Change : std::uint8_t {
  None,
  Added,
  /// Several stored entries could be this one.
  Ambiguous,
  Reparameterised,
  Requirements,
  Renamed,
};

struct Comparison {
  Change change = Change::None;
  // As they were stored. All are empty if no stored entry is this one.
  std::string file;
  std::string name;
  std::vector<std::string> parameters;
  std::vector<std::string> requirements;
  /// In the report's order, then the gates that no longer occur.
  std::vector<CostChange> costs;
  /// Stored metrics that the program no longer defines.
  std::vector<std::string> droppedMetrics;

  bool hasCounterpart() const { return change != Change::Added && change != Change::Ambiguous; }
};

// The spellings that JSON uses.
std::string_view nameOf(Trend trend);
std::string_view nameOf(Change change);

}  // namespace pqm::baseline
