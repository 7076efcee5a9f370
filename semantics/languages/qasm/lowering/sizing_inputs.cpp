#include "semantics/languages/qasm/lowering/sizing_inputs.hpp"

#include "semantics/languages/qasm/lowering/literals.hpp"
#include "semantics/source/limits.hpp"

namespace pqm::qasm {

void SizingInputs::addSizeOf(const statement::Declaration& declaration) {
  if (!declaration.type.width) return;
  const std::optional<Ceiling> size = ceilingOf(*declaration.type.width);
  if (size && size->most <= 0) found_.insert(size->input);
}

std::optional<SizingInputs::Ceiling> SizingInputs::ceilingOf(const Expr& expr) {
  const NestingGuard guard(depth_, expr.span);
  if (expr.is(Expr::Kind::Leaf, TokenKind::Integer)) return Ceiling{nullptr, integerLiteral(expr.span)};
  if (expr.isName()) {
    const auto global = globals_.find(expr.span.text());
    if (global == globals_.end()) return std::nullopt;
    const Symbol* symbol = &global->second;
    if (!ceilings_.contains(symbol)) ceilings_.emplace(symbol, ceilingOf(*symbol));
    return ceilings_.at(symbol);
  }
  if (!expr.isArithmetic()) return std::nullopt;
  const std::optional<Ceiling> left = ceilingOf(expr.parts[0]);
  const std::optional<Ceiling> right = ceilingOf(expr.parts[1]);
  return left && right ? combine(expr.token, *left, *right) : std::nullopt;
}

std::optional<SizingInputs::Ceiling> SizingInputs::ceilingOf(const Symbol& symbol) {
  if (const auto* fixed = std::get_if<Symbol::Fixed>(&symbol.meaning)) {
    const auto* number = std::get_if<Int>(&fixed->value.data);
    if (number != nullptr && number->isKnown()) return Ceiling{nullptr, number->constant()};
  }
  const statement::Declaration* declaration = symbol.declaration;
  if (declaration == nullptr || !declaration->type.dimensions.empty()) return std::nullopt;
  const bool isSigned = declaration->type.base == TokenKind::Int;
  if (symbol.isInput()) return isSigned ? std::optional(Ceiling{&symbol, -1}) : std::nullopt;
  // A `uint[n]` would wrap.
  const bool keepsValue = isSigned || (declaration->type.base == TokenKind::Uint && !declaration->type.width);
  return keepsValue && declaration->value ? ceilingOf(*declaration->value) : std::nullopt;
}

std::optional<SizingInputs::Ceiling> SizingInputs::combine(TokenKind operation, const Ceiling& left,
                                                           const Ceiling& right) {
  // A negative exponent is a fault.
  if (operation == TokenKind::Power && right.most < 0) found_.insert(right.input);
  if (left.input != nullptr && right.input != nullptr && left.input != right.input) return std::nullopt;
  const Symbol* input = left.input != nullptr ? left.input : right.input;
  const auto isFactor = [](const Ceiling& operand) { return operand.input == nullptr && operand.most > 0; };
  if (operation == TokenKind::Plus) return Ceiling{input, left.most + right.most};
  if (operation == TokenKind::Minus && right.input == nullptr) return Ceiling{input, left.most - right.most};
  if (operation == TokenKind::Times && input != nullptr && (isFactor(left) || isFactor(right)))
    return Ceiling{input, left.most * right.most};
  if (operation == TokenKind::Divide && isFactor(right)) return Ceiling{input, left.most / right.most};
  return std::nullopt;
}

}  // namespace pqm::qasm
