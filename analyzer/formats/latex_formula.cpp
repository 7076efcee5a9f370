#include "analyzer/formats/latex_formula.hpp"

#include <cctype>
#include <utility>

#include <fmt/format.h>

#include "semantics/languages/pqm/syntax/parser.hpp"
#include "semantics/source/text.hpp"

namespace pqm::latex {
namespace {

using namespace syntax;

struct Math {
  std::string text;
  Precedence precedence = Precedence::Atom;

  std::string atLeast(Precedence needed) const {
    return precedence >= needed ? text : "\\left(" + text + "\\right)";
  }
};

Math rounded(std::string_view direction, const std::string& inside) {
  return {fmt::format("\\left\\l{0} {1} \\right\\r{0}", direction, inside)};
}

std::string fraction(const Math& over, const Math& under) {
  return "\\frac{" + over.text + "}{" + under.text + "}";
}

Math nameOf(std::string_view name) {
  const bool isLetter = name.size() == 1 && std::isalpha(static_cast<unsigned char>(name[0])) != 0;
  return {isLetter ? std::string(name) : "\\mbox{\\textit{" + escaped(name) + "}}"};
}

class Typesetter {
 public:
  explicit Typesetter(bool isReal) : isReal_(isReal) {}

  Math of(const Expr& whole) {
    return std::visit([&](const auto& node) { return this->of(node, whole); }, whole.node);
  }

 private:
  template <typename Node>
  static Math of(const Node& /*other*/, const Expr& whole) {
    return {"\\mbox{\\texttt{" + escaped(whole.span.text()) + "}}"};
  }
  static Math of(const expr::Number& number, const Expr& /*whole*/) {
    const std::size_t mark = number.digits.find('e');
    if (mark == std::string_view::npos) return {std::string(number.digits)};
    return {fmt::format("{} \\cdot 10^{{{}}}", number.digits.substr(0, mark),
                        std::stoi(std::string(number.digits.substr(mark + 1)))),
            Precedence::Product};
  }
  Math of(const expr::Name& name, const Expr& /*whole*/) const {
    return isReal_ && name.text == "pi" ? Math{"\\pi"} : nameOf(name.text);
  }

  Math of(const expr::Unary& unary, const Expr& /*whole*/) {
    return {(unary.op == Operator::Not ? "\\lnot " : "-") + of(*unary.operand).atLeast(Precedence::Power),
            Precedence::Sum};
  }

  Math of(const expr::Conditional& /*choice*/, const Expr& whole) {
    std::string rows;
    const Expr* rest = &whole;
    for (; const auto* arm = rest->as<expr::Conditional>(); rest = arm->otherwise)
      rows += of(*arm->then).text + " & \\mbox{if } " + of(*arm->condition).text + " \\\\ ";
    return {
        "\\left\\{\\begin{array}{ll} " + rows + of(*rest).text + " & \\mbox{otherwise} \\end{array}\\right.",
        Precedence::Or};
  }

  Math of(const expr::Binary& binary, const Expr& /*whole*/) {
    const Math a = of(*binary.left);
    const bool isExponent = binary.op == Operator::Power;
    const bool outer = std::exchange(isReal_, isReal_ && !isExponent);
    const Math b = of(*binary.right);
    isReal_ = outer;
    const auto infix = [&](std::string_view sign, Precedence own) {
      return Math{fmt::format("{} {} {}", a.atLeast(own), sign, b.atLeast(tighterThan(own))), own};
    };
    switch (binary.op) {
      case Operator::Or: return infix("\\lor", Precedence::Or);
      case Operator::And: return infix("\\land", Precedence::And);
      case Operator::Equal: return infix("=", Precedence::Comparison);
      case Operator::NotEqual: return infix("\\ne", Precedence::Comparison);
      case Operator::Less: return infix("<", Precedence::Comparison);
      case Operator::LessOrEqual: return infix("\\le", Precedence::Comparison);
      case Operator::Greater: return infix(">", Precedence::Comparison);
      case Operator::GreaterOrEqual:
        return infix("\\ge", Precedence::Comparison);
        // Readers do not agree on how tightly it binds.
      case Operator::BitAnd:
        return {a.atLeast(Precedence::Power) + " \\mathbin{\\&} " + b.atLeast(Precedence::Power),
                Precedence::Or};
      case Operator::Add: return infix("+", Precedence::Sum);
      case Operator::Subtract: return infix("-", Precedence::Sum);
      case Operator::Multiply:
        return infix(std::isdigit(static_cast<unsigned char>(b.text[b.text.find_first_not_of('{')])) != 0
                         ? "\\cdot"
                         : "\\,",
                     Precedence::Product);
      case Operator::Remainder: return {infix("\\bmod", Precedence::Product).text, Precedence::BitAnd};
      case Operator::Divide:
        return isReal_ ? Math{fraction(a, b), Precedence::Power} : rounded("floor", fraction(a, b));
      default: return {"{" + a.atLeast(Precedence::Atom) + "}^{" + b.text + "}", Precedence::Power};
    }
  }

