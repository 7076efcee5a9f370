#include "tests/constraints/tree.hpp"

#include <algorithm>
#include <string_view>

#include "constraints/algebra/functions.hpp"

namespace pqm::algebra::testing {
namespace {

constexpr std::string_view kVariableNames = "nmkixy";
constexpr int kLongestSeries = 300;
constexpr int kMostBits = 4096;

// clang-format off
constexpr std::array kOpNames{
    "", "", "+", "-", "*", "max", "min", "monus", "indicator", "choose", "chooseAsAtom", "share", "floorDivide",
    "quotient", "/", "%", "power", "log2", "ceilLog2", "isqrt", "popcount", "bitAnd", "gcd", "powMod",
    "unknown", "coin", "capped", "sum", "maximum", "f", "g",
    ">=", "<", "==", "isPositive", "not", "&&", "||", "implies"};
// clang-format on

Rational roundedDown(const Rational& value) {
  Integer whole;
  mpz_fdiv_q(whole.get_mpz_t(), value.numerator().get_mpz_t(), value.denominator().get_mpz_t());
  return whole;
}

Rational noLessThan(const Rational& value, int least) { return value < least ? Rational(least) : value; }

Rational plainPower(const Rational& base, const Rational& exponent) {
  if (base == 0 || base == 1) return exponent == 0 ? Rational(1) : base;
  const Integer times = abs(exponent.numerator());
  if (times * mpz_sizeinbase(base.numerator().get_mpz_t(), 2) > kMostBits) throw OutOfReach();
  mpq_class result;
  mpz_pow_ui(result.get_num_mpz_t(), base.numerator().get_mpz_t(), times.get_ui());
  mpz_pow_ui(result.get_den_mpz_t(), base.denominator().get_mpz_t(), times.get_ui());
  return Rational(exponent < 0 ? mpq_class(1 / result) : result);
}

Rational plainLog2(const Rational& value) {
  return mpz_sizeinbase(roundedDown(noLessThan(value, 1)).numerator().get_mpz_t(), 2) - 1;
}

Integer plainSqrt(const Integer& value) {
  Integer root = value;
  while (root * root > value) root = (root + value / root) / 2;
  return root;
}

Integer plainPopcount(Integer value) {
  Integer ones;
  for (; value > 0; value /= 2) ones += value % 2;
  return ones;
}

Integer plainBitAnd(Integer a, Integer b) {
  Integer common;
  for (Integer place = 1; a > 0 && b > 0; a /= 2, b /= 2, place *= 2) common += place * (a % 2) * (b % 2);
  return common;
}

Integer plainGcd(Integer a, Integer b) {
  for (; b > 0; a.swap(b)) a %= b;
  return a;
}

Integer plainPowerMod(Integer base, Integer exponent, const Integer& modulus) {
  Integer result = 1 % modulus;
  for (; exponent > 0; exponent /= 2, base = base * base % modulus) {
    if (exponent % 2 == 1) result = result * base % modulus;
  }
  return result;
}

/// The same for the same arguments, and often at one end of what is allowed.
Integer plainUnknown(Op function, const std::vector<Rational>& arguments, Seed seed) {
  std::uint64_t mixed = static_cast<std::uint64_t>(seed) + static_cast<std::uint64_t>(function);
  for (const Rational& argument : arguments)
    mixed = Random(Seed{mixed + argument.numerator().get_si()}).next();
  Random random(Seed{mixed});
  Integer most = function == Op::Coin ? 1 : random.among({3, 20, 100'000});
  if (function == Op::Capped) most = noLessThan(arguments[1], 0).numerator();
  switch (static_cast<std::uint64_t>(seed) % 4) {
    case 0: return 0;
    case 1: return most;
    default: return most * random.between(0, 3) / 3;
  }
}

Rational plainSeries(const Tree& tree, Valuation at) {
  const Rational count = valueOf(tree.parts[1], at);
  if (count > kLongestSeries) throw OutOfReach();
  Rational total;
  for (Integer& index = at[tree.parts[0].variable] = 0; index < count; ++index) {
    const Rational term = valueOf(tree.parts[2], at);
    total = tree.op == Op::Sum ? Rational(total + term) : std::max(total, term);
  }
  return total;
}

bool hasConstantBase(const Tree& power) {
  return power.parts[0].op == Op::Number && power.parts[0].number >= 2;
}

Rational plainOperation(const Tree& tree, const std::vector<Rational>& values, const Valuation& at) {
  const Rational& a = values.front();
  const Rational& b = values.back();
  switch (tree.op) {
    case Op::Add: return a + b;
    case Op::Subtract: return a - b;
    case Op::Multiply: return a * b;
    case Op::Max: return std::max(a, b);
    case Op::Min: return std::min(a, b);
    case Op::Monus: return noLessThan(a - b, 0);
    case Op::Indicator: return a;
    case Op::Share: return a / b;
    case Op::FloorDivide: return roundedDown(a / b);
    case Op::Quotient:
    case Op::NaturalQuotient: return roundedDown(noLessThan(a, 0) / noLessThan(b, 1));
    case Op::Remainder: return a - noLessThan(b, 1) * roundedDown(a / noLessThan(b, 1));
    case Op::Power: return plainPower(a, roundedDown(b));
    case Op::Log2: return plainLog2(a);
    case Op::CeilLog2: return a <= 1 ? Rational(0) : Rational(plainLog2(a - 1) + 1);
    case Op::FloorSqrt: return plainSqrt(a.numerator());
    case Op::Popcount: return plainPopcount(a.numerator());
    case Op::BitAnd: return plainBitAnd(a.numerator(), b.numerator());
    case Op::Gcd: return plainGcd(a.numerator(), b.numerator());
    case Op::PowerMod:
      return plainPowerMod(a.numerator(), values[1].numerator(), noLessThan(b, 1).numerator());
    case Op::CallF:
    case Op::CallG: return at.call(tree.op, values);
    case Op::AtLeast: return a >= b ? 1 : 0;
    case Op::Less: return a < b ? 1 : 0;
    case Op::Equal: return a == b ? 1 : 0;
    case Op::IsPositive: return a > 0 ? 1 : 0;
    case Op::Not: return 1 - a;
    case Op::And: return a * b;
    case Op::Or: return std::max(a, b);
    case Op::Implies: return a <= b ? 1 : 0;
    default: return plainUnknown(tree.op, values, at.unknowns);
  }
}

bool mayReplace(Sort replacement, Sort original) {
  return original == Sort::Truth ? replacement == original : replacement <= original;
}

/// An operand that has to stay a literal or a name.
bool isFixed(const Tree& tree, std::size_t at) {
  if (tree.op == Op::Share || tree.op == Op::FloorDivide) return at == 1;
  return at == 0 &&
         (tree.op == Op::Sum || tree.op == Op::Maximum || (tree.op == Op::Power && hasConstantBase(tree)));
}

}  // namespace

Sort sortOf(const Tree& tree) {
  if (tree.op >= Op::AtLeast) return Sort::Truth;
  Sort widest = Sort::Natural;
  for (const Tree& part : tree.parts) {
    if (const Sort sort = sortOf(part); sort != Sort::Truth) widest = std::max(widest, sort);
  }
  switch (tree.op) {
    case Op::Subtract: return std::max(widest, Sort::Whole);
    case Op::Share: return Sort::Fraction;
    case Op::FloorDivide: return std::min(widest, Sort::Whole);
    case Op::Power: return widest == Sort::Natural ? widest : Sort::Fraction;
    case Op::Monus:
    case Op::Maximum: return widest == Sort::Fraction ? widest : Sort::Natural;
    case Op::Quotient:
    case Op::Log2: return Sort::Natural;
    default: return widest;
  }
}

std::string textOf(const Tree& tree) {
  if (tree.op == Op::Number) return tree.number.get_str();
  if (tree.op == Op::Name) return {kVariableNames[static_cast<std::size_t>(tree.variable)]};
  const std::string name = kOpNames[static_cast<std::size_t>(tree.op)];
  const bool isInfix = name[0] < 'a' || name[0] > 'z';
  std::string text;
  for (const Tree& part : tree.parts)
    text += (text.empty() ? "" : isInfix ? " " + name + " " : ", ") + textOf(part);
  return (isInfix ? "" : name) + "(" + text + ")";
}

std::vector<Tree> simplerThan(const Tree& tree) {
  if (tree.op == Op::Number) return tree.number > 1 ? std::vector<Tree>{0, 1} : std::vector<Tree>();
  const Sort sort = sortOf(tree);
  std::vector<Tree> simpler;
  if (sort != Sort::Truth) simpler = {0, 1};
  if (sort == Sort::Truth && textOf(tree) != textOf(always())) simpler = {always()};
  for (const Tree& part : tree.parts) {
    if (mayReplace(sortOf(part), sort) && tree.op != Op::Sum && tree.op != Op::Maximum)
      simpler.push_back(part);
  }
  for (std::size_t at = 0; at < tree.parts.size(); ++at) {
    if (isFixed(tree, at)) continue;
    for (Tree& part : simplerThan(tree.parts[at])) simpler.emplace_back(tree).parts[at] = std::move(part);
  }
  return simpler;
}

std::string textOf(const Valuation& at) {
  std::string text;
  for (std::size_t name = 0; name < kVariables; ++name)
    text += std::string(name == 0 ? "" : ", ") + kVariableNames[name] + " = " + at.variables[name].get_str();
  return text;
}

Rational valueOf(const Tree& tree, const Valuation& at) {
  switch (tree.op) {
    case Op::Number: return tree.number;
    case Op::Name: return at[tree.variable];
    case Op::Choose:
    case Op::ChooseAsAtom: return valueOf(tree.parts[holds(tree.parts[0], at) ? 1 : 2], at);
    case Op::Sum:
    case Op::Maximum: return plainSeries(tree, at);
    default: break;
  }
  std::vector<Rational> values;
  values.reserve(tree.parts.size());
  for (const Tree& part : tree.parts) values.push_back(valueOf(part, at));
  return plainOperation(tree, values, at);
}

Translation::Translation() {
  for (const char name : kVariableNames) variables_.push_back(freshSymbol({name}));
  for (const Op op : {Op::Unknown, Op::Coin, Op::Capped, Op::CallF, Op::CallG})
    functions_[op] = freshSymbol(kOpNames[static_cast<std::size_t>(op)]);
}

Expr Translation::expr(const Tree& tree) const {
  if (tree.op == Op::Number) return Expr(tree.number);
  if (tree.op == Op::Name) return Expr(symbol(tree.variable));
  if (tree.op == Op::Indicator) return indicator(cond(tree.parts[0]));
  std::vector<Expr> operands;
  for (const Tree& part : tree.parts) {
    if (part.op < Op::AtLeast) operands.push_back(expr(part));
  }
  const Expr a = operands.front();
  const Expr b = operands.back();
  switch (tree.op) {
    case Op::Add: return a + b;
    case Op::Subtract: return a - b;
    case Op::Multiply: return a * b;
    case Op::Max: return max(a, b);
    case Op::Min: return min(a, b);
    case Op::Monus: return monus(a, b);
    case Op::Choose: return choose(cond(tree.parts[0]), a, b);
    case Op::ChooseAsAtom: return chooseAsAtom(cond(tree.parts[0]), a, b);
    case Op::Share: return scaled(a, 1 / Rational(tree.parts[1].number));
    case Op::FloorDivide: return floorDivide(a, tree.parts[1].number);
    case Op::Quotient: return quotient(a, b);
    case Op::NaturalQuotient: return naturalQuotient(a, max(b, 1));
    case Op::Remainder: return remainder(a, max(b, 1));
    case Op::Power: return power(a, b);
    case Op::Log2: return log2(a);
    case Op::CeilLog2: return ceilLog2(a);
    case Op::FloorSqrt: return call(Builtin::FloorSqrt, operands);
    case Op::Popcount: return call(Builtin::Popcount, operands);
    case Op::BitAnd: return call(Builtin::BitAnd, operands);
    case Op::Gcd: return call(Builtin::Gcd, operands);
    case Op::PowerMod: return call(Builtin::PowerMod, operands);
    case Op::Coin: return unknown(function(tree.op), operands, 1);
    case Op::Capped: return unknown(function(tree.op), operands, b);
    case Op::Sum: return unsolvedSum(symbol(tree.parts[0].variable), operands[1], b);
    case Op::Maximum: return unsolvedMaximum(symbol(tree.parts[0].variable), operands[1], b);
    default: return unknown(function(tree.op), operands);
  }
}

Cond Translation::cond(const Tree& tree) const {
  const Tree& first = tree.parts.front();
  const Tree& last = tree.parts.back();
  if (first.op < Op::AtLeast) {
    const Expr a = expr(first);
    const Expr b = expr(last);
    if (tree.op == Op::IsPositive) return isPositive(a);
    return tree.op == Op::AtLeast ? atLeast(a, b) : tree.op == Op::Less ? less(a, b) : equal(a, b);
  }
  const Cond a = cond(first);
  if (tree.op == Op::Not) return !a;
  const Cond b = cond(last);
  return tree.op == Op::And ? a && b : tree.op == Op::Or ? a || b : implies(a, b);
}

Rational Translation::valueOf(Expr value, const Valuation& at) const {
  const std::optional<Rational> result = evaluate(value, pointOf(at), unknownsOf(at));
  if (!result) throw OutOfReach();
  return *result;
}

bool Translation::holds(Cond condition, const Valuation& at) const {
  const std::optional<bool> result = evaluate(condition, pointOf(at), unknownsOf(at));
  if (!result) throw OutOfReach();
  return *result;
}

Valuation Translation::valuationOf(const Point& point) const {
  Valuation at;
  for (std::size_t name = 0; name < kVariables; ++name) {
    if (point.contains(variables_[name])) at.variables[name] = point.at(variables_[name]);
  }
  return at;
}

Point Translation::pointOf(const Valuation& at) const {
  Point point;
  for (std::size_t name = 0; name < kVariables; ++name) point[variables_[name]] = at.variables[name];
  return point;
}

Interpretation Translation::unknownsOf(const Valuation& at) const {
  return [this, &at](Symbol name, const std::vector<Rational>& arguments) -> std::optional<Integer> {
    for (const auto& [op, known] : functions_) {
      if (known == name) return plainUnknown(op, arguments, at.unknowns);
    }
    return std::nullopt;
  };
}

}  // namespace pqm::algebra::testing
