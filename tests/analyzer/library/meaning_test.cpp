// The library's routines compute what their names say.

#include <cmath>
#include <functional>
#include <numbers>
#include <string>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/analyzer/library/expectations.hpp"
#include "tests/semantics/concrete/run_source.hpp"

namespace pqm::test {
namespace {

using std::numbers::pi;

/// Of `def main` followed by `definition`, with the whole library in scope.
Branches circuit(const std::string& definition, const RunInputs& inputs = {}) {
  const std::string start = R"(import "std/adders" import "std/amplification" import "std/controls"
                               import "std/fourier" import "std/list" import "std/lookup"
                               import "std/phase_estimation" import "std/register" def main)";
  return simulateEntry(Program::fromText("test.pqm", start + definition, Language::Pqm), "main", inputs);
}

/// What a Toffoli gate with `n` controls does.
std::function<Basis(Basis)> controlledNot(long n) {
  return [n](Basis input) { return allOnes(input, n) ? input ^ bit(n) : input; };
}

TEST(Simulator, TellsCircuitsApart) {
  EXPECT_TRUE(computes(circuit("(q: Qubit) = H(H(q))"), unchanged));
  EXPECT_FALSE(computes(circuit("(q: Qubit) = X(q)"), unchanged));
  EXPECT_FALSE(computes(circuit("(q: Qubit) = T(q)"), unchanged));
  EXPECT_FALSE(computes(circuit("(q: Qubit) = X(Z(X(Z(q))))"), unchanged));
  EXPECT_FALSE(
      computes(circuit("(q: Qubit) = { let (q, a) = CNOT(q, Init0()); Discard(H(a)); q }"), unchanged));
  EXPECT_THROW(circuit("(q: Qubit) = { let (q, a) = CNOT(q, Init0()); Term0(a); q }"), std::runtime_error);
}

TEST(Lists, KeepTheirOrder) {
  const auto digits = [](const std::string& list) {
    return circuit(" = xor_constant(fold(lift \\(s, x). 10*s + x)(0, " + list + "))(zeros(20))");
  };
  EXPECT_EQ(chanceOf(149, digits("tabulate(3, lift \\i. (i+1)^2)")), 1);
  EXPECT_EQ(chanceOf(567, digits("map(lift \\(i, x). i + x)(enumerate([5, 5, 5]))")), 1);
  EXPECT_EQ(chanceOf(312, digits("let (front, last) = split_last([1, 2, 3]) in last :: front")), 1);
  EXPECT_EQ(chanceOf(214365, digits("flatten([reverse(c) for c in chunks(2)(1..7)])")), 1);
  EXPECT_EQ(chanceOf(34512, digits("repeat(2, lift rotate(1))(1..6)")), 1);
}

TEST(Registers, HoldNumbersWithTheLeastBitFirst) {
  for (long n = 0; n <= 4; ++n) {
    EXPECT_TRUE(computes(circuit("(qs: Qubit[n]) = xor_constant(11)(qs)", at({n})),
                         [&](Basis x) { return low(x ^ 11, n); }));
    EXPECT_TRUE(computes(circuit("(qs: Qubit[n]) = { release(zeros(2)); each(X)(qs) }", at({n})),
                         [&](Basis x) { return low(~x, n); }));
    EXPECT_TRUE(computes(circuit("(qs: Qubit[n]) = reverse_qubits(qs)", at({n})),
                         [&](Basis x) { return reversed(x, n); }));
    const Branches measured = circuit("(qs: Qubit[n]) = measure(qs)", at({n}));
    const Branches read = circuit("(qs: Qubit[n]) = xor_constant(read(qs) + 1)(zeros(n+1))", at({n}));
    for (Basis x = 0; x < bit(n); ++x) {
      EXPECT_EQ(chanceOf(x, measured, x), 1);
      EXPECT_EQ(chanceOf(x + 1, read, x), 1);
    }
  }
}

/// The Fourier transform of `x`, without the terms of x·y that turn by less than 1/2^order.
State fourier(Basis x, long n, long order, double sign) {
  State state;
  for (Basis y = 0; y < bit(n); ++y) {
    double turns = 0;
    for (long i = 0; i < n; ++i)
      for (long j = std::max(0L, n - i - order); j < n; ++j)
        if ((x & bit(i)) != 0 && (y & bit(j)) != 0) turns += std::exp2(i + j - n);
    state[y] = std::polar(1 / std::sqrt(bit(n)), sign * 2 * pi * turns);
  }
  return state;
}

TEST(Fourier, IsTheDiscreteFourierTransform) {
  for (long n = 0; n <= 4; ++n) {
    const auto of = [&](const char* body) {
      return circuit(fmt::format("(qs: Qubit[n]) = {}", body), at({n}));
    };
    const auto forwards = [&](Basis x) { return fourier(x, n, n, 1); };
    const auto backwards = [&](Basis x) { return fourier(x, n, n, -1); };
    EXPECT_TRUE(actsAs(of("qft(qs)"), forwards)) << n;
    EXPECT_TRUE(actsAs(of("inverse_qft(qs)"), backwards)) << n;
    EXPECT_TRUE(actsAs(of("reverse(qft_without_swaps(qs))"), forwards)) << n;
    EXPECT_TRUE(actsAs(of("inverse_qft_without_swaps(reverse(qs))"), backwards)) << n;
  }
}

TEST(Fourier, ApproximatesByDroppingSmallRotations) {
  for (long n = 0; n <= 4; ++n) {
    for (long order = 1; order <= 5; ++order) {
      EXPECT_TRUE(actsAs(circuit("(k: Nat, qs: Qubit[n]) = approximate_qft(k)(qs)", at({order, n})),
                         [&](Basis x) { return fourier(x, n, order, 1); }));
      EXPECT_TRUE(actsAs(circuit("(k: Nat, qs: Qubit[n]) = inverse_approximate_qft(k)(qs)", at({order, n})),
                         [&](Basis x) { return fourier(x, n, order, -1); }));
    }
  }
}

TEST(Controls, MakeToffoliGatesFromTGates) {
  EXPECT_TRUE(computes(circuit("(qs: Qubit * Qubit * Qubit) = toffoli_clifford_t(qs)"), controlledNot(2)));
  EXPECT_TRUE(computes(circuit("(a: Qubit, b: Qubit) = compute_and(a, b, Init0())"), controlledNot(2)));
  EXPECT_TRUE(computes(circuit("(a: Qubit, b: Qubit) = uncompute_and(Toffoli(a, b, Init0()))"), unchanged));
}

TEST(Controls, ActWhereAllControlsAreOne) {
  for (long n = 0; n <= 5; ++n) {
    SCOPED_TRACE(n);
    const auto of = [&](const char* body) {
      return circuit(fmt::format("(cs: Qubit[n], t: Qubit) = {}(cs, t)", body), at({n}));
    };
    for (const char* routine : {"mcx", "mcx_measured", "with_all(CNOT)"})
      EXPECT_TRUE(computes(of(routine), controlledNot(n))) << routine;
    EXPECT_TRUE(actsAs(of("mcz"), [&](Basis x) { return State{{x, allOnes(x, n + 1) ? -1 : 1}}; }));
    for (const long spare : {std::max(n - 2, 0L), n})
      EXPECT_TRUE(computes(
          circuit("(cs: Qubit[n], t: Qubit, spare: Qubit[m]) = mcx_borrowing(cs, t, spare)", at({n, spare})),
          controlledNot(n)));
  }
}

class Adder : public ::testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(Library, Adder, ::testing::Values("cuccaro", "vbe", "gidney", "draper"));

TEST_P(Adder, AddsAndSubtracts) {
  for (long n = 0; n <= 4; ++n) {
    const auto of = [&](const std::string& routine) {
      return circuit(fmt::format("(a: Qubit[n], b: Qubit[n]) = {}(a, b)", routine), at({n}));
    };
    EXPECT_TRUE(computes(of(fmt::format("{}_add", GetParam())), [&](Basis x) {
      return low(x, n) | low((x >> n) + x, n) << n;
    })) << n;
    EXPECT_TRUE(computes(of(fmt::format("subtract(lift {}_add)", GetParam())), [&](Basis x) {
      return low(x, n) | low((x >> n) - x, n) << n;
    })) << n;
  }
}

TEST_P(Adder, FlipsTheCarryOnOverflow) {
  const std::string definition =
      fmt::format("(a: Qubit[n], b: Qubit[n], c: Qubit) = {}_add_with_carry(a, b, c)", GetParam());
  for (long n = 0; n <= 3; ++n)
    EXPECT_TRUE(computes(circuit(definition, at({n})), [&](Basis x) {
      return low(x, n) | low((x >> n) + low(x, n), n + 1) << n;
    })) << n;
}

TEST(FourierAdders, AddConstantsAndRegistersOfAnyLength) {
  for (long n = 0; n <= 3; ++n) {
    for (long value = 0; value <= 9; ++value)
      EXPECT_TRUE(computes(circuit("(v: Nat, b: Qubit[n]) = draper_add_constant(v)(b)", at({value, n})),
                           [&](Basis b) { return low(b + value, n); }));
    for (long m = 0; m <= 4; ++m)
      EXPECT_TRUE(computes(circuit(R"((a: Qubit[m], b: Qubit[n]) = {
                                        qft_without_swaps(b); fourier_add(a, b); (a, inverse_qft_without_swaps(b))
                                      })",
                                   at({m, n})),
                           [&](Basis x) { return low(x, m) | low((x >> m) + low(x, m), n) << m; }));
  }
}

