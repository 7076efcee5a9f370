#include "constraints/certificates/smtlib.hpp"

#include <algorithm>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/rewrite.hpp"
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
      return atom->isBinder() || atom->kind == Atom::Kind::Power || atom->kind == Atom::Kind::Log2;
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

Script begin(const Claim& claim, const std::string& what, std::set<Symbol> local = {}) {
  Script script(std::move(local));
  script.comment("Establishes " + what + ".");
  if (!claim.purpose.empty()) script.comment("Needed for " + claim.purpose + ".");
  script.comment("The script asserts the contrary, so `unsat` confirms it.");
  for (const Cond fact : conjunctsOf(claim.facts)) script.assume(script.write(fact));
  return script;
}

std::string refute(Script& script, const std::string& goal, const std::vector<Cond>& mentioned) {
  addHints(script, mentioned);
  script.comment("The claim.");
  script.assume("(not " + goal + ")");
  return script.finish();
}

std::string scriptFor(const claim::Holds& holds, const Claim& claim) {
  Script script = begin(claim, "a condition, from the facts known at that point");
  return refute(script, script.write(holds.goal), {claim.facts, holds.goal});
}

std::string scriptFor(const claim::Compares& compares, const Claim& claim) {
  const bool isEquation = compares.relation == claim::Compares::Relation::Equal;
  Script script =
      begin(claim, isEquation ? "that two formulas are equal" : "that one formula is at most another");
  const std::string goal =
      Script::relate(isEquation ? "=" : "<=", script.write(compares.left), script.write(compares.right));
  return refute(script, goal, {claim.facts, about(compares.left), about(compares.right)});
}

/// The solution is put in by `let`, so that the solver does the algebra itself.
std::string byInduction(const claim::Solves& solves, const Claim& claim, const std::string& what,
                        std::optional<Expr> result) {
  const Recurrence& recurrence = solves.recurrence;
  const Symbol index = solves.range.index;
  Script script = begin(claim, what + ", by its base and its step", {index});
  const Script::Term solution = script.write(solves.solution);
  const auto at = [&](const std::string& point) {
    return Script::Term{"(let ((" + script.nameFor(index) + " " + point + ")) " + solution.text + ")",
                        solution.isReal};
  };
  const Expr next = substitute(recurrence.next, recurrence.state, solves.solution);
  std::string goal = Script::relate("=", at("0"), script.write(recurrence.initial));
  // A state is a natural; a sum so far may be anything.
  const Cond inStep = solves.range.contains() && (result ? Cond() : atLeast(solves.solution, 0));
  goal += " (=> " + script.write(inStep) + " " +
          Script::relate("=", at("(+ " + script.nameFor(index) + " 1)"), script.write(next)) + ")";
  if (result)
    goal += " " + Script::relate("=", at(script.write(solves.range.count).floor()), script.write(*result));
  const Expr later = substitute(solves.solution, index, Expr(index) + 1);
  return refute(script, "(and " + goal + ")",
                {claim.facts, about(solves.solution), about(later), about(next)});
}

std::string scriptFor(const claim::Solves& solves, const Claim& claim) {
  return byInduction(solves, claim, "the closed form of a number that changes in each iteration",
                     std::nullopt);
}

std::string scriptFor(const claim::Reduces& reduces, const Claim& claim) {
  const bool isSum = reduces.operation == claim::Reduces::Operation::Sum;
  const Range earlier = reduces.range.earlier();
  const Expr body = substitute(reduces.body, reduces.range.index, Expr(earlier.index));
  const Expr soFar = (isSum ? sumOver : maximumOver)(
      earlier, body, claim.facts && atMost(earlier.count, reduces.range.count));
  const Symbol state = freshSymbol("so_far");
  const Recurrence recurrence{state, {}, isSum ? Expr(state) + reduces.body : max(Expr(state), reduces.body)};
  return byInduction({recurrence, reduces.range, soFar}, claim,
                     isSum ? "the closed form of a sum" : "the closed form of a maximum", reduces.result);
}

}  // namespace

std::string toSmtLib(const Claim& claim) {
  return std::visit([&](const auto& statement) { return scriptFor(statement, claim); }, claim.statement);
}

}  // namespace pqm::algebra
