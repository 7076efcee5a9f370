#pragma once

// The plan of a recursion on several numbers: how each moves from call to call, and where it ends the calls.

#include <cstdint>
#include <optional>
#include <vector>

#include "tests/generated/grammar/scope.hpp"

namespace pqm::generated {

/// A parameter, or the length of a register.
struct Course {
  enum class Motion : std::uint8_t { Down, Up, Halving, Still };

  Node value;
  Motion motion = Motion::Down;
  int stride = 1;
  /// It passes these in order: a constant to enter at, the value that a stop tests for, and the furthest
  /// that a `requires` lets it go.
  int start = 0;
  int stop = 0;
  int limit = 0;
  bool isLength = false;
  bool isRequired = false;
  /// A `requires` or the end of the recursion depends on it, so no call may set it to just anything.
  bool isHeld = false;

  bool rises() const { return motion == Motion::Up; }

  Node next() const {
    switch (motion) {
      case Motion::Down: return nat("$0 - $1", {value, nat(stride)});
      case Motion::Up: return nat("$0 + $1", {value, nat(stride)}).as(Construct::CountingUp);
      case Motion::Halving: return nat("$0 / 2", {value}).as(Construct::Halving);
      default: return value;
    }
  }

  /// How far it has yet to go to a mark.
  Node distanceTo(int mark) const { return nat(rises() ? "$1 - $0" : "$0 - $1", {value, nat(mark)}); }
  Node hasNotPassed(const Node& at, int mark) const {
    return truth(rises() ? "$0 <= $1" : "$0 >= $1", {at, nat(mark)});
  }
};

/// A condition that ends a recursion, and its opposite as someone would write it.
struct Stop {
  Node met;
  Node unmet;
};

struct Descent {
  Node name;
  /// The first one leads: every call takes it closer to its stop.
  std::vector<Course> courses;
  /// Any one of them is enough.
  std::vector<Stop> stops;
  /// A `List Nat` parameter, which only the arguments of calls read.
  std::optional<Node> data;
  /// Of the body.
  Scope scope;
  /// How many calls one step makes.
  int calls = 1;
  /// It has two numbers, which move by 1 and have a stop each at most. Solvers claim the most for those, and
  /// give up on many of the others.
  bool isPlain = false;
};

}  // namespace pqm::generated
