#pragma once

// The command line, called as a user would call it.

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <sstream>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "analyzer/cli/command_line.hpp"
#include "tests/support/temporary_folder.hpp"

namespace pqm::cli_test {

namespace fs = std::filesystem;
using nlohmann::json;
using Words = std::vector<std::string>;

inline constexpr const char* kQft = PQM_SOURCE_DIR "/examples/qft.pqm";

inline Words operator+(Words left, const Words& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

struct Answer {
  int exitCode = 0;
  std::string out;
  std::string err;

  json document() const { return json::parse(out); }
  json at(const std::string& pointer) const { return document().at(json::json_pointer(pointer)); }
  Words entryNames() const {
    Words names;
    for (const json& entry : at("/entries")) names.push_back(entry["name"]);
    return names;
  }
};

inline Answer invoke(const Words& arguments, const std::string& input = {}, bool colours = false) {
  std::istringstream in(input);
  std::ostringstream out;
  std::ostringstream err;
  const int exitCode = runCommandLine(arguments, {in, out, err, colours, colours});
  // A disproved answer changes no exit code, and is a bug whichever test meets it.
  EXPECT_THAT(out.str() + err.str(), ::testing::Not(::testing::HasSubstr("the checker disproved")));
  return {exitCode, out.str(), err.str()};
}

/// With the source on standard input, and a JSON report.
inline Answer invokeOn(const std::string& source, const Words& arguments = {}) {
  return invoke(arguments + Words{"-", "--from", "pqm", "--json"}, source);
}

inline void expectError(const Answer& answer, const char* code, const char* mention) {
  ASSERT_EQ(answer.exitCode, 2) << answer.out;
  EXPECT_EQ(answer.at("/status"), "error");
  EXPECT_EQ(answer.at("/diagnostics/0/code"), code);
  EXPECT_THAT(answer.at("/diagnostics/0").dump(), ::testing::HasSubstr(mention));
}

/// An empty folder for what a command writes.
class OutputFile : public TemporaryFolder {};

/// Fails every write as the system does.
class BrokenDevice : public std::streambuf {
 public:
  explicit BrokenDevice(int error) : error_(error) {}

 private:
  int_type overflow(int_type /*byte*/) override {
    errno = error_;
    return traits_type::eof();
  }

  int error_;
};

inline Answer invokeWithBrokenOutput(const Words& arguments, int error) {
  BrokenDevice device(error);
  std::istringstream in;
  std::ostream out(&device);
  std::ostringstream err;
  const int exitCode = runCommandLine(arguments, {in, out, err});
  return {exitCode, "", err.str()};
}

}  // namespace pqm::cli_test