TEST(Lookup, XorsTheEntryAtTheAddress) {
  const std::vector<Basis> table{2, 7, 1, 0, 3, 5, 2, 1};
  for (long k = 0; k <= 3; ++k) {
    for (const long size : {0L, (1L << k) - 1, 1L << k}) {
      SCOPED_TRACE(fmt::format("{} entries for {} bits", size, k));
      RunInputs inputs = at({size, k});
      inputs.data.assign(table.begin(), table.end());
      const auto looked = [&](Basis x) {
        return long(low(x, k)) < size ? x ^ low(table[low(x, k)], 2) << k : x;
      };
      for (const char* routine : {"lookup", "lookup_measured"})
        EXPECT_TRUE(computes(
            circuit(fmt::format("(t: Nat[s], a: Qubit[k], out: Qubit[2]) = {}(t)(a, out)", routine), inputs),
            looked))
            << routine;
      EXPECT_TRUE(computes(
          circuit("(t: Nat[s], c: Qubit, a: Qubit[k], out: Qubit[2]) = controlled_lookup(t)(c, a, out)",
                  inputs),
          [&](Basis x) { return x % 2 == 1 ? looked(x / 2) * 2 + 1 : x; }));
    }
  }
}

TEST(Lookup, SelectsTheActionAtTheAddress) {
  for (const char* routine : {"select", "select_measured"}) {
    const std::string definition = fmt::format(
        "(c: Qubit, a: Qubit[k], t: Qubit) = {}(lift \\i. \\qs. CPhase(real(i))(qs), 1..2^k+1)(c, a, t)",
        routine);
    for (long k = 0; k <= 3; ++k)
      EXPECT_TRUE(actsAs(circuit(definition, at({k})),
                         [&](Basis x) {
                           const bool acts = x % 2 == 1 && x >= bit(k + 1);
                           return State{{x, std::polar(1.0, acts ? double(low(x / 2, k) + 1) : 0)}};
                         }))
          << routine << k;
  }
}

