#include <utility>

#include "semantics/languages/pq/parser.hpp"
#include "semantics/source/text.hpp"

namespace pqm::pq {

using namespace syntax;

// pattern ::= atomic (':' atomic)*
Pattern* Parser::pattern() {
  const NestingGuard guard = tokens_.nest();
  const Span start = tokens_.peek().span;
  Pattern* rest = atomicPattern();
  while (tokens_.accept(TokenKind::Colon)) {
    Pattern* element = atomicPattern();
    rest = tree_.pattern(pattern::Peel{core::ListEnd::Back, element, rest}, tokens_.since(start));
  }
  return rest;
}

// name | '_' | '(' pattern, ... ')'
Pattern* Parser::atomicPattern() {
  if (tokens_.at(TokenKind::OpenParen)) {
    const Token open = tokens_.take();
    if (tokens_.at(TokenKind::CloseParen)) tokens_.unexpected("a pattern", "match `()` with `_`");
    std::vector<Pattern*> parts;
    tokens_.commaSeparated(open, [&] { parts.push_back(pattern()); });
    return tree_.bracketed(std::move(parts), tokens_.since(open.span));
  }
  if (tokens_.at(TokenKind::Name) && isCapitalised(tokens_.peek().text())) {
    tokens_.unexpected("a pattern", "the name of a variable starts in lower case");
  }
  return tree_.nameOrWildcard(tokens_.expectName("a pattern"));
}

}  // namespace pqm::pq
