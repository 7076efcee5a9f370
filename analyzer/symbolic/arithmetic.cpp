#include "analyzer/symbolic/arithmetic.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

/// The digits of x from one place up to another, where they stand.
Expr digitsOf(Expr x, Expr from, Expr to) {
  return remainder(x, power(2, to)) - remainder(x, power(2, from));
}

/// A mask of one run of ones, or a constant of a few runs, takes digits that quotients can name.
std::optional<Expr> masked(Expr x, Expr mask, Cond facts) {
  constexpr int kMostRuns = 4;
  for (const int ones : {0, 1}) {
    const std::optional<Expr> place = exponentOf(mask + ones);
    if (place && proves(facts, atLeast(*place, 0)))
      return ones == 1 ? digitsOf(x, {}, *place) : digitsOf(x, *place, *place + 1);
  }
  const std::optional<Integer> constant = mask.integer();
  if (!constant || *constant < 0) return std::nullopt;
  Expr kept;
  mp_bitcnt_t end = 0;
  for (int run = 0; (*constant >> end) != 0; ++run) {
    if (run == kMostRuns) return std::nullopt;
    const mp_bitcnt_t start = mpz_scan1(constant->get_mpz_t(), end);
    end = mpz_scan0(constant->get_mpz_t(), start);
    kept += digitsOf(x, Expr(Integer(start)), Expr(Integer(end)));
  }
  return kept;
}

Expr conjunction(Expr a, Expr b, Cond facts) {
  if (a == b) return a;
  for (const auto& [x, mask] : {std::pair(a, b), std::pair(b, a)}) {
    if (const std::optional<Expr> kept = masked(x, mask, facts)) return *kept;
  }
  return call(Builtin::BitAnd, a.id() < b.id() ? std::vector{a, b} : std::vector{b, a});
}

Expr arithmetic(core::Operation operation, std::vector<Expr> operands, Cond facts) {
  using enum core::Operation;
  const Expr a = operands.front();
  const Expr b = operands.back();
  switch (operation) {
    case Add: return a + b;
    case Subtract: return difference(a, b, facts);
    case Multiply: return a * b;
    case Divide: return simplify(naturalQuotient(a, b), facts);
    case CeilDivide: return ceilingQuotient(a, b, facts);
    case Remainder: return simplify(remainder(a, b), facts);
    case Power: return simplify(power(a, b), facts && atLeast(a, 0));
    case Min: return simplify(min(a, b), facts);
    case Max: return simplify(max(a, b), facts);
    case BitAnd: return simplify(conjunction(a, b, facts), facts);
    case BitOr: return a + b - simplify(conjunction(a, b, facts), facts);
    case BitXor: return a + b - 2 * simplify(conjunction(a, b, facts), facts);
    case ShiftLeft: return a * simplify(power(2, b), facts);
    case ShiftRight: return simplify(naturalQuotient(a, power(2, b)), facts);
    case Gcd: return call(Builtin::Gcd, std::move(operands));
    case PowerMod: return call(Builtin::PowerMod, std::move(operands));
    case Popcount: return call(Builtin::Popcount, std::move(operands));
    case FloorSqrt: return call(Builtin::FloorSqrt, std::move(operands));
    case Log2: return simplify(log2(a), facts);
    default: return simplify(ceilLog2(a), facts);
  }
}

Cond comparison(core::Operation operation, Expr a, Expr b, Cond facts) {
  using enum core::Operation;
  switch (operation) {
    case TestBit: return equal(simplify(remainder(arithmetic(ShiftRight, {a, b}, facts), 2), facts), 1);
    case Equal: return equal(a, b);
    case NotEqual: return !equal(a, b);
    case Less: return less(a, b);
    case LessOrEqual: return atMost(a, b);
    case Greater: return less(b, a);
    default: return atLeast(a, b);
  }
}

Builtin builtinFor(core::Operation onReals) {
  using O = core::Operation;
  using B = Builtin;
  // clang-format off
  constexpr auto kPairs = std::to_array<std::pair<O, B>>({
      {O::RealAdd, B::Add}, {O::RealSubtract, B::Subtract}, {O::RealMultiply, B::Multiply},
      {O::RealDivide, B::Divide}, {O::RealPower, B::Power}, {O::RealPowerNat, B::PowerNat},
      {O::RealNegate, B::Negate}, {O::ToReal, B::ToReal}, {O::RealFloor, B::RealFloor},
      {O::RealCeil, B::RealCeil}, {O::Sqrt, B::Sqrt}, {O::Sin, B::Sin}, {O::Cos, B::Cos}, {O::Asin, B::Asin},
      {O::Acos, B::Acos}, {O::Atan, B::Atan}, {O::Exp, B::Exp}, {O::Lg, B::Lg}, {O::Ln, B::Ln},
      {O::Floor, B::Floor}, {O::Ceil, B::Ceil}});
  // clang-format on
  return std::ranges::find(kPairs, onReals, &std::pair<O, B>::first)->second;
}

Expr formulaOf(const Value& operand, const Span& span, Path& path) {
  const auto* known = operand.tryAs<Number>();
  return known != nullptr ? known->value
                          : path.anything({span, "it depends on a `Real` that is not followed"});
}

}  // namespace

Expr difference(Expr left, Expr right, Cond facts) {
  return proves(facts, atLeast(left, right)) ? left - right : simplify(monus(left, right), facts);
}

Expr ceilingQuotient(Expr dividend, Expr divisor, Cond facts) {
  return simplify(naturalQuotient(dividend + divisor - 1, divisor), facts);
}

Value calculate(core::Operation operation, std::span<const Value> operands, const Span& span, Path& path) {
  using enum core::Operation;
  std::vector<Expr> formulas;
  formulas.reserve(operands.size());
  for (const Value& operand : operands) formulas.push_back(formulaOf(operand, span, path));
  const bool isComparison = operation >= TestBit && operation <= GreaterOrEqual;
  try {
    if (isComparison) return Value::of(Truth{comparison(operation, formulas[0], formulas[1], path.facts())});
    return number(operation <= CeilLog2 ? arithmetic(operation, std::move(formulas), path.facts())
                                        : call(builtinFor(operation), std::move(formulas)));
  } catch (const TooLarge&) {
    path.markApproximate();
    const Expr any = path.anything({span, "a number grows too large to follow"});
    return isComparison ? Value::of(Truth{isPositive(any)}) : number(any);
  }
}

Cond isFinite(const Value& real, const Span& span, Path& path) {
  return isPositive(call(Builtin::IsFinite, {formulaOf(real, span, path)}));
}

}  // namespace pqm::symbolic
