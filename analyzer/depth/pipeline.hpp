#pragma once

#include "analyzer/depth/board.hpp"

namespace pqm::depth {

/// When the iterations of a loop start: all at once, at a steady pace, level by level, or one after another.
class Pipeline {
 public:
  /// `iteration` is that at the range's index.
  Pipeline(const Range& range, Timetable iteration, VariableNames& names, Cond facts);

  /// No wire of an iteration waits for another.
  bool isParallel() const { return pace_.isZero() && !levels_; }
  bool hasLevels() const { return levels_.has_value(); }
  /// Its pace changes with the index.
  bool isUneven() const { return pace_.mentions(range_.index); }
  const Timetable& iteration() const { return iteration_; }

  Timetable timetable() const;
  /// With each iteration this constant later than the one before, if that is slow enough.
  std::optional<Timetable> atPace(Expr pace) const;

 private:
  /// A later iteration may need a wire of an earlier one.
  struct Conflict;
  struct Levels {
    /// Of the iteration at the index.
    Expr level;
    Expr highest;
  };

  std::vector<Conflict> conflictsWith(Expr later, const std::vector<Range>& free, VariableNames& names) const;
  std::optional<Expr> widestGap(const std::vector<Conflict>& conflicts) const;
  std::optional<Levels> levelsFor(const std::vector<Conflict>& conflicts) const;
  Expr latestOf(Expr time) const;
  Timetable startingAt(Expr start, Expr length) const;

  Range range_;
  Timetable iteration_;
  Cond facts_;
  /// From the iteration at the index to the next, or from one level to the next.
  Expr pace_;
  std::optional<Levels> levels_;
};

}  // namespace pqm::depth
