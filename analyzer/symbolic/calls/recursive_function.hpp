#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "analyzer/symbolic/calls/element_bounds.hpp"
#include "analyzer/symbolic/calls/open_recursion.hpp"
#include "analyzer/symbolic/calls/summary.hpp"
#include "analyzer/symbolic/domain.hpp"
#include "constraints/solve/recursion.hpp"

namespace pqm::symbolic {

/// Summarises a function that calls itself, directly or through others.
///
/// The body runs on a template of its inputs. A recursive call gives unknown functions of its arguments, for
/// each number in its result and for each cost, and what the body makes of them are their equations. The
/// results are solved first, and the body runs again with them to give the equations of the costs.
class RecursiveFunction final : public OpenRecursion {
 public:
  RecursiveFunction(Domain& domain, RecursionId id, const Value& input, const core::Term& call,
                    const std::vector<OpenRecursion*>& enclosing, Template::Structure::Kind kept);

  /// What the first input has that a second attempt could keep, if the first leaves something open.
  std::vector<Template::Structure::Kind> structuresOfInput() const;

  /// Its outcome has no value if no path returns.
  Summary summarise();

  bool includes(const Value& input, Setting setting) const override;
  Value call(const Value& input) override;
  std::size_t callsMet() const override { return callsMet_; }
  bool isCuttingPathsShort() const override { return !result_ || !unfitInputs_.empty(); }
  std::set<Symbol> functions() const override;

 private:
  using Solutions = algebra::GroundedSolutions;

  struct ResultNumber {
    Symbol function;
    /// Two calls with the same arguments may differ in it.
    bool varies = false;
  };

  /// A function in the result that gains a layer at each level.
  struct Deferred {
    const core::Function* name;
    Value layer;
  };

  Summary summariseUnder(Cond premise);
  void solveResults(Cond premise);
  Outcome solveCosts(algebra::Recursion recursion, Cond premise);
  Value withNames(const Value& result);

  Outcome runUntilStable(Cond premise);
  bool learnFrom(const Outcome& body);

  void checkWireBalance(const Outcome& body) const;
  algebra::Recursion equationsOf(const Outcome& body) const;
  algebra::Recursion withPeaksAtTheEnd(algebra::Recursion recursion);
  Outcome outcomeFrom(const Solutions& costs, bool terminates);

  /// The lists of numbers that every call reads a stretch of.
  std::set<Symbol> tables() const;
  std::vector<Expr> argumentsOf(const Value& input) const;
  std::vector<RecursiveCall> ownCalls(const Outcome& body) const;
  Value resultAt(const std::vector<Expr>& arguments, const std::vector<Expr>& scope);
  Expr valueOf(const algebra::Solution& solution, const std::vector<Expr>& arguments,
               const std::vector<Expr>& scope, const Reason& reason);
  std::string subject() const;
  Reason unsolved(const algebra::Solution& solution) const;

  Domain& domain_;
  Path& path_;
  RecursionId id_;
  Value firstInput_;
  const core::Term& call_;
  Setting setting_;
  std::vector<OpenRecursion*> enclosing_;
  Symbol firstSymbol_;

  bool keepsPowers_;
  Template inputs_;
  std::vector<Symbol> parameters_;
  std::optional<Template> result_;
  /// By hole of `result_`.
  std::map<Symbol, ResultNumber> resultNumbers_;
  std::optional<Solutions> solvedResults_;
  ElementBounds elements_;
  /// Of the last run of the body.
  std::vector<ElementBounds::Call> resultsOfCalls_;
  std::vector<Deferred> deferred_;
  std::map<Counter, Symbol> counters_;
  std::map<Metric, Symbol> rises_;
  /// While depths are followed.
  std::optional<Symbol> deepest_;
  /// The inputs of the last run's calls that `inputs_` does not describe.
  std::vector<std::pair<Value, Cond>> unfitInputs_;
  Outcome lastBody_;
  /// Why the last body's costs are not functions of its parameters, if they are not.
  std::optional<Reason> variation_;
  std::size_t callsMet_ = 0;
  /// Of the last costs that were solved.
  Summary::Gaps gaps_;
  std::size_t dataDependentCosts_ = 0;
};

}  // namespace pqm::symbolic
