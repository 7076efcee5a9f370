#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "semantics/languages/qasm/parsing/syntax.hpp"
#include "semantics/source/diagnostic.hpp"
#include "semantics/source/limits.hpp"

namespace pqm::qasm {

/// Reads a file one outermost statement at a time. Throws `DiagnosticError`.
class Parser {
 public:
  /// It adds to `warnings` as it reads.
  Parser(const SourceFile& file, Version version, std::vector<Diagnostic>& warnings);

  /// Nothing at the end of the file.
  std::optional<Statement> next();

 private:
  using Node = decltype(Statement::node);

  /// For a part of the pragma that `outer` is at.
  Parser(const Parser& outer, Span pragma);

  // Tokens.
  bool at(TokenKind kind) const { return token_.kind == kind; }
  Token take();
  bool accept(TokenKind kind);
  void expect(TokenKind kind);
  Span expectName(std::string_view what);
  [[noreturn]] void unexpected(std::string_view what) const;
  Span since(Span start) const { return start.to(previous_); }
  [[nodiscard]] NestingGuard nest() { return {depth_, token_.span}; }
  /// Calls `parseOne` for each element of a list with commas, which may trail, and stops before `closer`.
  template <typename ParseOne>
  void commaSeparated(TokenKind closer, ParseOne parseOne) {
    while (!at(closer)) {
      parseOne();
      if (!accept(TokenKind::Comma)) break;
    }
  }

  // Pragmas and annotations.
  void skipDirectives();
  void warnOnce(Span pragma, std::string_view message);
  statement::Unitary parseUnitary();
  statement::Unitary parseMatrixAndTargets();
  std::uint32_t parseMatrix();
  void parseComplexNumber();

  // Statements.
  Statement parseStatement();
  Node parseNode();
  Node parseSimpleNode();
  Node parseAfterExpression(Expr first);
  Expr parseAssignedValue();
  Body parseBlock();
  Body parseBody();
  statement::Declaration parseDeclaration();
  statement::GateCall parseModifiedCall();
  statement::If parseIf();
  statement::For parseFor();
  statement::Switch parseSwitch();
  statement::Routine parseGate();
  statement::Routine parseSubroutine();
  statement::Routine::Parameter parseTypedName(bool needsName);

  // Types and expressions.
  bool atType() const { return token_.kind >= TokenKind::Qubit && token_.kind <= TokenKind::Angle; }
  bool atCast() const;
  bool atExpression() const;
  TypeExpr parseType();
  std::optional<Expr> parseWidth();
  std::optional<Expr> parseComponentWidth();
  Expr parseValue();
  Expr parseCallOnQubits(Expr callee);
  Expr parseExpression(int loosest = 0);
  Expr parseParenthesised();
  Expr parseUnary();
  Expr parsePrimary();
  Expr parseIndices(Expr base, Span start);
  Expr parseSubscript();
  Expr parseSet();
  Expr parseOperand();
  std::vector<Expr> parseOperands();
  Expr make(Expr::Kind kind, TokenKind token, Span start, std::vector<Expr> parts);

  Lexer lexer_;
  Version version_;
  std::vector<Diagnostic>& warnings_;
  bool isInPragma_ = false;
  /// In version 2, `^` is a power in an angle, and exclusive or in an assignment.
  bool isInAssignment_ = false;
  Token token_;
  Span previous_;
  Token statementStart_;
  std::size_t depth_ = 0;
};

}  // namespace pqm::qasm
