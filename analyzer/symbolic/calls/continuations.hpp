#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "analyzer/symbolic/outcome.hpp"

namespace pqm::symbolic {

/// Turns a function that passes on a growing continuation into one that returns: `f(x, k)` is
/// `k(f(x, return))`, where `return` gives back its argument and takes no step.
///
/// A `\` is linear, so each run calls it once or gives it back. The equation holds if that call is the last
/// thing that `f` does, which is so if only tail calls are ever handed `return`, and no result holds it.
class Continuations {
 public:
  /// Among the functions that a call is given, its closure's included.
  enum class Position : std::size_t {};
  struct Split {
    /// With `return` in the continuation's place.
    Value input;
    Value continuation;
  };

  /// Where the input of a call has a `\`.
  static std::vector<Position> candidatesIn(const Value& input);
  void adopt(const core::Function& function, Position position) { positions_[&function] = position; }
  void abandon(const core::Function& function) { positions_.erase(&function); }
  bool isAdopted(const core::Function& function) const { return positions_.contains(&function); }

  /// Nothing unless the callee has a continuation, and that is not `return` already.
  std::optional<Split> split(const Value& input) const;
  bool isReturn(const core::Function& function) const { return &function == &return_; }

  /// To be told of each function whose body is about to run.
  void entering(const core::Function& function);
  // These throw `Stuck` where the equation may not hold.
  void checkCall(const Value& input, const core::Term& call) const;
  void checkResult(const Value& result, const core::Term& call) const;

 private:
  bool holdsReturn(const Value& value) const;

  core::Function return_;
  std::map<const core::Function*, Position> positions_;
  std::set<const core::Function*> entered_;
  std::set<const core::Term*> tails_;
};

}  // namespace pqm::symbolic
