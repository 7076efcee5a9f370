#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <string_view>

#include "analyzer/driver/observers.hpp"

namespace pqm {

/// Writes what `--trace` shows: one line for each rule, with the term and the stack that it applies to.
class Trace final : public Tracer {
 public:
  explicit Trace(std::ostream& out) : out_(out) {}

  /// A step of the fast machine.
  void step(const MachineStep& step) override;
  void write(std::string_view rule, const reference::Snapshot& state, std::size_t premiseDepth) override;
  /// Sets the trace apart from what follows it.
  void endRun() override;

 private:
  std::ostream& out_;
  std::uint64_t lines_ = 0;
};

}  // namespace pqm
