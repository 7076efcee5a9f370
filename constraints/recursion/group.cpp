#include "constraints/recursion/group.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/series/series.hpp"

namespace pqm::algebra::guess {

Group Group::narrowed() const {
  std::vector<bool> matters(parameters.size());
  const auto select = [&]<typename Item>(std::span<const Item> items) {
    std::vector<Item> kept;
    for (std::size_t at = 0; at < items.size(); ++at) {
      if (matters[at]) kept.push_back(items[at]);
    }
    return kept;
  };
  Group group{.facts = facts};
  for (bool grew = true; std::exchange(grew, false);) {
    group.equations = equations;
    for (const Recursion::Equation& callee : equations) {
      Rewriter narrow = defining(callee.function, [&](std::span<const Expr> arguments) {
        return unknown(callee.function, select(arguments));
      });
      for (Recursion::Equation& equation : group.equations) equation.value = narrow(equation.value);
    }
    for (std::size_t at = 0; at < matters.size(); ++at) {
      const auto mentionsIt = [&](const Recursion::Equation& equation) {
        return equation.value.mentions(parameters[at]);
      };
      if (!matters[at] && std::any_of(group.equations.begin(), group.equations.end(), mentionsIt))
        matters[at] = grew = true;
    }
  }
  group.parameters = select(std::span<const Symbol>(parameters));
  group.domain = conjunctsOver(domain, group.parameters);
  for (const Recursion::Call& call : calls)
    group.calls.push_back({call.facts, select(std::span<const Expr>(call.arguments))});
  return group;
}

std::vector<Cond> Group::guards() const {
  std::vector<Cond> found;
  for (const Recursion::Call& call : calls) {
    for (const Cond fact : conjunctsOf(call.facts)) {
      if (!fact.traits().isOver(parameters)) continue;
      // `n != 0` is `n >= 1`, once the other side is ruled out.
      std::vector<Cond> forms{fact};
      if (fact.kind() == Cond::Kind::Not && fact.parts()[0].kind() == Cond::Kind::Zero) {
        forms = {atLeast(fact.parts()[0].subject(), 1), atMost(fact.parts()[0].subject(), -1)};
      }
      for (const Cond guard : forms) {
        const auto holdsAt = [&](const Recursion::Call& other) {
          return proves(domain && other.facts, guard);
        };
        if (guard.kind() != Cond::Kind::NonNegative || proves(domain && all(found), guard)) continue;
        if (!std::all_of(calls.begin(), calls.end(), holdsAt)) continue;
        std::erase_if(found, [&](Cond weaker) { return proves(domain && guard, weaker); });
        found.push_back(guard);
      }
    }
  }
  return found;
}

std::vector<Expr> Group::measures() const {
  std::vector<Expr> found;
  const auto add = [&](Expr measure) {
    const auto changes = [&](const Recursion::Call& call) { return at(measure, call.arguments) != measure; };
    const bool isNew = !contains(found, measure);
    if (isNew && std::any_of(calls.begin(), calls.end(), changes)) found.push_back(measure);
  };
  for (const Cond guard : guards()) add(simplify(max(withoutConstant(guard.subject()), Expr()), domain));
  Expr total;
  for (const Symbol parameter : parameters) {
    add(Expr(parameter));
    total += Expr(parameter);
  }
  add(total);
  // What is left of a count up to a constant, or up to and including a size.
  for (const Cond guard : guards()) {
    if ((-withoutConstant(guard.subject())).isPlainlyNonNegative() || guard.subject().constantTerm() >= 0)
      add(simplify(max(guard.subject() + 1, Expr()), domain));
  }
  return found;
}

bool Group::mentionsFunction(Expr value) const {
  return std::any_of(equations.begin(), equations.end(),
                     [&](const Recursion::Equation& equation) { return value.mentions(equation.function); });
}

bool Group::isMonotone() const {
  return std::all_of(equations.begin(), equations.end(), [&](const Recursion::Equation& equation) {
    if (equation.isMonotone) return true;
    Expr masked = equation.value;
    std::vector<Symbol> masks;
    for (const Atom* atom : atomsOf(equation.value)) {
      const auto callsOne = [&](const Recursion::Equation& callee) {
        return callee.function == atom->symbol;
      };
      if (atom->kind != Atom::Kind::Unknown || std::none_of(equations.begin(), equations.end(), callsOne))
        continue;
      if (std::any_of(atom->operands.begin(), atom->operands.end(),
                      [&](Expr argument) { return mentionsFunction(argument); }))
        return false;
      masks.push_back(freshSymbol("call"));
      masked = replacing(*atom, Expr(masks.back()))(masked);
    }
    return !mentionsFunction(masked) && std::all_of(masks.begin(), masks.end(), [&](Symbol mask) {
      return proves(domain, atLeast(substitute(masked, mask, Expr(mask) + 1), masked));
    });
  });
}

Expr Group::at(Expr value, std::span<const Expr> arguments) const {
  return substituting(parameters, arguments)(value);
}

Expr Group::unfold(const Recursion::Equation& equation, Expr candidate) const {
  const auto atCall = [&](std::span<const Expr> arguments) { return at(candidate, arguments); };
  return closeSeries(defining(equation.function, atCall)(equation.value), domain);
}

}  // namespace pqm::algebra::guess
