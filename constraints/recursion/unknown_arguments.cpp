#include "constraints/recursion/unknown_arguments.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"

namespace pqm::algebra {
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
    for (const Recursion::Call& call : recursion_.calls) {
      for (std::size_t at = 0; at < call.arguments.size(); ++at) {
        if (isUnknown(call.arguments[at].traits())) return at;
      }
    }
    return std::nullopt;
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

  void forget(std::size_t position) {
    const Symbol parameter = recursion_.parameters[position];
    Rewriter asUnknown = substituting({{parameter, unknown(freshSymbol("forgotten"), {})}});
    for (Recursion::Equation& equation : recursion_.equations) equation.value = asUnknown(equation.value);
    for (Recursion::Call& call : recursion_.calls) {
      call.facts = asUnknown(call.facts);
      for (Expr& argument : call.arguments) argument = asUnknown(argument);
      call.arguments[position] = Expr(parameter);
    }
    rewriteCalls([&](Symbol function, std::span<const Expr> arguments) {
      std::vector<Expr> kept(arguments.begin(), arguments.end());
      kept[position] = Expr(parameter);
      return unknown(function, std::move(kept));
    });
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

}  // namespace pqm::algebra
