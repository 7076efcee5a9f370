// Takes    S = the sum of b(i) for i in 0..n.
// Gives    Q(n) - Q(0), where Q(i + 1) - Q(i) = b(i), for terms that are polynomials times geometric factors.
//          Logarithms and repeated halving have rules of their own. Other terms are cut into such parts by
//          `Reducer`, or stay open.
// Sound if n is a natural wherever the facts hold.

#include <algorithm>
#include <map>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/series/reducer.hpp"

namespace pqm::algebra::guess {
namespace {

/// By how much a factor grows from one index to the next, if it is a power that grows by a constant.
std::optional<Rational> growthOf(const Atom& atom, Symbol index) {
  if (!atom.isPowerOfConstant()) return std::nullopt;
  const std::optional<Linear> exponent = linearIn(atom.operands[1], index);
  if (!exponent || !exponent->slope.isConstant()) return std::nullopt;
  return raised(atom.operands[0].constantTerm(), *exponent->slope.integer());
}

/// The first factor that is neither the index, nor geometric in it, nor free of it.
const Atom* obstacleIn(const Monomial& monomial, Symbol index) {
  for (const Factor& factor : monomial.factors) {
    const Atom& atom = *factor.atom;
    if (atom.traits.mentions(index) && atom.kind != Atom::Kind::Variable && !growthOf(atom, index))
      return &atom;
  }
  return nullptr;
}

/// The polynomial Q with `growth * Q(i + 1) - Q(i) = i^degree`. The loop ends only once that identity holds.
Expr antidifference(Symbol index, std::uint32_t degree, const Rational& growth) {
  const Expr i(index);
  Expr solution;
  Expr residual = productOf({{i.atom(), degree}});
  while (!residual.isZero()) {
    const Term& leading = *std::max_element(
        residual.terms().begin(), residual.terms().end(),
        [](const Term& a, const Term& b) { return a.monomial->degree() < b.monomial->degree(); });
    const Expr step = growth == 1 ? scaled(Expr(leading) * i, ratio(1, leading.monomial->degree() + 1))
                                  : scaled(Expr(leading), 1 / (growth - 1));
    solution += step;
    residual -= scaled(substitute(step, index, i + 1), growth) - step;
  }
  return solution;
}

/// Sums terms that have no obstacle: polynomials times geometric factors.
Expr telescope(const Range& range, Expr body) {
  const Atom& index = *Expr(range.index).atom();
  std::map<std::pair<std::uint32_t, Rational>, std::vector<Term>> byShape;
  for (const Term& term : body.terms()) {
    Rational growth = 1;
    std::vector<Factor> others;
    for (const Factor& factor : term.monomial->factors) {
      if (factor.atom == &index) continue;
      if (factor.atom->traits.mentions(range.index)) growth *= *growthOf(*factor.atom, range.index);
      others.push_back(factor);
    }
    byShape[{term.monomial->powerOf(index), growth}].push_back(
        {productOf(std::move(others)).terms()[0].monomial, term.coefficient});
  }
  Expr partialSums;
  for (auto& [shape, terms] : byShape) {
    partialSums += antidifference(range.index, shape.first, shape.second) * Expr::fromTerms(std::move(terms));
  }
  return substitute(partialSums, range.index, range.count) - substitute(partialSums, range.index, Expr());
}

/// Halving a number for as many rounds as it has digits, or nearly, leaves a known few.
Expr smallConstantOr(Expr value, Cond facts) {
  for (const int constant : {0, 1}) {
    if (proves(facts, equal(value, constant))) return constant;
  }
  return value;
}

class Summation final : public Reducer {
 public:
  Summation() : Reducer(Fold::Sum) {}

 private:
  /// A sum is linear, so terms with different obstacles are summed apart, and their cuts do not multiply.
  std::optional<Expr> directly(const Range& range, Expr body, Cond facts) override {
    std::map<NodeId, std::vector<Term>> byObstacle;
    for (const Term& term : body.terms()) {
      const Atom* obstacle = obstacleIn(*term.monomial, range.index);
      byObstacle[obstacle != nullptr ? obstacle->id : NodeId{}].push_back(term);
    }
    if (byObstacle.size() == 1 && !byObstacle.contains(NodeId{})) return std::nullopt;
    Expr total;
    for (auto& [obstacle, terms] : byObstacle) {
      const Expr part = Expr::fromTerms(std::move(terms));
      total += obstacle == NodeId{} ? telescope(range, part) : reduce(range, part, facts);
    }
    return total;
  }

