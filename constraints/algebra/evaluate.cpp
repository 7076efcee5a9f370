#include "constraints/algebra/evaluate.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/algebra/workspace.hpp"

namespace pqm::algebra {
namespace {

constexpr long kMostIterations = 100'000;
constexpr std::size_t kWordsInAUnitOfWork = 16;
constexpr std::size_t kMostWordsInAProduct = 32'768;
constexpr std::size_t kWorkOfAnIteration = 16;

using Number = std::optional<Rational>;

Number called(Builtin function, const std::vector<Rational>& values) {
  std::vector<Integer> naturals;
  naturals.reserve(values.size());
  for (const Rational& value : values) naturals.push_back(floorOf(std::max(value, Rational())));
  try {
    return Rational(valueOf(function, naturals));
  } catch (const TooLarge&) {
    return std::nullopt;
  }
}

class Evaluator {
 public:
  Evaluator(const Point& point, const Interpretation& unknowns, long& iterationsLeft)
      : point_(point), unknowns_(unknowns), iterationsLeft_(iterationsLeft) {}

  Number of(Expr value) {
    spend(value.terms().size());
    Rational total;
    for (const Term& term : value.terms()) {
      const Number product = of(*term.monomial);
      if (!product) return std::nullopt;
      total += term.coefficient * *product;
      spend(total.words() / kWordsInAUnitOfWork);
    }
    return total;
  }

  std::optional<bool> of(Cond condition) {
    if (condition.kind() == Cond::Kind::NonNegative || condition.kind() == Cond::Kind::Zero) {
      const Number subject = of(condition.subject());
      if (!subject) return std::nullopt;
      return condition.kind() == Cond::Kind::Zero ? *subject == 0 : *subject >= 0;
    }
    std::optional<bool> holds = true;
    for (const Cond part : condition.parts()) {
      const std::optional<bool> value = of(part);
      if (value != true) holds = value;
      if (value == false) break;
    }
    return holds && condition.kind() == Cond::Kind::Not ? std::optional(!*holds) : holds;
  }

 private:
  /// A zero factor settles a product, so what an indicator guards need not have a value.
  Number of(const Monomial& monomial) {
    for (const Factor& factor : monomial.factors) {
      if (factor.atom->isIndicator() && of(*factor.atom) == Rational()) return Rational();
    }
    Number product = Rational(1);
    for (const Factor& factor : monomial.factors) {
      const Number value = of(*factor.atom);
      if (value == Rational()) return value;
      if (!value) product.reset();
      for (std::uint32_t times = 0; product && times < factor.power; ++times) {
        *product *= *value;
        // A recursion that squares its result doubles its digits at each level.
        if (product->words() > kMostWordsInAProduct) product.reset();
      }
    }
    return product;
  }

  Number of(const Atom& atom) {
    if (atom.kind == Atom::Kind::Variable) {
      const auto found = point_.find(atom.symbol);
      return found != point_.end() ? Number(found->second) : std::nullopt;
    }
    if (const auto known = cache_.find(&atom); known != cache_.end()) return known->second;
    Number value = compute(atom);
    cache_.emplace(&atom, value);
    return value;
  }

  Number compute(const Atom& atom) {
    using enum Atom::Kind;
    if (atom.isBinder()) return iterate(atom);
    if (atom.kind == Choice) {
      const std::optional<bool> holds = of(atom.condition);
      return holds ? of(atom.operands[*holds ? 0 : 1]) : std::nullopt;
    }
    if (atom.kind == Unknown && !unknowns_) return std::nullopt;
    std::vector<Rational> values;
    for (const Expr operand : atom.kind == Unknown ? argumentsOf(atom) : std::span(atom.operands)) {
      Number value = of(operand);
      if (!value) return std::nullopt;
      values.push_back(std::move(*value));
    }
    const Rational zero;
    switch (atom.kind) {
      case Unknown: {
        const std::optional<Integer> value = unknowns_(atom.symbol, values);
        if (!value || !atom.bounded) return value ? Number(*value) : std::nullopt;
        const Number ceiling = of(atom.operands.back());
        return ceiling ? Number(std::min(*value, floorOf(std::max(*ceiling, zero)))) : std::nullopt;
      }
      case Quotient: return Rational(floorOf(std::max(values[0], zero) / std::max(values[1], Rational(1))));
      case Log2: return Rational(log2Of(values[0]));
      case Call: return called(atom.builtin, values);
      case Max: return *std::max_element(values.begin(), values.end());
      default:
        try {
          const Rational exponent = atom.isPowerOfConstant() ? values[1] : std::max(values[1], zero);
          return raised(std::max(values[0], zero), exponent.numerator());
        } catch (const TooLarge&) {
          return std::nullopt;
        }
    }
  }

  Number iterate(const Atom& binder) {
    const Number count = of(binder.operands[0]);
    if (!count || *count > iterationsLeft_) return std::nullopt;
    Point inner = point_;
    Rational total;
    for (Integer& index = inner[binder.symbol] = 0; index < *count; ++index, --iterationsLeft_) {
      spend(kWorkOfAnIteration);
      const Number value = Evaluator(inner, unknowns_, iterationsLeft_).of(binder.operands[1]);
      if (!value) return std::nullopt;
      total = binder.kind == Atom::Kind::Sum ? Rational(total + *value) : std::max(total, *value);
    }
    return total;
  }

  const Point& point_;
  const Interpretation& unknowns_;
  long& iterationsLeft_;
  std::unordered_map<const Atom*, Number> cache_;
};

}  // namespace

std::optional<Rational> evaluate(Expr value, const Point& point, const Interpretation& unknowns) {
  long iterationsLeft = kMostIterations;
  return Evaluator(point, unknowns, iterationsLeft).of(value);
}

std::optional<bool> evaluate(Cond condition, const Point& point, const Interpretation& unknowns) {
  long iterationsLeft = kMostIterations;
  return Evaluator(point, unknowns, iterationsLeft).of(condition);
}

}  // namespace pqm::algebra
