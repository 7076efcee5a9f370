#include "semantics/core/reachable.hpp"

#include <algorithm>
#include <unordered_set>

namespace pqm::core {
namespace {

using Terms = std::vector<const Term*>;

Terms partsOf(const term::Global& global) { return {global.definition->function->body}; }
Terms partsOf(const term::Closure& closure) { return {closure.function->body, closure.function->prototype}; }
Terms partsOf(const term::Call& call) { return {call.function, call.argument}; }
Terms partsOf(const term::Apply& apply) { return {apply.circuit, apply.argument}; }
Terms partsOf(const term::Pair& pair) { return {pair.first, pair.second}; }
Terms partsOf(const term::Force& force) { return {force.operand}; }
Terms partsOf(const term::Box& box) { return {box.prototype, box.operand}; }
Terms partsOf(const term::If& branch) { return {branch.condition, branch.then, branch.otherwise}; }
Terms partsOf(const term::Loop& loop) { return {loop.list, loop.body}; }
Terms partsOf(const term::CheckSize& check) { return {check.expected}; }
Terms partsOf(const term::Require& require) { return {require.condition}; }

Terms partsOf(const term::Sequence& sequence) {
  Terms parts{sequence.result};
  for (const term::Statement& statement : sequence.statements) parts.push_back(statement.value);
  return parts;
}

Terms partsOf(const term::Case& match) {
  Terms parts{match.scrutinee};
  for (const term::Arm& arm : match.arms) parts.push_back(arm.body);
  return parts;
}

Terms partsOf(const term::Borrow& borrow) {
  Terms parts{borrow.body};
  for (const term::Place& place : borrow.places)
    parts.insert(parts.end(), place.indices.begin(), place.indices.end());
  return parts;
}

Terms partsOf(const term::Batch& batch) {
  Terms parts;
  for (std::size_t row = 0; row < batch.rows->size(); ++row) parts.push_back((*batch.rows)[row].body);
  return parts;
}

template <typename Node>
Terms partsOf([[maybe_unused]] const Node& node) {
  if constexpr (requires { node.operands; }) return node.operands;
  return {};
}

enum class Functions : std::uint8_t { Enter, PassOver };

Terms collect(const Term& root, Functions functions) {
  Terms found{&root};
  std::unordered_set<const Term*> seen{&root, nullptr};
  for (std::size_t next = 0; next < found.size(); ++next) {
    const bool isFunction = std::holds_alternative<term::Closure>(found[next]->node) ||
                            std::holds_alternative<term::Global>(found[next]->node);
    if (isFunction && functions == Functions::PassOver) continue;
    for (const Term* part : directPartsOf(*found[next])) {
      if (seen.insert(part).second) found.push_back(part);
    }
  }
  return found;
}

}  // namespace

std::vector<const Term*> directPartsOf(const Term& term) {
  return std::visit([](const auto& node) { return partsOf(node); }, term.node);
}

std::vector<const Term*> termsReachableFrom(const Term& root) { return collect(root, Functions::Enter); }

std::vector<const Term*> termsOfActivation(const Term& root) { return collect(root, Functions::PassOver); }

bool roundsReals(const Term& root) {
  return std::ranges::any_of(termsReachableFrom(root), [](const Term* each) {
    const auto* primitive = std::get_if<term::Primitive>(&each->node);
    return primitive != nullptr &&
           (primitive->operation == Operation::Floor || primitive->operation == Operation::Ceil);
  });
}

std::vector<const Term*> tailsOf(const Term& root) {
  Terms tails;
  for (Terms open{&root}; !open.empty();) {
    const Term* each = open.back();
    open.pop_back();
    if (const auto* sequence = std::get_if<term::Sequence>(&each->node)) {
      open.push_back(sequence->result);
    } else if (const auto* branch = std::get_if<term::If>(&each->node)) {
      open.insert(open.end(), {branch->then, branch->otherwise});
    } else if (const auto* match = std::get_if<term::Case>(&each->node)) {
      for (const term::Arm& arm : match->arms) open.push_back(arm.body);
    } else {
      tails.push_back(each);
    }
  }
  return tails;
}

}  // namespace pqm::core
