#pragma once

// A circuit as a tree of loops, branches and gates, over wires that have addresses.

#include <memory>
#include <optional>
#include <variant>

#include "analyzer/depth/wire_set.hpp"

namespace pqm::depth {

/// A path that enters by these wires starts no earlier than `needed`, and one that leaves by them has ended
/// by `released`. Either is absent if no path does so. Both may mention the set's variables.
struct Use {
  WireSet wires;
  std::optional<Expr> needed;
  std::optional<Expr> released;
};

/// Bounds on all paths through a part, counted from its start. No path ends after `length`, and no `needed`
/// is negative.
struct Timetable {
  Expr length;
  std::vector<Use> uses{};
};

/// Where the guard holds, a path of at least this length leads from each wire of `from` to each of `to`.
/// There is one even if either is empty.
struct Link {
  std::vector<WireSet> from;
  std::vector<WireSet> to;
  Expr length;
  Cond guard{};
};

/// A gate, or the summary of a call.
struct Block {
  Timetable timetable;
  std::vector<Link> links{};
  /// Addresses at which another wire may be found afterwards.
  std::vector<WireSet> exchanged{};
};

struct PartNode;
using Part = std::shared_ptr<const PartNode>;

/// They happen at once, and take no time.
struct Moves {
  std::vector<Transfer> transfers;
};

struct Sequence {
  /// None is a `Sequence`.
  std::vector<Part> parts;
};

struct Branch {
  Cond condition;
  Part then;
  Part otherwise;
};

struct Loop {
  Range range;
  Part body;
};

/// Of the recursion that is being summarised.
struct Call {
  std::vector<Expr> arguments;
  /// From the callee's addresses, whose places are just the variables, to the caller's.
  std::vector<Transfer> ports;
  bool isReversed = false;
};

struct PartNode {
  std::variant<Block, Moves, Sequence, Branch, Loop, Call> kind;
  /// Its leaves, counted as a tree.
  std::size_t size;
};

// These leave out what does nothing.
Part partOf(Block block);
Part partOf(Moves moves);
Part partOf(Call call);
Part sequenceOf(const std::vector<Part>& parts);
Part branchOf(Cond condition, Part then, Part otherwise);
Part loopOf(const Range& range, Part body);

/// Those of a sequence, or else the part alone.
std::vector<Part> stepsOf(const Part& part);

Block changed(Block block, const Change& change);
Part changed(const Part& part, const Change& change);
Part iterationOf(const Loop& loop, Expr index);

/// Every path is as long backwards as forwards.
Block reversed(Block block);
Part reversed(const Part& part);

/// A callee's block on the wires of a call. Its formulas are at the call's arguments already.
Block onPorts(const Block& block, const std::vector<Transfer>& ports);
Part withCallsAs(const Part& part, const std::function<Block(const Call&)>& blockOf);

/// Shows each leaf, with the loops around it, innermost first, and with when it is reached.
using LeafVisitor = std::function<void(const PartNode& leaf, const std::vector<Range>& loops, Cond guard)>;
void forEachLeaf(const Part& part, const LeafVisitor& visit);

/// Of a block, or of moves, in which each wire is needed at one address and released at another.
std::vector<Use> usesOf(const PartNode& leaf);

/// Its footprint.
std::vector<WireSet> wiresUsedBy(const Part& part);
std::vector<WireSet> wiresExchangedBy(const Part& part);

}  // namespace pqm::depth
