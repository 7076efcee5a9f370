#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "constraints/algebra/expr.hpp"

namespace pqm::algebra {

/// An expression as the `.pqm` language writes and means it: `-` stops at 0, and `/` rounds down. It needs no
/// `Workspace`.
class Formula {
 public:
  // clang-format off
  enum class Operator : std::uint8_t {
    Number, Name,
    If, Or, And, Not, Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual,
    Add, Subtract, Multiply, Divide, Remainder, Power,
    Min, Max, Log2, CeilLog2,
    /// The operands are the index (a `Name`), the count and the body.
    Sum, Maximum,
  };
  // clang-format on

  static Formula number(const Integer& value);
  static Formula name(std::string spelling);
  Formula(Operator op, std::vector<Formula> operands);

  const std::string& text() const { return node_->text; }
  Operator op() const { return node_->op; }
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
  };
  class Evaluation;

  explicit Formula(Node node) : node_(std::make_shared<const Node>(std::move(node))) {}

  std::shared_ptr<const Node> node_;
};

}  // namespace pqm::algebra
