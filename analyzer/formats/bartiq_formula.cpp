#include "analyzer/formats/bartiq_formula.hpp"

#include <cctype>
#include <exception>
#include <utility>

#include <fmt/format.h>

#include "semantics/languages/pqm/syntax/parser.hpp"

namespace pqm::qref {
namespace {

/// Bartiq reads a formula as Python, and has constants of its own.
constexpr std::string_view kReservedNames =
    " False None True and as assert async await break class continue def del elif else except finally "
    "for from global if import in is lambda nonlocal not or pass raise return try while with yield "
    "PI Infinity NegativeInfinity ComplexInfinity oo noo zoo Port ";

struct Untranslatable : std::exception {};

struct Piece {
  enum class Binding : std::uint8_t { Sum, Product, Power, Tight };
  std::string text;
  Binding binding = Binding::Tight;

  std::string atLeast(Binding needed) const { return binding >= needed ? text : "(" + text + ")"; }
};

class Translator {
 public:
  explicit Translator(Renaming parameters) : variables_(std::move(parameters)) {
    for (const auto& variable : variables_) names_.fresh(variable.second);
  }

  Piece translate(const syntax::Expr& expr) {
    return std::visit([this](const auto& node) { return this->of(node); }, expr.node);
  }

 private:
  using Binding = Piece::Binding;
  using Operator = syntax::Operator;

  template <typename Node>
  static Piece of(const Node& /*other*/) {
    throw Untranslatable();
  }
  static Piece of(const syntax::expr::Number& number) { return {std::string(number.digits)}; }
  static Piece of(const syntax::expr::Boolean& truth) { return {truth.value ? "1" : "0"}; }

  Piece of(const syntax::expr::Name& name) const {
    const auto found = variables_.find(name.text);
    if (found == variables_.end()) throw Untranslatable();
    return {found->second};
  }

  /// Bartiq has no `let`, so each part is written out.
  Piece of(const syntax::expr::Block& block) {
    for (const syntax::Statement& statement : block.statements) {
      const auto& let = std::get<syntax::statement::Let>(statement.node);
      variables_[std::string(let.pattern->span.text())] = translate(*let.value).atLeast(Binding::Tight);
    }
    return translate(*block.result);
  }

  Piece of(const syntax::expr::Unary& unary) {
    if (unary.op != Operator::Not) throw Untranslatable();
    return negation(translate(*unary.operand));
  }

  Piece of(const syntax::expr::Conditional& choice) {
    const Piece condition = translate(*choice.condition);
    const bool outer = std::exchange(mayBeSkipped_, true);
    const Piece then = product(condition, translate(*choice.then));
    const Piece otherwise = product(negation(condition), translate(*choice.otherwise));
    mayBeSkipped_ = outer;
    return {then.text + " + " + otherwise.text, Binding::Sum};
  }

  Piece of(const syntax::expr::Binary& binary) {
    const Piece a = translate(*binary.left);
    const bool shortCircuits = binary.op == Operator::And || binary.op == Operator::Or;
    const bool outer = std::exchange(mayBeSkipped_, mayBeSkipped_ || shortCircuits);
    const Piece b = translate(*binary.right);
    mayBeSkipped_ = outer;
    switch (binary.op) {
      case Operator::Add: return {a.text + " + " + b.text, Binding::Sum};
      case Operator::Subtract: return difference(a, b);
      case Operator::Multiply:
      case Operator::And: return product(a, b);
      case Operator::Divide:
        return {
            fmt::format("floor({}/{})", a.atLeast(Binding::Product), positive(b).atLeast(Binding::Power))};
      case Operator::Remainder: return call("mod", a, positive(b));
      case Operator::Power:
        return {a.atLeast(Binding::Tight) + "**" + b.atLeast(Binding::Tight), Binding::Power};
      case Operator::Or: return extreme("max", a, b);
      case Operator::Less: return exceeds(b, a);
      case Operator::Greater: return exceeds(a, b);
      case Operator::LessOrEqual: return negation(exceeds(a, b));
      case Operator::GreaterOrEqual: return negation(exceeds(b, a));
      case Operator::NotEqual: return differs(a, b);
      case Operator::Equal: return negation(differs(a, b));
      default: throw Untranslatable();
    }
  }

  Piece of(const syntax::expr::Call& applied) {
    const std::string_view function = as<syntax::expr::Name>(*applied.function).text;
    const syntax::Expr& argument = *applied.argument;
    if (function == "log2") return {"floor(log2(" + positive(translate(argument)).text + "))"};
    if (function == "clog2") return {"ceil(log2(" + positive(translate(argument)).text + "))"};
    if (function == "sum") return sumOver(as<syntax::expr::Comprehension>(argument));
    if (function == "isqrt") return {"floor(sqrt(" + translate(argument).text + "))"};
    if (function == "popcount") return onesIn(translate(argument));
    if (function != "min" && function != "max" && function != "cdiv") throw Untranslatable();
    const std::vector<syntax::Expr*>& operands = as<syntax::expr::Tuple>(argument).parts;
    if (operands.size() != 2) throw Untranslatable();
    const Piece first = translate(*operands[0]);
    const Piece second = translate(*operands[1]);
    if (function != "cdiv") return extreme(function, first, second);
    return {fmt::format("ceil({}/{})", first.atLeast(Binding::Product),
                        positive(second).atLeast(Binding::Power))};
  }

