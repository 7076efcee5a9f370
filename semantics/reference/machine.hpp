#pragma once

// The substitution machine: `(C, M, S) ⇒ (D, N, R)`.

#include <optional>
#include <variant>

#include "semantics/machine/rule.hpp"
#include "semantics/reference/stacked.hpp"

namespace pqm::reference {
namespace frame {

/// `· N`
struct FArg {
  Term argument;
};
/// `V ·`
struct FApp {
  Term function;
};
/// `apply(·, N)`
struct ALabel {
  Term argument;
};
/// `apply(V, ·)`
struct ACirc {
  Term circuit;
};
/// `⟨·, N⟩`
struct TRight {
  Term second;
};
/// `⟨V, ·⟩`
struct TLeft {
  Term first;
};
/// `box_T ·`, with `(id_Q, ℓs)` from `fresh(T)`.
struct Box {
  Term layout;
  Configuration identity;
};
/// The body of `box_T (lift M)` on ℓs, with the circuit C that waits for it.
struct Sub {
  Circuit outer;
  Term body;
  Term inputs;
  Term layout;
};
/// `let ⟨x,y⟩ = · in N`
struct Let {
  Variable first;
  Variable second;
  Term body;
};
/// `force ·`
struct Force {};

}  // namespace frame

using Frame = std::variant<frame::FArg, frame::FApp, frame::ALabel, frame::ACirc, frame::TRight, frame::TLeft,
                           frame::Box, frame::Sub, frame::Let, frame::Force>;

struct MachineState {
  Configuration configuration;
  /// Top last.
  concrete::MeteredVector<Frame> stack;
};

/// Changes nothing if no rule applies.
std::optional<Rule> machineStep(MachineState& state);

/// Nothing if it deadlocks.
std::optional<Configuration> runMachine(Configuration start, Monitor& monitor);

/// Reads a state of the machine back as a stacked one.
StackedState fromMachine(const MachineState& state);

}  // namespace pqm::reference
