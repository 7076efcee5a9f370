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

/// A coarse schedule overlaps two parts that share a wire by a constant at most. It gives shorter formulas.
enum class Grain : std::uint8_t { Fine, Coarse };

/// A timetable that grows by one part at a time.
class Board {
 public:
  Board(VariableNames& names, Cond facts, Grain grain) : names_(names), facts_(facts), grain_(grain) {}

  /// The earliest start that could be proved, at which the part finds each of its wires ready.
  Expr startFor(const Timetable& part) const;
  void add(const Timetable& part, Expr start);
  /// Other wires are about to take these addresses, so no path of the earlier ones goes on there.
  void vacate(const WireSet& wires);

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
  Grain grain_;
  Expr length_;
  std::map<Origin, Family> families_;
};

}  // namespace pqm::depth
