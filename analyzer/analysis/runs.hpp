#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "analyzer/analysis/model.hpp"

namespace pqm {

/// A number of machine steps.
enum class Fuel : std::uint64_t {};

/// Concrete runs of an entry, from one store of fuel.
class Runs {
 public:
  /// Sees a run, and returns whether to go on.
  using Visitor = std::function<bool(const RunResult&)>;
  enum class Breadth : std::uint8_t { Few, Many };

  Runs(const Model& model, Fuel each, Fuel total);

  /// Runs at a point with different outcomes and data, all 0 first. A run that uses none is the only one.
  /// Returns false if the visitor did.
  bool at(const algebra::Point& point, Breadth breadth, const Visitor& visit);
  /// The run at a point, if it is the only one there and it gets to its end.
  std::optional<RunResult> onlyRunAt(const algebra::Point& point);
  bool hasFuel() const { return left_ > 0; }
  /// Whether no formula says that a run there needs more fuel than there is.
  bool seemsShort(const algebra::Point& point) const;

 private:
  bool isTooLong(const algebra::Point& point) const;
  RunResult run(const algebra::Point& point, RunInputs inputs, std::uint64_t fuel);

  const Model& model_;
  std::uint64_t each_;
  std::uint64_t left_;
};

Witness witnessOf(const Model& model, const algebra::Point& point, const RunResult& run);

}  // namespace pqm
