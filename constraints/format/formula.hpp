#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

/// An expression as the `.pqm` language writes and means it: `-` stops at 0, and `/` rounds down. It needs no
/// `Workspace`.
class Formula {
 public:
  // clang-format off
  enum class Operator : std::uint8_t {
        Number, Real, Name,
    If, Or, And, Not, Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual,
    Add, Subtract, Multiply, Divide, Remainder, Power,
        Min, Max, Log2, CeilLog2, CeilDivide, Call,
    /// The operands are the index (a `Name`), the count and the body.
    Sum, Maximum,
  };
  // clang-format on

  static Formula number(const Integer& value);
  static Formula name(std::string spelling);
  /// Of a finite one.
  static Formula real(double value);
  Formula(Operator op, std::vector<Formula> operands) : Formula(op, {}, std::move(operands)) {}
  Formula(Builtin function, std::vector<Formula> operands)
      : Formula(Operator::Call, function, std::move(operands)) {}

  const std::string& text() const { return node_->text; }
  Operator op() const { return node_->op; }
  /// Of a `Call`.
  Builtin builtin() const { return node_->builtin; }
  const std::vector<Formula>& operands() const { return node_->operands; }
  Formula withOperands(std::vector<Formula> operands) const { return {op(), builtin(), std::move(operands)}; }
  /// How hard it is to read: its words, signs and brackets.
  int complexity() const { return node_->complexity; }
  Formula harderBy(int complexity) const;

  /// Truths are 0 and 1. There is no value if a name is missing, if the language would fault, or if the
  /// numbers or the sums are too large to be quick.
  std::optional<Integer> evaluate(std::map<std::string, Integer> values) const;

 private:
  struct Node {
    Operator op;
    std::vector<Formula> operands;
    std::string text;
    int complexity = 0;
    Builtin builtin{};
    /// Of a `Number`; for a `Real`, its code.
    Integer value{};
  };
  class Evaluation;

  Formula(Operator op, Builtin function, std::vector<Formula> operands);
  explicit Formula(Node node) : node_(std::make_shared<const Node>(std::move(node))) {}

  std::shared_ptr<const Node> node_;
};

/// The name that a call has in the language. Empty for an operator, and where it has none.
std::string_view nameOf(Builtin function);

}  // namespace pqm::algebra
