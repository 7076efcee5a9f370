// Encodings, imports and limits.

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include "semantics/load/embedded.hpp"
#include "semantics/source/decode.hpp"
#include "semantics/source/limits.hpp"
#include "tests/semantics/concrete/run_source.hpp"
#include "tests/semantics/load/expectations.hpp"

namespace pqm::test {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

std::string repeated(std::string_view text, std::size_t times) {
  std::string all;
  for (std::size_t i = 0; i < times; ++i) all += text;
  return all;
}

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

TEST(Flags, TakeWholeNumbersAsPeopleTypeThem) {
  Program program = loadText("def main(n: Nat) = n");
  const core::Definition& entry = *program.find("main");
  const core::Budget budget = program.compileBudget(entry, "gates\u00A0<= 2.5e6 + 1_000×n\r");
  EXPECT_EQ(budget.text, "gates <= 2500000 + 1000*n");
  EXPECT_EQ(evaluateQuery(budget.limit, {.parameters = {mpz_class(3)}}), 2'503'000);
  EXPECT_EQ(program.compileAssumption(entry, "n <= 1e3").text, "n <= 1000");
  for (const char* text :
       {"gates <= 1.5", "gates <= 1.000", "gates <= 1e-3", "gates <= 1e999999999", "gates <= 1e200000"})
    EXPECT_THROW(program.compileBudget(entry, text), DiagnosticError) << text;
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
      const std::string splice = text.substr(random() % text.size(), random() % 6);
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

class Imports : public testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = testing::TempDir() + "pqm-imports-XXXXXX";
    ASSERT_NE(mkdtemp(pattern.data()), nullptr);
    folder_ = pattern;
  }
  void TearDown() override { fs::remove_all(folder_); }

  void write(const std::string& name, std::string_view text) const {
    fs::create_directories((folder_ / name).parent_path());
    std::ofstream(folder_ / name) << text;
  }
  Program loadMain(std::string_view text) const {
    write("main.pqm", text);
    return Program::fromFile(folder_ / "main.pqm", Language::Pqm);
  }
  /// Names `target` in every way that one file can name another.
  void expectUnreadable(const fs::path& target, const char* cause) const {
    for (const char* name : {"odd.pqm", "odd.pq", "odd.qasm"}) {
      fs::remove(folder_ / name);
      fs::create_symlink(target, folder_ / name);
    }
    write("including.qasm", R"(include "odd.qasm";)");
    for (const char* import : {R"(import "odd.pqm")", R"(import "odd.pq")", R"(import c from "odd.qasm")",
                               R"(import c from "including.qasm")"}) {
      expectError(loadMain(import), Code::Io, cause);
    }
  }

  fs::path folder_;
};

TEST_F(Imports, BringAFilesOwnItemsButNotItsImportsOrBudgets) {
  write("lib/inner.pqm", "def hidden(q: Qubit) = T(q)");
  write("lib/outer.pqm",
        R"(import "inner.pqm" def shown(q: Qubit) = hidden(q) metric cost = 3*T budget shown { T <= 0 })");
  Program program = loadMain(R"(import "lib/outer.pqm" def main(q: Qubit) = shown(q))");
  EXPECT_EQ(program.find("hidden"), nullptr);
  EXPECT_EQ(program.definitions().size(), 1U);
  EXPECT_EQ(program.metrics().size(), 1U);
  EXPECT_TRUE(program.budgets().empty());
  EXPECT_EQ(MainRun(std::move(program), {})["cost"], 3);
}

TEST_F(Imports, ClashOnlyWhereASharedNameIsUsed) {
  write("a.pqm", "def f = 1 metric m = T");
  write("b.pqm", "def f = 2 metric m = H");
  const std::string both = R"(import "a.pqm" import "b.pqm" )";
  EXPECT_EQ(firstComplaint(loadMain(both + "def main = 1")), "");
  EXPECT_EQ(firstComplaint(loadMain(both + "def main = f def f = 3")), "");
  EXPECT_EQ(firstComplaint(loadMain(R"(import "a.pqm" import "./a.pqm" def main = f)")), "");
  expectError(loadMain(both + "def main = f"), Code::Name, "more than one import");
  expectError(loadMain(both + "metric n = m"), Code::Name, "more than one import");
}

TEST_F(Imports, OfPqDefinitionsWorkWithOrWithoutForce) {
  write("lib.pq",
        "flip = forall k. \\(a, b, c) :: (Qubit, Qubit, Qubit). (force toffoli @0 @0 @0) a b c\n"
        "run = \\c :: (forall d. Circ(Qubit, Qubit)). \\q :: Qubit. apply(c @0, apply(c @1, q))\n");
  const MainRun run(loadMain(R"(import "lib.pq"
    def main(a: Qubit, b: Qubit, c: Qubit) = { flip(1)(a, b, c); run(\d. R(d))(a); force flip 2 (a, b, c) })"),
                    {});
  EXPECT_EQ(run["Toffoli"], 2);
  EXPECT_EQ(run["R"], 2);
}