/// The chance that k bits of phase estimation give `estimate`.
double chanceOfEstimate(Basis estimate, long k, double phase) {
  Amplitude sum = 0;
  for (Basis x = 0; x < bit(k); ++x) sum += std::polar(1.0, 2 * pi * x * (phase - estimate / std::exp2(k)));
  return std::norm(sum / std::exp2(k));
}

TEST(PhaseEstimation, HasTheTextbookOdds) {
  for (const char* body :
       {"estimate_phase(Phase(angle))(zeros(k), Init1())",
        "estimate_phase_with(lift \\j. \\qs. CPhase(angle * 2^j)(qs))(zeros(k), Init1())",
        "let (e, q) = estimate_phase_iteratively(k, lift repeated_power(Phase(angle)))(Init1()) in "
        "(xor_constant(e)(zeros(k)), q)"}) {
    for (long k = 0; k <= 4; ++k) {
      for (const double phase : {0.0, 3.0 / 8, 11.0 / 16, 0.3}) {
        const Branches branches = circuit(fmt::format("(k: Nat, angle: Real) = {}", body),
                                          {.parameters = {mpz_class(k), 2 * pi * phase}});
        for (Basis estimate = 0; estimate < bit(k); ++estimate)
          EXPECT_NEAR(chanceOf(estimate | bit(k), branches), chanceOfEstimate(estimate, k, phase), kTolerance)
              << body << " with " << k << " bits of " << phase;
      }
    }
  }
}

TEST(Amplification, ReflectsWithTheStatedSigns) {
  for (long n = 1; n <= 5; ++n) {
    EXPECT_TRUE(actsAs(circuit("(qs: Qubit[n]) = reflect_about_zero(qs)", at({n})), [](Basis x) {
      return State{{x, x == 0 ? 1 : -1}};
    }));
    EXPECT_TRUE(actsAs(circuit("(qs: Qubit[n]) = phase_oracle(MCX(n))(qs)", at({n})), [&](Basis x) {
      return State{{x, allOnes(x, n) ? -1 : 1}};
    }));
  }
}

TEST(Amplification, TurnsTowardsTheGoodState) {
  const auto expectTurns = [](const char* routine, long n, double start) {
    for (long rounds = 0; rounds <= 3; ++rounds) {
      const Branches branches =
          circuit(fmt::format("(r: Nat, n: Nat) = {}(zeros(n))", routine), at({rounds, n}));
      const double expected = std::sin(double(2 * rounds + 1) * std::asin(start));
      EXPECT_NEAR(amplitudeOf(branches.at(0)[0], bit(n) - 1).real(), expected, kTolerance) << routine << n;
    }
  };
  for (long n = 1; n <= 4; ++n) {
    expectTurns("grover(r, phase_oracle(MCX(n)))", n, 1 / std::sqrt(bit(n)));
    expectTurns("amplify(r, box[Qubit[n]] (lift each(Ry(1))), phase_oracle(MCX(n)))", n,
                std::pow(std::sin(0.5), n));
  }
}

}  // namespace
}  // namespace pqm::test
