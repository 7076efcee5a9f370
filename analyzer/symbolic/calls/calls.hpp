#pragma once

#include <array>
#include <deque>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "analyzer/symbolic/calls/continuations.hpp"
#include "analyzer/symbolic/calls/open_recursion.hpp"
#include "analyzer/symbolic/calls/summary.hpp"
#include "analyzer/symbolic/domain.hpp"

namespace pqm::symbolic {

/// Decides how each call is followed: in full, by a summary made once for each shape of input, or as a
/// recursion.
class Calls {
 public:
  explicit Calls(Domain& domain) : domain_(domain), path_(domain.path()) {}

  /// The closure has one form.
  Value call(const Value& closure, const Value& argument, const core::Term& term);
  /// What every call of this shape takes and gives, whether or not the function recurses.
  Summary shapesOf(const Value& input, const core::Term& term);
  void entering(const core::Function& function) { continuations_.entering(function); }
  bool hasSummarisedRecursion() const { return recursionCount_ > 0; }

 private:
  struct Record {
    /// Of the last call that was followed in full.
    double weight = 0;
    int running = 0;
    Cond factsAtLastCall;
    bool resistsSummary = false;
    /// By `Setting`.
    std::array<std::deque<Summary>, 2> summaries;
    /// Likewise, the calls on constants that were unrolled, by the hash of their input.
    std::array<std::unordered_multimap<std::size_t, std::pair<Value, Outcome>>, 2> unrolled;
  };
  struct Running {
    const core::Function* function;
    Value input;
    /// It can be begun again as a recursion.
    bool canRestart;
  };
  struct Site {
    const core::Function& function;
    Record& record;
    std::deque<Summary>& summaries;
    Value input;
    const core::Term& term;
  };

  Value callAsGiven(const Value& input, const core::Term& term);
  std::optional<Outcome> tryContinuations(const Site& site);
  bool isControlled() const;
  void refuseControls(const Site& site) const;
  std::size_t recursiveCallsMet() const;
  std::optional<std::size_t> runningAlready(const Site& site) const;
  Value follow(const Site& site, bool canRestart);
  Value followOnce(const Site& site);
  Summary bestSummaryOf(const Site& site);
  Value followWatchingForRecursion(const Site& site);
  const Summary* knownSummary(const Site& site);
  const Summary* summarise(const Site& site);
  Value recurse(const Site& site);
  std::optional<Outcome> followLevels(const Site& site);
  /// Runs something while a recursion answers its own calls.
  void whileOpen(OpenRecursion& recursion, const std::function<void()>& run);
  Value use(const Summary& summary, const Site& site);
  std::optional<Outcome> tryUnrolling(const Site& site);

  Domain& domain_;
  Path& path_;
  std::map<const core::Function*, Record> records_;
  Continuations continuations_;
  std::vector<Running> running_;
  /// Calls below this one are outside the recursion being solved.
  std::size_t floor_ = 0;
  std::vector<OpenRecursion*> recursions_;
  /// While a recursion is followed call by call: the path's nesting where that began.
  std::optional<std::size_t> unrolling_;
  std::uint32_t recursionCount_ = 0;
};

}  // namespace pqm::symbolic
