#pragma once

#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <functional>
#include <string>
#include <system_error>

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace pqm::testing {

/// Far above what any case needs, even under a sanitizer.
inline constexpr std::chrono::seconds kPatience{120};

struct Isolated {
  /// What the work returned or, if it crashed, the name of the signal.
  std::string text;
  bool crashed = false;
  /// It was stopped at the limit on time, which counts as a crash too.
  bool timedOut = false;
  /// Of processor time.
  double seconds = 0;
};

/// Does the work in a child process, so that a crash is a result like any other and can be shrunk. A hang
/// becomes a crash, through a limit on processor time.
inline Isolated isolated(const std::function<std::string()>& work,
                         std::chrono::seconds patience = kPatience) {
  std::array<int, 2> ends{};
  const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child == 0) {
    const auto seconds = static_cast<rlim_t>(patience.count());
    const rlimit time{seconds, seconds + 1};
    const rlimit noCore{0, 0};
    setrlimit(RLIMIT_CPU, &time);
    setrlimit(RLIMIT_CORE, &noCore);
    // An exception must end the child, and not unwind into its copy of the caller.
    const std::string text = [&]() noexcept { return work(); }();
    _exit(write(ends[1], text.data(), text.size()) == static_cast<ssize_t>(text.size()) ? 0 : 1);
  }
  close(ends[1]);
  std::string text;
  std::array<char, 4096> buffer{};
  for (ssize_t size = 0; (size = read(ends[0], buffer.data(), buffer.size())) > 0;)
    text.append(buffer.data(), size);
  close(ends[0]);
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  const auto secondsOf = [](const timeval& time) {
    return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
  };
  if (status != 0)
    text = WIFSIGNALED(status) ? strsignal(WTERMSIG(status))
                               : "exit status " + std::to_string(WEXITSTATUS(status));
  return {text, status != 0, WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU,
          secondsOf(usage.ru_utime) + secondsOf(usage.ru_stime)};
}

}  // namespace pqm::testing
