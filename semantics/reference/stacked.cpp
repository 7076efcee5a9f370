#include "semantics/reference/stacked.hpp"

#include <array>

#include "semantics/reference/snapshot.hpp"

namespace pqm::reference {

std::string_view nameOf(StackedRule rule) {
  constexpr std::array<std::string_view, 3> kNames{"head", "step-in", "step-out"};
  return kNames[static_cast<std::size_t>(rule)];
}

std::optional<StackedRule> stackedStep(StackedState& stack) {
  auto& [top, inputs] = stack.back();
  // Pop (D, ℓs')^ℓs, and put (ℓs, D, ℓs') in the hole of the frame below.
  if (const std::optional<Term> boxed = inputs && top.term.isValue() ? pack(*inputs, top) : std::nullopt) {
    stack.pop_back();
    Term& below = stack.back().configuration.term;
    below = Decomposition(below).plug(*boxed);
    return StackedRule::StepOut;
  }
  const Decomposition context(top.term);
  Term redex = context.focus();
  // On E[box_T (lift M)], push (id_Q, M ℓs)^ℓs.
  if (std::optional<BoxBody> body = openBox(top.circuit, redex)) {
    stack.push_back({std::move(body->configuration), std::move(body->inputs)});
    return StackedRule::StepIn;
  }
  if (!contract(top.circuit, redex)) return std::nullopt;
  top.term = context.plug(std::move(redex));
  return StackedRule::Head;
}

std::optional<Configuration> runStacked(Configuration start, Monitor& monitor) {
  StackedState stack{{std::move(start), std::nullopt}};
  monitor.iterate(stack, stackedStep);
  if (stack.size() > 1 || !stack.back().configuration.term.isValue()) return std::nullopt;
  return std::move(stack.back().configuration);
}

}  // namespace pqm::reference
