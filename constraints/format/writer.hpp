#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <stdexcept>

#include "constraints/algebra/expr.hpp"
#include "constraints/format/formula.hpp"

namespace pqm::algebra {

/// The formula has an unknown, or a fraction that naturals cannot express.
class Unwritable : public std::runtime_error {
 public:
  Unwritable() : std::runtime_error("the formula cannot be written over naturals") {}
};

/// Writes formulas in the language's own arithmetic. Where there are several ways it takes the shortest, and
/// it uses a truncating subtraction only where the facts show that to be harmless.
class Writer {
 public:
  /// Variables in `truths` are `Bool`s, with 1 for true. `taken` are the names that the program has given a
  /// meaning of its own, which neither an index nor a function such as `max` can then have.
  /// A variable's name hides no function, so `variables` only keeps an index from having it.
  Writer(std::set<Symbol> truths, std::set<std::string> taken, std::set<std::string> variables = {})
      : truths_(std::move(truths)), taken_(std::move(taken)), variables_(std::move(variables)) {}

  /// The formula rounded down, or 0 if it is negative, wherever the facts hold.
  Formula write(Expr value, Cond facts);
  Formula write(Cond condition, Cond facts);
  Formula writeReal(Expr code, Cond facts);
  /// Term by term, for a formula with no negative one.
  Formula writeTerms(Expr value, Cond facts) { return writeExpanded(value, facts); }

  /// A writer that takes the first form of everything, for a formula too large to compare forms of.
  Writer withoutRestating() const;

 private:
  // polynomial_writer.cpp
  Formula writePolynomial(Expr value, Cond facts);
  std::optional<Formula> writeAsPower(Expr value, Cond facts);
  Formula writeExpanded(Expr value, Cond facts);
  Formula writeAfter(std::optional<Formula> total, Expr rest, Cond facts);
  std::optional<Formula> writeFactored(Expr value, Cond facts);
  std::optional<Formula> writeGrouped(Expr value, Cond facts);
  Formula writeProduct(const Integer& coefficient, const Monomial& monomial, Cond facts);
  Formula writeWithoutFractions(Expr value, Cond facts);

  // writer.cpp
  Formula writeTruncated(Expr value, Cond facts);
  Formula writeExactly(Expr value, Cond facts);
  Formula writeAtLeast(Expr value, int least, Cond facts);
  Formula writeAtom(const Atom& atom, Cond facts);
  Formula writeBinder(Formula::Operator op, Symbol index, Expr count, Expr body, Cond facts);
  Formula writeCall(const Atom& call, Cond facts);

  Formula writeLogarithm(Expr operand, Cond facts);
  Formula largerOf(const Formula& a, const Formula& b) const;
  Formula smallerOf(const Formula& a, const Formula& b) const;
  /// A variable that stands for what is already written.
  Expr standIn(const Formula& formula);

  // condition_writer.cpp
  Formula writeComparison(Cond comparison, bool negated, Cond facts);

  // restatements.cpp
  static Expr withFewestResidues(Expr value, Cond facts);
  Expr withCeilings(Expr value, Cond facts);
  std::vector<Expr> restateAsCeiling(const Atom& division, Cond facts);
  std::vector<Expr> restatements(Expr value, const Atom& atom, Cond facts);
  std::vector<Expr> restateMax(Expr a, Expr b, Cond facts);
  std::vector<Expr> restateDivision(const Atom& division, Cond facts);
  std::vector<Expr> restateByRemainder(const Atom& division, Expr slope, Expr context, Cond facts);
  std::vector<Expr> restateIndicator(const Atom& atom, Expr slope, Cond facts);

  std::set<Symbol> truths_;
  std::set<std::string> taken_;
  std::set<std::string> variables_;
  bool restates_ = true;
  std::map<Symbol, Formula> standIns_;
  std::map<std::string, Symbol> standInsByText_;
  std::map<std::pair<NodeId, NodeId>, Formula> written_;
};

inline bool isShorter(const Formula& left, const Formula& right) {
  return left.complexity() < right.complexity();
}

}  // namespace pqm::algebra
