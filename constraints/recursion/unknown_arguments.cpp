// Takes    f(k, a) = E(k, a, f(k', u), f(k'', a')), where the argument u is unknown data.
// Gives    if u steps by a coin c, the same with `if c then f(k', a + 1) else f(k', a)`. Otherwise an
// equation
//          for g(k), the most that f(k, a) is at any a: g(k) = E(k, any, v_1, v_2), with v_1 <= g(k') and
//          v_2 <= g(k'').
// Sound if calls that differ in the forgotten argument stay different unknowns. One name, g(k'), may stand
// for
//          them only where E does not fall as they rise, or f does not depend on that argument.

#include "constraints/recursion/unknown_arguments.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"

namespace pqm::algebra::guess {
namespace {

constexpr int kMostCoinsInACall = 2;

class ArgumentCleaner {
 public:
  explicit ArgumentCleaner(Recursion& recursion) : recursion_(recursion), known_(recursion.givenFunctions) {
    known_.insert(recursion.parameters.begin(), recursion.parameters.end());
    for (const Recursion::Equation& equation : recursion.equations) known_.insert(equation.function);
  }

  void clean() {
    for (int round = 0; round < kMostCoinsInACall; ++round) splitOnCoins();
    // A forgotten parameter makes unknown whatever is computed from it.
    while (const std::optional<std::size_t> position = firstUnknownArgument()) forget(*position);
  }

 private:
  bool isUnknown(const Traits& traits) const {
    return traits.hasUnknown &&
           !std::includes(known_.begin(), known_.end(), traits.symbols.begin(), traits.symbols.end());
  }

  std::optional<std::size_t> firstUnknownArgument() const {
    std::optional<std::size_t> first;
    for (const Recursion::Equation& callee : recursion_.equations) {
      Rewriter visit = defining(callee.function, [&](std::span<const Expr> arguments) {
        for (std::size_t at = 0; at < std::min(arguments.size(), first.value_or(arguments.size())); ++at) {
          if (isUnknown(arguments[at].traits())) first = at;
        }
        return unknown(callee.function, {arguments.begin(), arguments.end()});
      });
      for (const Recursion::Equation& equation : recursion_.equations) visit(equation.value);
    }
    return first;
  }

  /// An indicator of unknown data, by which some parameter steps.
  const Atom* coinIn(std::span<const Expr> arguments) const {
    for (std::size_t at = 0; at < arguments.size(); ++at) {
      if (!arguments[at].mentions(recursion_.parameters[at])) continue;
      for (const Atom* atom : atomsOf(arguments[at])) {
        if (atom->isIndicator() && isUnknown(atom->traits)) return atom;
      }
    }
    return nullptr;
  }

  static std::vector<Expr> given(const Atom& coin, bool side, std::span<const Expr> arguments) {
    std::vector<Expr> result(arguments.size());
    std::transform(arguments.begin(), arguments.end(), result.begin(), replacing(coin, side ? 1 : 0));
    return result;
  }

  void rewriteCalls(const std::function<Expr(Symbol, std::span<const Expr>)>& rewrite) {
    for (const Recursion::Equation& callee : recursion_.equations) {
      Rewriter atCalls = defining(callee.function, [&](std::span<const Expr> arguments) {
        return rewrite(callee.function, arguments);
      });
      for (Recursion::Equation& equation : recursion_.equations) equation.value = atCalls(equation.value);
    }
  }

  void splitOnCoins() {
    std::vector<Recursion::Call> calls;
    for (const Recursion::Call& call : recursion_.calls) {
      const Atom* coin = coinIn(call.arguments);
      if (coin == nullptr) {
        calls.push_back(call);
        continue;
      }
      calls.push_back({call.facts && coin->condition, given(*coin, true, call.arguments)});
      calls.push_back({call.facts && !coin->condition, given(*coin, false, call.arguments)});
    }
    if (calls.size() == recursion_.calls.size()) return;
    recursion_.calls = std::move(calls);
    rewriteCalls([&](Symbol function, std::span<const Expr> arguments) {
      const Atom* coin = coinIn(arguments);
      if (coin == nullptr) return unknown(function, {arguments.begin(), arguments.end()});
      return choose(coin->condition, unknown(function, given(*coin, true, arguments)),
                    unknown(function, given(*coin, false, arguments)));
    });
  }

  /// A formula in which every call passes the parameter on. A function in `blurred` then stands for the most
  /// that it can be, so each of its calls becomes an unknown of its own below that.
  Expr passingOn(std::size_t position, Expr value, const std::set<Symbol>& blurred) const {
    for (const Recursion::Equation& callee : recursion_.equations) {
      const Symbol call = freshSymbol("call");
      value = defining(callee.function, [&](std::span<const Expr> given) {
        std::vector<Expr> arguments(given.begin(), given.end());
        arguments[position] = Expr(recursion_.parameters[position]);
        const Expr most = unknown(callee.function, std::move(arguments));
        return blurred.contains(callee.function) ? unknown(call, {given.begin(), given.end()}, most) : most;
      })(value);
    }
    return value;
  }

  /// The functions whose value may depend on a parameter.
  std::set<Symbol> dependingOn(std::size_t position) const {
    std::set<Symbol> dependent;
    for (bool grew = true; std::exchange(grew, false);) {
      for (const Recursion::Equation& equation : recursion_.equations) {
        const auto isUsed = [&](Symbol function) { return equation.value.mentions(function); };
        if (std::any_of(dependent.begin(), dependent.end(), isUsed) || usesBesidesPassing(equation, position))
          grew = dependent.insert(equation.function).second || grew;
      }
    }
    return dependent;
  }

  /// Each call is kept apart from the others, so that no difference between two of them is lost.
  bool usesBesidesPassing(const Recursion::Equation& equation, std::size_t position) const {
    Expr value = equation.value;
    for (const Recursion::Equation& callee : recursion_.equations) {
      value = defining(callee.function, [&](std::span<const Expr> given) {
        std::vector<Expr> others(given.begin(), given.end());
        others[position] = {};
        return unknown(freshSymbol("call"), std::move(others));
      })(value);
    }
    return value.mentions(recursion_.parameters[position]);
  }

  void forget(std::size_t position) {
    const Symbol parameter = recursion_.parameters[position];
    const std::set<Symbol> dependent = dependingOn(position);
    // Where calls only add to a cost, the most that each can be is all that matters.
    std::set<Symbol> dependentNumbers = dependent;
    for (const Recursion::Equation& equation : recursion_.equations) {
      if (equation.isMonotone) dependentNumbers.erase(equation.function);
    }
    Rewriter asUnknown = substituting({{parameter, unknown(freshSymbol("forgotten"), {})}});
    for (Recursion::Equation& equation : recursion_.equations) {
      equation.value =
          passingOn(position, asUnknown(equation.value), equation.isMonotone ? dependentNumbers : dependent);
    }
    for (Recursion::Call& call : recursion_.calls) {
      call.facts = asUnknown(call.facts);
      for (Expr& argument : call.arguments) argument = asUnknown(argument);
      call.arguments[position] = Expr(parameter);
    }
    std::vector<Cond> domain = conjunctsOf(recursion_.domain);
    std::erase_if(domain, [&](Cond fact) { return fact.traits().mentions(parameter); });
    recursion_.domain = all(std::move(domain));
  }

  Recursion& recursion_;
  std::set<Symbol> known_;
};

}  // namespace

Recursion withoutUnknownArguments(Recursion recursion) {
  ArgumentCleaner(recursion).clean();
  return recursion;
}

}  // namespace pqm::algebra::guess
