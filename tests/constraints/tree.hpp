#pragma once

// Expression trees with a plain meaning, against which the algebra is tested. Nothing here is normalised, and
// `valueOf` shares no code with the algebra.

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "constraints/algebra/evaluate.hpp"
#include "tests/support/random.hpp"

namespace pqm::algebra::testing {

using pqm::testing::Random;
using pqm::testing::Seed;

/// What a tree's values are. Each sort of number includes those before it.
enum class Sort : std::uint8_t { Natural, Whole, Fraction, Truth };

/// Three parameters, an index, and two states of a loop.
enum class Variable : std::uint8_t { N, M, K, I, X, Y };
constexpr std::size_t kVariables = 6;

// clang-format off
enum class Op : std::uint8_t {
  Number, Name,
  Add, Subtract, Multiply, Max, Min, Monus, Indicator, Choose, ChooseAsAtom,
  /// The second operand of these is a positive `Number`.
  Share, FloorDivide,
  /// The divisor of these is raised to 1.
  Quotient, NaturalQuotient, Remainder,
  Power, Log2, CeilLog2,
  /// The operands of these are naturals. A modulus of 0 stands for 1.
  FloorSqrt, Popcount, BitAnd, Gcd, PowerMod,
  /// Unknown functions: of any size, 0 or 1, and at most their second operand.
  Unknown, Coin, Capped,
  /// The operands are the index (a `Name`), the count and the body.
  Sum, Maximum,
  /// The two functions of a recursion.
  CallF, CallG,
  AtLeast, Less, Equal, IsPositive, Not, And, Or, Implies,
};
// clang-format on

struct Tree {
  Tree(int value) : number(value) {}  // NOLINT(google-explicit-constructor): trees read as `n + 1`.
  Tree(Variable name) : op(Op::Name), variable(name) {}  // NOLINT(google-explicit-constructor)
  Tree(Op kind, std::vector<Tree> operands) : op(kind), parts(std::move(operands)) {}

  Op op = Op::Number;
  Integer number;
  Variable variable{};
  std::vector<Tree> parts;
};

inline Tree operator+(const Tree& left, const Tree& right) { return {Op::Add, {left, right}}; }
inline Tree operator-(const Tree& left, const Tree& right) { return {Op::Subtract, {left, right}}; }
inline Tree operator*(const Tree& left, const Tree& right) { return {Op::Multiply, {left, right}}; }
inline Tree operator/(const Tree& left, const Tree& right) { return {Op::NaturalQuotient, {left, right}}; }
inline Tree operator%(const Tree& left, const Tree& right) { return {Op::Remainder, {left, right}}; }
inline Tree operator>=(const Tree& left, const Tree& right) { return {Op::AtLeast, {left, right}}; }
inline Tree operator<=(const Tree& left, const Tree& right) { return right >= left; }
inline Tree both(const Tree& left, const Tree& right) { return {Op::And, {left, right}}; }
inline Tree always() { return Tree(0) >= 0; }

Sort sortOf(const Tree& tree);
std::string textOf(const Tree& tree);
/// Trees that are one step simpler, and may stand wherever this one does.
std::vector<Tree> simplerThan(const Tree& tree);

/// Values for the variables and, through `unknowns`, for the unknown functions.
struct Valuation {
  std::array<Integer, kVariables> variables;
  Seed unknowns{};
  std::function<Rational(Op function, const std::vector<Rational>& arguments)> call;

  Integer& operator[](Variable name) { return variables[static_cast<std::size_t>(name)]; }
  const Integer& operator[](Variable name) const { return variables[static_cast<std::size_t>(name)]; }
};
std::string textOf(const Valuation& at);

/// A power or a sum is too large to work out. The point is passed over.
struct OutOfReach {};

/// Truths are 0 and 1.
Rational valueOf(const Tree& tree, const Valuation& at);
inline bool holds(const Tree& tree, const Valuation& at) { return valueOf(tree, at) != 0; }

/// Takes trees and valuations into the algebra's current workspace.
class Translation {
 public:
  Translation();

  Symbol symbol(Variable name) const { return variables_[static_cast<std::size_t>(name)]; }
  Symbol function(Op op) const { return functions_.at(op); }
  Expr expr(const Tree& tree) const;
  Cond cond(const Tree& tree) const;

  /// Throws `OutOfReach` where the algebra's own evaluator gives up.
  Rational valueOf(Expr value, const Valuation& at) const;
  bool holds(Cond condition, const Valuation& at) const;
  Valuation valuationOf(const Point& point) const;

 private:
  Point pointOf(const Valuation& at) const;
  Interpretation unknownsOf(const Valuation& at) const;

  std::vector<Symbol> variables_;
  std::map<Op, Symbol> functions_;
};

}  // namespace pqm::algebra::testing
