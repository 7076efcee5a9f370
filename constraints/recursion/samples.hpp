#pragma once

#include <map>
#include <optional>
#include <vector>

#include "constraints/algebra/evaluate.hpp"
#include "constraints/recursion/group.hpp"

namespace pqm::algebra::guess {

/// The values of a group's one function at small points. They suggest candidates and rule them out, and prove
/// nothing.
class Samples {
 public:
  struct Sample {
    Point point;
    Rational value;
    /// No call was made.
    bool isBase;
  };

  explicit Samples(const Group& group);
  const std::vector<Sample>& all() const { return samples_; }

 private:
  Expr equationAt(const Point& point) const;
  std::optional<Integer> valueAt(const std::vector<Rational>& arguments);

  const Group& group_;
  std::map<std::vector<Rational>, std::optional<Integer>> known_;
  std::vector<Sample> samples_;
  int depth_ = 0;
};

}  // namespace pqm::algebra::guess
