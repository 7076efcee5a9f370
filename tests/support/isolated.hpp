#pragma once

#include <array>
#include <cstring>
#include <functional>
#include <string>
#include <system_error>

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace pqm::testing {

struct Isolated {
  /// What the work returned or, if it crashed, the name of the signal.
  std::string text;
  bool crashed = false;
};

/// Does the work in a child process, so that a crash is a result like any other and can be shrunk. A hang
/// becomes a crash, through a limit on processor time that is far above what any case needs.
inline Isolated isolated(const std::function<std::string()>& work) {
  constexpr rlim_t kMostSeconds = 120;
  std::array<int, 2> ends{};
  const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child == 0) {
    const rlimit time{kMostSeconds, kMostSeconds + 1};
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
  waitpid(child, &status, 0);
  if (WIFSIGNALED(status)) return {strsignal(WTERMSIG(status)), true};
  if (WEXITSTATUS(status) != 0) return {"exit status " + std::to_string(WEXITSTATUS(status)), true};
  return {text};
}

}  // namespace pqm::testing
