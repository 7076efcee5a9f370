#pragma once

#include <map>
#include <vector>

#include "analyzer/symbolic/values/template.hpp"

namespace pqm::symbolic {

/// What is known of the numbers in the lists that a recursion returns, such as `lo <= i < j < lo + n` of each
/// pair `(i, j)` in a schedule. It starts from simple comparisons, and drops candidates until the rest are
/// inductive.
class ElementBounds {
 public:
  /// What stood for the result of a recursive call, outside any loop.
  struct Call {
    Cond facts;
    std::vector<Expr> arguments;
    Value result;
  };

  ElementBounds() = default;
  /// The body gave `result` under `facts`. `sizes` are the numbers that the parameters stand for.
  ElementBounds(const Template& results, const std::vector<Symbol>& parameters,
                const std::vector<Expr>& sizes, const Value& result, Cond facts,
                const std::vector<Call>& calls);

  /// Whether it gives some hole a formula with no unknown, such as the one length of all rows.
  bool settlesAny() const;

  /// The element in a positional hole, for a call with these arguments. `earlier` has those of the holes
  /// before it, and `anything` makes an unknown under a ceiling.
  Expr elementOf(Symbol hole, const std::vector<Expr>& arguments, algebra::Substitution earlier,
                 const std::function<Expr(std::optional<Expr>)>& anything) const;

 private:
  /// Over the parameters, and the holes before it as variables.
  struct Bounds {
    Expr floor;
    std::optional<Expr> ceiling;
  };

  std::vector<Symbol> parameters_;
  std::map<Symbol, Bounds> bounds_;
};

}  // namespace pqm::symbolic
