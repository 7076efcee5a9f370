// Weighted and scheduled depths of runs.

#include <algorithm>
#include <random>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include "semantics/concrete/circuit_observer.hpp"
#include "tests/semantics/concrete/run_source.hpp"

namespace pqm::test {
namespace {

constexpr const char* kGateTimes =
    "metric time = depth(2*H + 3*T + 5*Tdg + 7*CNOT + 11*CCH + 13*Unand + 17*MCX + 19*two_qubit_gates)\n";

MainRun runWithDepths(const std::string& source, const RunObservers& observers = {}) {
  return {Program::fromText("test.pqm", kGateTimes + source, Language::Pqm),
          {},
          observers,
          {"two_qubit_depth", "toffoli_depth", "scheduled_depth", "time"}};
}

/// One depth of the circuit that `export` writes, gate by gate.
class PlainDepth final : public CircuitObserver {
 public:
  using Weight = int (*)(const GateName& name, std::size_t qubits);

  PlainDepth(Weight weight, bool isScheduled) : weight_(weight), isScheduled_(isScheduled) {}

  int longest() const { return longest_; }

  void input(PhysicalWire /*wire*/) override {}
  void beginWire(PhysicalWire wire, bool /*value*/) override {
    if (wire.kind == WireKind::Bit) bits_[wire.asBit()] = 0;
    if (wire.kind == WireKind::Qubit && !isScheduled_) qubits_[wire.asQubit()] = 0;
  }
  void endWire(PhysicalWire /*wire*/, WireEnd /*end*/) override {}
  void gate(const GateOperation& gate) override {
    const GateInfo& written = infoOf(gate.written);
    std::vector<QubitIndex> qubits = gate.controls;
    qubits.insert(qubits.end(), gate.targets.begin(), gate.targets.end());
    const std::size_t own = written.input == Bundle::ThreeQubits ? 3
                            : written.input == Bundle::TwoQubits ? 2
                                                                 : 1;
    GateName name = gate.inverted ? written.countedAs.value().inverse() : written.countedAs.value();
    for (std::size_t control = own; control < qubits.size(); ++control) name = name.controlled();
    cross(name, qubits, gate.conditions);
  }
  void measure(const MeasureOperation& measurement) override {
    cross(GateName("Meas"), {measurement.qubit}, {measurement.bit});
  }
  void opaque(const OpaqueOperation& /*circuit*/) override { ADD_FAILURE(); }
  bool dynlift(BitIndex bit, bool planned) override {
    if (isScheduled_) answered_ = std::max(answered_, bits_[bit]);
    return planned;
  }
  void result(std::span<const PhysicalWire> /*wires*/) override {}

 private:
  void cross(const GateName& name, const std::vector<QubitIndex>& qubits, const std::vector<BitIndex>& bits) {
    int time = answered_;
    for (const QubitIndex qubit : qubits) time = std::max(time, qubits_[qubit]);
    for (const BitIndex bit : bits) time = std::max(time, bits_[bit]);
    time += weight_(name, qubits.size());
    for (const QubitIndex qubit : qubits) qubits_[qubit] = time;
    for (const BitIndex bit : bits) bits_[bit] = time;
    longest_ = std::max(longest_, time);
  }

  Weight weight_;
  bool isScheduled_;
  std::map<QubitIndex, int> qubits_;
  std::map<BitIndex, int> bits_;
  int answered_ = 0;
  int longest_ = 0;
};

/// Box k is on k + 2 qubits, so that it can control any earlier one.
class RandomProgram {
 public:
  explicit RandomProgram(unsigned seed) : random_(seed) {}

  std::string program() {
    std::string text =
        "def main(q0: Qubit, q1: Qubit, q2: Qubit, q3: Qubit, q4: Qubit, q5: Qubit) = {\n"
        "let grow = box[Qubit] (lift \\a. { let x = Init0(); let y = Init0(); CNOT(a, y); H(y); Term0(y); "
        "T(x); (a, x) });\n";
    for (; boxes_ < kBoxes; ++boxes_) {
      const std::vector<std::string> wires = namesOf(boxes_ + 2);
      const std::string body = statements(wires, 3);
      text += fmt::format("let b{0} = box[{1}] (lift \\({2}). {{ {3}({2}) }});\n", boxes_,
                          fmt::join(std::vector<std::string>(wires.size(), "Qubit"), " * "),
                          fmt::join(wires, ", "), body);
    }
    const std::vector<std::string> wires = namesOf(kBoxes + 2);
    for (int part = 0; part < 4; ++part) {
      // Often enough for a box to get its matrix.
      text += "for _ in 0..12 { " + statements(wires, 2) + "}\n";
      const std::string measured = among(wires);
      text += fmt::format("let m = Meas({0}); let {0} = Init0(); ", measured);
      if (percent(50)) text += "conditional(b0)(m, " + some(wires, 2) + "); ";
      text += percent(50) ? "CDiscard(m);\n" : "if dynlift(m) { X(q0); }\n";
    }
    return text + fmt::format("({}) }}", fmt::join(wires, ", "));
  }

 private:
  static constexpr std::size_t kBoxes = 4;

