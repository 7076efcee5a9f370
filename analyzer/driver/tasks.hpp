#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "analyzer/driver/observers.hpp"
#include "analyzer/report/report.hpp"

namespace pqm {

/// A part of a job that needs no other. It writes to a report of its own.
struct Task {
  /// The file that its findings are about.
  std::string file;
  std::function<void(Report&)> work;
};

/// How many threads to use where so many are `wanted`, under a limit on address space. At least 1.
std::size_t threadsWithin(std::uint64_t addressSpaceBytes, std::size_t wanted);

/// Attempts the tasks, `jobs` at a time, or else one on each core that the process may use. Their reports are
/// added in the tasks' order, so the result does not depend on how many run at once.
void performAll(std::span<const Task> tasks, std::optional<std::size_t> jobs, Progress& progress,
                Report& report);

}  // namespace pqm
