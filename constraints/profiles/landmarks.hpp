#pragma once

#include <cstdint>
#include <vector>

#include "constraints/profiles/tabulator.hpp"

namespace pqm::algebra::guess {

enum class Pieces : std::uint8_t { Plain, Curved };

/// The atoms of some recurrences, which hint at where the pieces of their solutions meet and how they curve.
class Landmarks {
 public:
  explicit Landmarks(const std::vector<const Profile*>& profiles);

  /// What a piece may be a linear combination of.
  std::vector<Expr> termsFor(const Table& table, Pieces pieces) const;
  /// Simplest first, since the first of equally good tests is taken.
  std::vector<Expr> boundariesFor(const Table& table) const;

 private:
  std::vector<const Atom*> atoms_;
};

}  // namespace pqm::algebra::guess
