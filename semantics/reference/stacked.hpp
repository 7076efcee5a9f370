#pragma once

#include "semantics/reference/small_step.hpp"

namespace pqm::reference {

/// `(C, M)^ℓs`
struct StackedFrame {
  Configuration configuration;
  /// Absent at the bottom.
  std::optional<Term> inputs;

  bool operator==(const StackedFrame&) const = default;
};

/// Top last. Never empty.
using StackedState = concrete::MeteredVector<StackedFrame>;

enum class StackedRule : std::uint8_t { Head, StepIn, StepOut };
std::string_view nameOf(StackedRule rule);

std::optional<StackedRule> stackedStep(StackedState& stack);

/// Nothing if it deadlocks.
std::optional<Configuration> runStacked(Configuration start, Monitor& monitor);

}  // namespace pqm::reference
