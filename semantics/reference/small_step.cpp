#include "semantics/reference/small_step.hpp"

#include <array>

#include "semantics/reference/snapshot.hpp"

namespace pqm::reference {

// E ::= [·] | E M | V E | ⟨E,M⟩ | ⟨V,E⟩ | let ⟨x,y⟩ = E in N | force E | box_T E | apply(E,M) | apply(V,E)
Decomposition::Decomposition(Term term) : focus_(std::move(term)) {
  while (enterFirstNonValue(&App::function, &App::argument) ||
         enterFirstNonValue(&Tuple::first, &Tuple::second) || enterFirstNonValue(&Let::tuple) ||
         enterFirstNonValue(&Force::operand) || enterFirstNonValue(&Box::operand) ||
         enterFirstNonValue(&Apply::circuit, &Apply::argument)) {
  }
}

template <typename Form, typename... Parts>
bool Decomposition::enterFirstNonValue(Term Form::*part, Parts... later) {
  const Form* form = focus_.as<Form>();
  if (form == nullptr) return false;
  if ((form->*part).isValue()) return (enterFirstNonValue(later) || ...);
  context_.emplace_back([around = *form, part](Term inside) {
    Form filled = around;
    filled.*part = std::move(inside);
    return Term(std::move(filled));
  });
  focus_ = form->*part;
  return true;
}

Term Decomposition::plug(Term term) const {
  for (std::size_t level = context_.size(); level-- > 0;) term = context_[level](std::move(term));
  return term;
}

std::string_view nameOf(Reduction reduction) {
  constexpr std::array<std::string_view, 5> kNames{"beta", "let", "force", "apply", "box"};
  return kNames[static_cast<std::size_t>(reduction)];
}

std::optional<Reduction> contract(Circuit& circuit, Term& redex) {
  // (λx.M) V → M[V/x]
  if (const auto* app = redex.as<App>(); app != nullptr && app->function.as<Lambda>() != nullptr) {
    const Lambda& lambda = *app->function.as<Lambda>();
    redex = substitute(lambda.body, app->argument, lambda.parameter);
    return Reduction::Beta;
  }
  // let ⟨x,y⟩ = ⟨V,W⟩ in M → M[V/x][W/y]
  if (const auto* let = redex.as<Let>(); let != nullptr && let->tuple.as<Tuple>() != nullptr) {
    const Tuple& tuple = *let->tuple.as<Tuple>();
    redex = substitute(substitute(let->body, tuple.first, let->first), tuple.second, let->second);
    return Reduction::Let;
  }
  // force (lift M) → M
  if (const auto* force = redex.as<Force>(); force != nullptr && force->operand.as<Lift>() != nullptr) {
    redex = force->operand.as<Lift>()->body;
    return Reduction::Force;
  }
  // (C, apply((ℓs,D,ℓs'), ks)) → append(C, ks, (ℓs,D,ℓs'))
  if (const auto* apply = redex.as<Apply>(); apply != nullptr && apply->circuit.as<Boxed>() != nullptr) {
    if (std::optional<Term> outputs = append(circuit, apply->argument, *apply->circuit.as<Boxed>())) {
      redex = std::move(*outputs);
      return Reduction::Apply;
    }
  }
  return std::nullopt;
}

std::optional<BoxBody> openBox(const Circuit& outer, const Term& redex) {
  const auto* box = redex.as<Box>();
  if (box == nullptr || box->operand.as<Lift>() == nullptr) return std::nullopt;
  auto [identity, inputs] = fresh(box->layout, outer);
  return BoxBody{{std::move(identity), Term(App{box->operand.as<Lift>()->body, inputs})}, inputs};
}

std::optional<Reduction> smallStep(Configuration& configuration, Monitor& monitor) {
  const Decomposition context(configuration.term);
  Term redex = context.focus();
  // box_T (lift M) → (ℓs, D, ℓs')   if (id_Q, M ℓs) → … → (D, ℓs')
  if (std::optional<BoxBody> body = openBox(configuration.circuit, redex)) {
    const Monitor::Premises premises(monitor);
    const std::optional<Configuration> end = runSmallStep(std::move(body->configuration), monitor);
    const std::optional<Term> boxed = end ? pack(body->inputs, *end) : std::nullopt;
    if (!boxed) return std::nullopt;
    configuration.term = context.plug(*boxed);
    return Reduction::Box;
  }
  const std::optional<Reduction> rule = contract(configuration.circuit, redex);
  if (rule) configuration.term = context.plug(std::move(redex));
  return rule;
}

std::optional<Configuration> runSmallStep(Configuration start, Monitor& monitor) {
  monitor.iterate(start, [&](Configuration& state) { return smallStep(state, monitor); });
  if (!start.term.isValue()) return std::nullopt;
  return start;
}

}  // namespace pqm::reference
