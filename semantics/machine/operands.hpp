#pragma once

// The terms that evaluate a list of operands from left to right. `operandAt` is null past the last one.

#include <vector>

#include "semantics/core/term.hpp"

namespace pqm {

template <typename Node>
requires requires(Node node) { node.operands; }
const core::Term* operandAt(const Node& node, std::size_t index) {
  return index < node.operands.size() ? node.operands[index] : nullptr;
}

inline const core::Term* operandAt(const core::term::Borrow& borrow, std::size_t index) {
  for (const core::term::Place& place : borrow.places) {
    if (index < place.indices.size()) return place.indices[index];
    index -= place.indices.size();
  }
  return nullptr;
}

inline const core::Term* operandAt(const core::term::CheckSize& check, std::size_t index) {
  return index == 0 ? check.expected : nullptr;
}

inline const core::Term* operandAt(const core::term::Require& require, std::size_t index) {
  return index == 0 ? require.condition : nullptr;
}

/// Calls the visitor with the node of such a term.
template <typename Visitor>
auto visitOperator(const core::Term& term, const Visitor& visitor) {
  using namespace core::term;
  if (const auto* primitive = std::get_if<Primitive>(&term.node)) return visitor(*primitive);
  if (const auto* borrow = std::get_if<Borrow>(&term.node)) return visitor(*borrow);
  if (const auto* gate = std::get_if<Gate>(&term.node)) return visitor(*gate);
  if (const auto* check = std::get_if<CheckSize>(&term.node)) return visitor(*check);
  if (const auto* require = std::get_if<Require>(&term.node)) return visitor(*require);
  return visitor(std::get<OpaqueCircuit>(term.node));
}

inline const core::Term* operandAt(const core::Term& term, std::size_t index) {
  return visitOperator(term, [index](const auto& node) { return operandAt(node, index); });
}

}  // namespace pqm
