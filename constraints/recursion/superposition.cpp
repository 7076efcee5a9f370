// Takes    f = L(f) + w_1*c_1 + ... + w_k*c_k, where L is linear: f = 2*f' + w*n + 1.
// Gives    w_1*g_1 + ... + w_k*g_k, where g_j = L(g_j) + c_j: w*g + h, with g = 2*g' + n and h = 2*h' + 1.
// Sound if no call changes any w_j. They are naturals, so ceilings on the g_j give one on f.

#include <algorithm>
#include <map>
#include <utility>

#include "constraints/algebra/inspect.hpp"
#include "constraints/recursion/group.hpp"

namespace pqm::algebra::guess {
namespace {

using Kind = Solution::Kind;

bool isUnchanged(const Atom& atom, const Group& group) {
  return atom.traits.isOver(group.parameters) &&
         std::all_of(group.calls.begin(), group.calls.end(), [&](const Recursion::Call& call) {
           return group.at(Expr(atom), call.arguments) == Expr(atom);
         });
}

/// Whether the function occurs once, as a factor whose arguments do not mention it.
bool isLinearCall(const Monomial& monomial, Symbol function) {
  std::uint32_t calls = 0;
  for (const Factor& factor : monomial.factors) {
    const Atom& atom = *factor.atom;
    if (!atom.traits.mentions(function)) continue;
    const bool isNested = std::any_of(atom.operands.begin(), atom.operands.end(),
                                      [&](Expr operand) { return operand.mentions(function); });
    if (atom.kind != Atom::Kind::Unknown || isNested) return false;
    calls += factor.power;
  }
  return calls == 1;
}

Solution solveWhole(const Group& group, Kind weakest) {
  if (const auto exact = withinAllowance([&] { return solveByFitting(group); })) return {Kind::Exact, *exact};
  if (weakest == Kind::Exact) return {};
  for (const Orders orders : {Orders::All, Orders::Coarse}) {
    if (const auto bound = withinAllowance([&] { return boundByGrowth(group, orders); }))
      return {Kind::Upper, *bound};
  }
  return {};
}

}  // namespace

Solution solveSingle(const Group& group, Kind weakest) {
  const Recursion::Equation& equation = group.equations[0];
  const Expr calls = termsWhere(
      equation.value, [&](const Term& term) { return term.monomial->traits.mentions(equation.function); });
  const auto isLinear = [&](const Term& term) { return isLinearCall(*term.monomial, equation.function); };
  if (!std::all_of(calls.terms().begin(), calls.terms().end(), isLinear)) return solveWhole(group, weakest);

  struct Part {
    Expr weight;
    Expr own;
  };
  std::map<NodeId, Part> parts;
  for (const Term& term : (equation.value - calls).terms()) {
    std::vector<Factor> fixed;
    std::vector<Factor> varying;
    for (const Factor& factor : term.monomial->factors)
      (isUnchanged(*factor.atom, group) ? fixed : varying).push_back(factor);
    const Expr weight = productOf(std::move(fixed));
    Part& part = parts.try_emplace(weight.id(), Part{weight}).first->second;
    part.own += scaled(productOf(std::move(varying)), term.coefficient);
  }
  if (parts.empty() || (parts.size() == 1 && parts.begin()->second.weight == 1))
    return solveWhole(group, weakest);

  Solution total{Kind::Exact};
  for (const auto& entry : parts) {
    Group part = group;
    part.equations[0].value = calls + entry.second.own;
    const Solution solution = solveWhole(part.narrowed(), weakest);
    if (solution.kind == Kind::None) return solveWhole(group, weakest);
    total = {std::max(total.kind, solution.kind), total.value + entry.second.weight * solution.value};
  }
  return total;
}

}  // namespace pqm::algebra::guess
