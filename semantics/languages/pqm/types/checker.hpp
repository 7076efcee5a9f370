#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "semantics/languages/pqm/syntax/tree.hpp"
#include "semantics/languages/pqm/types/type.hpp"
#include "semantics/source/diagnostic.hpp"

namespace pqm::types {

/// Infers the types in one resolved definition or query by unification, with no regard to linearity or to the
/// values of sizes. It throws `DiagnosticError` at the first error.
class Checker {
 public:
  Checker(TypeStore& store, syntax::Tree& tree, Language language, std::vector<Diagnostic>& warnings)
      : store_(store), tree_(tree), language_(language), warnings_(warnings) {}

  /// Gives a type to each of the definitions.
  static void checkGroup(const syntax::DefGroup& group, TypeStore& store, syntax::Tree& tree,
                         std::vector<Diagnostic>& warnings);

  /// Its parameters must have their types.
  void checkQuery(syntax::Expr& query, Kind expected);

 private:
  /// A use of a definition, with what stands for one of its type variables.
  struct Instantiation {
    Type* variable;
    Type* argument;
    Span span;
  };

  // checker.cpp
  void declare(syntax::Def& def);
  Type* statedType(const syntax::Pattern& parameter);
  void define(syntax::Def& def);
  void settleUndecided();
  bool propagateWireNeeds();

  // check_expressions.cpp. A `hint` is the type that the context wants, if that is known. It only guides
  // inference: the caller still compares.
  void check(syntax::Expr& expr, Type* expected);
  Type* infer(syntax::Expr& expr, Type* hint = nullptr);
  Type* inferNode(syntax::expr::Name& name, Span span, Type* hint);
  Type* inferNode(syntax::expr::Number& number, Span span, Type* hint);
  Type* inferNode(syntax::expr::Boolean& boolean, Span span, Type* hint);
  Type* inferNode(syntax::expr::Tuple& tuple, Span span, Type* hint);
  Type* inferNode(syntax::expr::List& list, Span span, Type* hint);
  Type* inferNode(syntax::expr::Comprehension& node, Span span, Type* hint);
  Type* inferNode(syntax::expr::Index& index, Span span, Type* hint);
  Type* inferNode(syntax::expr::Lambda& lambda, Span span, Type* hint);
  Type* inferNode(syntax::expr::Lift& lift, Span span, Type* hint);
  Type* inferNode(syntax::expr::Force& force, Span span, Type* hint);
  Type* inferNode(syntax::expr::Box& box, Span span, Type* hint);
  Type* inferNode(syntax::expr::Inject& inject, Span span, Type* hint);
  Type* inferNode(syntax::expr::Call& call, Span span, Type* hint);
  Type* inferNode(syntax::expr::Unary& unary, Span span, Type* hint);
  Type* inferNode(syntax::expr::Binary& binary, Span span, Type* hint);
  Type* inferNode(syntax::expr::Conditional& node, Span span, Type* hint);
  Type* inferNode(syntax::expr::Case& node, Span span, Type* hint);
  Type* inferNode(syntax::expr::Contract& contract, Span span, Type* hint);
  Type* inferNode(syntax::expr::Fold& fold, Span span, Type* hint);
  Type* inferNode(syntax::expr::Opaque& gate, Span span, Type* hint);
  Type* inferCallee(syntax::expr::Call& call);
  Type* inferArithmetic(syntax::Expr& left, syntax::Expr& right, Type* hint);
  Type* inferElements(syntax::Expr& list);
  Type* inferNumber(syntax::Expr& operand, Need need);
  Type* natByDefault(Need need);

  // check_statements.cpp
  Type* inferNode(syntax::expr::Block& block, Span span, Type* hint);
  void checkStatement(syntax::statement::Let& let);
  void checkStatement(syntax::statement::Assign& assign);
  void checkStatement(syntax::statement::Run& run);
  void checkStatement(syntax::statement::For& loop);
  void checkStatement(syntax::statement::While& loop);
  void checkStatement(syntax::statement::If& branch);
  void checkStatementBlock(syntax::Expr& block, bool couldBeConditional);
  void classify(syntax::statement::Run& run);
  [[noreturn]] void failLostResult(const syntax::Expr& value) const;

  // check_patterns.cpp
  void bind(syntax::Pattern& pattern, Type* type);
  void bindTuple(syntax::Pattern& pattern, Type* type);
  void bindFlatTuple(syntax::Pattern& pattern, Type* type);
  Type* partsFor(const syntax::Pattern& pattern, Type* type, Kind kind);

  // check_written_types.cpp
  Type* convert(const syntax::TypeExpr& written);
  void checkSizes(syntax::TypeExpr& written);
  void requireKnownLayout(const syntax::TypeExpr& written, std::string_view owner);

  // type_errors.cpp
  std::string show(Type* type) const;
  void require(const syntax::Expr& expr, Type* expected, const syntax::Expr* callee = nullptr);
  void requireWires(Type* type, Span span);
  std::string adviceOnMismatch(const syntax::Expr& expr, Type* expected) const;
  [[noreturn]] void failNotCallable(const syntax::expr::Call& call) const;
  [[noreturn]] void failNotWires(Type* type, Span span) const;

  TypeStore& store_;
  syntax::Tree& tree_;
  Language language_;
  std::vector<Diagnostic>& warnings_;
  std::map<std::string_view, Type*> typeVariables_;
  /// Unknowns that become `Nat` if nothing else decides them.
  std::vector<Type*> numbers_;
  /// Statements whose type was open when they were met.
  std::vector<syntax::statement::Run*> undecided_;
  std::vector<Instantiation> instantiations_;
};

}  // namespace pqm::types