  std::size_t below(std::size_t count) { return random_() % count; }
  bool percent(std::size_t chance) { return below(100) < chance; }
  template <typename Item>
  Item among(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

  static std::vector<std::string> namesOf(std::size_t count) {
    std::vector<std::string> names;
    for (std::size_t index = 0; index < count; ++index) names.push_back(fmt::format("q{}", index));
    return names;
  }

  std::string some(std::vector<std::string> wires, std::size_t count) {
    for (std::size_t at = 0; at < count; ++at) std::swap(wires[at], wires[at + below(wires.size() - at)]);
    wires.resize(count);
    return fmt::format("{}", fmt::join(wires, ", "));
  }

  std::string statements(const std::vector<std::string>& wires, int count) {
    std::string text;
    while (count-- > 0) text += percent(30) ? withAncilla(wires) : application(wires);
    return text;
  }

  std::string withAncilla(std::vector<std::string> wires) {
    const std::string host = among(wires);
    const std::string ancilla = fmt::format("x{}", wires.size());
    wires.push_back(ancilla);
    const std::string begin = percent(50) ? "let {1} = Init0(); " : "let (h, {1}) = grow({0}); {0} = h; ";
    const std::string end = percent(50) ? "Term0({1}); " : "{0} = inverse(grow)({0}, {1}); ";
    return fmt::format(fmt::runtime(begin + statements(wires, 2) + end), host, ancilla);
  }

  std::string application(const std::vector<std::string>& wires) {
    using Choice = std::pair<std::string, std::size_t>;
    auto [circuit, width] =
        among<Choice>({{"H", 1}, {"T", 1}, {"X", 1}, {"CNOT", 2}, {"Swap", 2}, {"And", 3}});
    if (boxes_ > 0 && percent(60)) {
      const std::size_t box = below(boxes_);
      circuit = fmt::format("b{}", box);
      width = box + 2;
    }
    if (width > wires.size()) return "";
    if (percent(40)) circuit = "inverse(" + circuit + ")";
    for (; width < wires.size() && percent(25); ++width) circuit = "controlled(" + circuit + ")";
    return circuit + "(" + some(wires, width) + "); ";
  }

  std::mt19937 random_;
  std::size_t boxes_ = 0;
};

int timeOf(const GateName& name, std::size_t qubits) {
  static const std::map<std::string, int> kTimes{{"H", 2},    {"T", 3},      {"Tdg", 5}, {"CNOT", 7},
                                                 {"CCH", 11}, {"Unand", 13}, {"MCX", 17}};
  const auto found = kTimes.find(name.spelling());
  return (found != kTimes.end() ? found->second : 0) + (qubits > 1 ? 19 : 0);
}

TEST(Depths, AreThoseOfTheCircuitWrittenOut) {
  const std::map<std::string, PlainDepth::Weight> weights{
      {"depth", [](const GateName&, std::size_t) { return 1; }},
      {"scheduled_depth", [](const GateName&, std::size_t) { return 1; }},
      {"t_depth", [](const GateName& name, std::size_t) { return name.isT() ? 1 : 0; }},
      {"toffoli_depth", [](const GateName& name, std::size_t) { return name.isToffoli() ? 1 : 0; }},
      {"two_qubit_depth", [](const GateName&, std::size_t qubits) { return qubits > 1 ? 1 : 0; }},
      {"time", timeOf}};
  int delayed = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    const std::string source = RandomProgram(seed).program();
    const MainRun run = runWithDepths(source);
    for (const auto& [depth, weight] : weights) {
      PlainDepth plain(weight, depth == "scheduled_depth");
      runSource(source, {}, {.circuit = &plain});
      ASSERT_EQ(run[depth], plain.longest()) << depth << " of\n" << source;
    }
    delayed += run["scheduled_depth"] > run["depth"] ? 1 : 0;
  }
  EXPECT_GT(delayed, 20);
}

TEST(Depths, OfDoubledBoxesTakeNoTimeForTheirSize) {
  const MainRun run = runWithDepths(R"(
    def main(p: Qubit, q: Qubit) = {
      let c = box[Qubit] (lift \q. { let a = Init0(); CNOT(q, a); Term0(a); q });
      for _ in 0..200 { c = box[Qubit] (lift \q. c(c(q))); }
      (c(p), c(q))
    })");
  EXPECT_EQ(run["two_qubit_depth"], twoTo(200));
  EXPECT_EQ(run["time"], 26 * twoTo(200));
  EXPECT_EQ(run["scheduled_depth"], twoTo(201));
}

TEST(Depths, TakeTheGatesOfAnItemInARowAndItsAncillasInTurn) {
  const MainRun run = runWithDepths(R"(
    gate Part : Circ(Qubit[3], Qubit[3]) costs { Toffoli = 4, H = 1, ancillas = 2, depth = 3 }
    def main(a: Qubit[3], b: Qubit[3]) = (Part(a), Part(b)))");
  EXPECT_EQ(run["depth"], 3);
  EXPECT_EQ(run["scheduled_depth"], 6);
  EXPECT_EQ(run["toffoli_depth"], 4);
  EXPECT_EQ(run["time"], 4 * 19 + 2);
}

TEST(Depths, StopAtMoreAncillasThanAScheduleCanHold) {
  const MainRun run =
      runWithDepths("gate Vast : Circ(Qubit, Qubit) costs { ancillas = 2^70 } def main(q: Qubit) = Vast(q)");
  EXPECT_EQ(run->ending, RunResult::Ending::Stopped);
}

}  // namespace
}  // namespace pqm::test
