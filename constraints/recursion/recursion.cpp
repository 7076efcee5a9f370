// Takes    f_k(x) = E_k(x, u, f(y_1), ..., f(y_m)), where u is unknown data.
// Gives    a closed form or a ceiling for each f_k, in the order of dependence. E_k is first replaced by its
// worst
//          case over u, and then each method gets a turn.
// Sound if E_k does not fall as f rises, wherever a ceiling stands for f, and a call that only the worst case
//          makes is in the domain.

#include "constraints/recursion/recursion.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/evaluate.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/recursion/group.hpp"
#include "constraints/recursion/unknown_arguments.hpp"
#include "constraints/series/bounds.hpp"
#include "constraints/series/series.hpp"

namespace pqm::algebra::guess {
namespace {

using Kind = Solution::Kind;
using Equation = Recursion::Equation;

/// Past this, only the equations that need no search are solved.
constexpr Work kWorkForAllEquations{8'000'000};

/// Of two upper bounds either will do, so one large point decides between them.
bool isBetter(const Solution& one, const Solution& other, const std::vector<Symbol>& parameters) {
  constexpr int kLargeSize = 40;
  if (one.kind != Kind::Upper || other.kind != Kind::Upper)
    return one.kind < other.kind || one.kind == Kind::Exact;
  Point point;
  for (const Symbol parameter : parameters) point[parameter] = kLargeSize;
  const std::optional<Rational> excess = evaluate(one.value - other.value, point);
  return excess && *excess < 0;
}

/// Without the equations that `wanted` does not depend on, whose calls could only cost precision.
Recursion withEquationsFor(Recursion recursion, const std::vector<Symbol>& wanted) {
  std::set<Symbol> needed(wanted.begin(), wanted.end());
  for (std::size_t known = 0; known < needed.size();) {
    known = needed.size();
    for (const Equation& equation : recursion.equations) {
      const std::vector<Symbol>& used = equation.value.traits().symbols;
      if (needed.contains(equation.function)) needed.insert(used.begin(), used.end());
    }
  }
  std::erase_if(recursion.equations, [&](const Equation& each) { return !needed.contains(each.function); });
  return recursion;
}

class Solver {
 public:
  Solver(const Recursion& recursion, const Judge& judge)
      : recursion_(recursion), judge_(judge), facts_(recursion.domain) {
    for (const Equation& equation : recursion.equations) open_.emplace(equation.function, equation);
    for (const Recursion::Call& call : recursion.calls) {
      const Cond inDomain = substitution(call.arguments)(recursion.domain);
      if (!proves(recursion.domain && call.facts, inDomain)) facts_ = facts_ && implies(call.facts, inDomain);
      worstCalls_.push_back({call.facts && inDomain, call.arguments});
    }
  }

  void solve(const std::vector<Symbol>& wanted) {
    for (const Symbol function : wanted) {
      while (open_.contains(function)) {
        std::vector<Symbol> smallest = dependenciesOf(function);
        for (const Symbol other : std::vector(smallest)) {
          if (std::vector<Symbol> group = dependenciesOf(other); group.size() < smallest.size())
            smallest = std::move(group);
        }
        solveTogether(smallest);
      }
    }
  }

 private:
  Rewriter substitution(std::span<const Expr> arguments) const {
    return substituting(recursion_.parameters, arguments);
  }

  std::vector<Symbol> dependenciesOf(Symbol function) const {
    std::vector<Symbol> reached{function};
    for (std::size_t at = 0; at < reached.size(); ++at) {
      for (const Symbol symbol : open_.at(reached[at]).value.traits().symbols) {
        if (open_.contains(symbol) && !contains(reached, symbol)) reached.push_back(symbol);
      }
    }
    return reached;
  }

  void settle(Symbol function, const Solution& solution) {
    open_.erase(function);
    const Symbol name = freshSymbol("bounded");
    Rewriter resolve = defining(function, [&](std::span<const Expr> arguments) {
      const Expr value = substitution(arguments)(solution.value);
      if (solution.kind == Kind::Exact) return value;
      return unknown(name, {arguments.begin(), arguments.end()},
                     solution.kind == Kind::Upper ? std::optional(value) : std::nullopt);
    });
    for (auto& entry : open_) {
      Expr& value = entry.second.value;
      if (value.mentions(function)) value = closeSeries(resolve(value), recursion_.domain);
    }
  }

