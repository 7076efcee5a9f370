#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "constraints/profiles/tabulator.hpp"

namespace pqm::algebra::guess {

/// A formula with its value at each point of a table.
struct Feature {
  Expr formula;
  std::vector<std::int64_t> values;
};

/// A formula that agrees with the table: a tree of tests `boundary >= c`, for small constants c, whose leaves
/// are linear combinations of 1 and the terms.
std::optional<Expr> fitPiecewise(Tabulator& tabulator, const Table& table, const std::vector<Feature>& terms,
                                 const std::vector<Feature>& boundaries);

/// The products of two columns that most of the table plainly has a term in.
std::vector<Expr> productsShownBy(const Table& table);

}  // namespace pqm::algebra::guess
