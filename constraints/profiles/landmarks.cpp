#include "constraints/profiles/landmarks.hpp"

#include <algorithm>
#include <set>

#include "constraints/algebra/functions.hpp"
#include "constraints/profiles/piecewise_fit.hpp"

namespace pqm::algebra::guess {

namespace {

constexpr int kLargestModulus = 8;

void addNew(std::vector<Expr>& formulas, Expr formula) {
  const bool isNew = std::none_of(formulas.begin(), formulas.end(),
                                  [&](Expr other) { return other == formula || other == -formula; });
  if (isNew && !formula.isConstant()) formulas.push_back(formula);
}

}  // namespace

Landmarks::Landmarks(const std::vector<const Profile*>& profiles) {
  for (const Profile* profile : profiles) {
    for (const Case& option : profile->cases) {
      const Cond everything =
          atLeast(option.value, Expr(profile->function)) && option.condition && profile->domain;
      for (const Atom* atom : atomsOf(everything)) {
        if (atom->kind != Atom::Kind::Variable && !atom->traits.hasUnknown) atoms_.push_back(atom);
      }
    }
  }
}

std::vector<Expr> Landmarks::termsFor(const Table& table, Pieces pieces) const {
  std::vector<Expr> terms(table.columns.begin(), table.columns.end());
  for (const Expr product : productsShownBy(table)) terms.push_back(product);
  if (pieces == Pieces::Plain) return terms;
  std::vector<Expr> curves;
  for (const Atom* atom : atoms_) {
    if (hasCases(*atom) || atom->isBinder() || atom->traits.fractional) continue;
    if (atom->kind != Atom::Kind::Quotient && atom->traits.isOver(table.columns)) addNew(curves, Expr(*atom));
    for (const Symbol column : atom->isPowerOfConstant() ? table.columns : std::vector<Symbol>())
      addNew(curves, power(atom->operands[0], Expr(column)));
  }
  for (const Symbol first : table.columns) {
    for (const Symbol second : table.columns) addNew(terms, Expr(first) * Expr(second));
  }
  for (const Expr curve : curves) {
    addNew(terms, curve);
    for (const Symbol column : table.columns.size() <= 2 ? table.columns : std::vector<Symbol>())
      addNew(terms, curve * Expr(column));
  }
  return terms;
}

std::vector<Expr> Landmarks::boundariesFor(const Table& table) const {
  const std::vector<Expr> columns(table.columns.begin(), table.columns.end());
  std::vector<Expr> boundaries = columns;
  const auto forPairs = [&](const auto& make) {
    for (const Expr a : columns) {
      for (const Expr b : columns) addNew(boundaries, a != b ? make(a, b) : Expr());
    }
  };
  forPairs([](Expr a, Expr b) { return a - b; });
  forPairs([](Expr a, Expr b) { return a - 2 * b; });
  for (const Expr c : columns)
    forPairs([&](Expr a, Expr b) { return a != c && b != c ? a + b - c : Expr(); });
  std::set<Integer> moduli;
  for (const Atom* atom : atoms_) {
    if (atom->kind == Atom::Kind::Quotient &&
        atom->operands[1].integer().value_or(kLargestModulus + 1) <= kLargestModulus)
      moduli.insert(*atom->operands[1].integer());
    for (const Cond comparison : hasCases(*atom) && atom->traits.isOver(table.columns)
                                     ? comparisonsOf(casesOf(*atom)[0].condition)
                                     : std::vector<Cond>()) {
      if (comparison.subject().isPlainlyInteger()) addNew(boundaries, withoutConstant(comparison.subject()));
    }
  }
  moduli.insert(2);
  for (const Integer& modulus : moduli) {
    for (const Expr column : columns) addNew(boundaries, remainder(column, Expr(modulus)));
    if (modulus > 2) forPairs([&](Expr a, Expr b) { return a - Expr(modulus) * b; });
  }
  forPairs([](Expr a, Expr b) { return remainder(a + b, 2); });
  return boundaries;
}

}  // namespace pqm::algebra::guess
