#pragma once

#include <fstream>

#include "tests/analyzer/cli/invoke.hpp"

namespace pqm::cli_test {

/// An empty working folder, for commands that name files as a repository's CI would.
class Project : public OutputFile {
 protected:
  void SetUp() override {
    OutputFile::SetUp();
    fs::current_path(folder_);
  }
  void TearDown() override {
    fs::current_path(outside_);
    OutputFile::TearDown();
  }

  static std::string read(const fs::path& path) {
    return (std::ostringstream() << std::ifstream(path).rdbuf()).str();
  }
  static std::ptrdiff_t fileCount() {
    return std::distance(fs::directory_iterator("."), fs::directory_iterator());
  }

  static std::string write(const fs::path& path, const std::string& bytes) {
    if (path.has_parent_path()) fs::create_directories(path.parent_path());
    std::ofstream(path, std::ios::binary) << bytes;
    return path;
  }

 private:
  fs::path outside_ = fs::current_path();
};

/// An entry that applies `count` H gates to one qubit.
inline std::string hadamards(const std::string& count, const std::string& head = "main(n: Nat)(q: Qubit)") {
  return "def " + head + " = { for _ in 0..(" + count + ") { H(q); } q }\n";
}

}  // namespace pqm::cli_test
