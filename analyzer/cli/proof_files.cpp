#include "analyzer/cli/proof_files.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <set>

#include <fmt/format.h>

#include "analyzer/cli/output.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

namespace fs = std::filesystem;

std::string asFileName(std::string text) {
  std::replace_if(
      text.begin(), text.end(),
      [](unsigned char letter) { return letter < 0x80 && std::isalnum(letter) == 0; }, '_');
  return text;
}

}  // namespace

void writeProofs(const Report& report, const std::string& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error)
    fail(Code::Io, {}, fmt::format("cannot make the folder {}: {}", ticked(folder), error.message()));
  std::set<std::string> stems;
  for (const EntryReport& entry : report.entries) {
    const std::string plain =
        asFileName(fs::path(entry.file).stem()) + "." + asFileName(entry.definition->name);
    std::string stem = plain;
    for (int copy = 2; !stems.insert(stem).second; ++copy) stem = fmt::format("{}-{}", plain, copy);
    const auto pathOf = [&](std::size_t number) {
      return fs::path(folder) / fmt::format("{}.{:04}.smt2", stem, number);
    };
    std::size_t number = 0;
    for (const std::string& proof : entry.proofs) writeWhole(pathOf(++number), proof);
    while (fs::remove(pathOf(number + 1), error)) ++number;
  }
}

}  // namespace pqm
