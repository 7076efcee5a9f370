#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/analysis/region.hpp"
#include "analyzer/baseline/stored_report.hpp"
#include "analyzer/report/comparison.hpp"
#include "semantics/load/program.hpp"

namespace pqm::baseline {

/// Holds an entry's costs against its stored bounds, each of which is decided as a budget. The model may keep
/// what it is asked, so a comparer should live as long as the model is used.
class Comparer {
 public:
  Comparer(Model& model, Region region, const StoredEntry& stored);

  /// `entry` is the report of the model, with its costs.
  Comparison compare(const EntryReport& entry);
  /// A stored bound as a budget, if it is a formula over the entry's parameters.
  std::optional<core::Budget> asBudget(const core::Quantity& quantity, const Bound& bound);

 private:
  void findSharedSizes(const std::vector<std::string>& requirements);
  std::vector<CostChange> costsToCompare(const EntryReport& entry) const;
  void judge(CostChange& cost);
  void judgeAtFixed(CostChange& cost);
  bool readAlike(const CostChange& cost);
  void judgeAtNewSizes(CostChange& cost);
  void decide(CostChange& cost, const Region& region);
  std::string nameToday(const std::string& stored) const;
  std::string overTodaysNames(std::string stored) const;
  bool isAtFixed(const std::vector<ParameterValue>& current) const;

  Model& model_;
  /// The sizes that the entry takes today.
  Region region_;
  /// Those of them that the stored entry took too. Absent if none of its requirements narrows them.
  std::optional<Region> shared_;
  const StoredEntry& stored_;
  /// Stored text is compiled in a program of its own, where no definition of the user's can take the place of
  /// `max` or of a parameter that is gone.
  Program scope_;
  /// Today's name for each stored parameter that was renamed.
  std::map<std::string, std::string> renaming_;
  /// The entry still has each stored parameter, in the same order, though perhaps under a new name.
  bool keepsParameters_ = false;
  bool isAtFixed_ = false;
  /// Why no bound can be compared, if so.
  std::string obstacle_;
  /// A stored requirement that is not part of `shared_`, so a witness may lie outside it.
  std::optional<std::string> unreadRequirement_;
};

}  // namespace pqm::baseline