  Piece onesIn(const Piece& number) {
    return {fmt::format("sum_over(mod(floor({0}/2**{1}), 2), {1}, 0, floor(log2({2})))",
                        number.atLeast(Binding::Product), names_.fresh("i"),
                        extreme("max", number, {"1"}).text)};
  }

  Piece sumOver(const syntax::expr::Comprehension& terms) {
    const auto& range = as<syntax::expr::Binary>(*terms.list);
    const auto* index = terms.pattern->as<syntax::pattern::Name>();
    if (range.op != Operator::Range || range.left->span.text() != "0" || index == nullptr)
      throw Untranslatable();
    const Piece count = translate(*range.right);
    const Renaming outer = variables_;
    const std::string_view written = index->binding->name.text;
    const std::string name = variables_[std::string(written)] = names_.fresh(written);
    const Piece term = translate(*terms.body);
    variables_ = outer;
    return {fmt::format("sum_over({}, {}, 0, {} - 1)", term.text, name, count.text)};
  }

  template <typename Node>
  static const Node& as(const syntax::Expr& expr) {
    if (expr.as<Node>() == nullptr) throw Untranslatable();
    return *expr.as<Node>();
  }

  /// Bartiq works out both arms of a choice, so a divisor must not be 0 even in the one that is not taken.
  Piece positive(const Piece& value) const {
    const bool isNumber = value.text.find_first_not_of("0123456789") == std::string::npos;
    return mayBeSkipped_ && !isNumber ? extreme("max", value, {"1"}) : value;
  }

  static Piece call(std::string_view function, const Piece& a, const Piece& b) {
    return {fmt::format("{}({}, {})", function, a.text, b.text)};
  }
  /// `max` or `min`. Bartiq cannot compare a sum with another value, but it can take their distance.
  static Piece extreme(std::string_view function, const Piece& a, const Piece& b) {
    const auto holdsSum = [](const Piece& piece) {
      return piece.text.find("sum_over(") != std::string::npos;
    };
    if (!holdsSum(a) && !holdsSum(b)) return call(function, a, b);
    return {fmt::format("({} + {} {} abs({}))/2", a.text, b.text, function == "max" ? '+' : '-',
                        signedDifference(a, b).text),
            Binding::Product};
  }
  static Piece product(const Piece& a, const Piece& b) {
    return {a.atLeast(Binding::Product) + "*" + b.atLeast(Binding::Product), Binding::Product};
  }
  static Piece signedDifference(const Piece& a, const Piece& b) {
    return {a.text + " - " + b.atLeast(Binding::Product), Binding::Sum};
  }
  static Piece difference(const Piece& a, const Piece& b) {
    return extreme("max", signedDifference(a, b), {"0"});
  }
  static Piece negation(const Piece& truth) { return signedDifference({"1"}, truth); }
  static Piece exceeds(const Piece& a, const Piece& b) { return extreme("min", difference(a, b), {"1"}); }
  static Piece differs(const Piece& a, const Piece& b) {
    return extreme("min", {"abs(" + signedDifference(a, b).text + ")"}, {"1"});
  }

  Renaming variables_;
  Names names_;
  bool mayBeSkipped_ = false;
};

}  // namespace

std::string Names::fresh(std::string_view name) {
  std::string plain;
  for (const char byte : name) {
    const auto code = static_cast<unsigned char>(byte);
    const bool continuesCharacter = (code & 0xC0U) == 0x80U;
    if (!continuesCharacter) plain += std::isalnum(code) != 0 ? byte : '_';
  }
  if (plain.empty() || std::isdigit(static_cast<unsigned char>(plain.front())) != 0) plain.insert(0, "_");
  if (kReservedNames.find(" " + plain + " ") != std::string_view::npos) plain += "_";
  std::string unique = plain;
  for (int copy = 2; !taken_.insert(unique).second; ++copy) unique = fmt::format("{}_{}", plain, copy);
  return unique;
}

std::optional<std::string> inBartiqSyntax(const std::string& formula, const Renaming& parameters) {
  const SourceFile file("bound", formula);
  syntax::Tree tree;
  try {
    return Translator(parameters).translate(*syntax::Parser(file, tree).wholeExpression()).text;
  } catch (const Untranslatable&) {
    return std::nullopt;
  } catch (const DiagnosticError&) {
    return std::nullopt;
  }
}

}  // namespace pqm::qref
