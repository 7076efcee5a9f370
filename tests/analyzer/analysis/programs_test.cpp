// The programs of tests/programs, against costs that were worked out for them separately.

#include <algorithm>

#include "tests/analyzer/analysis/claims.hpp"

namespace pqm::cli_test {
namespace {

std::string pathOf(const std::string& file) { return PQM_SOURCE_DIR "/tests/programs/" + file; }

template <typename Case>
std::string testNameOf(const ::testing::TestParamInfo<Case>& info) {
  std::string name = info.param.file;
  std::replace_if(
      name.begin(), name.end(), [](char letter) { return letter == '/' || letter == '.'; }, '_');
  return name;
}

struct Costs {
  std::string file;
  std::string entry;
  Words claims;
};
void PrintTo(const Costs& costs, std::ostream* out) { *out << costs.file; }

class KnownCosts : public ::testing::TestWithParam<Costs> {};

TEST_P(KnownCosts, AreInferredAndProved) {
  Words arguments = asBudgets(GetParam().claims);
  arguments.insert(arguments.end(), {pathOf(GetParam().file), "--entry", GetParam().entry, "--json"});
  expectClaims(invoke(arguments), GetParam().claims);
}

std::vector<Costs> knownCosts() {
  return {
      {"higher/boxed_doubling.pqm", "main", {"t_count == 2^k", "depth == 2^k"}},
      {"higher/closures_hold_wires.pqm", "main", {"qubits == 2*n + 1", "gates == k*n + 1"}},
      {"higher/compute_and_undo.pqm",
       "main",
       {"qubits == n + 1", "t_count == 3*n", "Tdg == n", "CT == n", "gates == 8*n + 1"}},
      {"higher/control_and_inverse.pqm",
       "main",
       {"qubits == n + 2", "CTdg == 2*n", "Toffoli == 4*n", "t_count == 0"}},
      {"higher/load_constant.pqm", "main", {"qubits == n", "gates <= n"}},
      {"higher/not_written_yet.pqm",
       "main",
       {"qubits == if r == 0 then n else 2*n - 1", "Toffoli == r*(2^n - 1)", "t_cost == 4*r*(2^n - 1) + r"}},
      {"higher/options.pqm",
       "main",
       {"qubits == if fast then 2*n else n", "gates == if fast then 4*n else 3*n"}},
      {"higher/shor.pqm",
       "main",
       {"qubits == 2*n + 3", "CSwap == 2*n*n",
        "gates == 2*n*(2*((n+1)*(n+2) + n*(5*(n+1) + 2*(n+1)*(n+2) + 4)) + n + 4) + 1"}},
      {"higher/teleport_chain.pqm",
       "main",
       {"qubits == if n == 0 then 1 else 3", "measurements == 2*n", "gates <= 8*n"}},
      {"higher/unknown_oracle.pqm",
       "main",
       {"gates == n + r*(oracle_gates + 2*n + 1)", "qubits == if r == 0 then n + 1 else oracle_qubits"}},
      {"higher/width_depends_on_outcome.pqm", "main", {"measurements == n", "qubits <= n"}},
      {"loops/all_triples.pqm", "main", {"gates == n*(n-1)*(n-2)/6"}},
      {"loops/ancilla_reuse.pqm", "main", {"qubits == n + min(n, 1)", "depth == min(2*n, 2)"}},
      {"loops/approximate_qft.pqm", "main", {"CR == min(k, n)*n - min(k, n)*(min(k, n)+1)/2"}},
      {"loops/bits_are_not_qubits.pqm",
       "main",
       {"qubits == d + min(rounds, 1)", "bits == rounds*(d - 1)", "width == d + rounds*(d - 1)",
        "measurements == rounds*(d - 1)"}},
      {"loops/cuccaro_adder.pqm",
       "main",
       {"qubits == 2*n + 2", "Toffoli == 2*n", "CNOT == 4*n + 1", "depth == 5*n + 2"}},
      {"loops/doubling.pqm", "main", {"qubits == 2^k", "gates == 2^k + k*2^k", "depth == 1 + k + k*2^k"}},
      {"loops/every_third.pqm",
       "main",
       {"t_count == (n+2)/3", "gates == (n+2)/3 + 2*(n - (n+2)/3)", "depth == min(n, 2)"}},
      {"loops/ghz.pqm", "main", {"qubits == n", "gates == n", "depth == n"}},
      {"loops/grover.pqm", "main", {"qubits == n + 1", "gates == 2*n + 1 + r*(4*n + 2)", "depth == 2 + 6*r"}},
      {"loops/late_surprise.pqm", "main", {"qubits == if n > 5000 then 4 else 1", "gates == n + (n - 5000)"}},
      {"loops/lattice.pqm", "main", {"qubits == w*h", "CZ == h*(w-1) + w*(h-1)"}},
      {"loops/list_style_qft.pqm",
       "main",
       {"qubits == qs_len", "gates == qs_len*(qs_len + 1)/2", "depth == 2*qs_len - 1"}},
      {"loops/multiplier.pqm", "main", {"qubits == 5*n + 1", "Toffoli == 4*n*n"}},
      {"loops/peak_inside.pqm", "main", {"qubits == 1 + (n/2)*((n+1)/2)", "gates == (n^3 - n)/6"}},
      {"loops/phase_estimation.pqm",
       "main",
       {"qubits == k + 1", "bits == k", "width == k + 1", "CR == 2^k - 1",
        "gates == 2^k - 1 + 3*k + k*(k-1)/2"}},
      {"loops/qft.pqm",
       "main",
       {"qubits == n", "gates == n*(n+1)/2 + n/2", "CR == n*(n-1)/2", "Swap == n/2",
        "depth == if n <= 1 then n else 2*n"}},
      {"loops/toffoli_ladder.pqm",
       "main",
       {"qubits == 2*n - 1", "t_count == 7*(2*n - 3)", "t_depth == 8*n - 12"}},
      {"loops/trotter.pqm", "main", {"gates == r*(3*(n-1) + n)", "rotations == r*(2*n - 1)", "depth == 7*r"}},
      {"loops/two_registers.pqm",
       "main",
       {"qubits == n + m", "gates == min(n, m) + (m - n)", "depth == min(m, 1)"}},
      {"loops/walk_in_place.pqm",
       "main",
       {"qubits == 2*n", "gates == 3*n + n/2", "rotations == n + n/2", "depth == if n <= 1 then 3*n else 4"}},
      {"pq/all_pairs.pq", "mesh", {"qubits == n", "gates == n*(n-1)/2"}},
      {"pq/ghz.pq", "ghz", {"qubits == n + 1", "gates == n + 1", "depth == n + 1"}},
      {"pq/parity_check.pq",
       "correct",
       {"qubits == n + 2", "bits == 1", "gates == 3*n + 2", "toffoli_count == 0"}},
      {"pq/repeat_t.pq", "layers", {"t_count == r*n", "t_depth == if n == 0 then 0 else r"}},
      {"recursion/fanout_tree.pqm", "main", {"qubits == n", "gates == n - 1", "depth == clog2(n)"}},
      {"recursion/fibonacci.pqm", "main", {"gates <= 2^n"}},
      {"recursion/karatsuba.pqm", "main", {"Toffoli == 3^k", "CNOT == 4*(3^k - 2^k)", "qubits == 2*2^k + 1"}},
      {"recursion/merge_network.pqm", "main", {"qubits == n", "gates <= n*clog2(max(n, 1))"}},
      {"recursion/mutual.pqm", "main", {"t_count == (n+1)/2", "gates == n + n/2"}},
      {"recursion/pebbling.pqm", "main", {"qubits == k + 2", "gates == 3^k"}},
      {"recursion/qft.pqm", "main", {"qubits == n", "gates == n*(n+1)/2", "depth == 2*n - 1"}},
      {"recursion/solovay_kitaev.pqm", "main", {"t_count == 2*5^k", "depth == 3*5^k"}},
      {"recursion/table_lookup.pqm", "main", {"qubits == 2*k + 2", "Toffoli == 2*(2^k - 1)"}},
      {"recursion/until_success.pqm", "main", {"qubits <= 2"}},
  };
}

INSTANTIATE_TEST_SUITE_P(Programs, KnownCosts, ::testing::ValuesIn(knownCosts()), testNameOf<Costs>);

struct Fault {
  std::string file;
  std::string code;
};
void PrintTo(const Fault& fault, std::ostream* out) { *out << fault.file; }

class KnownFault : public ::testing::TestWithParam<Fault> {};

TEST_P(KnownFault, HasAWitnessThatReplays) {
  const Answer answer = invoke({pathOf(GetParam().file), "--json"});
  ASSERT_EQ(answer.exitCode, 1) << answer.out;
  EXPECT_EQ(answer.at("/entries/0/safety"), "refuted");
  EXPECT_EQ(answer.at("/diagnostics/0/code"), GetParam().code);
  Words replay{"run", pathOf(GetParam().file), "--json"};
  const json parameters = answer.at("/diagnostics/0/witness/parameters");
  for (const auto& parameter : parameters.items())
    replay.insert(replay.end(), {"--param", parameter.key() + "=" + parameter.value().dump()});
  EXPECT_EQ(invoke(replay).at("/diagnostics/0/code"), GetParam().code);
}

std::vector<Fault> knownFaults() {
  return {
      {"faults/broken_promise.pqm", "requires"},  {"faults/by_zero.pqm", "arithmetic"},
      {"faults/empty_register.pqm", "index"},     {"faults/far_collision.pqm", "clone"},
      {"faults/middle_twice.pqm", "clone"},       {"faults/off_by_one.pqm", "index"},
      {"faults/overlapping_slices.pqm", "clone"}, {"faults/unequal_zip.pqm", "size"},
      {"faults/wrong_box_size.pqm", "size"},      {"higher/inverse_of_measurement.pqm", "circuit"},
      {"higher/lifting_in_a_box.pqm", "circuit"},
  };
}

INSTANTIATE_TEST_SUITE_P(Programs, KnownFault, ::testing::ValuesIn(knownFaults()), testNameOf<Fault>);

TEST(Programs, ShorHasItsValuesAtFullSize) {
  const Answer answer =
      invoke({pathOf("higher/shor.pqm"), "--param", "n=2048", "--metrics", "qubits,gates", "--json"});
  EXPECT_EQ(answer.at("/entries/0/metrics/qubits/value"), 4099);
  EXPECT_EQ(answer.at("/entries/0/metrics/gates/value"), 141150082072577);
}

}  // namespace
}  // namespace pqm::cli_test
