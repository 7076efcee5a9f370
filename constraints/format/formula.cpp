#include "constraints/format/formula.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>
#include <string_view>
#include <utility>

#include "constraints/algebra/numbers.hpp"
#include "constraints/algebra/workspace.hpp"

namespace pqm::algebra {
namespace {

using enum Formula::Operator;

constexpr std::size_t kLongestText = 100'000;
constexpr long kMostIterations = 100'000;

constexpr int kWord = 2;

enum class Binding : std::uint8_t {
  Conditional,
  Disjunction,
  Conjunction,
  Negation,
  Comparison,
  Bitwise,
  Additive,
  Multiplicative,
  Exponential,
  Tight
};

struct Syntax {
  Binding binding;
  std::string_view spelling;
};

Syntax syntaxOf(Formula::Operator op) {
  switch (op) {
    case If: return {Binding::Conditional, "if"};
    case Or: return {Binding::Disjunction, " || "};
    case And: return {Binding::Conjunction, " && "};
    case Not: return {Binding::Negation, "not "};
    case Equal: return {Binding::Comparison, " == "};
    case NotEqual: return {Binding::Comparison, " != "};
    case Less: return {Binding::Comparison, " < "};
    case LessOrEqual: return {Binding::Comparison, " <= "};
    case Greater: return {Binding::Comparison, " > "};
    case GreaterOrEqual: return {Binding::Comparison, " >= "};
    case Add: return {Binding::Additive, " + "};
    case Subtract: return {Binding::Additive, " - "};
    case Multiply: return {Binding::Multiplicative, "*"};
    case Divide: return {Binding::Multiplicative, "/"};
    case Remainder: return {Binding::Multiplicative, "%"};
    case Power: return {Binding::Exponential, "^"};
    case Min: return {Binding::Tight, "min"};
    case Max: return {Binding::Tight, "max"};
    case Log2: return {Binding::Tight, "log2"};
    case CeilLog2: return {Binding::Tight, "clog2"};
    case CeilDivide: return {Binding::Tight, "cdiv"};
    case Sum: return {Binding::Tight, "sum"};
    case Maximum: return {Binding::Tight, "maximum"};
    default: return {Binding::Tight, ""};
  }
}

/// The operator that is spelt as this call is; else `Call`.
Formula::Operator likenessOf(Builtin function) {
  switch (function) {
    case Builtin::Add: return Add;
    case Builtin::Subtract: return Subtract;
    case Builtin::Multiply: return Multiply;
    case Builtin::Divide: return Divide;
    case Builtin::PowerNat: return Power;
    default: return Call;
  }
}

Binding bindingOf(const Formula& formula) {
  if (formula.op() == Call && formula.builtin() == Builtin::BitAnd) return Binding::Bitwise;
  return syntaxOf(formula.op() == Call ? likenessOf(formula.builtin()) : formula.op()).binding;
}

std::string bracketedIf(bool needed, const Formula& part) {
  return needed ? "(" + part.text() + ")" : part.text();
}

std::string spell(Formula::Operator op, const std::vector<Formula>& parts) {
  const Syntax syntax = syntaxOf(op);
  const std::string word(syntax.spelling);
  const auto bindingAt = [&](std::size_t at) { return bindingOf(parts[at]); };
  switch (op) {
    case If:
      return "if " + parts[0].text() + " then " + bracketedIf(parts[1].op() == If, parts[1]) + " else " +
             parts[2].text();
    case Not: return word + bracketedIf(bindingAt(0) != Binding::Tight, parts[0]);
    case CeilDivide:
    case Min:
    case Max: return word + "(" + parts[0].text() + ", " + parts[1].text() + ")";
    case Log2:
    case CeilLog2: return word + "(" + parts[0].text() + ")";
    case Sum:
    case Maximum:
      return word + "([" + parts[2].text() + " for " + parts[0].text() + " in 0.." +
             bracketedIf(bindingAt(1) < Binding::Additive, parts[1]) + "])";
    default: break;
  }
  // `(n/2)*m` needs no brackets, but reads wrongly without them.
  const bool roundsFirst =
      syntax.binding == Binding::Multiplicative && (parts[0].op() == Divide || parts[0].op() == Remainder);
  const bool left = bindingAt(0) < syntax.binding || (op == Power && parts[0].op() == Power) ||
                    (roundsFirst && op == Multiply);
  const bool associates = parts[1].op() == op && (op == And || op == Or);
  return bracketedIf(left, parts[0]) + word +
         bracketedIf(bindingAt(1) <= syntax.binding && !associates, parts[1]);
}

std::string spell(Builtin function, const std::vector<Formula>& parts) {
  const auto tight = [&](std::size_t at) {
    return bracketedIf(bindingOf(parts[at]) != Binding::Tight, parts[at]);
  };
  if (likenessOf(function) != Call) return spell(likenessOf(function), parts);
  if (function == Builtin::BitAnd) return tight(0) + " & " + tight(1);
  if (function == Builtin::Negate) return "(-" + tight(0) + ")";
  std::string arguments;
  for (const Formula& part : parts) arguments += (arguments.empty() ? "" : ", ") + part.text();
  return std::string(nameOf(function)) + "(" + arguments + ")";
}

std::optional<Integer> apply(Formula::Operator op, const Integer& a, const Integer& b) {
  const auto truthOf = [](bool holds) { return Integer(holds ? 1 : 0); };
  switch (op) {
    case Not: return truthOf(a == 0);
    case Equal: return truthOf(a == b);
    case NotEqual: return truthOf(a != b);
    case Less: return truthOf(a < b);
    case LessOrEqual: return truthOf(a <= b);
    case Greater: return truthOf(a > b);
    case GreaterOrEqual: return truthOf(a >= b);
    case Add: return a + b;
    case Subtract: return a > b ? Integer(a - b) : Integer();
    case Multiply: return a * b;
    case Divide: return b == 0 ? std::nullopt : std::optional<Integer>(a / b);
    case CeilDivide: return b == 0 ? std::nullopt : std::optional<Integer>((a + b - 1) / b);
    case Remainder: return b == 0 ? std::nullopt : std::optional<Integer>(a % b);
    case Power: return raised(a, b).numerator();
    case Min: return std::min(a, b);
    case Max: return std::max(a, b);
    case Log2: return a == 0 ? std::nullopt : std::optional(log2Of(a));
    default: return a == 0 ? std::nullopt : std::optional(log2Of(2 * a - 1));
  }
}

}  // namespace

class Formula::Evaluation {
 public:
  explicit Evaluation(std::map<std::string, Integer> values) : values_(std::move(values)) {}

