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

bool hasColours(int descriptor) {
  return isatty(descriptor) != 0 && environment("NO_COLOR").empty() && environment("TERM") != "dumb";
}

}  // namespace

int main(int argc, char** argv) {
  // A write then fails where it would have killed the process, and the exit code still gives the verdict.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  return pqm::runCommandLine({argv + 1, argv + argc}, {std::cin, std::cout, std::cerr,
                                                       hasColours(STDOUT_FILENO), hasColours(STDERR_FILENO)});
}
