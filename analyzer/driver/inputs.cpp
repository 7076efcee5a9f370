#include "analyzer/driver/inputs.hpp"

#include <array>
#include <filesystem>
#include <istream>

#include "semantics/source/limits.hpp"

namespace pqm {
namespace {

namespace fs = std::filesystem;

/// For an operand that is no file, and may have been meant as something else.
std::string adviceOnStrayWord(const std::string& word) {
  if (word.starts_with("–") || word.starts_with("—") || word.starts_with("−"))
    return "a flag starts with `--`, and this has a typeset dash";
  if (word.find('=') != std::string::npos) return "to fix a parameter, write `--param " + word + "`";
  return "the only commands are `run` and `export`; to analyse a file, just name it. `--help` says more";
}

Language languageByExtension(const Source& source) {
  const std::string& file = source.path;
  if (const std::optional<Language> language = languageOf(file)) return *language;
  constexpr const char* kHelp = "add `--from pqm`, `--from pq` or `--from qasm`";
  if (source.stream != nullptr)
    fail(Code::Usage, {}, "standard input has no extension to tell its language", kHelp);
  std::error_code error;
  const fs::file_status status = fs::status(file, error);
  if (error) fail(Code::Io, {}, "cannot read the file: " + error.message(), adviceOnStrayWord(file));
  if (fs::is_directory(status)) fail(Code::Io, {}, "this is a folder", "name the files in it");
  fail(Code::Usage, {}, "the extension is not `.pqm`, `.pq` or `.qasm`", kHelp);
}

std::string readAll(std::istream& stream, std::size_t mostBytes) {
  std::string bytes;
  std::array<char, std::size_t{1} << 16U> block{};
  while (stream) {
    stream.read(block.data(), block.size());
    bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
    if (bytes.size() > mostBytes) {
      fail(Code::Limit, {}, "the input is longer than " + std::to_string(mostBytes >> 20U) + " MiB");
    }
  }
  if (stream.bad()) fail(Code::Io, {}, "cannot read standard input");
  return bytes;
}

}  // namespace

Input readInput(const Source& source) {
  const Language language = source.language ? *source.language : languageByExtension(source);
  if (source.stream == nullptr)
    return {Program::fromFile(source.path, language), language, {source.path, source.language}};
  return {Program::fromText(source.name(), readAll(*source.stream, mostBytesOf(language)), language),
          language,
          {std::nullopt, language}};
}

}  // namespace pqm
