#pragma once

#include <unordered_map>
#include <vector>

#include "semantics/languages/pqm/lower/term_builder.hpp"
#include "semantics/languages/pqm/names/predefined.hpp"
#include "semantics/languages/pqm/syntax/items.hpp"

namespace pqm::lower {

/// Turns checked syntax into core terms. Constructs of the calculus go across one to one, which keeps `steps`
/// exact on them; whatever is added for bookkeeping is bound by `Silent` statements.
class Lowerer {
 public:
  /// `def` is the definition that the syntax belongs to; null for a query.
  Lowerer(TermBuilder& builder, const syntax::Def* def) : build_(builder), def_(def) {}

  const core::Term* lower(const syntax::Expr& expr);
  /// Appends `let pattern = value`, and the checks of its sizes.
  void let(const syntax::Pattern& pattern, const core::Term* value, Statements& statements);
  /// The check of the definition's `requires`.
  const core::Term* require(const syntax::Expr& precondition);

 private:
  /// For each part of a pattern that binds only parameters, the slot that keeps the value that it matched.
  using KeptParts = std::unordered_map<const syntax::Pattern*, core::Slot>;
  /// A stated length, and the way to its list.
  struct StatedSize {
    const syntax::TypeExpr* list;
    std::vector<core::PathStep> path;
  };
  /// The places that a statement takes out, and the slot that stands for each meanwhile.
  struct Loans {
    std::vector<core::term::Place> indexed;
    std::unordered_map<const syntax::Expr*, core::Slot> slots;
    /// For each `xs ++ ys`, the slots with the two lengths.
    std::unordered_map<const syntax::Expr*, std::pair<core::Slot, core::Slot>> seams;
  };

  // lower_expressions.cpp
  const core::Term* lowerNode(const syntax::expr::Name& name, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Number& number, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Boolean& boolean, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Tuple& tuple, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::List& list, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Comprehension& node, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Index& index, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Lambda& lambda, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Lift& lift, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Force& force, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Box& box, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Inject& inject, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Call& call, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Unary& unary, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Binary& binary, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Conditional& node, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Case& node, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Contract& contract, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Fold& fold, const syntax::Expr& whole);
  const core::Term* lowerNode(const syntax::expr::Opaque& gate, const syntax::Expr& whole);
  std::vector<const core::Term*> lowerAll(const std::vector<syntax::Expr*>& exprs);
  core::term::Arm lowerArm(const syntax::Pattern& pattern, const syntax::Expr& body);
  const core::Term* lowerCallee(const syntax::expr::Call& call);
  const core::Term* call(const syntax::expr::Call& call, const core::Term* callee, const core::Term* argument,
                         Span span);

  // lower_patterns.cpp
  const core::Pattern* lowerPattern(const syntax::Pattern& pattern, Statements& checks,
                                    KeptParts* kept = nullptr);
  const core::Pattern* lowerAnnotated(const syntax::pattern::Annotated& annotated, Span span,
                                      Statements& checks, KeptParts* kept);
  const core::Term* rebuild(const syntax::Pattern& pattern, const KeptParts& kept);

  // lower_sizes.cpp
  static std::vector<StatedSize> sizesIn(const syntax::TypeExpr& type);
  const core::Term* checkSize(core::Slot subject, const StatedSize& size, const core::Term* expected);
  const core::Term* prototype(const syntax::TypeExpr& type);
  const core::Term* prototypeOfParameter(const syntax::Pattern& parameter);

  // lower_statements.cpp
  const core::Term* lowerNode(const syntax::expr::Block& block, const syntax::Expr& whole);
  void lowerStatements(const syntax::expr::Block& block, Statements& statements);
  void lowerStatement(const syntax::statement::Let& node, Span span, Statements& statements);
  void lowerStatement(const syntax::statement::Assign& assign, Span span, Statements& statements);
  void lowerStatement(const syntax::statement::Run& run, Span span, Statements& statements);
  void lowerStatement(const syntax::statement::For& loop, Span span, Statements& statements);
  void lowerStatement(const syntax::statement::While& loop, Span span, Statements& statements);
  void lowerStatement(const syntax::statement::If& node, Span span, Statements& statements);
  const core::Term* lowerLoop(const syntax::statement::For& loop, const core::Term* list, Span span);
  std::vector<core::Slot> slotsOf(const std::vector<const syntax::Binding*>& variables);

  // lower_places.cpp
  Loans borrow(const std::vector<syntax::Expr*>& places);
  void whileBorrowed(Loans loans, Statements body, Span span, Statements& statements);
  const core::Term* takePlaces(const syntax::Expr& places, Loans& loans, Statements& first);
  void refill(const syntax::Expr& places, const core::Term* value, const Loans& loans,
              Statements& statements);
  const core::Pattern* refillPlaces(const syntax::Expr& places, const Loans& loans, Statements& after);
  const core::Term* takeJoined(const syntax::Expr& join, const core::Term* front, const core::Term* back,
                               Loans& loans, Statements& first);
  const core::Term* splitJoined(const syntax::Expr& join, core::Slot whole, const Loans& loans,
                                Statements& before);
  const core::Term* takeWalked(const syntax::Expr& list, Loans& loans, Statements& before, Statements* first);
  void refillWalked(const syntax::Expr& list, const core::Term* value, const Loans& loans,
                    Statements& statements);

  // lower_predefined.cpp
  const core::Term* predefinedValue(const names::Predefined& predefined, Span span);
  const core::Term* callPredefined(const names::Predefined& predefined, const core::Term* argument,
                                   Span span);
  const core::Term* boxAtArgument(names::Special special, const core::Term* function, Span span);

  TermBuilder& build_;
  const syntax::Def* def_;
};

/// Whether the length of a list inside `type` depends on a position, so that its elements differ in layout.
bool sizesVary(const syntax::TypeExpr& type);

}  // namespace pqm::lower
