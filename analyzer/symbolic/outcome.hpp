#pragma once

// What running some code symbolically can give.

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "analyzer/symbolic/values/value.hpp"
#include "constraints/equations/profile.hpp"
#include "semantics/machine/hazard.hpp"

namespace pqm::symbolic {

/// Where precision was lost, and how.
struct Reason {
  Span span;
  std::string text;
};

/// "text (file:line)".
std::string describe(const Reason& reason);
/// Why a check is proved, for the log of proofs.
std::string purposeOf(const Check& check);

/// The analysis cannot follow the program at all.
class Stuck : public std::runtime_error {
 public:
  explicit Stuck(Reason reason) : std::runtime_error(reason.text), reason_(std::move(reason)) {}
  const Reason& reason() const { return reason_; }

 private:
  Reason reason_;
};

/// No run gets past this point on the current path.
class PathEnds : public std::exception {};

/// No run faults at `check` if `goal` holds wherever `facts` do. Loop indices in it stand for every
/// iteration.
struct Obligation {
  Check check;
  Cond facts;
  Cond goal;
};

enum class RecursionId : std::uint32_t {};

/// A call of a function whose recursion is being solved.
struct RecursiveCall {
  RecursionId target;
  Cond facts;
  std::vector<Expr> arguments;
};

/// All that running some code did.
struct Outcome {
  /// Absent if no run gets to its end.
  std::optional<Value> value;
  Effect effect;
  /// What holds at its end, in a run that did not fault.
  Cond facts;
  /// Those that the quick prover left.
  std::vector<Obligation> obligations;
  std::vector<RecursiveCall> calls;
  /// Knowing more about its inputs might have given a better result.
  bool approximate = false;
  /// It has a recursion that was not shown to end.
  bool mayNotEnd = false;
  /// Some of `calls` are on a path that then faults, so the effect leaves out what they cost.
  bool hidesCalls = false;
  /// While depths are followed: the definitions of the functions that stand for them.
  std::vector<algebra::Profile> profiles;
};

}  // namespace pqm::symbolic
