#include <algorithm>
#include <array>

#include "tests/analyzer/cli/invoke.hpp"

namespace pqm::cli_test {
namespace {

using testing::HasSubstr;

TEST(RunCommand, GivesValuesAlone) {
  const Answer answer = invoke({"run", kQft, "--param", "n=4", "--metrics", "gates,H", "--json"});
  EXPECT_EQ(answer.exitCode, 0);
  EXPECT_EQ(answer.at("/entries/0/metrics"), json::parse(R"({"gates": {"value": 12}})"));
  EXPECT_EQ(answer.at("/entries/0/gate_counts"), json::parse(R"({"H": {"value": 4}})"));
}

TEST(RunCommand, NeedsEveryNatAndBoolButNoOtherParameter) {
  const std::string source = "def main(n: Nat, fast: Bool, theta: Real, c: Circ(Qubit, Qubit)) = c";
  expectError(invokeOn(source, {"run"}), "usage", "a value for `n` and `fast`");
  const Answer answer =
      invokeOn(source, {"run", "--param", "n=1", "--param", "fast=true", "--param", "c_depth=3"});
  EXPECT_EQ(answer.at("/entries/0/metrics/gates/value"), 3);
}

TEST(RunCommand, TakesOutcomesAndData) {
  const Answer answer = invokeOn(
      "def main(ks: Nat[2], q: Qubit, b: Bit) = { if dynlift(b) { for _ in 0..sum(ks) { H(q); } } q }",
      {"run", "--outcomes", "1", "--data", "3,4"});
  EXPECT_EQ(answer.at("/entries/0/metrics/gates/value"), 7);
  EXPECT_EQ(answer.at("/entries/0/run"),
            json::parse(R"({"parameters": {}, "outcomes": "1", "data": [3, 4]})"));
}

TEST(RunCommand, ExitsAccordingToHowTheRunEnds) {
  const std::string source = "def main(n: Nat) requires n != 1 = [i for i in 0..100 / n]";
  const Answer fault = invokeOn(source, {"run", "--param", "n=0"});
  EXPECT_EQ(fault.exitCode, 1);
  EXPECT_EQ(fault.at("/diagnostics/0/witness/parameters/n"), 0);
  expectError(invokeOn(source, {"run", "--param", "n=1"}), "requires", "does not take these parameters");
  const Answer stopped = invokeOn(source, {"run", "--param", "n=2", "--fuel", "10"});
  EXPECT_EQ(stopped.exitCode, 3);
  EXPECT_EQ(stopped.at("/diagnostics/0/code"), "limit");
}

constexpr std::array kSemantics{"big-step", "small-step", "stacked", "machine"};
constexpr const char* kBoxed = "def main = apply(box[Qubit] (lift \\q. H q), Init0 ())";

TEST(RunCommand, GivesOneReportUnderEverySemantics) {
  for (const char* semantics : kSemantics) {
    EXPECT_EQ(invokeOn(kBoxed, {"run", "--semantics", semantics}).out, invokeOn(kBoxed, {"run"}).out)
        << semantics;
  }
}

TEST(RunCommand, CountsFuelInTheStepsOfTheChosenSemantics) {
  constexpr std::array kSteps{12, 5, 6, 15};
  for (std::size_t i = 0; i < kSemantics.size(); ++i) {
    const auto withFuel = [&](int fuel) {
      return invokeOn(kBoxed, {"run", "--semantics", kSemantics[i], "--fuel", std::to_string(fuel)});
    };
    EXPECT_EQ(withFuel(kSteps[i]).exitCode, 0) << kSemantics[i];
    EXPECT_EQ(withFuel(kSteps[i] - 1).exitCode, 3) << kSemantics[i];
    EXPECT_EQ(withFuel(kSteps[i] - 1).at("/diagnostics/0/code"), "limit");
  }
}

TEST(RunCommand, NamesWhatIsOutsideTheCoreBeforeAskingForParameters) {
  expectError(invoke({"run", kQft, "--semantics", "stacked", "--json"}), "unsupported", "a `for` loop");
  expectError(invokeOn(kBoxed, {"run", "--semantics", "denotational"}), "usage", "big-step");
  expectError(invokeOn(kBoxed, {"--trace"}), "usage", "only for `run`");
}

TEST(RunCommand, TracesEachRuleWithItsTermAndStack) {
  const auto traceOf = [](Words arguments) {
    arguments.insert(arguments.end(), {"-", "--from", "pqm", "--trace"});
    return invoke(arguments, kBoxed).out;
  };
  EXPECT_THAT(
      traceOf({"run", "--semantics", "machine"}),
      HasSubstr("3  box-sub      lift λq. apply(H, q)  |  Box(Qubit, ℓ0) . ALabel(apply(Init0, ())) . ∅\n"));
  EXPECT_THAT(traceOf({"run", "--semantics", "stacked"}),
              HasSubstr("4  step-out     ℓ1  |  (C0[0], apply(box"));
  EXPECT_THAT(traceOf({"run", "--semantics", "small-step"}),
              HasSubstr("1    beta         (λq. apply(H, q)) ℓ0\n"));
  EXPECT_THAT(traceOf({"run", "--semantics", "big-step"}), HasSubstr("2    box          box[Qubit]"));
  EXPECT_THAT(traceOf({"run"}), HasSubstr("12  apply-split  Init0 ()  |  ACirc(box[Qubit]"));
}

TEST(RunCommand, KeepsItsTraceOutOfTheJsonDocument) {
  const Answer answer = invoke({"run", kQft, "--param", "n=3", "--trace", "--json"});
  EXPECT_THAT(answer.err, HasSubstr("loop-next"));
  // One line for each step, and an empty one.
  EXPECT_EQ(answer.at("/entries/0/metrics/steps/value"),
            std::count(answer.err.begin(), answer.err.end(), '\n') - 1);
}

}  // namespace
}  // namespace pqm::cli_test
