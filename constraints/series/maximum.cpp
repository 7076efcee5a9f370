// Takes    M = the largest of 0 and of b(i) for i in 0..n.
// Gives    b(n - 1) if b rises, b(0) if it falls, and the larger of the two if it is convex. Any other b is
// cut
//          where it turns, or stays open.
// Sound if n is a natural, and the rise, fall or convexity is proved for every i in the range.

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/series/reducer.hpp"

namespace pqm::algebra::guess {
namespace {

Expr increaseOf(Expr body, Symbol index) { return substitute(body, index, Expr(index) + 1) - body; }

class Maximisation final : public Reducer {
 public:
  Maximisation() : Reducer(Fold::Maximum) {}

 private:
  std::optional<Expr> directly(const Range& range, Expr body, Cond facts) override {
    if (!body.mentions(range.index)) return ifAny(range, body, facts);
    if (varyUnknowably(body, range.index)) return std::nullopt;
    const Expr increase = increaseOf(body, range.index);
    const Cond hasNext = facts && less(Expr(range.index) + 1, range.count);
    if (proves(hasNext, atLeast(increase, 0))) return ifAny(range, atLast(range, body), facts);
    if (proves(hasNext, atMost(increase, 0))) return ifAny(range, atFirst(range, body), facts);
    return overEachOperand(range, body, facts);
  }

  /// The maximum of x + max(a, b) is the larger of those of x + a and x + b.
  std::optional<Expr> overEachOperand(const Range& range, Expr body, Cond facts) {
    for (const Atom* atom : factorsOf(body)) {
      if (atom->kind != Atom::Kind::Max || !atom->traits.mentions(range.index)) continue;
      const std::optional<Linear> parts = linearIn(body, *atom);
      if (!parts || !parts->slope.isPlainlyNonNegative()) continue;
      Expr largest;
      for (const Expr operand : atom->operands) {
        largest = max(largest, reduce(range, parts->intercept + parts->slope * operand, facts));
      }
      return largest;
    }
    return std::nullopt;
  }

  /// A convex body is largest at an end. Any other is cut where it turns, or by cases that the index does not
  /// decide.
  std::optional<Expr> asLastResort(const Range& range, Expr body, Cond facts) override {
    const Expr increase = increaseOf(body, range.index);
    if (proves(facts && less(Expr(range.index) + 2, range.count),
               atLeast(increaseOf(increase, range.index), 0))) {
      return ifAny(range, max(atFirst(range, body), atLast(range, body)), facts);
    }
    if (auto result = cutAt(atMost(increase, 0), range, body, facts)) return result;
    for (const Atom* atom : atomsOf(body)) {
      if (!hasCases(*atom) || atom->traits.mentions(range.index)) continue;
      const Cond condition = casesOf(*atom).front().condition;
      if (decide(facts, condition)) continue;
      return choose(condition, reduce(range, body, facts && condition),
                    reduce(range, body, facts && !condition));
    }
    return std::nullopt;
  }

  static Expr atFirst(const Range& range, Expr body) { return substitute(body, range.index, Expr()); }
  static Expr atLast(const Range& range, Expr body) { return substitute(body, range.index, range.count - 1); }
  static Expr ifAny(const Range& range, Expr value, Cond facts) {
    const Cond hasAny = simplify(atLeast(range.count, 1), facts);
    return choose(hasAny, simplify(max(value, Expr()), facts && hasAny), {});
  }
};

}  // namespace

Expr maximumOver(const Range& range, Expr body, Cond facts) { return Maximisation().run(range, body, facts); }

}  // namespace pqm::algebra::guess
