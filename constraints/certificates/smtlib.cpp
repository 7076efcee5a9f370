#include "constraints/certificates/smtlib.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <set>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/certificates/script.hpp"
#include "constraints/proof/laws.hpp"

namespace pqm::algebra {
namespace {

constexpr Work kWorkForHints{200'000};

/// A solver gets nowhere by unfolding recursive definitions alone, so it is given instances of their laws.
void addHints(Script& script, const std::vector<Cond>& conditions) {
  const auto gather = [&] {
    Theory theory = theoryOf(conditions);
    std::vector<const Atom*> powers;
    for (const Atom* atom : theory.atoms) {
      if (!atom->isPowerOfConstant()) continue;
      std::vector<Expr> exponents{Expr()};
      for (const Atom* other : powers)
        exponents.push_back(other->operands[0] == atom->operands[0] ? other->operands[1] : Expr());
      for (const Expr other : exponents) {
        for (const int gap : {-1, 0, 1}) {
          theory.laws.push_back(powerGap(atom->operands[0], atom->operands[1], other, gap));
          theory.laws.push_back(powerGap(atom->operands[0], other, atom->operands[1], gap));
        }
      }
      powers.push_back(atom);
    }
    const auto isRecursive = [](const Atom* atom) {
      return atom->isBinder() || atom->kind == Atom::Kind::Power || atom->kind == Atom::Kind::Log2 ||
             atom->kind == Atom::Kind::Call;
    };
    return std::any_of(theory.atoms.begin(), theory.atoms.end(), isRecursive) ? theory.laws
                                                                              : std::vector<Law>();
  };
  const std::vector<Law> laws = attempt(kWorkForHints, gather);
  if (!laws.empty())
    script.comment(
        "Instances of the laws of powers, logarithms and series. They follow from the definitions.");
  for (const Law& law : laws) script.assume(script.write(implies(law.premise, law.conclusion)));
}

/// A condition that mentions a formula's atoms.
Cond about(Expr value) { return atLeast(Expr(freshSymbol("any")), value); }

void introduce(Script& script, std::string_view what, const Claim& claim,
               const std::vector<std::string>& conclusions) {
  script.comment("Establishes " + std::string(what) + ".");
  if (!claim.purpose.empty()) script.comment("Needed for " + claim.purpose + ".");
  for (const std::string& conclusion : conclusions) script.comment("Part of the proof of " + conclusion);
  if (!claim.isProved) script.comment("The checker could neither prove nor disprove it.");
  script.comment("The script asserts the contrary, so `unsat` confirms it.");
}

std::string refute(Script& script, Cond facts, const std::function<std::string()>& writeGoal,
                   const std::vector<Cond>& mentioned) {
  for (const Cond fact : conjunctsOf(facts)) script.assume(script.write(fact));
  const std::string goal = writeGoal();
  addHints(script, mentioned);
  script.comment("The claim.");
  script.assume("(not " + goal + ")");
  return script.finish();
}

std::string scriptFor(const Lemma& lemma, const Claim& claim, const std::vector<std::string>& conclusions) {
  Script script({});
  introduce(script, "a condition, from the facts known at that point", claim, conclusions);
  return refute(script, lemma.facts, [&] { return script.write(lemma.goal); }, {lemma.facts, lemma.goal});
}

std::string scriptFor(const ProofObligation& obligation, const Claim& claim,
                      const std::vector<std::string>& conclusions) {
  std::set<Symbol> parameters;
  for (const Candidate& candidate : obligation.candidates)
    parameters.insert(candidate.parameters.begin(), candidate.parameters.end());
  Script script(std::move(parameters));
  introduce(script, obligation.role, claim, conclusions);
  for (const Candidate& candidate : obligation.candidates) script.define(candidate);
  const Comparison& comparison = obligation.comparison;
  const auto writeGoal = [&] {
    const Script::Term left = script.write(comparison.left);
    return Script::relate(comparison.relation == Comparison::Relation::Equal ? "=" : "<=", left,
                          script.write(comparison.right));
  };
  const std::vector<Cond> mentioned = attempt(kWorkForHints, [&] {
    const Comparison expanded = obligation.expanded();
    return std::vector{expanded.facts, about(expanded.left), about(expanded.right)};
  });
  return refute(script, comparison.facts, writeGoal, mentioned);
}

}  // namespace

std::vector<std::string> toSmtLib(const std::vector<Claim>& claims,
                                  const std::vector<Conclusion>& conclusions) {
  std::vector<std::vector<std::string>> restingOn(claims.size());
  for (const auto& [text, grounds] : conclusions) {
    for (const ClaimId id : grounds.obligations) restingOn[static_cast<std::size_t>(id)].push_back(text);
  }
  std::vector<std::size_t> order(claims.size());
  std::iota(order.begin(), order.end(), 0);
  const auto rankOf = [&](std::size_t at) {
    return std::pair(restingOn[at].empty(), claims[at].statement.index());
  };
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return rankOf(a) < rankOf(b); });
  std::vector<std::string> scripts;
  scripts.reserve(claims.size());
  for (const std::size_t at : order) {
    scripts.push_back(std::visit([&](const auto& each) { return scriptFor(each, claims[at], restingOn[at]); },
                                 claims[at].statement));
  }
  return scripts;
}

}  // namespace pqm::algebra
