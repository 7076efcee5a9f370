#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "semantics/languages/pqm/types/ownership.hpp"
#include "semantics/languages/pqm/types/type.hpp"
#include "semantics/source/diagnostic.hpp"

namespace pqm::types {

/// Checks that each linear value in typed syntax is used exactly once, and records which variables each
/// block, loop and branch rebinds. It throws `DiagnosticError` at the first error.
class LinearityChecker {
 public:
  LinearityChecker(TypeStore& store, Language language) : store_(store), language_(language) {}

  /// `parameters` are the variables that are free in it.
  void check(syntax::Expr& whole, std::span<syntax::Binding* const> parameters = {});

 private:
  using Status = Ownership::Status;

  /// Code that may run many times or never, and so may use no linear value from before it starts.
  struct Fence {
    Ownership::Time start = 0;
    std::string_view what;
    std::string_view help;
  };
  /// `len(xs)` of a linear variable.
  struct Peek {
    const syntax::Binding* variable;
    Ownership::Time since;
    Span site;
  };
  /// One way through a branch. A null body does nothing.
  struct Arm {
    syntax::Pattern* pattern;
    syntax::Expr* body;
  };

  // linearity.cpp: variables, patterns and expressions.
  void use(const syntax::Binding& variable, Span site, Status becomes = Status::Used);
  void requireAvailable(const syntax::Binding& variable, Span site, const Fence& fence) const;
  void peek(syntax::Expr& list);
  void bind(syntax::Pattern& pattern);
  void bindWildcard(syntax::Pattern& pattern);
  void visitSizes(syntax::TypeExpr& type);
  void closeScope(std::size_t outer);
  void visitUnder(syntax::Pattern* pattern, syntax::Expr& body);
  void visitFenced(syntax::Pattern* pattern, syntax::Expr& body, std::string_view what,
                   std::string_view help);
  void visitLifted(syntax::Pattern* pattern, syntax::Expr& body, std::string_view what);
  void branch(const std::vector<Arm>& arms, Span span);
  void visit(syntax::Expr& expr);
  void visitAll(const std::vector<syntax::Expr*>& exprs);
  void visitNode(syntax::expr::Name& name, const syntax::Expr& whole);
  void visitNode(syntax::expr::Number&, const syntax::Expr&) {}
  void visitNode(syntax::expr::Boolean&, const syntax::Expr&) {}
  void visitNode(syntax::expr::Tuple& tuple, const syntax::Expr&) { visitAll(tuple.parts); }
  void visitNode(syntax::expr::List& list, const syntax::Expr&) { visitAll(list.elements); }
  void visitNode(syntax::expr::Comprehension& node, const syntax::Expr& whole);
  void visitNode(syntax::expr::Index& index, const syntax::Expr& whole);
  void visitNode(syntax::expr::Lambda& lambda, const syntax::Expr& whole);
  void visitNode(syntax::expr::Lift& lift, const syntax::Expr&) {
    visitLifted(nullptr, *lift.body, "a `lift`");
  }
  void visitNode(syntax::expr::Force& force, const syntax::Expr&) { visit(*force.operand); }
  void visitNode(syntax::expr::Box& box, const syntax::Expr& whole);
  void visitNode(syntax::expr::Inject& inject, const syntax::Expr&) { visit(*inject.payload); }
  void visitNode(syntax::expr::Call& call, const syntax::Expr& whole);
  void visitNode(syntax::expr::Unary& unary, const syntax::Expr&) { visit(*unary.operand); }
  void visitNode(syntax::expr::Binary& binary, const syntax::Expr& whole);
  void visitNode(syntax::expr::Conditional& node, const syntax::Expr& whole);
  void visitNode(syntax::expr::Case& node, const syntax::Expr& whole);
  void visitNode(syntax::expr::Contract& contract, const syntax::Expr& whole);
  void visitNode(syntax::expr::Fold& fold, const syntax::Expr&) {
    visitAll({fold.step, fold.start, fold.list});
  }
  void visitNode(syntax::expr::Opaque& gate, const syntax::Expr& whole);
  std::string describe(const syntax::Binding& variable) const;
  std::string adviceOnUnused(Type* type) const;

  // linearity_statements.cpp
  void visitNode(syntax::expr::Block& block, const syntax::Expr& whole);
  void endRebindings(syntax::expr::Block& block, const Ownership::Moment& start);
  void visitStatement(syntax::statement::Let& let, Span span);
  void visitStatement(syntax::statement::Assign& assign, Span span);
  void visitStatement(syntax::statement::Run& run, Span span);
  void visitStatement(syntax::statement::For& loop, Span span);
  void visitStatement(syntax::statement::While& loop, Span span);
  void visitStatement(syntax::statement::If& node, Span span);
  std::vector<const syntax::Expr*> takeOut(const std::vector<syntax::Expr*>& places, Status becomes);
  void putBack(const std::vector<const syntax::Expr*>& taken);
  bool findSources(syntax::Expr& list, std::vector<syntax::Expr*>& places, std::vector<syntax::Expr*>& data);
  bool leavesWiresAvailable(const syntax::statement::For& loop, std::size_t outerScope);
  void requireLoopInvariant(bool putsBack, const Ownership::Moment& start) const;
  std::vector<const syntax::Binding*> liveWritesSince(const Ownership::Moment& start) const;

  TypeStore& store_;
  Language language_;
  Ownership ownership_;
  /// The linear variables in scope, oldest first.
  std::vector<syntax::Binding*> scope_;
  /// The innermost fence, and the innermost that even `len` may not cross, since a closure would hold the
  /// list.
  Fence useFence_;
  Fence peekFence_;
  std::vector<Peek> peeks_;
};

/// Throws a `linearity` error.
[[noreturn]] void failLinearity(Span span, std::string message, std::string help,
                                std::vector<Note> notes = {});

}  // namespace pqm::types
