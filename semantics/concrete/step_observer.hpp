#pragma once

#include <span>

#include "semantics/machine/frame.hpp"
#include "semantics/machine/rule.hpp"

namespace pqm {
namespace concrete {
class Value;
}

/// A transition that the machine is about to make.
struct MachineStep {
  Rule rule = Rule::AppSplit;
  /// The term that it starts on; null if it hands `value` to the innermost frame.
  const core::Term* control = nullptr;
  const concrete::Value* value = nullptr;
  /// Innermost last.
  std::span<const Frame> frames;
};

/// Sees each step that the `steps` metric counts.
class StepObserver {
 public:
  StepObserver() = default;
  StepObserver(const StepObserver&) = delete;
  StepObserver& operator=(const StepObserver&) = delete;
  virtual ~StepObserver() = default;

  virtual void step(const MachineStep& step) = 0;
};

}  // namespace pqm
