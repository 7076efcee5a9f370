#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "analyzer/symbolic/calls/open_recursion.hpp"
#include "analyzer/symbolic/domain.hpp"
#include "analyzer/symbolic/values/template.hpp"

namespace pqm::symbolic {

/// Follows depths through a recursion that makes at most one call at each level.
///
/// The level is to it what the index is to a loop. Every number and depth in its inputs and its result is a
/// function of the level, whose profile goes down the levels or comes back up. It takes for granted that the
/// recursion ends, and it keeps no costs but depths.
class LevelledRecursion final : public OpenRecursion {
 public:
  LevelledRecursion(Domain& domain, const Value& input, const core::Term& call);

  /// Nothing if some level may make several calls.
  std::optional<Outcome> run();

  bool includes(const Value& input, Setting setting) const override;
  Value call(const Value& input) override;
  std::size_t callsMet() const override { return callsMet_; }
  bool isCuttingPathsShort() const override { return !result_; }
  std::set<Symbol> functions() const override { return {}; }

 private:
  struct Call {
    Value input;
    Cond facts;
  };

  Template templateOf(const Value& value, Template::Holes holes) const;
  Expr atLevel(Symbol function, Expr level) const;
  Cond isReached() const;
  bool makesOneCall() const;
  Outcome outcomeFrom(const Outcome& body) const;

  Domain& domain_;
  Path& path_;
  Value firstInput_;
  const core::Term& call_;
  Cond outerFacts_;
  Symbol level_;
  /// The outer scope, and the level.
  std::vector<Expr> scope_;
  /// Whether a level is reached, and the greatest depth at which a wire ends from that level on.
  Symbol reached_;
  std::optional<Symbol> deepest_;
  Template inputs_;
  std::optional<Template> result_;
  std::vector<Call> calls_;
  bool callsInLoop_ = false;
  std::size_t callsMet_ = 0;
};

}  // namespace pqm::symbolic
