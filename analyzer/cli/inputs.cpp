#include "analyzer/cli/inputs.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>
#include <istream>

#include "semantics/source/limits.hpp"

namespace pqm {
namespace {

namespace fs = std::filesystem;

bool hasQasmExtension(const std::string& file) {
  std::string extension = fs::path(file).extension();
  std::transform(extension.begin(), extension.end(), extension.begin(),
                 [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); });
  return extension == ".qasm";
}

Language chooseLanguage(const std::string& file, std::optional<InputKind> from) {
  if (from ? *from == InputKind::Qasm : hasQasmExtension(file)) {
    fail(Code::Unsupported, {}, "this version does not read OpenQASM");
  }
  if (from) return *from == InputKind::Pqm ? Language::Pqm : Language::Pq;
  if (const std::optional<Language> language = languageOf(file)) return *language;
  constexpr const char* kHelp = "add `--from pqm` or `--from pq`";
  if (file == kStandardStream)
    fail(Code::Usage, {}, "standard input has no extension to tell its language", kHelp);
  std::error_code error;
  const fs::file_status status = fs::status(file, error);
  if (error) fail(Code::Io, {}, "cannot read the file: " + error.message());
  if (fs::is_directory(status)) fail(Code::Io, {}, "this is a folder", "name the files in it");
  fail(Code::Usage, {}, "the extension is neither `.pqm` nor `.pq`", kHelp);
}

std::string readAll(std::istream& stream) {
  std::string bytes;
  std::array<char, std::size_t{1} << 16U> block{};
  while (stream) {
    stream.read(block.data(), block.size());
    bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
    if (bytes.size() > kMaxFileBytes) {
      fail(Code::Limit, {}, "the input is longer than " + std::to_string(kMaxFileBytes >> 20U) + " MiB");
    }
  }
  if (stream.bad()) fail(Code::Io, {}, "cannot read standard input");
  return bytes;
}

}  // namespace

std::string displayName(const std::string& file) { return file == kStandardStream ? "<stdin>" : file; }

Input readInput(const std::string& file, const Options& options, std::istream& standardInput) {
  const Language language = chooseLanguage(file, options.from);
  const bool isStream = file == kStandardStream;
  std::vector<std::string> arguments{!isStream && file.starts_with('-') ? "./" + file : file};
  if (options.from) arguments.insert(arguments.end(), {"--from", std::string(nameOf(*options.from))});
  return {isStream ? Program::fromText(displayName(file), readAll(standardInput), language)
                   : Program::fromFile(file, language),
          language, std::move(arguments)};
}

}  // namespace pqm
