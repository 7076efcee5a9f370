#pragma once

// Which rules apply to a state, by trying every left-hand side. The semantics take the first that they find,
// and so cannot show by themselves that there is no second.

#include <vector>

#include "semantics/reference/cases.hpp"
#include "semantics/reference/machine.hpp"

namespace pqm::reference {

/// The M of every way to read a term as `E[M]`.
inline void addHoles(const Term& term, std::vector<Term>& holes) {
  holes.push_back(term);
  const auto leftThenRight = [&](const Term& left, const Term& right) {
    addHoles(left, holes);
    if (left.isValue()) addHoles(right, holes);
  };
  match(
      term.node(), [&](const App& app) { leftThenRight(app.function, app.argument); },
      [&](const Tuple& tuple) { leftThenRight(tuple.first, tuple.second); },
      [&](const Apply& apply) { leftThenRight(apply.circuit, apply.argument); },
      [&](const Let& let) { addHoles(let.tuple, holes); },
      [&](const Force& force) { addHoles(force.operand, holes); },
      [&](const Box& box) { addHoles(box.operand, holes); }, [](const auto& /*other*/) {});
}

inline bool canAppend(Circuit circuit, const Term& wires, const Term& boxed) {
  return boxed.as<Boxed>() != nullptr && append(circuit, wires, *boxed.as<Boxed>());
}

/// One for each redex in an evaluation context. `Box` stands without its premise.
inline std::vector<Reduction> applicableRules(const Configuration& configuration) {
  std::vector<Term> holes;
  addHoles(configuration.term, holes);
  std::vector<Reduction> rules;
  const auto when = [&](bool applies, Reduction rule) {
    if (applies) rules.push_back(rule);
  };
  for (const Term& hole : holes) {
    match(
        hole.node(),
        [&](const App& app) {
          when(app.function.as<Lambda>() != nullptr && app.argument.isValue(), Reduction::Beta);
        },
        [&](const Let& let) {
          when(let.tuple.as<Tuple>() != nullptr && let.tuple.isValue(), Reduction::Let);
        },
        [&](const Force& force) { when(force.operand.as<Lift>() != nullptr, Reduction::Force); },
        [&](const Box& box) { when(box.operand.as<Lift>() != nullptr, Reduction::Box); },
        [&](const Apply& apply) {
          when(canAppend(configuration.circuit, apply.argument, apply.circuit), Reduction::Apply);
        },
        [](const auto& /*other*/) {});
  }
  return rules;
}

inline std::vector<StackedRule> applicableRules(const StackedState& stack) {
  const StackedFrame& top = stack.back();
  std::vector<StackedRule> rules;
  for (const Reduction reduction : applicableRules(top.configuration)) {
    rules.push_back(reduction == Reduction::Box ? StackedRule::StepIn : StackedRule::Head);
  }
  if (stack.size() > 1 && pack(*top.inputs, top.configuration)) rules.push_back(StackedRule::StepOut);
  return rules;
}

inline std::vector<Rule> applicableRules(const MachineState& state) {
  using enum Rule;
  const Term& term = state.configuration.term;
  const Frame* top = term.isValue() && !state.stack.empty() ? &state.stack.back() : nullptr;
  const auto* function = std::get_if<frame::FApp>(top);
  const auto* circuit = std::get_if<frame::ACirc>(top);
  const auto* sub = std::get_if<frame::Sub>(top);
  const std::vector<std::pair<Rule, bool>> table{
      {AppSplit, term.as<App>() != nullptr},
      {AppShift, std::get_if<frame::FArg>(top) != nullptr},
      {AppJoin, function != nullptr && function->function.as<Lambda>() != nullptr},
      {ApplySplit, term.as<Apply>() != nullptr},
      {ApplyShift, std::get_if<frame::ALabel>(top) != nullptr},
      {ApplyJoin, circuit != nullptr && canAppend(state.configuration.circuit, term, circuit->circuit)},
      {TupleSplit, term.as<Tuple>() != nullptr && !term.isValue()},
      {TupleShift, std::get_if<frame::TRight>(top) != nullptr},
      {TupleJoin, std::get_if<frame::TLeft>(top) != nullptr},
      {BoxOpen, term.as<Box>() != nullptr},
      {BoxSub, std::get_if<frame::Box>(top) != nullptr && term.as<Lift>() != nullptr},
      {BoxClose, sub != nullptr && pack(sub->inputs, state.configuration)},
      {LetSplit, term.as<Let>() != nullptr},
      {LetJoin, std::get_if<frame::Let>(top) != nullptr && term.as<Tuple>() != nullptr},
      {ForceOpen, term.as<Force>() != nullptr},
      {ForceClose, std::get_if<frame::Force>(top) != nullptr && term.as<Lift>() != nullptr}};
  std::vector<Rule> rules;
  for (const auto& [rule, applies] : table) {
    if (applies) rules.push_back(rule);
  }
  return rules;
}

}  // namespace pqm::reference
