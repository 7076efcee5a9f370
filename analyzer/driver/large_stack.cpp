#include "analyzer/driver/large_stack.hpp"

#include <deque>
#include <exception>

#include <pthread.h>

namespace pqm {
namespace {

constexpr std::size_t kWantedBytes = std::size_t{256} << 20U;
constexpr std::size_t kOrdinaryBytes = std::size_t{8} << 20U;

/// `std::thread` cannot be told the size of its stack.
class SizedThread {
 public:
  SizedThread(const std::function<void()>& work, std::size_t stackBytes) : work_(work) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) return;
    isRunning_ = pthread_attr_setstacksize(&attributes, stackBytes) == 0 &&
                 pthread_create(&thread_, &attributes, perform, this) == 0;
    pthread_attr_destroy(&attributes);
  }
  SizedThread(const SizedThread&) = delete;
  SizedThread& operator=(const SizedThread&) = delete;
  ~SizedThread() { wait(); }

  bool isRunning() const { return isRunning_; }
  void finish() {
    wait();
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  static void* perform(void* context) {
    SizedThread& self = *static_cast<SizedThread*>(context);
    try {
      self.work_();
    } catch (...) {
      self.failure_ = std::current_exception();
    }
    return nullptr;
  }

  void wait() {
    if (isRunning_) pthread_join(thread_, nullptr);
    isRunning_ = false;
  }

  const std::function<void()>& work_;
  pthread_t thread_{};
  bool isRunning_ = false;
  std::exception_ptr failure_;
};

}  // namespace

void runOnLargeStack(const std::function<void()>& work) {
  for (std::size_t bytes = kWantedBytes; bytes > kOrdinaryBytes; bytes /= 2) {
    if (SizedThread thread(work, bytes); thread.isRunning()) return thread.finish();
  }
  work();
}

void runAlsoOnLargeStacks(std::size_t others, const std::function<void()>& work) {
  std::deque<SizedThread> threads;
  while (threads.size() < others) {
    if (!threads.emplace_back(work, kWantedBytes).isRunning()) break;
  }
  work();
  for (SizedThread& thread : threads) thread.finish();
}

}  // namespace pqm
