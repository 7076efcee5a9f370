#pragma once

// What a generated statement may use. Every statement gives back the wires that it takes, so a scope changes
// only where a variable is bound, or is hidden while something else holds it.

#include <cstdint>
#include <optional>
#include <vector>

#include "tests/generated/tree.hpp"

namespace pqm::generated {

/// What code may do without a fault. Each includes those before it.
enum class Effects : std::uint8_t { Reversible, Measuring, Lifting };

/// A `List Qubit`.
struct Register {
  Node name;
  /// A formula of constants for its length, if there is one.
  std::optional<Node> size;
  /// Statements may change its length.
  bool isElastic = false;
  /// Indices that are in range.
  Nodes positions;
  /// How many of the last `positions` are known to differ.
  std::size_t distinctPositions = 0;

  Node length() const { return size ? *size : nat("len($0)", {name}); }

  /// Inside a loop that has these indices, which are in range and differ.
  Register at(const Nodes& indices) const {
    Register inner = *this;
    inner.isElastic = false;
    inner.positions.insert(inner.positions.end(), indices.begin(), indices.end());
    inner.distinctPositions = indices.size();
    return inner;
  }
};

/// A `Circ(Qubit, Qubit)` or, with a size, a circuit on a register.
struct Circuit {
  Node name;
  Effects effects = Effects::Reversible;
  std::optional<Node> size;
};

struct Scope {
  Nodes qubits;
  Nodes bits;
  std::vector<Register> registers;
  /// Lists of registers.
  Nodes grids;

  Nodes constants;
  /// The indices of the loops around, which are among the constants too.
  Nodes indices;
  /// Numbers that may be assigned to, as everything below may.
  Nodes counters;
  Nodes flags;
  Nodes numberLists;
  Nodes flagLists;
  std::vector<Circuit> circuits;

  Effects effects = Effects::Lifting;
  int loopDepth = 0;

  /// Inside a `lift`.
  Scope withoutWires() const {
    Scope inner = *this;
    inner.qubits = inner.bits = inner.grids = {};
    inner.registers.clear();
    return inner;
  }

  /// For statements that must leave every index meaning what it did.
  Scope frozen() const {
    Scope inner = *this;
    inner.counters = inner.numberLists = {};
    for (Register& wires : inner.registers) wires.isElastic = false;
    return inner;
  }

  Scope without(const Node& wires) const {
    Scope inner = *this;
    std::erase(inner.qubits, wires);
    std::erase(inner.grids, wires);
    std::erase_if(inner.registers, [&](const Register& known) { return known.name == wires; });
    return inner;
  }

  Scope withQubit(const Node& qubit) const {
    Scope inner = *this;
    inner.qubits.push_back(qubit);
    return inner;
  }

  /// It takes the place of a register of the same name.
  Scope withRegister(const Register& added) const {
    Scope inner = without(added.name);
    inner.registers.push_back(added);
    return inner;
  }

  Scope withConstant(const Node& constant) const {
    Scope inner = *this;
    inner.constants.push_back(constant);
    return inner;
  }

  Scope inLoop() const {
    Scope inner = *this;
    ++inner.loopDepth;
    return inner;
  }

  Scope inLoopOver(const Node& index) const {
    Scope inner = inLoop().withConstant(index);
    inner.indices.push_back(index);
    return inner;
  }
};

}  // namespace pqm::generated
