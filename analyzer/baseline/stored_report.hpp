#pragma once

// What an earlier JSON report says, as far as a comparison needs it.

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/report/report.hpp"

namespace pqm::baseline {

struct StoredBound {
  Bound bound;
  /// It was read off the one run that `--param` left, and says nothing of other sizes.
  bool holdsOnlyAtFixed = false;
  /// It is 0 for not being listed, in a report that may have left it out wrongly.
  bool isInDoubt = false;
};

/// What an entry means by not listing a gate that was looked for. The first release left out gates with many
/// controls where it inferred no cost, and did not say so.
enum class Unlisted : std::uint8_t {
  IsZero,
  MayOccur,
  MayOccurWithManyControls,
  /// The entry does not show whether its costs were inferred.
  InDoubtWithManyControls,
};

/// The metrics of an entry, or its gates, by name.
struct StoredCosts {
  std::map<std::string, Bound> bounds;
  /// Those that were looked for, if not all were.
  std::optional<std::set<std::string>> selected;
  /// Those that hold only at the fixed parameters. Absent if the report does not tell.
  std::optional<std::set<std::string>> settledByRun;
};

struct StoredEntry {
  std::string file;
  std::string name;
  std::string type;
  std::vector<std::string> parameters;
  std::vector<std::string> requirements;
  /// Its `Nat` and `Bool` parameters that `--param` fixed.
  std::vector<ParameterValue> fixed;
  StoredCosts metrics;
  StoredCosts gates;
  Unlisted unlisted = Unlisted::IsZero;

  /// Absent if the report is silent on it. A gate that was looked for and is not listed has the bound 0, or
  /// none, as `unlisted` says.
  std::optional<StoredBound> boundOn(const core::Quantity& quantity) const;
};

struct StoredReport {
  /// Never empty.
  std::vector<StoredEntry> entries;
};

/// Reads the bytes of a JSON report, in any encoding that a program may have. Throws `DiagnosticError` unless
/// they hold a complete analysis. `name` is for messages.
StoredReport parseReport(std::string_view name, std::string_view bytes);

bool isNumeral(std::string_view text);

}  // namespace pqm::baseline