  std::optional<Expr> asLastResort(const Range& range, Expr body, Cond facts) override {
    for (const Atom* atom : factorsOf(body)) {
      const std::optional<Linear> parts = linearIn(body, *atom);
      if (!atom->traits.mentions(range.index) || !parts || !parts->intercept.isZero()) continue;
      if (atom->kind == Atom::Kind::Log2) return byThresholdsOfLogarithm(*atom, range, parts->slope, facts);
      if (parts->slope.mentions(range.index)) continue;
      std::optional<Expr> series;
      if (atom->kind == Atom::Kind::Power) series = geometricSeries(*atom, range);
      // (b - 1) times that series needs no division.
      if (const Division share = series ? divide(parts->slope, atom->operands[0] - 1) : Division{{}, 1};
          share.remainder.isZero())
        return share.quotient * (power(atom->operands[0], range.count) - 1);
      if (atom->kind == Atom::Kind::Quotient) series = halvings(*atom, range, facts);
      if (const std::optional<Expr> bit = asBit(*atom, facts && range.contains()))
        series = reduce(range, *bit, facts);
      if (series && series->traits().binderDepth <= atom->traits.binderDepth) return parts->slope * *series;
    }
    return std::nullopt;
  }

  /// log2(x) is the number of levels l with x >= 2^(l+1), so the sum over levels can go outside.
  std::optional<Expr> byThresholdsOfLogarithm(const Atom& logarithm, const Range& range, Expr weight,
                                              Cond facts) {
    const Expr operand = logarithm.operands[0];
    const std::optional<Linear> linear = linearIn(operand, range.index);
    if (!linear || linear->slope.integer().value_or(0) < 1 || !operand.isPlainlyInteger())
      return std::nullopt;
    const Expr largest = substitute(operand, range.index, range.count - 1);
    const Range levels{freshSymbol("l"), log2(largest)};
    const Expr level = power(2, Expr(levels.index) + 1);
    const Expr reached = indicator(atLeast(operand, level));
    const Cond known = facts && levels.contains() && atLeast(largest, level);
    const Expr total = reduce(levels, reduce(range, reached * weight, known), facts);
    return total.traits().binderDepth <= weight.traits().binderDepth ? std::optional(total) : std::nullopt;
  }

  /// The sum of x/2^i over 0..n is 2*(x - x/2^n) - popcount(x % 2^n).
  std::optional<Expr> halvings(const Atom& division, const Range& range, Cond facts) {
    constexpr int kLargestShift = 8;
    const Expr divisor = division.operands[1];
    if (const Atom* inner = division.operands[0].atom(); inner != nullptr &&
                                                         inner->kind == Atom::Kind::Quotient &&
                                                         divisor == 2 && exponentOf(inner->operands[1])) {
      const Atom* merged = quotient(inner->operands[0], 2 * inner->operands[1]).atom();
      const bool isOrdinary = proves(facts && range.contains(), atLeast(inner->operands[1], 1));
      return merged != nullptr && merged->kind == Atom::Kind::Quotient && isOrdinary
                 ? halvings(*merged, range, facts)
                 : std::nullopt;
    }
    const Expr growing = termsWhere(
        division.operands[0], [&](const Term& term) { return term.monomial->traits.mentions(range.index); });
    const Expr x = division.operands[0] - growing;
    const std::optional<Integer> shift = (exponentOf(divisor).value_or(Expr()) - Expr(range.index)).integer();
    if (!shift || *shift < 0 || *shift > kLargestShift || !x.isPlainlyInteger()) return std::nullopt;
    if (!proves(facts && range.contains(), atLeast(x, 0) && atLeast(division.operands[0], 0)))
      return std::nullopt;
    const auto halved = [&](Expr times) { return quotient(x, power(2, times)); };
    if (!growing.isZero()) {
      // (x + d/2)/d is x/(d/2) - x/d.
      const Division whole = divide(growing - scaled(divisor, ratio(1, 2)), divisor);
      if (*shift == 0 || !whole.remainder.isZero() || !whole.quotient.integer()) return std::nullopt;
      const Expr exponent = Expr(range.index) + Expr(*shift);
      return reduce(range, whole.quotient + halved(exponent - 1) - halved(exponent), facts);
    }
    const Expr left = smallConstantOr(halved(range.count), facts);
    const auto ones = [](Expr value) { return call(Builtin::Popcount, {value}); };
    Expr total =
        2 * (x - left) - (left.isConstant() ? ones(x) - ones(left) : ones(x - left * power(2, range.count)));
    for (int step = 0; step < *shift; ++step)
      total += (left.isConstant() ? quotient(left, 1 << step) : halved(range.count + step)) - halved(step);
    return proves(facts, atLeast(x, 0)) ? total : choose(atLeast(range.count, 1), total, {});
  }

  /// The sum of b^i, for a base that is not constant.
  static std::optional<Expr> geometricSeries(const Atom& term, const Range& range) {
    const Expr base = term.operands[0];
    if (term.operands[1] != Expr(range.index) || base.mentions(range.index) || !base.isPlainlyInteger())
      return std::nullopt;
    const Expr small = choose(atLeast(base, 1), range.count, min(range.count, 1));
    return choose(atLeast(base, 2), quotient(power(base, range.count) - 1, base - 1), small);
  }
};

}  // namespace

Expr sumOver(const Range& range, Expr body, Cond facts) {
  const bool isPlain = !body.mentions(range.index) && body.traits().depth <= 1;
  return isPlain ? body * range.count : Summation().run(range, body, facts);
}

}  // namespace pqm::algebra::guess
