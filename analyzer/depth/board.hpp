#pragma once

#include <deque>
#include <map>

#include "analyzer/depth/trace.hpp"

namespace pqm::depth {

/// The names of the variables in timetables. Equal sets then look equal, and a proof about them is made once.
class VariableNames {
 public:
  /// `Other` is for the second of two uses that are compared.
  enum class Side : std::uint8_t { Own, Other };
  Use renamed(const Use& use, Side side);

 private:
  std::array<std::vector<Symbol>, 2> names_;
};

/// A timetable that grows by one part at a time.
class Board {
 public:
  Board(VariableNames& names, Cond facts) : names_(names), facts_(facts) {}

  /// The earliest start that could be proved, at which the part finds each of its wires ready.
  Expr startFor(const Timetable& part) const;
  void add(const Timetable& part, Expr start);

  /// How much later each iteration of a loop would have to start, to keep step with the last use of its
  /// wires.
  std::optional<Expr> paceFor(const Timetable& iteration, Symbol index) const;

  Expr length() const { return length_; }
  Timetable timetable() const;

 private:
  /// The uses of one origin.
  struct Family {
    /// Of single wires at constant places, which only need looking up.
    std::map<std::vector<algebra::NodeId>, Use> constant;
    std::vector<Use> others;
  };

  std::optional<Expr> startFor(const Use& use, Expr start) const;
  void add(Use use);

  VariableNames& names_;
  Cond facts_;
  Expr length_;
  std::map<Origin, Family> families_;
};

}  // namespace pqm::depth
