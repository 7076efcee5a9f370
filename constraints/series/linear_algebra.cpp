#include "constraints/series/linear_algebra.hpp"

#include <algorithm>

#include "constraints/algebra/workspace.hpp"

namespace pqm::algebra::guess {

std::optional<Vector> nullVector(Matrix matrix) {
  const std::size_t columns = matrix.empty() ? 0 : matrix[0].size();
  for (std::size_t column = 0; column < columns; ++column) {
    // Every earlier column has its pivot, on the diagonal.
    const auto diagonal = matrix.begin() + static_cast<std::ptrdiff_t>(column);
    const auto pivot =
        std::find_if(diagonal, matrix.end(), [&](const Vector& row) { return row[column] != 0; });
    if (pivot == matrix.end()) {
      Vector result(columns);
      result[column] = 1;
      for (std::size_t row = 0; row < column; ++row) result[row] = -matrix[row][column] / matrix[row][row];
      return result;
    }
    std::iter_swap(diagonal, pivot);
    for (Vector& row : matrix) {
      if (&row == &*diagonal || row[column] == 0) continue;
      spend(columns - column);
      const Rational factor = row[column] / (*diagonal)[column];
      for (std::size_t other = column; other < columns; ++other) row[other] -= factor * (*diagonal)[other];
    }
  }
  return std::nullopt;
}

std::optional<Expr> combinationGiving(std::vector<Expr> basis, Matrix matrix, const Vector& values) {
  for (std::size_t row = 0; row < matrix.size(); ++row) matrix[row].emplace_back(-values[row]);
  while (const std::optional<Vector> weights = nullVector(matrix)) {
    if (weights->back() != 0) {
      Expr combination;
      for (std::size_t at = 0; at < basis.size(); ++at) combination += scaled(basis[at], (*weights)[at]);
      return combination;
    }
    // A member that earlier ones give, on these rows, is of no use.
    const auto last =
        std::find_if(weights->rbegin(), weights->rend(), [](const Rational& weight) { return weight != 0; });
    const auto redundant = weights->rend() - last - 1;
    basis.erase(basis.begin() + redundant);
    for (Vector& row : matrix) row.erase(row.begin() + redundant);
  }
  return std::nullopt;
}

}  // namespace pqm::algebra::guess