TEST_F(Imports, ThatFailSayWhy) {
  write("loop.pqm", R"(import "main.pqm")");
  write("broken.pqm", "def f = g");
  expectError(loadMain(R"(import "loop.pqm")"), Code::Name, "cycle");
  expectError(loadMain(R"(import "absent.pqm")"), Code::Io, "absent.pqm");
  expectError(loadMain(R"(import "lib\adder.pqm")"), Code::Io, "write `/`");
  expectError(loadMain(R"(import "adder")"), Code::Io, "ends in `.pqm` or `.pq`");
  expectError(loadMain(R"(import "std/lists")"), Code::Io, "`std/list`");
  const Program program = loadMain(R"(import "broken.pqm" def main = f)");
  ASSERT_EQ(program.diagnostics().size(), 1U);
  EXPECT_THAT(program.diagnostics().front().span.file->name(), testing::EndsWith("broken.pqm"));
}

TEST_F(Imports, OfAFolderAPipeOrADeviceFailWithoutWaiting) {
  expectUnreadable(folder_, "directory");

  ASSERT_EQ(mkfifo((folder_ / "pipe").c_str(), S_IRUSR | S_IWUSR), 0);
  expectUnreadable(folder_ / "pipe", "not a regular file");

  const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
  ASSERT_GE(terminal, 0);
  expectUnreadable(ptsname(terminal), "not a regular file");
  close(terminal);
}

TEST_F(Imports, HaveALimitedDepth) {
  for (std::size_t i = 0; i <= kMaxImportDepth; ++i) {
    write(std::to_string(i) + ".pqm", "import \"" + std::to_string(i + 1) + ".pqm\"");
  }
  expectError(loadMain(R"(import "0.pqm")"), Code::Limit, "imports are nested");
}

TEST(ReaderLimits, RefuseDeepNestingOfEveryKind) {
  const auto many = [](std::string_view text) { return repeated(text, 20 * kMaxNesting); };
  for (const std::string& source :
       {"def f = " + many("("), "def f = " + many("{"), "def f = 1" + many("+1"), "def f = f" + many(" 1"),
        "def f = " + many("1::") + "[]", "def f = (" + many("1,") + ")", "def f" + many("()") + " = 1",
        "def f(x: Nat" + many("[1]") + ") = x", "def f(x: " + many("!"), "def f = \\" + many("Left "),
        "def f = {" + many("if true {} else ")}) {
    expectError(loadText(source), Code::Limit, "nested");
  }
  expectError(loadText("f = []" + many(":()"), Language::Pq), Code::Limit, "nested");
}

TEST(ReaderLimits, AllowNestingJustBelowThem) {
  const std::size_t depth = kMaxNesting - 10;
  EXPECT_EQ(runSource("def main(q: Qubit) = " + repeated("H(", depth) + "q" + repeated(")", depth))["H"],
            depth);
}

TEST(ReaderLimits, RefuseTypesThatKeepDoubling) {
  expectError(loadText("def f = let x = 1 in " + repeated("let x = (x, x) in ", 60) + "x"), Code::Limit,
              "too large");
  expectError(loadText("def d(x: !a) = lift (force x, force x) def f = " + repeated("d(", 60) + "lift 1" +
                       repeated(")", 60)),
              Code::Limit, "too large");
}

TEST(ReaderLimits, RefuseTypesThatFillTheMemoryOnceOnly) {
  const Program program = loadText("def wide(y: !a) = let x = y in " + repeated("let x = (x, x) in ", 14) +
                                   "x def f = " + repeated("let y = wide in ", 1000) + "1 def g = wide");
  expectError(program, Code::Limit, "too much memory");
  EXPECT_EQ(program.diagnostics().size(), 1U);
}

TEST(ReaderLimits, RefuseMetricsThatKeepGrowing) {
  std::string doubling = "metric m0 = T ";
  std::string lengthening = doubling;
  for (int i = 1; i < 1500; ++i) {
    const std::string next = fmt::format("metric m{} = m{} + ", i, i - 1);
    doubling += next + fmt::format("m{} ", i - 1);
    lengthening += next + fmt::format("G{0} gate G{0} : Circ(Qubit, Qubit) ", i);
  }
  expectError(loadText(doubling), Code::Limit, "weight");
  expectError(loadText(lengthening), Code::Limit, "terms");
}

TEST(ReaderLimits, RefuseVastFilesAndNumbers) {
  expectError(loadText(std::string(kMaxFileBytes + 1, ' ')), Code::Limit, "larger than");
  expectError(loadText("def f = " + std::string(kMaxLiteralDigits + 1, '9')), Code::Limit, "digits");
  expectError(loadText("def f = {" + std::string(kMaxTokens, ';') + "}"), Code::Limit,
              "names, numbers and symbols");
  // The first thing wrong is what is reported, so the rest is never read.
  expectError(loadText("def f = " + std::string(2 * kMaxTokens, '(')), Code::Limit, "nested");
  expectError(loadText("def f = 1e999"), Code::Limit, "too large for a `Real`");
}

TEST(ReaderLimits, LeaveLongFlatProgramsAlone) {
  constexpr std::size_t kLength = 100'000;
  EXPECT_EQ(runSource("def main(q: Qubit) = " + repeated("let q = H(q) in\n", kLength) + "q")["H"], kLength);
  EXPECT_EQ(runSource("def main(q: Qubit) = {" + repeated("H(q);", kLength) + "q }")["H"], kLength);
  std::string chain = "def main(q: Qubit) = f0(q)\n";
  for (int i = 0; i < 20'000; ++i)
    chain += "def f" + std::to_string(i) + "(q: Qubit) = f" + std::to_string(i + 1) + "(H(q))\n";
  EXPECT_EQ(runSource(chain + "def f20000(q: Qubit) = q")["H"], 20'000);
}

}  // namespace
}  // namespace pqm::test
