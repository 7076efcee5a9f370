#include <utility>

#include "semantics/languages/pqm/syntax/parser.hpp"
#include "semantics/source/text.hpp"

namespace pqm::syntax {
namespace {

std::string_view adviceOnItem(const TokenStream& tokens) {
  if (tokens.at(TokenKind::Semicolon))
    return "an item ends with no `;`, and statements go between `{` and `}`";
  if (tokens.at(TokenKind::Let)) return "outside any definition, write `def name = ...`";
  if (tokens.at(TokenKind::Name) && tokens.peek(1).kind == TokenKind::Colons) {
    return "this looks like QuRA's language, which is read from files that end in `.pq`";
  }
  if (tokens.atWord("OPENQASM"))
    return "this looks like OpenQASM, which is read from files that end in `.qasm`";
  if (tokens.at(TokenKind::Name)) return "a definition looks like `def name(q: Qubit) = ...`";
  return {};
}

}  // namespace

void Parser::addItem(Items& items) {
  hasMetItem_ |= tokens_.peek().startsItem();
  switch (tokens_.peek().kind) {
    case TokenKind::Def: items.defs.push_back(def()); break;
    case TokenKind::Gate: items.defs.push_back(gateItem()); break;
    case TokenKind::Import: items.imports.push_back(importItem()); break;
    case TokenKind::Metric: items.metrics.push_back(metricItem()); break;
    case TokenKind::Budget: items.budgets.push_back(budgetItem()); break;
    default: tokens_.unexpected("`def`, `import`, `gate`, `metric` or `budget`", adviceOnItem(tokens_));
  }
}

void Parser::recover() {
  // Text that does not start with an item is likely in another language, and one error says all there is to
  // say. Within a line, `gate` or `budget` may be meant as a variable.
  tokens_.skipUntil([&](const Token& next) { return hasMetItem_ && next.startsItem() && next.startsLine(); });
}

BudgetLine Parser::wholeBudgetLine() {
  const BudgetLine line = budgetLine();
  expectEnd();
  return line;
}

Expr* Parser::wholeExpression() {
  Expr* whole = expression();
  expectEnd();
  return whole;
}

void Parser::expectEnd() {
  if (tokens_.at(TokenKind::End)) return;
  tokens_.unexpected("the end of the text", tokens_.at(TokenKind::Assign) ? "compare with `==`" : "");
}

// 'def' name param* [':' type] ['requires' expr] '=' expr
Def* Parser::def() {
  tokens_.take();
  Def* def = tree_.def(tokens_.expectName("the definition's name"), Language::Pqm);
  const std::vector<Pattern*> patterns = parameters();
  TypeExpr* result = tokens_.accept(TokenKind::Colon) ? type() : nullptr;
  Expr* precondition = tokens_.accept(TokenKind::Requires) ? expression() : nullptr;
  tokens_.expect(TokenKind::Assign,
                 tokens_.at(TokenKind::Name)
                     ? "parameters go in brackets, with their types: `def f(q: Qubit) = ...`"
                     : "a definition looks like `def f(q: Qubit) = { ... }`");
  Expr* body = expression();
  if (result != nullptr || precondition != nullptr) {
    body = tree_.expr(expr::Contract{precondition, result, body}, body->span);
    def->contract = body->as<expr::Contract>();
  }
  defineAs(*def, patterns, body);
  return def;
}

// 'gate' name param* ':' type ['costs' '{' name '=' expr, ... '}']
Def* Parser::gateItem() {
  const Span start = tokens_.take().span;
  Def* def = tree_.def(tokens_.expectName("the gate's name"), Language::Pqm);
  const std::vector<Pattern*> patterns = parameters();
  tokens_.expect(TokenKind::Colon, "a gate states its type: `gate G : Circ(Qubit, Qubit)`");
  expr::Opaque opaque{.type = type()};
  if (tokens_.acceptWord("costs")) {
    tokens_.commaSeparated(tokens_.expect(TokenKind::OpenBrace), [&] {
      const Identifier name = tokens_.expectName("a gate's name, `ancillas`, `depth` or `t_depth`");
      tokens_.expect(TokenKind::Assign);
      opaque.costs.push_back({name, expression()});
    });
  }
  Expr* body = tree_.expr(std::move(opaque), tokens_.since(start));
  def->gate = body->as<expr::Opaque>();
  defineAs(*def, patterns, body);
  return def;
}

// param ::= '(' [pattern ':' type, ...] ')'
std::vector<Pattern*> Parser::parameters() {
  std::vector<Pattern*> groups;
  while (tokens_.at(TokenKind::OpenParen)) {
    const Token open = tokens_.take();
    std::vector<Pattern*> parts;
    tokens_.commaSeparated(open, [&] {
      parts.push_back(annotatedPattern());
      if (parts.back()->as<pattern::Annotated>() != nullptr) return;
      fail(Code::Syntax, parts.back()->span, "the parameter " + ticked(parts.back()->span) + " needs a type",
           "write it as in " + ticked(onOneLine(parts.back()->span) + ": Qubit"));
    });
    groups.push_back(tree_.bracketed(std::move(parts), tokens_.since(open.span)));
  }
  return groups;
}

void Parser::defineAs(Def& def, const std::vector<Pattern*>& parameters, Expr* rightHandSide) {
  def.body = rightHandSide;
  for (std::size_t i = parameters.size(); i-- > 0;) {
    def.body = tree_.expr(expr::Lambda{parameters[i], def.body}, tokens_.since(parameters[i]->span));
    if (def.lastParameter == nullptr) def.lastParameter = def.body;
  }
}

// 'import' [name 'from'] string
Import Parser::importItem() {
  tokens_.take();
  Import item;
  if (tokens_.at(TokenKind::Name) && tokens_.peek(1).text() == "from") {
    item.circuit = tokens_.expectName("a name");
    tokens_.take();
  }
  if (!tokens_.at(TokenKind::String))
    tokens_.unexpected("a path in quotes", "write it as in `import \"adder.pqm\"`");
  const Token path = tokens_.take();
  item.path = {path.text().substr(1, path.text().size() - 2), path.span};
  return item;
}

// 'metric' name '=' (sum | 'depth' '(' sum ')'), where a sum is [number '*'] name '+' ...
MetricItem Parser::metricItem() {
  constexpr std::string_view kForm = "a metric adds up counts with whole weights: `t_count + 4*Toffoli`";
  constexpr std::string_view kDepthForm = "`depth(...)` is the whole of a metric: `depth(30*H + 300*CNOT)`";
  tokens_.take();
  MetricItem item{.name = tokens_.expectName("the metric's name")};
  tokens_.expect(TokenKind::Assign);
  item.isDepth = tokens_.atWord("depth") && tokens_.peek(1).kind == TokenKind::OpenParen;
  if (item.isDepth) tokens_.take();
  const Token open = item.isDepth ? tokens_.take() : Token();
  do {
    std::string_view weight = "1";
    if (tokens_.at(TokenKind::Natural)) {
      weight = tokens_.take().text();
      tokens_.expect(TokenKind::Star, kForm);
    }
    if (!tokens_.at(TokenKind::Name)) tokens_.unexpected("the name of a gate or of a metric", kForm);
    item.addends.push_back({weight, tokens_.expectName("a name")});
    if (tokens_.at(TokenKind::OpenParen) && item.addends.back().counted.text == "depth")
      tokens_.unexpected("a count of gates", kDepthForm);
  } while (tokens_.accept(TokenKind::Plus));
  const auto isAtArithmetic = [&] {
    return tokens_.at(TokenKind::Star) || tokens_.at(TokenKind::Minus) || tokens_.at(TokenKind::Slash);
  };
  if (isAtArithmetic()) {
    tokens_.unexpected(item.isDepth ? "`+` or `)`" : "`+` or the next item", kForm);
  }
  if (!item.isDepth) return item;
  tokens_.close(open);
  if (isAtArithmetic() || tokens_.at(TokenKind::Plus)) tokens_.unexpected("the next item", kDepthForm);
  return item;
}

// 'budget' name ['when' expr] '{' line, ... '}'
BudgetItem Parser::budgetItem() {
  tokens_.take();
  BudgetItem item{.entry = tokens_.expectName("the name of a definition")};
  if (tokens_.acceptWord("when")) item.when = expression();
  const Token open =
      tokens_.expect(TokenKind::OpenBrace, "a budget looks like `budget main { qubits <= n }`");
  tokens_.commaSeparated(open, [&] { item.lines.push_back(budgetLine()); });
  return item;
}

// name ('<=' | '==') expr
BudgetLine Parser::budgetLine() {
  BudgetLine line{.quantity = tokens_.expectName("the name of a metric or of a gate")};
  if (tokens_.accept(TokenKind::Equal)) {
    line.relation = core::Budget::Relation::Exactly;
  } else if (!tokens_.accept(TokenKind::LessOrEqual)) {
    tokens_.unexpected("`<=` or `==`", "a budget limits one metric or gate, as in `qubits <= 2*n + 3`");
  }
  line.limit = expression(Precedence::List);
  if (tokens_.at(TokenKind::LessOrEqual) || tokens_.at(TokenKind::Equal) || tokens_.at(TokenKind::And) ||
      tokens_.at(TokenKind::Semicolon)) {
    tokens_.unexpected("the end of the limit", "put `,` between the lines of a budget");
  }
  line.span = tokens_.since(line.quantity.span);
  return line;
}

}  // namespace pqm::syntax
