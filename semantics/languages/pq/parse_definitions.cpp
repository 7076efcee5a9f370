#include "semantics/languages/pq/parser.hpp"
#include "semantics/source/text.hpp"

namespace pqm::pq {

using namespace syntax;

void Parser::recover() {
  // A definition with arguments makes no sense without its signature, which may be what was wrong.
  tokens_.skipUntil([&](const Token& next) {
    const TokenKind afterName = tokens_.peek(2).kind;
    return next.kind == TokenKind::Margin && tokens_.peek(1).kind == TokenKind::Name &&
           (afterName == TokenKind::Colons || afterName == TokenKind::Assign);
  });
}

Identifier Parser::definedName() {
  if (!tokens_.accept(TokenKind::Margin)) tokens_.unexpected("a definition that starts in column 1");
  if (tokens_.atWord("def") && tokens_.peek(2).kind == TokenKind::OpenParen &&
      tokens_.peek(4).kind == TokenKind::Colon) {
    tokens_.unexpected("a definition", "this looks like `.pqm`, which is read from files that end in `.pqm`");
  }
  if (!tokens_.at(TokenKind::Name)) {
    tokens_.unexpected("the name of a definition",
                       "a line in column 1 starts a new definition; indent it to go on with the last one");
  }
  return tokens_.expectName("a name");
}

// [name '::' type] name pattern* '=' expr
Def* Parser::definition() {
  Def* def = tree_.def(definedName(), Language::Pq);
  if (tokens_.accept(TokenKind::Colons)) {
    def->signature = type();
    if (def->signature->kind != TypeKind::Bang) {
      fail(Code::Type, def->signature->span, "the type of a definition starts with `!`",
           "put `!( ... )` around it");
    }
    if (!tokens_.at(TokenKind::Margin) || tokens_.peek(1).text() != def->name.text) {
      fail(Code::Syntax, tokens_.peek().span,
           "expected the definition of " + ticked(def->name.text) + " after its signature");
    }
    def->name = definedName();
  }
  def->body = takeArguments(def->name, def->signature != nullptr ? def->signature->first : nullptr);
  for (const Expr* leading = def->body; leading->as<expr::Lambda>() != nullptr;
       leading = leading->as<expr::Lambda>()->body) {
    def->lastParameter = leading;
  }
  return def;
}

/// Reads the rest of a definition. Each argument becomes a function, typed by the next stage of the
/// signature.
Expr* Parser::takeArguments(const Identifier& name, TypeExpr* type) {
  const NestingGuard guard = tokens_.nest();
  if (!tokens_.at(TokenKind::Name) && !tokens_.at(TokenKind::OpenParen)) {
    tokens_.expect(TokenKind::Assign);
    Expr* body = expression();
    return type != nullptr ? stateType(body, type) : body;
  }
  Pattern* argument = pattern();
  if (type == nullptr) {
    fail(Code::Type, argument->span, ticked(name.text) + " has arguments, so it needs a signature",
         "write " + ticked(std::string(name.text) + " :: !(...)") + " on the line above");
  }
  if (type->kind == TypeKind::Function) {
    Pattern* typed = tree_.pattern(pattern::Annotated{argument, type->first}, argument->span);
    Expr* body = takeArguments(name, type->second);
    return tree_.expr(expr::Lambda{typed, body}, tokens_.since(argument->span));
  }
  if (type->kind != TypeKind::Forall) {
    fail(Code::Type, argument->span, ticked(name.text) + " has more arguments than its signature");
  }
  if (argument->span.text() != type->index->name.text) {
    fail(Code::Name, argument->span,
         "the signature has the index variable " + ticked(type->index->name.text) + " here",
         "an argument that stands for a `forall` has the name of its variable");
  }
  Binding* variable = tree_.binding({argument->span.text(), argument->span}, Namespace::Indices);
  Expr* body = takeArguments(name, type->first);
  return forall(variable, body, tokens_.since(argument->span));
}

/// Hands the stages of a type to the functions that the body starts with, where their lengths can be checked.
Expr* Parser::stateType(Expr* body, TypeExpr* type) {
  if (auto* lift = body->as<expr::Lift>(); lift != nullptr && type->kind == TypeKind::Bang) {
    lift->body = stateType(lift->body, type->first);
    return body;
  }
  auto* function = body->as<expr::Lambda>();
  if (function != nullptr && !function->isForall && type->kind == TypeKind::Function) {
    function->parameter =
        tree_.pattern(pattern::Annotated{function->parameter, type->first}, function->parameter->span);
    function->body = stateType(function->body, type->second);
    return body;
  }
  if (function != nullptr && function->isForall && type->kind == TypeKind::Forall &&
      function->parameter->span.text() == type->index->name.text) {
    function->body = stateType(function->body, type->first);
    return body;
  }
  return tree_.expr(expr::Contract{nullptr, type, body}, body->span);
}

}  // namespace pqm::pq
