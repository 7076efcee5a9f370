#include "constraints/series/fit.hpp"

#include <utility>

#include "constraints/algebra/contains.hpp"
#include "constraints/series/linear_algebra.hpp"

namespace pqm::algebra::guess {

Basis monomialsUpTo(int degree, const std::vector<Symbol>& variables) {
  Basis basis{1};
  for (int round = 0; round < degree; ++round) {
    for (const Expr lower : Basis(basis)) {
      for (const Symbol variable : variables) {
        const Expr monomial = lower * Expr(variable);
        if (!contains(basis, monomial)) basis.push_back(monomial);
      }
    }
  }
  return basis;
}

std::optional<Expr> fit(Basis basis, const std::vector<Sample>& samples) {
  // Fewer spare samples than this fit anything.
  constexpr std::size_t kSpareSamples = 4;
  if (samples.size() < basis.size() + kSpareSamples) return std::nullopt;
  Matrix matrix;
  Vector values;
  for (const Sample& sample : samples) {
    Vector& row = matrix.emplace_back();
    for (const Expr member : basis) row.push_back(evaluate(member, sample.point).value_or(0));
    values.push_back(sample.value);
  }
  return combinationGiving(std::move(basis), std::move(matrix), values);
}

}  // namespace pqm::algebra::guess