  bool hasForeignUnknown(Expr value) const {
    const auto isForeign = [&](Symbol symbol) {
      return !contains(recursion_.parameters, symbol) && !open_.contains(symbol) &&
             !recursion_.givenFunctions.contains(symbol);
    };
    return std::any_of(value.traits().symbols.begin(), value.traits().symbols.end(), isForeign);
  }

  /// Whether unknown data has a say in how the calls count.
  bool hasUnsureCalls(Expr value) const {
    return hasForeignUnknown(termsWhere(value, [&](const Term& term) {
      const std::vector<Symbol>& symbols = term.monomial->traits.symbols;
      return std::any_of(symbols.begin(), symbols.end(),
                         [&](Symbol symbol) { return open_.contains(symbol); });
    }));
  }

  /// An upper bound without foreign unknowns, in which the functions' values stay as they are. If it may make
  /// calls that a run does not, it must stay a natural, and must not leave the domain, where an equation
  /// means nothing.
  std::optional<Expr> worstCase(Expr value) const {
    if (!hasForeignUnknown(value)) return value;
    const bool addsCalls = hasUnsureCalls(value);
    Substitution back;
    Expr masked = value;
    for (const Atom* atom : atomsOf(value)) {
      if (atom->kind != Atom::Kind::Unknown || hasForeignUnknown(Expr(*atom))) continue;
      const Symbol mask = freshSymbol("call");
      masked = replacing(*atom, Expr(mask))(masked);
      const Cond inDomain = addsCalls && open_.contains(atom->symbol)
                                ? substitution(argumentsOf(*atom))(recursion_.domain)
                                : Cond();
      back[mask] = Expr(*atom) * indicator(simplify(inDomain, recursion_.domain));
    }
    const std::optional<Expr> bound = upperBound(masked, recursion_.domain);
    if (!bound) return std::nullopt;
    return substituting(std::move(back))(addsCalls ? simplify(max(*bound, Expr()), recursion_.domain)
                                                   : *bound);
  }

  void solveTogether(const std::vector<Symbol>& functions) {
    std::vector<Equation> equations;
    bool isExact = true;
    bool addsCalls = false;
    for (const Symbol function : functions) {
      const Equation& equation = open_.at(function);
      const std::optional<Expr> value = worstCase(equation.value);
      if (!value) return settle(function, {});
      isExact = isExact && *value == equation.value;
      addsCalls = addsCalls || hasUnsureCalls(equation.value);
      equations.push_back({function, *value, equation.isMonotone});
    }
    const Group group = Group{recursion_.parameters, recursion_.domain, facts_,
                              addsCalls ? worstCalls_ : recursion_.calls, equations}
                            .narrowed();
    if (!isExact && !group.isMonotone()) return settle(functions[0], {});
    const std::vector<Solution> solutions =
        equations.size() == 1 ? std::vector{solveOnce(group)} : solveGroup(group);
    Solutions proposed;
    for (std::size_t at = 0; at < functions.size(); ++at) {
      const Kind kind = solutions[at].kind == Kind::Exact && !isExact ? Kind::Upper : solutions[at].kind;
      proposed[functions[at]] = {kind, solutions[at].value};
    }
    const bool isAccepted = judge_(proposed);
    for (const Symbol function : functions) settle(function, isAccepted ? proposed.at(function) : Solution());
  }

  /// Several quantities often have one equation, such as the gates and the only kind of gate.
  Solution solveOnce(const Group& group) {
    const Equation& equation = group.equations[0];
    const auto renamed = [&](std::span<const Expr> arguments) {
      return unknown(anyFunction_, {arguments.begin(), arguments.end()});
    };
    const std::pair key(defining(equation.function, renamed)(equation.value).id(), equation.isMonotone);
    if (!known_.contains(key)) known_[key] = solveGroup(group)[0];
    return known_.at(key);
  }

