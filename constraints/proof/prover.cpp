#include "constraints/proof/prover.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/store.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/evidence/log.hpp"
#include "constraints/proof/probes.hpp"
#include "constraints/proof/relaxation.hpp"

namespace pqm::algebra {
namespace {

using Conditions = std::vector<Cond>;

constexpr int kMostCases = 96;
constexpr Work kWorkForOneProof{150'000};
constexpr int kMostInequations = 12;
constexpr int kMostResidues = 12;
constexpr int kMostValuesTried = 4;

Conditions flattened(const Conditions& conditions) {
  Conditions flat;
  for (const Cond condition : conditions) {
    for (const Cond conjunct : conjunctsOf(condition)) {
      if (!contains(flat, conjunct)) flat.push_back(conjunct);
    }
  }
  return flat;
}

Conditions rewritten(Conditions conditions, Rewriter rewriter) {
  for (Cond& condition : conditions) condition = rewriter(condition);
  return conditions;
}

bool isInequation(Cond condition) {
  return condition.kind() == Cond::Kind::Not && condition.parts()[0].kind() == Cond::Kind::Zero;
}

bool isEquation(Cond condition, const Conditions& conditions) {
  if (condition.kind() == Cond::Kind::Zero) return true;
  if (condition.kind() != Cond::Kind::NonNegative) return false;
  const Cond opposite = atMost(condition.subject(), 0);
  return opposite.isTrue() || contains(conditions, opposite);
}

/// Removes a variable that an equation determines, so that the atoms it is in become equal too.
std::optional<Conditions> withoutDeterminedVariable(const Conditions& conditions) {
  for (const Cond condition : conditions) {
    if (!condition.subject().isPlainlyInteger() || !isEquation(condition, conditions)) continue;
    for (const Term& term : condition.subject().terms()) {
      if (abs(term.coefficient) != 1 || term.monomial->degree() != 1) continue;
      const Atom& variable = *term.monomial->factors[0].atom;
      if (variable.kind != Atom::Kind::Variable) continue;
      const Expr value = scaled(Expr(term) - condition.subject(), term.coefficient);
      if (value.mentions(variable.symbol)) continue;
      Conditions result = rewritten(conditions, substituting({{variable.symbol, value}}));
      result.push_back(atLeast(value, 0));
      return result;
    }
  }
  return std::nullopt;
}

/// Shows that conditions cannot all hold. The first ones come from the goal, and are split first.
class Refutation {
 public:
  bool refutes(const Conditions& given) {
    const Conditions conditions = flattened(given);
    if (std::any_of(conditions.begin(), conditions.end(), [](Cond condition) { return condition.isFalse(); }))
      return true;
    if (--casesLeft_ < 0) return false;
    if (const auto fewer = withoutDeterminedVariable(conditions)) return refutes(*fewer);

    Relaxation relaxation(conditions);
    const auto isInfeasible = [&] { return relaxation.system().isInfeasible(); };
    if (isInfeasible() || (relaxation.addConditionalLaws() && isInfeasible())) return true;
    if (const auto split = refutesByCases(conditions)) return *split;
    if (relaxation.isLinear()) return false;
    if (relaxation.addProducts()) {
      if (isInfeasible() || (relaxation.addConditionalLaws() && isInfeasible())) return true;
      if (relaxation.addProducts() && isInfeasible()) return true;
    }
    return refutesAtEachValue(conditions, relaxation) || refutesInEachResidueClass(conditions, relaxation);
  }

 private:
  bool refutesWith(Conditions conditions, Cond extra) {
    conditions.push_back(extra);
    return refutes(conditions);
  }

  /// Nothing if no condition has cases.
  std::optional<bool> refutesByCases(const Conditions& conditions) {
    // A long chain of `else if` leaves more of these than could ever be split.
    const bool splitsInequations =
        std::count_if(conditions.begin(), conditions.end(), isInequation) <= kMostInequations;
    for (std::size_t at = 0; at < conditions.size(); ++at) {
      const Cond condition = conditions[at];
      if (at > 0 && !splitsInequations && isInequation(condition)) continue;
      if (const Conditions alternatives = alternativesOf(condition); !alternatives.empty()) {
        Conditions narrowed = conditions;
        return std::all_of(alternatives.begin(), alternatives.end(), [&](Cond alternative) {
          narrowed[at] = alternative;
          return refutes(narrowed);
        });
      }
      if (!condition.traits().hasCases) continue;
      for (const Atom* atom : atomsOf(condition)) {
        if (hasCases(*atom)) return refutesEachCase(conditions, *atom);
      }
    }
    return std::nullopt;
  }

  static Conditions alternativesOf(Cond condition) {
    if (condition.kind() != Cond::Kind::Not) return {};
    const Cond denied = condition.parts()[0];
    if (denied.kind() == Cond::Kind::Zero)
      return {!atLeast(denied.subject(), 0), !atMost(denied.subject(), 0)};
    Conditions alternatives;
    for (const Cond part : denied.parts()) alternatives.push_back(!part);
    return alternatives;
  }

  bool refutesEachCase(const Conditions& conditions, const Atom& atom) {
    const std::vector<Case> cases = casesOf(atom);
    return std::all_of(cases.begin(), cases.end(), [&](const Case& option) {
      return refutesWith(rewritten(conditions, replacing(atom, option.value)), option.condition);
    });
  }

  /// A polynomial divided by a constant is a polynomial once its variables' remainders are known.
  bool refutesInEachResidueClass(const Conditions& conditions, const Relaxation& relaxation) {
    const auto isProduct = [](const Term& term) { return term.monomial->degree() > 1; };
    const bool hasProduct = std::any_of(conditions.begin(), conditions.end(), [&](Cond condition) {
      return std::any_of(condition.subject().terms().begin(), condition.subject().terms().end(), isProduct);
    });
    for (const Atom* atom : relaxation.atoms()) {
      if (atom->kind != Atom::Kind::Quotient || atom->operands[0].traits().depth != 1) continue;
      const Integer modulus = atom->operands[1].integer().value_or(0);
      const std::span<const Term> terms = atom->operands[0].terms();
      if (modulus < 2 || modulus > kMostResidues ||
          (!hasProduct && std::none_of(terms.begin(), terms.end(), isProduct)))
        continue;
      const Symbol variable = atom->traits.symbols.front();
      for (Integer residue = 0; residue < modulus; ++residue) {
        if (!refutes(rewritten(conditions,
                               substituting({{variable, Expr(modulus) * Expr(variable) + Expr(residue)}}))))
          return false;
      }
      return true;
    }
    return false;
  }

  /// A variable with few values is tried at each.
  bool refutesAtEachValue(const Conditions& conditions, const Relaxation& relaxation) {
    for (const Atom* atom : relaxation.atoms()) {
      if (atom->kind != Atom::Kind::Variable) continue;
      const Interval range = relaxation.system().rangeOf(Expr(*atom));
      const Integer least = range.least.value_or(0);
      if (!range.most || *range.most - least >= kMostValuesTried) continue;
      for (Integer value = least; value <= *range.most; ++value) {
        if (!refutes(rewritten(conditions, substituting({{atom->symbol, Expr(value)}})))) return false;
      }
      return true;
    }
    return false;
  }

  int casesLeft_ = kMostCases;
};

bool provesOne(Cond facts, Cond goal) {
  if (goal.kind() == Cond::Kind::Zero) {
    const Conditions known = conjunctsOf(facts);
    if (contains(known, goal)) return true;
  }
  const Cond denial = !goal;
  if (probes().seemSatisfiable(facts, denial)) return false;
  const Cond relevant = factsAbout(facts, goal.traits());
  const Cond question = relevant && denial;
  if (question.isFalse()) return true;
  if (probes().seemSatisfiable(relevant, denial)) return false;
  auto& answers = store().contradictions;
  auto known = answers.find(question);
  if (known == answers.end()) {
    const bool refuted = attempt(kWorkForOneProof, [&] { return Refutation().refutes({denial, relevant}); });
    known = answers.emplace(question, refuted).first;
  }
  if (known->second) record(Lemma{relevant, goal});
  return known->second;
}

}  // namespace

Cond factsAbout(Cond facts, const Traits& subject) {
  if (facts.isFalse()) return facts;
  Conditions unlinked = conjunctsOf(facts);
  Conditions linked;
  Traits reach = subject;
  for (bool grew = true; grew;) {
    spend(unlinked.size() / 8);
    grew = 0 < std::erase_if(unlinked, [&](Cond fact) {
             if (!fact.traits().sharesSymbolWith(reach)) return false;
             reach.absorb(fact.traits());
             linked.push_back(fact);
             return true;
           });
  }
  return unlinked.empty() ? facts : all(std::move(linked));
}

bool proves(Cond facts, Cond goal) {
  if (goal.isFalse()) return facts.isFalse() || (!facts.isTrue() && provesOne({}, !facts));
  const Conditions goals = conjunctsOf(goal);
  return std::all_of(goals.begin(), goals.end(), [&](Cond each) { return provesOne(facts, each); });
}

std::optional<bool> decide(Cond facts, Cond goal) {
  if (goal.isTrue() || goal.isFalse()) return goal.isTrue();
  if (proves(facts, goal)) return true;
  if (proves(facts, !goal)) return false;
  return std::nullopt;
}

Interval rangeOf(Cond facts, Expr value) {
  Conditions conditions = conjunctsOf(factsAbout(facts, value.traits()));
  // A condition that always holds, so that the value's atoms get their laws.
  const Expr spare(freshSymbol("spare"));
  conditions.push_back(atLeast(spare, value));
  Relaxation relaxation(conditions);
  relaxation.addConditionalLaws();
  return relaxation.system().rangeOf(value);
}

}  // namespace pqm::algebra
