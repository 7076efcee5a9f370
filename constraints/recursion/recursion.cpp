#include "constraints/recursion/recursion.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/evaluate.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/certificates/log.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/recursion/group.hpp"
#include "constraints/recursion/unknown_arguments.hpp"
#include "constraints/series/bounds.hpp"
#include "constraints/series/series.hpp"

namespace pqm::algebra {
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

class Solver {
 public:
  explicit Solver(const Recursion& recursion) : recursion_(recursion), facts_(recursion.domain) {
    for (const Equation& equation : recursion.equations) open_.emplace(equation.function, equation);
    for (const Recursion::Call& call : recursion.calls) {
      const Cond inDomain = substitution(call.arguments)(recursion.domain);
      if (!proves(recursion.domain && call.facts, inDomain)) facts_ = facts_ && implies(call.facts, inDomain);
      worstCalls_.push_back({call.facts && inDomain, call.arguments});
    }
  }

  std::map<Symbol, Solution> solve(const std::vector<Symbol>& wanted) {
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
    return std::move(solved_);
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
    solved_[function] = solution;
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
    for (std::size_t at = 0; at < functions.size(); ++at) {
      const Kind kind = solutions[at].kind == Kind::Exact && !isExact ? Kind::Upper : solutions[at].kind;
      settle(functions[at], {kind, solutions[at].value});
    }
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
  Cond facts_;
  /// The calls of a worst case, which stop where the domain does.
  std::vector<Recursion::Call> worstCalls_;
  std::map<Symbol, Equation> open_;
  std::map<Symbol, Solution> solved_;
  Symbol anyFunction_ = freshSymbol("function");
  std::map<std::pair<NodeId, bool>, Solution> known_;
  std::uint64_t firstWork_ = workDone();
};

}  // namespace

std::map<Symbol, Solution> solveRecursion(const Recursion& recursion, const std::vector<Symbol>& wanted) {
  const Purpose purpose([] { return "the induction over the calls of a recursion"; });
  return Solver(withoutUnknownArguments(recursion)).solve(wanted);
}

bool hasFallingMeasure(const Recursion& recursion) {
  const Group group{recursion.parameters, recursion.domain, recursion.domain, recursion.calls};
  const std::vector<Expr> measures = group.measures();
  const auto falls = [&](Expr major, Expr minor) {
    return std::all_of(group.calls.begin(), group.calls.end(), [&](const Recursion::Call& call) {
      const Expr next = group.at(major, call.arguments);
      return proves(
          group.domain && call.facts,
          less(next, major) || (atMost(next, major) && less(group.at(minor, call.arguments), minor)));
    });
  };
  return group.calls.empty() || std::any_of(measures.begin(), measures.end(), [&](Expr major) {
           return std::any_of(measures.begin(), measures.end(),
                              [&](Expr minor) { return falls(major, minor); });
         });
}

}  // namespace pqm::algebra
