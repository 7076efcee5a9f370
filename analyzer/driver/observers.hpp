#pragma once

// What a front may watch while the driver works.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "semantics/concrete/step_observer.hpp"
#include "semantics/reference/monitor.hpp"

namespace pqm {

enum class Stage : std::uint8_t { Reading, Analysing, Running };

/// Hears of the parts of one stage, from any thread, and lives as long as that stage. This one does nothing.
class Progress {
 public:
  Progress() = default;
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  virtual ~Progress() = default;

  virtual void start(const std::string& /*file*/) {}
  virtual void finish(const std::string& /*file*/) {}
};

using ProgressMaker = std::function<std::unique_ptr<Progress>(Stage stage, std::size_t parts)>;

/// Sees each step of a run: by `step` on the fast machine, and by `write` under a reference semantics.
class Tracer : public StepObserver {
 public:
  virtual void write(std::string_view rule, const reference::Snapshot& state, std::size_t premiseDepth) = 0;
  virtual void endRun() = 0;
};

}  // namespace pqm
