// The algebra. Each iteration has a workspace of its own, so none finds an earlier one's results.

#include <benchmark/benchmark.h>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/format/present.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::algebra {
namespace {

struct Variables {
  Expr n{freshSymbol("n")};
  Expr m{freshSymbol("m")};
  Symbol i = freshSymbol("i");
  Symbol j = freshSymbol("j");
};

// Each task gives whether its result is right.

bool expandProduct(const Variables& v) {
  Expr product = 1;
  for (int k = 1; k <= 12; ++k) product = product * (v.n + k * v.m + 1);
  return product.terms().size() == 13 * 14 / 2;
}

bool sumTriangle(const Variables& v) {
  const Range outer{v.i, v.n};
  const Expr row = sumOver({v.j, Expr(v.i)}, Expr(v.j), outer.contains());
  return 6 * sumOver(outer, row, Cond()) == v.n * (v.n - 1) * (v.n - 2);
}

bool sumGeometric(const Variables& v) {
  const Expr total = sumOver({v.i, v.n}, Expr(v.i) * power(2, Expr(v.i)), Cond());
  return total == (v.n - 2) * power(2, v.n) + 2;
}

bool sumWithThreshold(const Variables& v) {
  return sumOver({v.i, v.n}, min(Expr(v.i), v.m), Cond()).traits().binderDepth == 0;
}

bool maximiseOverRange(const Variables& v) {
  return maximumOver({v.i, v.n + 1}, v.m + 2 * Expr(v.i), Cond()) == v.m + 2 * v.n;
}

bool proveByCases(const Variables& v) {
  const Expr half = floorDivide(v.n, 2);
  return proves(atMost(v.m, v.n), atMost(max(monus(v.n, half), min(v.m, half)) + half, v.n));
}

bool writeFormula(const Variables& v) {
  Writer writer({}, {"n", "m"});
  const Expr cost = floorDivide(v.n * (v.n + 1), 2) + monus(v.m, 1) * floorDivide(v.n, 2);
  const std::optional<Formula> formula = present(cost, Cond(), writer);
  return formula && formula->evaluate({{"n", 5}, {"m", 3}}) == 19;
}

void algebra(benchmark::State& state, bool (*task)(const Variables&)) {
  for ([[maybe_unused]] const auto iteration : state) {
    const Workspace workspace;
    if (!task(Variables())) return state.SkipWithError("the result is wrong");
  }
}

BENCHMARK_CAPTURE(algebra, expand_product, expandProduct)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(algebra, sum_triangle, sumTriangle)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(algebra, sum_geometric, sumGeometric)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(algebra, sum_with_threshold, sumWithThreshold)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(algebra, maximise_over_range, maximiseOverRange)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(algebra, prove_by_cases, proveByCases)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(algebra, write_formula, writeFormula)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace pqm::algebra
