#include "semantics/languages/pq/index_text.hpp"

#include "semantics/languages/pqm/syntax/precedence.hpp"
#include "semantics/source/text.hpp"

namespace pqm::pq {

using namespace syntax;

namespace {

struct Infix {
  std::string_view spelling;
  Precedence precedence;
};

Infix infixOf(Operator op) {
  switch (op) {
    case Operator::And: return {" && ", Precedence::And};
    case Operator::LessOrEqual: return {" <= ", Precedence::Comparison};
    case Operator::Range: return {"..", Precedence::Range};
    case Operator::Add: return {" + ", Precedence::Sum};
    case Operator::Subtract: return {" - ", Precedence::Sum};
    default: return {"*", Precedence::Product};
  }
}

std::string textAt(const Expr& index, Precedence context) {
  if (const auto* name = index.as<expr::Name>()) return std::string(name->text);
  if (const auto* number = index.as<expr::Number>()) return std::string(number->digits);
  if (const auto* call = index.as<expr::Call>())
    return textOf(*call->function) + "(" + textOf(*call->argument) + ")";
  if (const auto* pair = index.as<expr::Tuple>())
    return textOf(*pair->parts[0]) + ", " + textOf(*pair->parts[1]);
  if (const auto* each = index.as<expr::Comprehension>()) {
    return "[" + textOf(*each->body) + " for " + onOneLine(each->pattern->span) + " in " +
           textOf(*each->list) + "]";
  }
  const auto& binary = std::get<expr::Binary>(index.node);
  const Infix infix = infixOf(binary.op);
  const std::string text = textAt(*binary.left, infix.precedence) + std::string(infix.spelling) +
                           textAt(*binary.right, tighterThan(infix.precedence));
  return infix.precedence < context ? "(" + text + ")" : text;
}

}  // namespace

std::string textOf(const Expr& index) { return textAt(index, Precedence::Or); }

}  // namespace pqm::pq
