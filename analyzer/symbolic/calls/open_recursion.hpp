#pragma once

#include <set>

#include "analyzer/symbolic/values/value.hpp"

namespace pqm::symbolic {

/// What code is run for. What is learnt of a function in one setting does not carry over to another.
enum class Setting : std::uint8_t { Run, Box };

/// The function that a call runs. The input of a call is a pair of the closure and its argument.
inline const core::Function& calleeOf(const Value& input) { return functionOf(input.as<Pair>().first); }

/// A recursion whose body is being run. It answers the recursive calls in that body.
class OpenRecursion {
 public:
  OpenRecursion() = default;
  OpenRecursion(const OpenRecursion&) = delete;
  OpenRecursion& operator=(const OpenRecursion&) = delete;
  virtual ~OpenRecursion() = default;

  /// Whether a call belongs to it.
  virtual bool includes(const Value& input, Setting setting) const = 0;
  virtual Value call(const Value& input) = 0;
  virtual std::size_t callsMet() const = 0;
  /// Whether its calls are ending their paths, in a round that will be run again.
  virtual bool isCuttingPathsShort() const = 0;
  /// The unknown functions that stand for what its calls give.
  virtual std::set<Symbol> functions() const = 0;
};

}  // namespace pqm::symbolic
