#include "analyzer/cli/large_stack.hpp"

#include <cstddef>
#include <exception>

#include <pthread.h>

namespace pqm {
namespace {

constexpr std::size_t kWantedBytes = std::size_t{256} << 20U;
constexpr std::size_t kOrdinaryBytes = std::size_t{8} << 20U;

struct Job {
  const std::function<void()>& work;
  std::exception_ptr failure;
};

void* perform(void* context) {
  Job& job = *static_cast<Job*>(context);
  try {
    job.work();
  } catch (...) {
    job.failure = std::current_exception();
  }
  return nullptr;
}

/// `std::thread` cannot be told the size of its stack.
bool performOnThread(Job& job, std::size_t stackBytes) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  pthread_t thread{};
  const bool started = pthread_attr_setstacksize(&attributes, stackBytes) == 0 &&
                       pthread_create(&thread, &attributes, perform, &job) == 0;
  pthread_attr_destroy(&attributes);
  if (started) pthread_join(thread, nullptr);
  return started;
}

}  // namespace

void runOnLargeStack(const std::function<void()>& work) {
  Job job{work};
  for (std::size_t bytes = kWantedBytes; bytes > kOrdinaryBytes; bytes /= 2) {
    if (!performOnThread(job, bytes)) continue;
    if (job.failure) std::rethrow_exception(job.failure);
    return;
  }
  work();
}

}  // namespace pqm
