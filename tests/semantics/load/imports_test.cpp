// Programs of several files.

#include <filesystem>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "semantics/source/limits.hpp"
#include "tests/semantics/concrete/run_source.hpp"
#include "tests/semantics/load/expectations.hpp"
#include "tests/support/temporary_folder.hpp"

namespace pqm::test {
namespace {

namespace fs = std::filesystem;

class Imports : public TemporaryFolder {
 protected:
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

TEST_F(Imports, ReadALinkInTheLanguageOfItsOwnName) {
  write("library.pqm", "def f = 1");
  fs::create_symlink(folder_ / "library.pqm", folder_ / "library.qasm");
  EXPECT_TRUE(loadMain(R"(import "library.pqm" import c from "library.qasm")").hasErrors());

  write("circuit.qasm", "qreg q[1];");
  fs::create_symlink(folder_ / "circuit.qasm", folder_ / "circuit.pqm");
  expectError(loadMain(R"(import c from "circuit.qasm" import "circuit.pqm")"), Code::Syntax,
              "expected `def`");
}

TEST_F(Imports, HaveALimitedDepth) {
  for (std::size_t i = 0; i <= kMaxImportDepth; ++i) {
    write(std::to_string(i) + ".pqm", "import \"" + std::to_string(i + 1) + ".pqm\"");
  }
  expectError(loadMain(R"(import "0.pqm")"), Code::Limit, "imports are nested");
}

}  // namespace
}  // namespace pqm::test
