#include <csignal>
#include <cstdlib>
#include <iostream>
#include <string_view>

#include <unistd.h>

#include "analyzer/cli/command_line.hpp"

namespace {

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

constexpr std::chrono::milliseconds kUnnoticedWait{400};

bool isTerminal(int descriptor) { return isatty(descriptor) != 0 && environment("TERM") != "dumb"; }

bool hasColours(int descriptor) { return isTerminal(descriptor) && environment("NO_COLOR").empty(); }

}  // namespace

int main(int argc, char** argv) {
  // A write then fails where it would have killed the process, and the exit code still gives the verdict.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  pqm::Console console{std::cin, std::cout, std::cerr, hasColours(STDOUT_FILENO), hasColours(STDERR_FILENO)};
  if (isTerminal(STDERR_FILENO)) console.progressAfter = kUnnoticedWait;
  return pqm::runCommandLine({argv + 1, argv + argc}, console);
}
