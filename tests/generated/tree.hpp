#pragma once

// The tree of a generated program. A node is a piece of concrete syntax with holes, and knows its type, so
// that the shrinker can tell what else may stand in its place.

#include <bitset>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pqm::generated {

enum class Type : std::uint8_t {
  Nat,
  Bool,
  Real,
  /// `List Nat`.
  Numbers,
  /// `Circ(Qubit, Qubit)`.
  Circuit,
  /// Statements that leave the same linear variables available as they found.
  Statement,
  /// Linear values, parameters and items. Nothing else can stand for one.
  Fixed,
};

/// What the summary counts.
// clang-format off
enum class Construct : std::uint8_t {
  Loop, DependentLoop, Walk, Zip, Index, Slice, NestedList, Comprehension, Rebuild, Grow, Shrink, Split,
  StatedSize, NumberList, Counter, Division, MinMax, Power, Logarithm, Angle, BoolParameter, Branch, ListCase,
  SumCase, Call, Closure, HigherOrder, Box, Inverse, Controlled, Conditional, Adjoint, CircuitVariable,
  CircuitResult, GateItem, MetricItem, UnknownCircuit, Ancilla, Measurement, Dynlift, ListData,
  NumberRecursion, ListRecursion, MutualRecursion, SeveralCalls, Halving, Accumulator, UntilSuccess,
  ValueRecursion, SeveralStops, JointStop, CountingUp, ConstantEntry, CombinedCalls, UnknownArgument,
  CeilDivision, NumberTheory, Bitwise, Shift, BitCount, RoundedReal, Stride, Window, Generators, Filter,
  While, JoinedPlace, TemporaryAnd, ModifiedAnd, GridSizes, RangeSplit, PowerEntry, PeeledNumbers,
  RecursiveRequires, Threshold, Requires, Unguarded,
};
// clang-format on
inline constexpr std::size_t kConstructs = static_cast<std::size_t>(Construct::Unguarded) + 1;
using Constructs = std::bitset<kConstructs>;

std::string_view nameOf(Construct construct);

struct Node {
  enum class Form : std::uint8_t {
    /// A variable or a definition. A program never binds the same name twice.
    Name,
    /// `spelling`, with `$0` to `$9` standing for the parts. A part may occur more than once.
    Template,
    /// Any number of parts, with `spelling` between them.
    Sequence,
  };

  Form form = Form::Template;
  Type type = Type::Fixed;
  std::string spelling;
  std::vector<Node> parts;
  Constructs constructs;

  /// Marks it as an instance of a construct.
  Node as(Construct construct) const;
  bool operator==(const Node&) const = default;
};
using Nodes = std::vector<Node>;

inline Node make(Type type, std::string spelling, Nodes parts = {}) {
  return {Node::Form::Template, type, std::move(spelling), std::move(parts)};
}
inline Node nat(std::string spelling, Nodes parts) {
  return make(Type::Nat, std::move(spelling), std::move(parts));
}
inline Node nat(int value) { return make(Type::Nat, std::to_string(value)); }
inline Node truth(std::string spelling, Nodes parts = {}) {
  return make(Type::Bool, std::move(spelling), std::move(parts));
}
inline Node statement(std::string spelling, Nodes parts) {
  return make(Type::Statement, std::move(spelling), std::move(parts));
}
inline Node fixed(std::string spelling, Nodes parts = {}) {
  return make(Type::Fixed, std::move(spelling), std::move(parts));
}
inline Node lines(Nodes statements) {
  return {Node::Form::Sequence, Type::Statement, "\n", std::move(statements)};
}
inline Node commas(Nodes parts) { return {Node::Form::Sequence, Type::Fixed, ", ", std::move(parts)}; }

Constructs constructsOf(const Node& node);

}  // namespace pqm::generated
