#pragma once

// Random trees, points to try them at, and a driver that shrinks what fails. `PQM_TEST_SCALE=100` runs a
// hundred times as many cases, each in a process of its own so that a crash is shrunk too.

#include <functional>
#include <string>
#include <vector>

#include "tests/constraints/tree.hpp"

namespace pqm::algebra::testing {

/// What random trees may contain.
struct Vocabulary {
  std::vector<Variable> variables{Variable::N, Variable::M, Variable::K};
  bool unknowns = false;
  bool series = false;
};

Tree randomTree(Random& random, Sort sort, int depth, const Vocabulary& vocabulary = {});
/// Up to three conditions, most of them linear, as a path through a program collects.
Tree randomFacts(Random& random, const Vocabulary& vocabulary = {});

/// With unknowns and series, now and then.
Vocabulary anyVocabulary(Random& random);
Tree anyNumber(Random& random, int depth);

using Trees = std::vector<Tree>;

/// One case of a property, in a workspace of its own.
class Trial : public Translation {
 public:
  Trial(const Trees& trees, Seed seed);

  /// Visits those of some small, huge and borderline points at which the facts hold. It passes over a point
  /// that is `OutOfReach`.
  void wherever(const Tree& facts, const std::function<void(const Valuation&)>& visit);
  void everywhere(const std::function<void(const Valuation&)>& visit) { wherever(always(), visit); }

  /// Ends the trial as a failure unless `holds`.
  void require(bool holds, const std::string& claim, const Valuation& at);
  void requireEqual(const Rational& found, const Rational& truth, const std::string& what,
                    const Valuation& at);
  /// The algebra gave an answer of use, where it could soundly have given none.
  void countAnswer() { answered_ = true; }

  bool isAnswered() const { return answered_; }
  bool isChecked() const { return checked_; }

 private:
  std::vector<Valuation> points_;
  bool answered_ = false;
  bool checked_ = false;
};

struct Property {
  int cases = 0;
  /// The percentage of cases that must call `countAnswer`.
  int leastAnswered = 0;
  std::function<Trees(Random&)> generate;
  std::function<void(Trial&, const Trees&)> check;
};

/// Fails the current test with each of the first few failing cases, shrunk.
void expectHolds(const Property& property);

}  // namespace pqm::algebra::testing
