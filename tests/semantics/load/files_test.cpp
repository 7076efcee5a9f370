// From the bytes of one file to a program.

#include <algorithm>
#include <filesystem>
#include <random>

#include "semantics/load/embedded.hpp"
#include "semantics/source/decode.hpp"
#include "tests/semantics/load/expectations.hpp"

namespace pqm::test {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

std::string utf16(std::u16string_view text, bool bigEndian) {
  std::string bytes;
  for (const char16_t unit : text) {
    const auto high = static_cast<char>(unit >> 8U);
    const auto low = static_cast<char>(unit & 0xFFU);
    bytes += {bigEndian ? high : low, bigEndian ? low : high};
  }
  return bytes;
}

TEST(Decoding, GivesOneTextForEveryEncodingAndLineEnd) {
  const std::string clean = "a -- é€𝒙\nb\n";
  EXPECT_EQ(decode("f", "\xEF\xBB\xBF" + clean), clean);
  EXPECT_EQ(decode("f", "\xEF\xBB\xBF" + ("ï»¿" + clean)), clean);
  EXPECT_EQ(decode("f", "ï»¿" + clean), clean);
  EXPECT_EQ(decode("f", "a -- é€𝒙\r\nb\r"), clean);
  for (const bool bigEndian : {false, true}) {
    EXPECT_EQ(decode("f", utf16(u"\uFEFFa -- é€𝒙\r\nb\n", bigEndian)), clean);
    EXPECT_EQ(decode("f", utf16(u"a -- é€𝒙\nb\n", bigEndian)), clean);
  }
  EXPECT_EQ(decode("f", "λ -- \xE9\xA0\x20\xC0\x80"), "λ -- é  À€");
}

TEST(Decoding, MakesTypesetTextPlainOutsideStrings) {
  EXPECT_EQ(decode("f", "2\u00A0×\u2009n −\u200B 1 \"2×2\" ×"), "2 * n - 1 \"2×2\" *");
  EXPECT_EQ(decode("f", "CR（２）（a，b）； \"（\""), "CR(2)(a,b); \"（\"");
}

TEST(Decoding, NamesWhatItCannotRead) {
  expectError(loadText("\xFF\xFE\0\0d\0\0\0"sv), Code::Io, "UTF-32");
  expectError(loadText("PK\3\4\0\0"sv), Code::Io, "not a text file");
  expectError(Program::fromFile("no/such/file.pqm", Language::Pqm), Code::Io, "No such file");
  expectError(Program::fromFile(PQM_SOURCE_DIR, Language::Pqm), Code::Io, "directory");
}

TEST(Files, OfOpenQasmWithNoWireHaveNothingToAnalyse) {
  for (const char* text : {"", "\xEF\xBB\xBF// Exported.\r\n", R"(OPENQASM 2.0; include "qelib1.inc";)"})
    expectError(loadText(text, Language::Qasm), Code::Usage, "nothing to analyse");
}

TEST(Files, HaveTheLanguageOfTheirExtension) {
  EXPECT_EQ(languageOf("a.b/QFT.PQM"), Language::Pqm);
  EXPECT_EQ(languageOf("qft.pq"), Language::Pq);
  EXPECT_EQ(languageOf("pq"), std::nullopt);
}

std::vector<fs::path> examplePrograms() {
  std::vector<fs::path> paths;
  for (const auto& entry : fs::recursive_directory_iterator(PQM_SOURCE_DIR "/tests/programs")) {
    if (languageOf(entry.path().string())) paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

TEST(Files, AllExamplesLoadButTheRejectedOnes) {
  ASSERT_FALSE(examplePrograms().empty());
  for (const fs::path& path : examplePrograms()) {
    const Program program = Program::fromFile(path, languageOf(path.string()).value());
    EXPECT_EQ(program.hasErrors(), path.parent_path().filename() == "rejected")
        << path << firstComplaint(program);
  }
}

TEST(Files, EveryBuiltInOneLoadsCleanly) {
  for (const load::EmbeddedFile& file : load::embeddedFiles()) {
    EXPECT_EQ(firstComplaint(loadText(file.bytes, languageOf(file.name).value())), "") << file.name;
  }
}

TEST(Files, ADamagedOneLoadsOrGetsAnErrorThatPointsIntoIt) {
  std::mt19937 random(7);
  for (const fs::path& path : examplePrograms()) {
    const std::string text = readBytes(path);
    for (int round = 0; round < 20; ++round) {
      std::string damaged = text;
      const std::size_t source = random() % text.size();
      const std::string splice = text.substr(source, random() % 6);
      const std::size_t position = random() % text.size();
      damaged.replace(position, random() % 6, splice);
      const Program program = Program::fromText(path, damaged, languageOf(path.string()).value());
      for (const Diagnostic& diagnostic : program.diagnostics()) {
        ASSERT_NE(diagnostic.span.file, nullptr) << damaged;
        ASSERT_LE(diagnostic.span.begin, diagnostic.span.end) << damaged;
      }
    }
  }
}

}  // namespace
}  // namespace pqm::test
