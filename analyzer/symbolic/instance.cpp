#include "analyzer/symbolic/instance.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/evidence/log.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::symbolic {

using namespace algebra;

Instance::Instance(Path& path)
    : path_(path),
      rewriter_(
          [this](const Traits& traits) {
            return std::any_of(traits.symbols.begin(), traits.symbols.end(),
                               [this](Symbol symbol) { return affects(symbol); });
          },
          [this](const Atom& atom, Rewriter&) { return replacementFor(atom); }) {}

void Instance::fill(Symbol variable, Expr formula) { variables_[variable] = formula; }

void Instance::fill(const Template::Filling& filling, Expr formula) {
  if (filling.hole.positional) {
    functions_[filling.hole.symbol] = {filling.positions, formula};
  } else {
    fill(filling.hole.symbol, formula);
  }
}

bool Instance::affects(Symbol symbol) const {
  return variables_.contains(symbol) || functions_.contains(symbol) ||
         (firstRenamed_ && symbol >= *firstRenamed_ && path_.reasonFor(symbol) != nullptr);
}

std::optional<Expr> Instance::replacementFor(const Atom& atom) {
  if (atom.kind == Atom::Kind::Variable) return variables_.at(atom.symbol);
  if (atom.kind != Atom::Kind::Unknown || !affects(atom.symbol)) return std::nullopt;
  const std::span<const Expr> arguments = argumentsOf(atom);
  if (const auto function = functions_.find(atom.symbol); function != functions_.end()) {
    const std::vector<Symbol>& positions = function->second.positions;
    Substitution at;
    for (std::size_t k = 0; k < positions.size(); ++k)
      at[positions[k]] = rewriter_(arguments.last(positions.size())[k]);
    return substituting(std::move(at))(function->second.formula);
  }
  auto name = renamed_.find(atom.symbol);
  if (name == renamed_.end())
    name = renamed_.emplace(atom.symbol, path_.newUnknown(*path_.reasonFor(atom.symbol))).first;
  std::vector<Expr> all = path_.scope();
  for (const Expr argument : arguments) all.push_back(rewriter_(argument));
  return unknown(name->second, std::move(all),
                 atom.bounded ? std::optional(rewriter_(atom.operands.back())) : std::nullopt);
}

Expr Instance::of(Expr formula, Cond facts) { return closeSeries(rewriter_(formula), facts); }

Value Instance::of(const Value& value, Cond facts) {
  Traits affected = value.traits();
  std::erase_if(affected.symbols, [this](Symbol symbol) { return !affects(symbol); });
  return transformed(value, affected, [&](Expr formula) { return of(formula, facts); });
}

Effect Instance::of(const Effect& effect, Cond facts) {
  Effect result{.deepest = of(effect.deepest, facts)};
  for (const auto& [counter, count] : effect.counts) {
    const Gathering gathering(path_.groundsOf(counter));
    result.counts.set(counter, of(count, facts));
  }
  for (const Metric kind : kWireMetrics) {
    const Gathering gathering(path_.groundsOfWires(kind));
    result.net[kind] = of(effect.net[kind], facts);
    result.rise[kind] = of(effect.rise[kind], facts);
  }
  return result;
}

Outcome Instance::of(const Outcome& outcome, Cond facts) {
  Outcome result{.facts = facts,
                 .approximate = outcome.approximate,
                 .mayNotEnd = outcome.mayNotEnd,
                 .hidesCalls = outcome.hidesCalls};
  const auto given = [&](Cond known) {
    Cond kept = facts;
    for (const Cond conjunct : conjunctsOf(of(known))) kept = kept && simplify(conjunct, kept);
    return kept;
  };
  for (const Obligation& obligation : outcome.obligations) {
    const Purpose purpose([&] { return purposeOf(obligation.check); });
    if (const Cond plain = of(obligation.goal); !plain.isFalse() && proves(facts, plain)) continue;
    const Cond known = given(obligation.facts);
    const Cond goal = simplify(of(obligation.goal), known);
    if (!goal.isTrue() && !proves(known, truth(false)))
      result.obligations.push_back({obligation.check, known, goal});
  }
  for (RecursiveCall call : outcome.calls) {
    call.facts = facts && of(call.facts);
    for (Expr& argument : call.arguments) argument = of(argument, call.facts);
    result.calls.push_back(std::move(call));
  }
  for (Profile profile : outcome.profiles) {
    profile.domain = of(profile.domain);
    for (Case& option : profile.cases) option = {of(option.condition), rewriter_(option.value)};
    result.profiles.push_back(std::move(profile));
  }
  if (!outcome.value) return result;
  result.facts = given(outcome.facts);
  if (result.facts.isFalse()) return result;
  result.value = of(*outcome.value, result.facts);
  result.effect = of(outcome.effect, result.facts);
  return result;
}

}  // namespace pqm::symbolic