  std::vector<Solution> solveGroup(const Group& group) const {
    const bool isSingle = group.equations.size() == 1;
    if (const std::optional<Expr> plain =
            isSingle ? withinAllowance([&] { return plainSolution(group); }) : std::nullopt)
      return {{Kind::Exact, *plain}};

    if (auto same = isSingle ? std::nullopt : withinAllowance([&] { return valuesOfTheBase(group); }))
      return *same;

    if (const std::optional<Expr> sum =
            isSingle ? withinAllowance([&] { return sumOverLeaves(group); }) : std::nullopt)
      return {{Kind::Exact, *sum}};
    std::vector<Solution> solutions(group.equations.size());
    if (workDone() > firstWork_ + static_cast<std::uint64_t>(kWorkForAllEquations)) return solutions;
    if (const auto values = withinAllowance([&] { return solveAlongChain(group); })) {
      for (std::size_t at = 0; at < values->size(); ++at) {
        const std::optional<Expr> bound = worstCase((*values)[at]);
        if (bound) solutions[at] = {*bound == (*values)[at] ? Kind::Exact : Kind::Upper, *bound};
      }
    }
    if (isSingle && (solutions[0].kind != Kind::Exact || solutions[0].value.traits().binderDepth > 0)) {
      const Solution other = solveSingle(group, solutions[0].kind == Kind::Exact ? Kind::Exact : Kind::Upper);
      if (isBetter(other, solutions[0], group.parameters)) return {other};
    }
    return solutions;
  }

  /// Results that depend on each other, such as both sizes of a grid, may be at every depth what they are at
  /// the base.
  static std::optional<std::vector<Solution>> valuesOfTheBase(const Group& group) {
    std::vector<Solution> solutions(group.equations.size(), {Kind::Exact});
    const auto unfolded = [&](Expr value) {
      for (std::size_t at = 0; at < solutions.size(); ++at)
        value = group.unfold({group.equations[at].function, value}, solutions[at].value);
      return value;
    };
    std::vector<Solution> bases;
    for (const Equation& equation : group.equations)
      bases.push_back(
          {Kind::Exact, simplify(unfolded(equation.value), group.domain && !all(group.guards()))});
    solutions = std::move(bases);
    for (std::size_t at = 0; at < solutions.size(); ++at) {
      const Expr value = solutions[at].value;
      if (!proves(group.facts, equal(unfolded(group.equations[at].value), value) && atLeast(value, 0)))
        return std::nullopt;
    }
    return solutions;
  }

  /// What is passed through unchanged, or is the same at every depth.
  static std::optional<Expr> plainSolution(const Group& group) {
    const Equation& equation = group.equations[0];
    if (!equation.value.mentions(equation.function)) return equation.value;
    const Expr withoutCalls = group.unfold(equation, {});
    std::vector<Expr> candidates{{}, simplify(withoutCalls, group.domain && !all(group.guards()))};
    for (const Symbol parameter : group.parameters) candidates.emplace_back(parameter);
    if (equation.value.traits().hasCases) candidates.push_back(withoutCalls);

    for (const Expr candidate : candidates) {
      if (isFixedPoint(group, candidate, proves)) return candidate;
    }
    return std::nullopt;
  }

  const Recursion& recursion_;
  const Judge& judge_;
  Cond facts_;
  /// The calls of a worst case, which stop where the domain does.
  std::vector<Recursion::Call> worstCalls_;
  std::map<Symbol, Equation> open_;

  Symbol anyFunction_ = freshSymbol("function");
  std::map<std::pair<NodeId, bool>, Solution> known_;
  std::uint64_t firstWork_ = workDone();
};

}  // namespace

void solveRecursion(const Recursion& recursion, const std::vector<Symbol>& wanted, const Judge& judge) {
  Solver(withoutUnknownArguments(withEquationsFor(recursion, wanted)), judge).solve(wanted);
}

std::vector<Expr> measuresOf(const Recursion& recursion) {
  return Group{recursion.parameters, recursion.domain, recursion.domain, recursion.calls}.measures();
}

}  // namespace pqm::algebra::guess
