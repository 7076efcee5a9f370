#pragma once

// One question to Z3, whose headers only `z3_query.cpp` includes.

#include <cstdint>

#include "constraints/proof/smt.hpp"

namespace pqm::algebra {

/// How Z3 is told of products.
enum class Products : std::uint8_t {
  AsVariables,
  /// To its procedure for real algebra, which decides more and can take far longer.
  AsTheyAre,
};

struct QueryLimits {
  unsigned resources;
  int refinements;
  Products products = Products::AsVariables;
};
/// Whether Z3 finds a point at which the condition holds. Its errors leave the question undecided.
Search askZ3(Cond condition, QueryLimits limits);

}  // namespace pqm::algebra
