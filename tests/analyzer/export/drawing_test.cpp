#include "analyzer/export/export.hpp"
#include "analyzer/wording/terminal.hpp"
#include "tests/analyzer/export/export_to.hpp"

namespace pqm::cli_test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;

TEST(Drawing, InText) {
  EXPECT_EQ(exportTo("text", R"(def main(a: Qubit, b: Qubit) = {
    let c = Init0(); CNOT(a, c); Rz(pi/4)(b); (a, IfX(Meas(c), b)) })")
                .out,
            R"picture(main

q0  ───────●──────────────────
           │
q1  ───────┼──[Rz(π/4)]──[X]──
           │              ║
q2    |0⟩──⊕───[Meas]     ║
                  ║       ║
c0                ╚═══════●═══
)picture");
}

TEST(Drawing, FoldsToTheWidthOfAPageAndLosesNoGate) {
  const std::string source = "def main(q: Qubit) = { for _ in 0..100 { T(q); } q }";
  for (const auto& [format, gate] : {std::pair{"text", "[T]"}, std::pair{"svg", ">T</text>"}}) {
    const std::string picture = exportTo(format, source).out;
    std::size_t gates = 0;
    for (std::size_t at = 0; (at = picture.find(gate, at + 1)) != std::string::npos;) ++gates;
    EXPECT_EQ(gates, 100) << format;
    EXPECT_NE(picture.find("q0"), picture.rfind("q0")) << format;
  }
  std::istringstream text(exportTo("text", source).out);
  for (std::string line; std::getline(text, line);) EXPECT_LE(displayWidth(line), 100);
}

TEST(Drawing, MarksOnlyTheWiresThatGoOnPastAFold) {
  const std::string source = "def main(a: Qubit, b: Qubit) = { Discard(b); for _ in 0..50 { T(a); } a }";
  const std::string text = exportTo("text", source).out;
  EXPECT_THAT(text, HasSubstr("\nq0 »"));
  EXPECT_THAT(text, EndsWith("\nq1\n"));
  EXPECT_THAT(exportTo("svg", source).out, HasSubstr(">»</text>"));
}

TEST(Drawing, JoinsABarrierAcrossNeighbouringWires) {
  EXPECT_EQ(exportTo("text", "qreg q[2]; barrier q;", {}, "qasm").out,
            "main\n\nq0  ──░──\n      ░\nq1  ──░──\n");
}

TEST(Drawing, ShowsAGateItemByItsName) {
  const Answer answer = exportTo(
      "svg", "gate Örakel(n: Nat) : Circ(Qubit[n], Qubit[n]) costs { T = n } def main = inverse(Örakel(2))");
  EXPECT_THAT(answer.out, HasSubstr(">Örakel†:1</text>"));
}

TEST(Drawing, KeepsItsTitleAsText) {
  const CircuitSource source{.title = "<script>&\nqreg",
                             .replay = [](CircuitObserver& observer) { observer.result({}); }};
  std::ostringstream svg;
  exportCircuit(source, ExportFormat::Svg, svg);
  EXPECT_THAT(svg.str(), HasSubstr("<title>&lt;script&gt;&amp;"));
  EXPECT_THAT(svg.str(), Not(HasSubstr("<script>")));
  std::ostringstream qasm;
  exportCircuit(source, ExportFormat::Qasm2, qasm);
  EXPECT_THAT(qasm.str(), Not(HasSubstr("\nqreg")));
}

TEST(Drawing, RefusesTooMuchWithAdvice) {
  expectRefusal(invoke({"export", kQft, "--param", "n=100", "--to", "svg"}), "5100 gates on 100 wires");
  expectRefusal(exportTo("text", "def main(qs: Qubit[129]) = qs"), "smaller `--param` values");
  expectRefusal(exportTo("text", "def main = { for _ in 0..5000 { Term0(Init0()); } }"), "too large to draw");
}

}  // namespace
}  // namespace pqm::cli_test
