#pragma once

#include <optional>
#include <vector>

#include "constraints/profiles/landmarks.hpp"
#include "constraints/profiles/piecewise_fit.hpp"
#include "constraints/profiles/tabulator.hpp"

namespace pqm::algebra::guess {

/// Guesses the closed forms of a system of profiles.
class ProfileFitter {
 public:
  /// Every function that the profiles use is among them.
  explicit ProfileFitter(const std::vector<const Profile*>& profiles)
      : tabulator_(profiles), landmarks_(profiles) {}

  /// Over the profile's variables.
  std::optional<Expr> formOf(const Profile& profile);

 private:
  std::vector<Feature> featuresOf(const std::vector<Expr>& formulas, const Table& table);

  Tabulator tabulator_;
  Landmarks landmarks_;
};

}  // namespace pqm::algebra::guess
