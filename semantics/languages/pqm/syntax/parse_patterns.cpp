#include <utility>

#include "semantics/languages/pqm/syntax/parser.hpp"

namespace pqm::syntax {

// pattern ::= prefix ['::' pattern]
Pattern* Parser::pattern() {
  const Span start = tokens_.peek().span;
  Pattern* element = prefixPattern();
  if (!tokens_.accept(TokenKind::Colons)) return element;
  const NestingGuard guard = tokens_.nest();
  Pattern* rest = pattern();
  return tree_.pattern(pattern::Peel{core::ListEnd::Front, element, rest}, tokens_.since(start));
}

// pattern [':' type]
Pattern* Parser::annotatedPattern() {
  const Span start = tokens_.peek().span;
  Pattern* inner = pattern();
  if (!tokens_.accept(TokenKind::Colon)) return inner;
  TypeExpr* stated = type();
  return tree_.pattern(pattern::Annotated{inner, stated}, tokens_.since(start));
}

Pattern* Parser::prefixPattern() {
  const NestingGuard guard = tokens_.nest();
  const Token first = tokens_.peek();
  std::vector<Pattern*> parts;
  switch (first.kind) {
    case TokenKind::Left:
    case TokenKind::Right: {
      const core::Side side = tokens_.take().kind == TokenKind::Left ? core::Side::Left : core::Side::Right;
      Pattern* payload = prefixPattern();
      return tree_.pattern(pattern::Inject{side, payload}, tokens_.since(first.span));
    }
    case TokenKind::OpenParen:
      tokens_.commaSeparated(tokens_.take(), [&] { parts.push_back(annotatedPattern()); });
      return tree_.bracketed(std::move(parts), tokens_.since(first.span));
    case TokenKind::OpenBracket:
      tokens_.commaSeparated(tokens_.take(), [&] { parts.push_back(pattern()); });
      return tree_.pattern(pattern::List{std::move(parts)}, tokens_.since(first.span));
    case TokenKind::Natural:
    case TokenKind::True:
    case TokenKind::False: tokens_.unexpected("a pattern", "test a number or a `Bool` with `if`");
    default: break;
  }
  return tree_.nameOrWildcard(tokens_.expectName("a pattern"));
}

}  // namespace pqm::syntax