  Math of(const expr::Call& call, const Expr& /*whole*/) {
    const std::string_view function = call.function->span.text();
    if (const auto* series = call.argument->as<expr::Comprehension>()) {
      return {fmt::format("\\{}_{{0 \\le {} < {}}} {}", function == "sum" ? "sum" : "max",
                          nameOf(series->pattern->span.text()).text,
                          of(*series->list->as<expr::Binary>()->right).text,
                          of(*series->body).atLeast(Precedence::Product)),
              Precedence::BitAnd};
    }
    const bool isRounding = function == "floor" || function == "ceil";
    const bool outer = std::exchange(isReal_, isRounding || (isReal_ && function != "real"));
    std::vector<Math> operands;
    const auto* tuple = call.argument->as<expr::Tuple>();
    for (const Expr* operand : tuple != nullptr ? tuple->parts : std::vector{call.argument})
      operands.push_back(of(*operand));
    isReal_ = outer;
    return applied(function, operands);
  }

  static Math applied(std::string_view function, const std::vector<Math>& operands) {
    const Math& x = operands.front();
    const std::string logarithm = "\\log_2 " + x.atLeast(Precedence::Power);
    if (function == "real") return x;
    if (function == "floor" || function == "ceil") return rounded(function, x.text);
    if (function == "cdiv") return rounded("ceil", fraction(x, operands.back()));
    if (function == "log2" || function == "clog2")
      return rounded(function == "log2" ? "floor" : "ceil", logarithm);
    if (function == "lg") return {logarithm, Precedence::Sum};
    if (function == "sqrt") return {"\\sqrt{" + x.text + "}"};
    if (function == "isqrt") return rounded("floor", "\\sqrt{" + x.text + "}");
    std::string arguments;
    for (const Math& operand : operands) arguments += (arguments.empty() ? "" : ", ") + operand.text;
    return {"\\mbox{" + escaped(function) + "}\\left(" + arguments + "\\right)"};
  }

  /// `/` does not round here.
  bool isReal_;
};

std::string typeset(const std::string& formula, Typesetter typesetter) {
  const SourceFile file("bound", formula);
  Tree tree;
  try {
    return typesetter.of(*Parser(file, tree).wholeExpression()).text;
  } catch (const DiagnosticError&) {
    return "\\mbox{\\texttt{" + escaped(formula) + "}}";
  }
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const Character next = firstCharacter(text).value_or(Character{U'\uFFFD', 1});
    const char byte = text.front();
    text.remove_prefix(next.length);
    if (next.code < ' ' || next.code > '~') {
      safe += unicodeName(next.code);
    } else if (std::string_view("#$%&_{}").find(byte) != std::string_view::npos) {
      safe += {'\\', byte};
    } else if (std::string_view("\\^~<>|\"`[]").find(byte) != std::string_view::npos) {
      safe += fmt::format("\\texttt{{\\symbol{{{}}}}}", static_cast<int>(byte));
    } else {
      safe += byte;
    }
  }
  return safe;
}

std::string inMathMode(const std::string& formula) {
  if (const std::size_t sign = formula.find(" = "); sign != std::string::npos)
    return nameOf(formula.substr(0, sign)).text + " = " + inMathMode(formula.substr(sign + 3));
  return typeset(formula, Typesetter(/*isReal=*/false));
}

std::string unrounded(const std::string& formula) { return typeset(formula, Typesetter(/*isReal=*/true)); }

}  // namespace pqm::latex
