// Takes    p(v) = E_c(v, p) in each case c, for a well-founded system of functions p.
// Gives    the piecewise polynomial that has the values of p at small points.
// Sound if it meets every case of its recurrence, which is left wholly to the checker.

#include "constraints/profiles/profile.hpp"

#include <algorithm>

#include "constraints/algebra/workspace.hpp"

namespace pqm::algebra::guess {
namespace {

constexpr Work kWorkForOneFit{500'000};
constexpr std::size_t kFewPieces = 3;

std::size_t piecesIn(Expr form) {
  const std::vector<const Atom*> atoms = atomsOf(form);
  return 1 + static_cast<std::size_t>(
                 std::count_if(atoms.begin(), atoms.end(), [](const Atom* atom) { return hasCases(*atom); }));
}

}  // namespace

std::optional<Expr> ProfileFitter::formOf(const Profile& profile) {
  const std::optional<Table> table = tabulator_.tabulate(profile);
  if (!table || table->hasGaps) return std::nullopt;
  const std::vector<Feature> boundaries = featuresOf(landmarks_.boundariesFor(*table), *table);
  std::optional<Expr> best;
  for (const Pieces pieces : {Pieces::Plain, Pieces::Curved}) {
    const auto fit = [&] {
      return fitPiecewise(tabulator_, *table, featuresOf(landmarks_.termsFor(*table, pieces), *table),
                          boundaries);
    };
    const std::optional<Expr> form = attempt(kWorkForOneFit, fit);
    if (!form) continue;
    if (!best || atomsOf(*form).size() < atomsOf(*best).size()) best = form;
    // Many plain pieces are more likely a curve than the truth.
    if (piecesIn(*form) <= kFewPieces * table->columns.size()) break;
  }
  return best;
}

std::vector<Feature> ProfileFitter::featuresOf(const std::vector<Expr>& formulas, const Table& table) {
  std::vector<Feature> features;
  features.reserve(formulas.size());
  for (const Expr formula : formulas) features.push_back({formula, tabulator_.column(formula, table)});
  return features;
}

}  // namespace pqm::algebra::guess
