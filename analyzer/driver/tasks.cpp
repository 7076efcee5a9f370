#include "analyzer/driver/tasks.hpp"

#include <algorithm>
#include <atomic>
#include <thread>
#include <utility>
#include <vector>

#include <sched.h>
#include <sys/resource.h>

#include "analyzer/driver/attempt.hpp"
#include "analyzer/driver/large_stack.hpp"

namespace pqm {
namespace {

/// A stack, and what a run may allocate.
constexpr std::uint64_t kAddressSpaceOfAJob = std::uint64_t{1} << 30U;

std::size_t usableCores() {
#ifdef CPU_COUNT
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return static_cast<std::size_t>(CPU_COUNT(&cores));
#endif
  return std::thread::hardware_concurrency();
}

std::uint64_t addressSpaceLimit() {
  rlimit limit{};
  return getrlimit(RLIMIT_AS, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

}  // namespace

std::size_t threadsWithin(std::uint64_t addressSpaceBytes, std::size_t wanted) {
  return std::max<std::uint64_t>(1, std::min<std::uint64_t>(wanted, addressSpaceBytes / kAddressSpaceOfAJob));
}

void performAll(std::span<const Task> tasks, std::optional<std::size_t> jobs, Progress& progress,
                Report& report) {
  std::vector<Report> parts(tasks.size());
  std::atomic<std::size_t> next = 0;
  const std::size_t wanted = std::min(tasks.size(), jobs.value_or(usableCores()));
  runAlsoOnLargeStacks(threadsWithin(addressSpaceLimit(), wanted) - 1, [&] {
    for (std::size_t i = next++; i < tasks.size(); i = next++) {
      progress.start(tasks[i].file);
      attempt(parts[i], tasks[i].file, [&] { tasks[i].work(parts[i]); });
      progress.finish(tasks[i].file);
    }
  });
  for (Report& part : parts) report.append(std::move(part));
}

}  // namespace pqm
