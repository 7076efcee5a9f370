#pragma once

// Formulas: polynomials with rational coefficients over atoms that are never negative.
//
// Every formula is a total function of its variables, which range over the naturals, and every builder is an
// identity of such functions. Nodes are shared, so `==` compares normal forms in constant time. They live in
// the thread's current `Workspace`.

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "constraints/algebra/builtin.hpp"
#include "constraints/algebra/rational.hpp"

namespace pqm::algebra {

/// A variable, or the name of an unknown function.
enum class Symbol : std::uint32_t {};
/// The order in which nodes were made. It orders terms, so that results do not depend on addresses.
enum class NodeId : std::uint32_t {};

Symbol freshSymbol(std::string name);
const std::string& nameOf(Symbol symbol);

/// What a node contains, at any depth.
struct Traits {
  /// Sorted; it includes the names of unknown functions.
  std::vector<Symbol> symbols;
  /// How deeply `Sum`s and `Maximum`s nest.
  std::uint32_t binderDepth = 0;
  std::uint32_t depth = 0;
  /// Some atom may have a value that is no integer: a power whose exponent may be negative.
  bool fractional = false;
  bool hasUnknown = false;
  /// It has a `Max` or a `Choice`.
  bool hasCases = false;

  bool mentions(Symbol symbol) const;
  bool sharesSymbolWith(const Traits& other) const;
  /// Whether it mentions no others than these.
  bool isOver(std::span<const Symbol> allowed) const;
  void absorb(const Traits& part);
};

struct Atom;
struct Monomial;
struct PolynomialNode;
struct ConditionNode;

struct Term {
  const Monomial* monomial;
  Rational coefficient;
  bool operator==(const Term&) const = default;
};

class Expr {
 public:
  Expr() = default;
  Expr(int value);  // NOLINT(google-explicit-constructor): formulas read as `n + 1`.
  explicit Expr(const Rational& value);
  explicit Expr(const Integer& value) : Expr(Rational(value)) {}
  explicit Expr(Symbol variable);
  explicit Expr(const Atom& atom);
  explicit Expr(const Term& term);
  /// Terms may come in any order, repeat a monomial, or be zero.
  static Expr fromTerms(std::vector<Term> terms);

  /// The constant term, if there is one, is first.
  std::span<const Term> terms() const;
  const Traits& traits() const;
  NodeId id() const;

  bool isZero() const { return node_ == nullptr; }
  bool isConstant() const;
  Rational constantTerm() const;
  /// Its value, if it is a constant integer.
  std::optional<Integer> integer() const;
  /// The atom, if it is just one.
  const Atom* atom() const;
  bool mentions(Symbol symbol) const { return traits().mentions(symbol); }
  /// No coefficient is negative, so no value is.
  bool isPlainlyNonNegative() const;
  /// Coefficients and atoms are integers, so every value is.
  bool isPlainlyInteger() const;

  bool operator==(const Expr&) const = default;

 private:
  const PolynomialNode* node_ = nullptr;
};

Expr operator+(Expr left, Expr right);
Expr operator-(Expr left, Expr right);
Expr operator-(Expr value);
Expr operator*(Expr left, Expr right);
Expr scaled(Expr value, const Rational& factor);
/// `base * base * ...`, of either sign.
Expr multipliedOut(Expr base, std::uint32_t factors);
inline Expr& operator+=(Expr& left, Expr right) { return left = left + right; }
inline Expr& operator-=(Expr& left, Expr right) { return left = left - right; }

/// A truth about formulas.
class Cond {
 public:
  enum class Kind : std::uint8_t { True, NonNegative, Zero, All, Not };

  /// True.
  Cond() = default;
  explicit Cond(const ConditionNode* node) : node_(node) {}

  Kind kind() const;
  /// What `NonNegative` and `Zero` are about. Its coefficients are integers.
  Expr subject() const;
  /// The conjuncts of `All`, or the one operand of `Not`.
  std::span<const Cond> parts() const;
  const Traits& traits() const;
  NodeId id() const;

  bool isTrue() const { return node_ == nullptr; }
  bool isFalse() const;
  bool operator==(const Cond&) const = default;

 private:
  const ConditionNode* node_ = nullptr;
};

Cond truth(bool value);
Cond atLeast(Expr left, Expr right);
inline Cond atMost(Expr left, Expr right) { return atLeast(right, left); }
/// For formulas with integer values: `left + 1 <= right`.
inline Cond less(Expr left, Expr right) { return atLeast(right, left + 1); }
Cond equal(Expr left, Expr right);
Cond operator!(Cond condition);
Cond all(std::vector<Cond> conditions);
Cond operator&&(Cond left, Cond right);
inline Cond operator||(Cond left, Cond right) { return !(!left && !right); }
inline Cond implies(Cond premise, Cond conclusion) { return !(premise && !conclusion); }
/// The conjuncts of any condition: none for true, and itself for what is no conjunction.
std::vector<Cond> conjunctsOf(Cond condition);
/// The conjuncts that mention no others than these symbols.
Cond conjunctsOver(Cond condition, std::span<const Symbol> symbols);

struct Atom {
  enum class Kind : std::uint8_t {
    Variable,
    /// A natural that we cannot name: some function `symbol` of `operands`. With `bounded`, the last operand
    /// is no argument but a ceiling: the value is at most the larger of it and 0.
    Unknown,
    /// floor(max(a, 0) / max(b, 1)).
    Quotient,
    /// a^b, where b is plainly an integer. A constant a is at least 2, and b may be negative. Otherwise both
    /// are first raised to 0.
    Power,
    /// floor(log2(max(a, 1))).
    Log2,
    /// `builtin` of the operands, each rounded down and raised to 0.
    Call,
    /// The largest operand.

    Max,
    /// a if `condition` holds, else b. With operands 1 and 0 it is the condition's indicator.
    Choice,
    /// The sum of b over `symbol` in 0..a.
    Sum,
    /// The largest of 0 and of b over `symbol` in 0..a.
    Maximum,
  };

  Kind kind = Kind::Variable;
  Symbol symbol{};
  std::vector<Expr> operands;
  Cond condition;
  bool bounded = false;
  Builtin builtin{};
  NodeId id{};
  Traits traits;

  bool isIndicator() const;
  bool isBinder() const { return kind == Kind::Sum || kind == Kind::Maximum; }
  bool isCallOf(Builtin function) const { return kind == Kind::Call && builtin == function; }
  bool isPowerOfTwo() const { return kind == Kind::Power && operands[0] == 2; }
  bool isPowerOfConstant() const { return kind == Kind::Power && operands[0].isConstant(); }
};

struct Factor {
  const Atom* atom;
  std::uint32_t power;
  bool operator==(const Factor&) const = default;
};

/// A product of atoms, with at most one power of each constant base.
struct Monomial {
  std::vector<Factor> factors;
  NodeId id{};
  Traits traits;

  std::uint32_t degree() const;
  std::uint32_t powerOf(const Atom& atom) const;
};

/// The product of the factors, in normal form.
Expr productOf(std::vector<Factor> factors);

}  // namespace pqm::algebra

template <>
struct std::hash<pqm::algebra::Expr> {
  std::size_t operator()(pqm::algebra::Expr value) const { return static_cast<std::size_t>(value.id()); }
};

template <>
struct std::hash<pqm::algebra::Cond> {
  std::size_t operator()(pqm::algebra::Cond value) const { return static_cast<std::size_t>(value.id()); }
};