  std::optional<Integer> of(const Formula& formula) {
    const Operator op = formula.op();
    const std::vector<Formula>& parts = formula.node_->operands;
    if (op == Number || op == Real) return formula.node_->value;
    if (op == Call) return called(formula.builtin(), parts);
    if (op == Name && (formula.text() == "true" || formula.text() == "false"))
      return Integer(formula.text() == "true" ? 1 : 0);
    if (op == Name) {
      const auto found = values_.find(formula.text());
      return found != values_.end() ? std::optional(found->second) : std::nullopt;
    }
    if (op == Sum || op == Maximum) return iterate(op, parts);
    std::optional<Integer> first = of(parts[0]);
    if (!first) return std::nullopt;
    if (op == If) return of(parts[*first != 0 ? 1 : 2]);
    if (op == And || op == Or) return (*first != 0) == (op == Or) ? first : of(parts[1]);
    const std::optional<Integer> second = parts.size() > 1 ? of(parts[1]) : first;
    return second ? apply(op, *first, *second) : std::nullopt;
  }

 private:
  std::optional<Integer> called(Builtin function, const std::vector<Formula>& parts) {
    std::vector<Integer> operands;
    for (const Formula& part : parts) {
      std::optional<Integer> value = of(part);
      if (!value) return std::nullopt;
      operands.push_back(std::move(*value));
    }
    const bool rounds = function == Builtin::Floor || function == Builtin::Ceil;
    if (rounds && valueOf(Builtin::IsFinite, operands) == 0) return std::nullopt;
    return valueOf(function, operands);
  }

  std::optional<Integer> iterate(Operator op, const std::vector<Formula>& parts) {
    const std::optional<Integer> count = of(parts[1]);
    if (!count || *count > iterationsLeft_) return std::nullopt;
    const std::map<std::string, Integer> outer = values_;
    Integer total;
    for (Integer index = 0; index < *count; ++index, --iterationsLeft_) {
      values_[parts[0].text()] = index;
      const std::optional<Integer> value = of(parts[2]);
      if (!value) return std::nullopt;
      total = op == Sum ? Integer(total + *value) : std::max(total, *value);
    }
    values_ = outer;
    return total;
  }

  std::map<std::string, Integer> values_;
  long iterationsLeft_ = kMostIterations;
};

Formula Formula::number(const Integer& value) {
  return Formula(Node{Number, {}, value.get_str(), kWord, {}, value});
}

Formula Formula::real(double value) {
  if (std::signbit(value)) return {Builtin::Negate, {real(-value)}};
  std::array<char, 32> digits{};
  const std::string shortest(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
  return Formula(Node{Real, {}, value == std::numbers::pi ? "pi" : shortest, kWord, {}, codeOf(value)});
}

Formula Formula::name(std::string spelling) { return Formula(Node{Name, {}, std::move(spelling), kWord}); }

Formula::Formula(Operator op, Builtin function, std::vector<Formula> operands) {
  std::string text = op == Call ? spell(function, operands) : spell(op, operands);
  if (text.size() > kLongestText) throw TooLarge();
  const auto bracketsIn = [](const std::string& part) {
    return static_cast<int>(std::count(part.begin(), part.end(), '('));
  };
  int complexity = (op == If ? 2 * kWord : kWord) + bracketsIn(text);
  for (const Formula& operand : operands) complexity += operand.complexity() - bracketsIn(operand.text());
  node_ = std::make_shared<const Node>(Node{op, std::move(operands), std::move(text), complexity, function});
}

Formula Formula::harderBy(int complexity) const {
  Node node = *node_;
  node.complexity += complexity;
  return Formula(std::move(node));
}

std::optional<Integer> Formula::evaluate(std::map<std::string, Integer> values) const {
  try {
    return Evaluation(std::move(values)).of(*this);
  } catch (const TooLarge&) {
    return std::nullopt;
  }
}

std::string_view nameOf(Builtin function) {
  // clang-format off
  constexpr auto kNames = std::to_array<std::string_view>({
      "isqrt", "popcount", "", "gcd", "pow_mod", "floor", "ceil", "",
      "real", "", "", "", "", "pow", "", "", "", "",
      "sqrt", "sin", "cos", "asin", "acos", "atan", "exp", "lg", "ln"});
  // clang-format on
  static_assert(kNames.size() == static_cast<std::size_t>(Builtin::Ln) + 1);
  return kNames[static_cast<std::size_t>(function)];
}

}  // namespace pqm::algebra
