#pragma once

// The `export` command, on a program that is given as text.

#include "tests/analyzer/cli/invoke.hpp"

namespace pqm::cli_test {

inline Answer exportTo(const char* format, const std::string& source, const Words& flags = {},
                       const char* language = "pqm") {
  return invoke(flags + Words{"export", "-", "--from", language, "--to", format}, source);
}

inline void expectRefusal(const Answer& answer, const char* mention, int exitCode = 2) {
  EXPECT_EQ(answer.exitCode, exitCode);
  EXPECT_EQ(answer.out, "");
  EXPECT_THAT(answer.err, ::testing::HasSubstr(mention));
}

}  // namespace pqm::cli_test
