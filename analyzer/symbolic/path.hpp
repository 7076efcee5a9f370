#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "analyzer/symbolic/evidence.hpp"
#include "analyzer/symbolic/outcome.hpp"

namespace pqm::symbolic {

/// The conjuncts of `after` that `before` lacks.
Cond learnt(Cond before, Cond after);

/// The state of the path being followed: what is known on it, and what it has cost.
class Path {
 public:
  Cond facts() const { return top().outcome.facts; }
  /// The indices of the loops around the current point. An unknown is a function of them.
  const std::vector<Expr>& scope() const { return top().scope; }

  /// The scope inside one more loop.
  std::vector<Expr> scopeWith(Symbol index) const;
  /// How many paths this one is inside.
  std::size_t nesting() const { return layers_.size(); }

  /// Runs code on a path of its own, leaving this one as it is.
  Outcome explore(Cond facts, std::vector<Expr> scope, const std::function<Value()>& run);
  Outcome explore(const std::function<Value()>& run) { return explore(facts(), scope(), run); }
  /// Takes on all of an outcome but its value, effect and facts.
  void inherit(const Outcome& outcome);
  /// Takes on all of an outcome that started from this path, and gives its value.
  Value continueWith(const Outcome& outcome);

  void assume(Cond fact);
  /// Goes on only with the runs in which the goal holds, and leaves an obligation that there are no others.
  void ensure(Cond goal, const Check& check);
  void record(RecursiveCall call) { top().outcome.calls.push_back(std::move(call)); }

  void markApproximate() { top().outcome.approximate = true; }

  void step() { ++top().steps; }
  void charge(const Effect& effect);
  /// Of this path so far, or of its innermost open box.
  Counts& counts() { return top().outcome.effect.counts; }
  /// Forgets the costs and obligations so far, and keeps the facts.
  void restart();
  void openBox();
  void setBoxInput(Value input) { top().boxes.back().input = std::move(input); }
  void setBoxSource(Value source) {
    top().boxes.back().timing = {Timing::Kind::AsWritten, std::move(source)};
  }
  Value closeBox(Value output);

  Symbol newUnknown(Reason reason);
  /// A natural that may differ in each iteration of the loops around it.
  Expr anything(Reason reason, std::optional<Expr> ceiling = std::nullopt);
  bool dependsOnUnknownData(const algebra::Traits& traits) const;
  /// Null for a symbol that `newUnknown` did not make.
  const Reason* reasonFor(Symbol symbol) const;
  /// For each of the entry's unknown circuits, what is 0 just when it has an inverse.
  const std::vector<Expr>& unknownCircuits() const { return unknownCircuits_; }
  void addUnknownCircuit(Expr irreversible) { unknownCircuits_.push_back(irreversible); }
  /// Notes that a sum or a maximum with no closed form comes from here.
  void noteOpenSeries(const Span& span);
  const Span& firstOpenSeries() const { return firstOpenSeries_; }

  /// Where to gather the checker's results about one cost of the code being run.
  Grounds& groundsOf(const Counter& counter);
  Grounds& groundsOfWires(Metric kind) { return evidence_.ofWires(kind); }
  const Evidence& evidence() const { return evidence_; }

 private:
  struct Box {
    Effect outside;
    Value input;
    Timing timing{.kind = Timing::Kind::Hidden, .countsBranching = false};
  };
  struct Layer {
    Outcome outcome;
    std::vector<Expr> scope;
    std::vector<Box> boxes;
    std::size_t steps = 0;
  };

  Layer& top() { return layers_.back(); }
  const Layer& top() const { return layers_.back(); }
  Expr condensed(Expr count);
  void chargeWithoutLimit(const Outcome& endless);

  std::deque<Layer> layers_{1};
  std::map<Symbol, Reason> reasons_;
  std::vector<Expr> unknownCircuits_;
  Span firstOpenSeries_;
  Evidence evidence_;
};

}  // namespace pqm::symbolic
