#include "analyzer/symbolic/depth/levelled_recursion.hpp"

#include <algorithm>

#include "analyzer/symbolic/depth/loop_depths.hpp"
#include "analyzer/symbolic/values/merge.hpp"
#include "analyzer/symbolic/values/overlay.hpp"
#include "analyzer/symbolic/values/wires.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

constexpr int kMostLevelWidenings = 10;

}  // namespace

LevelledRecursion::LevelledRecursion(Domain& domain, const Value& input, const core::Term& call)
    : domain_(domain),
      path_(domain.path()),
      firstInput_(input),
      call_(call),
      outerFacts_(path_.facts()),
      level_(freshSymbol("level")),
      scope_(path_.scopeWith(level_)),
      reached_(freshSymbol("reached")),
      inputs_(templateOf(input, Template::Holes::WhereValuesDiffer)) {}

Template LevelledRecursion::templateOf(const Value& value, Template::Holes holes) const {
  return {value,
          holes,
          Template::Items::Forget,
          scope_,
          [] { return freshSymbol("profile"); },
          Template::Functions::All};
}

Expr LevelledRecursion::atLevel(Symbol function, Expr level) const {
  std::vector<Expr> arguments = scope_;
  arguments.back() = level;
  return unknown(function, std::move(arguments));
}

Cond LevelledRecursion::isReached() const {
  return outerFacts_ && atLeast(atLevel(reached_, Expr(level_)), 1);
}

bool LevelledRecursion::includes(const Value& input, Setting setting) const {
  return setting == Setting::Run && &calleeOf(input) == &calleeOf(firstInput_) &&
         resembles(inputs_.value(), input);
}

Value LevelledRecursion::call(const Value& input) {
  ++callsMet_;
  callsInLoop_ = callsInLoop_ || path_.scope() != scope_;
  calls_.push_back({input, path_.facts()});
  if (!result_ || callsInLoop_) throw PathEnds();
  Value result = substituted(result_->value(), level_, Expr(level_) + 1);
  path_.charge({.net = wiresGained(input, result, path_.facts()),
                .deepest = deepest_ ? atLevel(*deepest_, Expr(level_) + 1) : Expr()});
  return result;
}

bool LevelledRecursion::makesOneCall() const {
  for (auto call = calls_.begin(); call != calls_.end(); ++call) {
    const auto mayAccompany = [&](const Call& other) {
      return !proves(call->facts && other.facts, truth(false));
    };
    if (std::any_of(calls_.begin(), call, mayAccompany)) return false;
  }
  return !callsInLoop_;
}

std::optional<Outcome> LevelledRecursion::run() {
  for (int round = 0; round < kMostLevelWidenings; ++round) {
    calls_.clear();
    const Value input = inputs_.value();
    const Outcome body = path_.explore(isReached(), scope_, [&] { return domain_.enter(input, call_); });
    if (!makesOneCall()) return std::nullopt;
    bool changed = !result_ || (!deepest_ && !body.effect.deepest.isZero());
    for (const Call& call : calls_) changed = inputs_.widen(call.input, call.facts) || changed;
    if (!body.value) continue;
    if (!body.effect.deepest.isZero() && !deepest_) deepest_ = freshSymbol("deepest");
    if (!result_) result_ = templateOf(*body.value, Template::Holes::Everywhere);
    if (!result_->widen(*body.value, body.facts) && !changed) return outcomeFrom(body);
  }
  return std::nullopt;
}

Outcome LevelledRecursion::outcomeFrom(const Outcome& body) const {
  Outcome outcome{
      .value = substituted(result_->value(), level_, {}), .facts = outerFacts_, .profiles = body.profiles};
  outcome.effect.net = wiresGained(firstInput_, *outcome.value, outerFacts_);
  std::vector<Symbol> variables;
  variables.reserve(scope_.size());
  for (const Expr index : scope_) variables.push_back(index.atom()->symbol);

  Cond goesOn = truth(false);
  Value nextInput = calls_.empty() ? firstInput_ : calls_.front().input;
  for (const Call& call : calls_) {
    const Cond taken = learnt(outerFacts_, call.facts);
    goesOn = goesOn || taken;
    nextInput = merge(taken, call.input, nextInput, outerFacts_);
  }
  const Cond isNext = atMost(Expr(level_), 0) || substitute(goesOn, level_, Expr(level_) - 1);
  outcome.profiles.push_back({reached_, variables, outerFacts_, {{isNext, 1}, {!isNext, {}}}});

  const std::vector<Template::Filling> own = inputs_.match(inputs_.value(), {});
  const std::vector<Template::Filling> first = inputs_.match(firstInput_, outerFacts_);
  const std::vector<Template::Filling> next = inputs_.match(nextInput, outerFacts_ && goesOn);
  for (std::size_t at = 0; at < own.size(); ++at)
    outcome.profiles.push_back(profileOfState(own[at], first[at], next[at], level_, isReached()));

  const std::vector<Template::Filling> holes = result_->match(result_->value(), {});
  const std::vector<Template::Filling> results = result_->match(*body.value, body.facts);
  for (std::size_t at = 0; at < holes.size(); ++at) {
    outcome.profiles.push_back(
        holes[at].profile(isReached(), {{{}, results[at].at(holes[at].positions).value_or(Expr())}}));
  }
  if (deepest_) {
    outcome.profiles.push_back({*deepest_, variables, isReached(), {{{}, body.effect.deepest}}});
    outcome.effect.deepest = atLevel(*deepest_, {});
  }
  return outcome;
}

}  // namespace pqm::symbolic
