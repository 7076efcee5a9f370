#include "semantics/reference/machine.hpp"

#include <algorithm>

#include "semantics/reference/cases.hpp"
#include "semantics/reference/snapshot.hpp"

namespace pqm::reference {
namespace {

/// The right-hand side of a rule, but for its circuit: the next term, and the frame that it pushes.
struct Transition {
  Rule rule;
  Term term;
  std::optional<Frame> pushed;
};
using Next = std::optional<Transition>;

/// The rules for a term that is not a value.
Next split(const Circuit& circuit, const Term& term) {
  using enum Rule;
  return match(
      term.node(),
      [](const App& app) {
        return Next({AppSplit, app.function, frame::FArg{app.argument}});
      },
      [](const Apply& apply) {
        return Next({ApplySplit, apply.circuit, frame::ALabel{apply.argument}});
      },
      [](const Tuple& tuple) {
        return Next({TupleSplit, tuple.first, frame::TRight{tuple.second}});
      },
      [&](const Box& box) {
        return Next({BoxOpen, box.operand, frame::Box{box.layout, fresh(box.layout, circuit)}});
      },
      [](const Let& let) {
        return Next({LetSplit, let.tuple, frame::Let{let.first, let.second, let.body}});
      },
      [](const Force& force) {
        return Next({ForceOpen, force.operand, frame::Force{}});
      },
      [](const auto& /*variable*/) { return Next(); });
}

/// The rules for a value and the frame on top, which they pop.
Next resume(Configuration& state, Frame& top) {
  using enum Rule;
  const Term& value = state.term;
  const auto* lift = value.as<Lift>();
  return match(
      top,
      [&](frame::FArg& frame) {
        return Next({AppShift, frame.argument, frame::FApp{value}});
      },
      [&](frame::FApp& frame) {
        const auto* lambda = frame.function.as<Lambda>();
        if (lambda == nullptr) return Next();
        return Next({AppJoin, substitute(lambda->body, value, lambda->parameter)});
      },
      [&](frame::ALabel& frame) {
        return Next({ApplyShift, frame.argument, frame::ACirc{value}});
      },
      [&](frame::ACirc& frame) {
        const auto* boxed = frame.circuit.as<Boxed>();
        const std::optional<Term> outputs =
            boxed != nullptr ? append(state.circuit, value, *boxed) : std::nullopt;
        return outputs ? Next({ApplyJoin, *outputs}) : Next();
      },
      [&](frame::TRight& frame) {
        return Next({TupleShift, frame.second, frame::TLeft{value}});
      },
      [&](frame::TLeft& frame) {
        return Next({TupleJoin, Term(Tuple{frame.first, value})});
      },
      [&](frame::Box& frame) {
        if (lift == nullptr) return Next();
        const Term& inputs = frame.identity.term;
        Circuit outer = std::exchange(state.circuit, std::move(frame.identity.circuit));
        return Next({BoxSub, Term(App{lift->body, inputs}),
                     frame::Sub{std::move(outer), lift->body, inputs, frame.layout}});
      },
      [&](frame::Sub& frame) {
        const std::optional<Term> boxed = pack(frame.inputs, state);
        if (!boxed) return Next();
        state.circuit = std::move(frame.outer);
        return Next({BoxClose, *boxed});
      },
      [&](frame::Let& frame) {
        const auto* tuple = value.as<Tuple>();
        if (tuple == nullptr) return Next();
        return Next({LetJoin, substitute(substitute(frame.body, tuple->first, frame.first), tuple->second,
                                         frame.second)});
      },
      [&](frame::Force& /*frame*/) {
        return lift != nullptr ? Next({ForceClose, lift->body}) : Next();
      });
}

}  // namespace

std::optional<Rule> machineStep(MachineState& state) {
  auto& [configuration, stack] = state;
  const bool returns = configuration.term.isValue();
  if (returns && stack.empty()) return std::nullopt;
  Next next =
      returns ? resume(configuration, stack.back()) : split(configuration.circuit, configuration.term);
  if (!next) return std::nullopt;
  if (returns) stack.pop_back();
  if (next->pushed) stack.push_back(std::move(*next->pushed));
  configuration.term = std::move(next->term);
  return next->rule;
}

std::optional<Configuration> runMachine(Configuration start, Monitor& monitor) {
  MachineState state{std::move(start)};
  monitor.iterate(state, machineStep);
  if (!state.stack.empty() || !state.configuration.term.isValue()) return std::nullopt;
  return std::move(state.configuration);
}

StackedState fromMachine(const MachineState& state) {
  StackedState topFirst;
  Configuration open = state.configuration;
  for (std::size_t level = state.stack.size(); level-- > 0;) {
    const Term term = open.term;
    open.term = match(
        state.stack[level],
        [&](const frame::FArg& frame) {
          return Term(App{term, frame.argument});
        },
        [&](const frame::FApp& frame) {
          return Term(App{frame.function, term});
        },
        [&](const frame::ALabel& frame) {
          return Term(Apply{term, frame.argument});
        },
        [&](const frame::ACirc& frame) {
          return Term(Apply{frame.circuit, term});
        },
        [&](const frame::TRight& frame) {
          return Term(Tuple{term, frame.second});
        },
        [&](const frame::TLeft& frame) {
          return Term(Tuple{frame.first, term});
        },
        [&](const frame::Box& frame) {
          return Term(Box{frame.layout, term});
        },
        [&](const frame::Let& frame) {
          return Term(Let{frame.first, frame.second, term, frame.body});
        },
        [&](const frame::Force& /*frame*/) { return Term(Force{term}); },
        [&](const frame::Sub& frame) {
          topFirst.push_back({{std::exchange(open.circuit, frame.outer), term}, frame.inputs});
          return Term(Box{frame.layout, Term(Lift{frame.body})});
        });
  }
  topFirst.push_back({std::move(open), std::nullopt});
  std::reverse(topFirst.begin(), topFirst.end());
  return topFirst;
}

}  // namespace pqm::reference
