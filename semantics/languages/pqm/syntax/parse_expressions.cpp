#include <optional>
#include <utility>

#include "semantics/languages/pqm/syntax/parser.hpp"
#include "semantics/source/text.hpp"

namespace pqm::syntax {
namespace {

struct Infix {
  Operator op;
  Precedence precedence;

  Precedence ofRightOperand() const {
    const bool groupsRight = precedence == Precedence::List || precedence == Precedence::Power;
    return groupsRight ? precedence : tighterThan(precedence);
  }
};

std::optional<Infix> infixOf(TokenKind kind) {
  switch (kind) {
    case TokenKind::Or: return Infix{Operator::Or, Precedence::Or};
    case TokenKind::And: return Infix{Operator::And, Precedence::And};
    case TokenKind::Equal: return Infix{Operator::Equal, Precedence::Comparison};
    case TokenKind::NotEqual: return Infix{Operator::NotEqual, Precedence::Comparison};
    case TokenKind::Less: return Infix{Operator::Less, Precedence::Comparison};
    case TokenKind::LessOrEqual: return Infix{Operator::LessOrEqual, Precedence::Comparison};
    case TokenKind::Greater: return Infix{Operator::Greater, Precedence::Comparison};
    case TokenKind::GreaterOrEqual: return Infix{Operator::GreaterOrEqual, Precedence::Comparison};
    case TokenKind::Colons: return Infix{Operator::Cons, Precedence::List};
    case TokenKind::Concat: return Infix{Operator::Concat, Precedence::List};
    case TokenKind::Range: return Infix{Operator::Range, Precedence::Range};
    case TokenKind::Bar: return Infix{Operator::BitOr, Precedence::BitOr};
    case TokenKind::Ampersand: return Infix{Operator::BitAnd, Precedence::BitAnd};
    case TokenKind::ShiftLeft: return Infix{Operator::ShiftLeft, Precedence::Shift};
    case TokenKind::ShiftRight: return Infix{Operator::ShiftRight, Precedence::Shift};
    case TokenKind::Plus: return Infix{Operator::Add, Precedence::Sum};
    case TokenKind::Minus: return Infix{Operator::Subtract, Precedence::Sum};
    case TokenKind::Star: return Infix{Operator::Multiply, Precedence::Product};
    case TokenKind::Slash: return Infix{Operator::Divide, Precedence::Product};
    case TokenKind::Percent: return Infix{Operator::Remainder, Precedence::Product};
    case TokenKind::Caret: return Infix{Operator::Power, Precedence::Power};
    default: return std::nullopt;
  }
}

std::string_view adviceOnMissingExpression(const TokenStream& tokens) {
  if (tokens.previous().kind == TokenKind::Range) return "a range states both ends, as in `xs[k..len(xs)]`";
  switch (tokens.peek().kind) {
    case TokenKind::For:
      return "`for` is a statement: put it between `{` and `}`, or write `[e for x in xs]`";
    case TokenKind::Dot: return "a `Real` starts with a digit, as in `0.5`";
    case TokenKind::Bang: return "negate a `Bool` with `not`";
    case TokenKind::Range: return "a range states both ends, as in `xs[0..k]`";
    case TokenKind::Else: return "this `else` has no `if`; an `if` statement has no `;` before its `else`";
    case TokenKind::OpenBrace:
    case TokenKind::Case:
    case TokenKind::Force:
    case TokenKind::Box:
    case TokenKind::Left:
    case TokenKind::Right: return "put brackets around this operand";
    default: return {};
  }
}

}  // namespace

Expr* Parser::expression(Precedence loosest) {
  const NestingGuard guard = tokens_.nest();
  const Span start = tokens_.peek().span;
  Expr* left = prefixExpression();
  for (auto infix = infixOf(tokens_.peek().kind); infix && infix->precedence >= loosest;
       infix = infixOf(tokens_.peek().kind)) {
    tokens_.take();
    Expr* right = expression(infix->ofRightOperand());
    left = tree_.expr(expr::Binary{infix->op, left, right}, tokens_.since(start));
  }
  return left;
}

Expr* Parser::prefixExpression() {
  const Span start = tokens_.peek().span;
  if (tokens_.at(TokenKind::Not) || tokens_.at(TokenKind::Minus)) {
    const bool isNot = tokens_.take().kind == TokenKind::Not;
    Expr* inner = expression(isNot ? Precedence::Not : Precedence::Negation);
    return tree_.expr(expr::Unary{isNot ? Operator::Not : Operator::Negate, inner}, tokens_.since(start));
  }
  if (tokens_.at(TokenKind::Case)) return caseExpression();
  if (tokens_.at(TokenKind::OpenBrace)) return block();
  return atOpenEnded() ? openEnded() : application();
}

bool Parser::atOpenEnded() const {
  return tokens_.at(TokenKind::Let) || tokens_.at(TokenKind::Backslash) || tokens_.at(TokenKind::Lift) ||
         tokens_.at(TokenKind::If);
}

// The four forms that reach as far right as they can.
Expr* Parser::openEnded() {
  if (tokens_.at(TokenKind::Let)) return letChain(letBinding());
  if (tokens_.at(TokenKind::Backslash)) return lambda();
  const Token keyword = tokens_.take();
  Expr* inner = expression();
  if (keyword.kind == TokenKind::If) return conditional(keyword.span, inner);
  return tree_.expr(expr::Lift{inner}, tokens_.since(keyword.span));
}

// '\' pattern '.' expr
Expr* Parser::lambda() {
  const Span start = tokens_.take().span;
  Pattern* parameter = pattern();
  tokens_.expect(TokenKind::Dot, tokens_.at(TokenKind::Colon)
                                     ? "a parameter with a type goes in brackets: `\\(q: Qubit). ...`"
                                     : "a function has one parameter: `\\(a, b). ...` or `\\a. \\b. ...`");
  Expr* body = expression();
  return tree_.expr(expr::Lambda{parameter, body}, tokens_.since(start));
}

// ... 'then' expr 'else' expr
Expr* Parser::conditional(Span start, Expr* condition) {
  tokens_.expect(
      TokenKind::Then,
      tokens_.at(TokenKind::Assign)
          ? "compare with `==`"
          : "write `if c then a else b` for a value, and `if c { ... }` for a statement inside `{ }`");
  Expr* then = expression();
  tokens_.expect(TokenKind::Else, "`if ... then` needs an `else`; the statement `if c { ... }` does not");
  Expr* otherwise = expression();
  return tree_.expr(expr::Conditional{condition, then, otherwise}, tokens_.since(start));
}

// 'case' expr '{' pattern '=>' expr, ... '}'
Expr* Parser::caseExpression() {
  const Span start = tokens_.take().span;
  expr::Case node{.scrutinee = expression()};
  const Token open = tokens_.expect(TokenKind::OpenBrace, "write `case xs { [] => a, x :: rest => b }`");
  if (tokens_.at(TokenKind::CloseBrace)) tokens_.unexpected("a pattern", "a `case` needs at least one arm");
  tokens_.commaSeparated(open, [&] {
    Pattern* matched = pattern();
    tokens_.expect(TokenKind::FatArrow);
    node.arms.push_back({matched, expression()});
    if (!tokens_.at(TokenKind::Comma) && !tokens_.at(TokenKind::CloseBrace)) {
      tokens_.unexpected("`,` or `}`", "put `,` between the arms of a `case`");
    }
  });
  return tree_.expr(std::move(node), tokens_.since(start));
}

// head atom*
Expr* Parser::application() {
  const Span start = tokens_.peek().span;
  Expr* result = head();
  while (atAtom()) {
    Expr* argument = atom();
    result = tree_.expr(expr::Call{expr::Call::Kind::Function, result, argument}, tokens_.since(start));
  }
  if (tokens_.at(TokenKind::Backslash) || tokens_.at(TokenKind::Lift)) {
    tokens_.unexpected("the end of the expression",
                       "put brackets around an argument that starts with " + ticked(tokens_.peek().text()));
  }
  if (tokens_.at(TokenKind::Dot)) {
    tokens_.unexpected("the end of the expression",
                       "there are no methods or fields: write `len(xs)`, or `let (a, b) = pair`");
  }
  return result;
}

Expr* Parser::head() {
  const Token first = tokens_.peek();
  if (tokens_.accept(TokenKind::Force)) {
    Expr* inner = operand();
    return tree_.expr(expr::Force{inner}, tokens_.since(first.span));
  }
  if (tokens_.accept(TokenKind::Box)) {
    const Token open =
        tokens_.expect(TokenKind::OpenBracket, "`box` states its input: `box[Qubit] (lift f)`");
    TypeExpr* input = type();
    tokens_.close(open);
    Expr* inner = operand();
    return tree_.expr(expr::Box{input, inner}, tokens_.since(first.span));
  }
  if (tokens_.accept(TokenKind::Left) || tokens_.accept(TokenKind::Right)) {
    const core::Side side = first.kind == TokenKind::Left ? core::Side::Left : core::Side::Right;
    Expr* payload = operand();
    return tree_.expr(expr::Inject{side, payload}, tokens_.since(first.span));
  }
  return atom();
}

Expr* Parser::operand() { return atOpenEnded() ? openEnded() : atom(); }

bool Parser::atAtom() const {
  switch (tokens_.peek().kind) {
    case TokenKind::Name:
    case TokenKind::Natural:
    case TokenKind::Real:
    case TokenKind::True:
    case TokenKind::False:
    case TokenKind::OpenParen:
    case TokenKind::OpenBracket:
    case TokenKind::Apply: return true;
    default: return false;
  }
}

Expr* Parser::atom() {
  const Token first = tokens_.peek();
  switch (first.kind) {
    case TokenKind::Name: return place();
    case TokenKind::Natural:
    case TokenKind::Real:
      return tree_.expr(expr::Number{tokens_.take().text(), first.kind == TokenKind::Real}, first.span);
    case TokenKind::True:
    case TokenKind::False:
      return tree_.expr(expr::Boolean{tokens_.take().kind == TokenKind::True}, first.span);
    case TokenKind::OpenParen: return parenthesised();
    case TokenKind::OpenBracket: return list();
    case TokenKind::Apply: return apply();
    default: tokens_.unexpected("an expression", adviceOnMissingExpression(tokens_));
  }
}

// name ('[' expr ']')*
Expr* Parser::place() {
  const Token name = tokens_.take();
  expr::Index index{.root = tree_.expr(expr::Name{name.text()}, name.span)};
  while (tokens_.at(TokenKind::OpenBracket) && tokens_.touchesPrevious()) {
    const Token open = tokens_.take();
    if (index.endsInSlice) fail(Code::Syntax, open.span, "only the last index may be a slice");
    Expr* position = expression();
    if (tokens_.at(TokenKind::Colon)) tokens_.unexpected("`]`", "a slice is written `xs[a..b]`");
    if (tokens_.at(TokenKind::Comma) || tokens_.at(TokenKind::For)) {
      tokens_.unexpected("`]`",
                         "index twice as `g[y][x]`; to pass a list, put a space or `(` before its `[`");
    }
    tokens_.close(open);
    if (const auto* range = position->as<expr::Binary>(); range != nullptr && range->op == Operator::Range) {
      index.indices.insert(index.indices.end(), {range->left, range->right});
      index.endsInSlice = true;
    } else {
      index.indices.push_back(position);
    }
  }
  return index.indices.empty() ? index.root : tree_.expr(std::move(index), tokens_.since(name.span));
}

// '(' [expr, ...] ')'
Expr* Parser::parenthesised() {
  const Token open = tokens_.take();
  std::vector<Expr*> parts;
  tokens_.commaSeparated(open, [&] { parts.push_back(expression()); });
  return tree_.bracketed(std::move(parts), tokens_.since(open.span));
}

// ('for' pattern 'in' expr | 'if' expr)+. Each clause gives a list, and a `for` joins those of the next one.
Expr* Parser::clauses(Expr* element, Span start) {
  const NestingGuard guard = tokens_.nest();
  const bool isFilter = tokens_.take().kind == TokenKind::If;
  Pattern* bound = isFilter ? nullptr : pattern();
  if (!isFilter) tokens_.expect(TokenKind::In);
  Expr* subject = expression();
  const bool isLast = !tokens_.at(TokenKind::For) && !tokens_.at(TokenKind::If);
  Expr* inner = isLast ? element : clauses(element, start);
  const Span span = tokens_.since(start);
  if (isFilter) {
    Expr* kept = isLast ? tree_.expr(expr::List{{element}}, span) : inner;
    return tree_.expr(expr::Conditional{subject, kept, tree_.expr(expr::List{}, span)}, span);
  }
  Expr* each = tree_.expr(expr::Comprehension{inner, bound, subject}, span);
  return isLast ? each : tree_.predefinedCall(kFlattenName, each, span);
}

// '[' [expr, ...] ']' | '[' expr 'for' ... ']'
Expr* Parser::list() {
  const Token open = tokens_.take();
  std::vector<Expr*> elements;
  if (!tokens_.at(TokenKind::CloseBracket)) elements.push_back(expression());
  if (tokens_.at(TokenKind::For)) {
    Expr* all = clauses(elements.front(), open.span);
    tokens_.close(open);
    all->span = tokens_.since(open.span);
    return all;
  }
  if (tokens_.accept(TokenKind::Comma)) {
    tokens_.commaSeparated(open, [&] { elements.push_back(expression()); });
  } else {
    tokens_.close(open);
  }
  return tree_.expr(expr::List{std::move(elements)}, tokens_.since(open.span));
}

// 'apply' '(' expr ',' expr ')'
Expr* Parser::apply() {
  constexpr std::string_view kForm = "`apply` takes a circuit and one tuple of wires: `apply(CNOT, (a, b))`";
  const Span start = tokens_.take().span;
  const Token open = tokens_.expect(TokenKind::OpenParen, kForm);
  Expr* circuit = expression();
  tokens_.expect(TokenKind::Comma, kForm);
  Expr* argument = expression();
  if (tokens_.accept(TokenKind::Comma) && !tokens_.at(TokenKind::CloseParen))
    tokens_.unexpected("`)`", kForm);
  tokens_.close(open);
  return tree_.expr(expr::Call{expr::Call::Kind::Circuit, circuit, argument}, tokens_.since(start));
}

}  // namespace pqm::syntax
