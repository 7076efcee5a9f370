#include "semantics/languages/pqm/names/slips.hpp"

#include <map>
#include <optional>
#include <utility>

#include <gmpxx.h>

#include "semantics/languages/pqm/names/resolved_syntax.hpp"
#include "semantics/source/text.hpp"

namespace pqm::names {
namespace {

using namespace syntax;

std::optional<mpz_class> literalOf(const Expr& expr) {
  const auto* number = expr.as<expr::Number>();
  mpz_class value;
  const bool isNatural = number != nullptr && value.set_str(std::string(number->digits), 10) == 0;
  return isNatural ? std::optional(value) : std::nullopt;
}

const expr::Binary* operationOf(const Expr& expr, Operator op) {
  const auto* binary = expr.as<expr::Binary>();
  return binary != nullptr && binary->op == op ? binary : nullptr;
}

class SlipFinder {
 public:
  void visit(const Expr* expr) {
    if (expr != nullptr) std::visit([&](const auto& node) { look(node, expr->span); }, expr->node);
  }

  std::vector<Diagnostic> warnings() && { return std::move(warnings_); }

 private:
  /// The values that counters have when the code in hand first runs.
  using Starts = std::map<const Binding*, mpz_class>;

  void warn(Code code, Span span, std::string message, std::string help) {
    warnings_.push_back({code, span, std::move(message), std::move(help), {}, Severity::Warning});
  }

  void visitAll(const std::vector<Expr*>& all) {
    for (const Expr* expr : all) visit(expr);
  }

  /// Code that may not run in a loop's first iteration.
  void visitGuarded(const Expr* expr) {
    Starts outer = std::exchange(starts_, {});
    visit(expr);
    starts_ = std::move(outer);
  }

  void visitLoop(const Pattern& pattern, const Expr& list, const Expr* body) {
    visit(&list);
    const expr::Binary* range = operationOf(list, Operator::Range);
    const std::optional<mpz_class> start = range != nullptr ? literalOf(*range->left) : std::nullopt;
    const auto* counter = pattern.as<pattern::Name>();
    // An inner range may be empty for the first value of an outer counter.
    Starts outer = std::exchange(starts_, {});
    if (start && counter != nullptr) starts_[counter->binding] = *start;
    visit(body);
    starts_ = std::move(outer);
  }

  void checkIndex(const Expr& part) {
    const auto* binary = part.as<expr::Binary>();
    if (binary == nullptr) return;
    checkIndex(*binary->left);
    checkIndex(*binary->right);
    const auto start = starts_.find(variableOf(*binary->left));
    const std::optional<mpz_class> taken = literalOf(*binary->right);
    if (binary->op != Operator::Subtract || start == starts_.end() || !taken || *taken <= start->second)
      return;
    const std::string counter = onOneLine(binary->left->span);
    warn(Code::Index, part.span,
         ticked(part.span) + " in this index stops at 0 when " + ticked(counter) + " is " +
             start->second.get_str(),
         "start the loop at " + taken->get_str() + ", or wrap round a list of length n with " +
             ticked("(" + counter + " + n - " + taken->get_str() + ") % n"));
  }

  void checkExponent(const expr::Binary& power) {
    const expr::Binary* fraction = operationOf(*power.right, Operator::Divide);
    const std::optional<mpz_class> above = fraction != nullptr ? literalOf(*fraction->left) : std::nullopt;
    const std::optional<mpz_class> below = above ? literalOf(*fraction->right) : std::nullopt;
    if (!below || *below == 0 || *above % *below == 0) return;
    warn(Code::Arithmetic, power.right->span,
         "this exponent is " + mpz_class(*above / *below).get_str() + ", since `/` rounds down",
         "a square root is `isqrt` of a `Nat`, or `sqrt` of a `Real`");
  }

  void checkRange(const expr::Binary& range, Span span) {
    const std::optional<mpz_class> from = literalOf(*range.left);
    const std::optional<mpz_class> to = literalOf(*range.right);
    if (!to || (from ? *from <= *to : *to != 0)) return;
    warn(Code::Arithmetic, span, "the range " + ticked(span) + " is always empty",
         "a range only counts up; `reverse(0..n)` counts down from `n - 1` to 0");
  }

  void look(const expr::Binary& node, Span span) {
    if (node.op == Operator::Power) checkExponent(node);
    if (node.op == Operator::Range) checkRange(node, span);
    visit(node.left);
    if (node.op == Operator::And || node.op == Operator::Or) return visitGuarded(node.right);
    visit(node.right);
  }
  void look(const expr::Index& node, Span /*span*/) {
    // A slice that starts before its list is commonly meant to be cut off.
    for (std::size_t at = 0; at < node.elementSteps(); ++at) checkIndex(*node.indices[at]);
    visitAll(node.indices);
  }
  void look(const expr::Conditional& node, Span /*span*/) {
    visit(node.condition);
    visitGuarded(node.then);
    visitGuarded(node.otherwise);
  }
  void look(const expr::Case& node, Span /*span*/) {
    visit(node.scrutinee);
    for (const expr::Arm& arm : node.arms) visitGuarded(arm.body);
  }
  void look(const expr::Block& node, Span /*span*/) {
    for (const Statement& statement : node.statements)
      std::visit([&](const auto& each) { look(each); }, statement.node);
    visit(node.result);
  }
  void look(const expr::Call& node, Span /*span*/) { visitAll({node.function, node.argument}); }
  void look(const expr::Contract& node, Span /*span*/) { visitAll({node.precondition, node.body}); }
  void look(const expr::Comprehension& node, Span /*span*/) {
    visitLoop(*node.pattern, *node.list, node.body);
  }
  void look(const expr::Tuple& node, Span /*span*/) { visitAll(node.parts); }
  void look(const expr::List& node, Span /*span*/) { visitAll(node.elements); }
  void look(const expr::Lambda& node, Span /*span*/) { visitGuarded(node.body); }
  void look(const expr::Lift& node, Span /*span*/) { visitGuarded(node.body); }
  void look(const expr::Force& node, Span /*span*/) { visit(node.operand); }
  void look(const expr::Box& node, Span /*span*/) { visit(node.operand); }
  void look(const expr::Inject& node, Span /*span*/) { visit(node.payload); }
  void look(const expr::Unary& node, Span /*span*/) { visit(node.operand); }
  void look(const expr::Opaque& node, Span /*span*/) {
    for (const expr::Cost& cost : node.costs) visit(cost.amount);
  }
  /// Names, literals, and the `fold` of `.pq`.
  template <typename Leaf>
  void look(const Leaf& /*node*/, Span /*span*/) {}

  void look(const statement::Let& node) { visit(node.value); }
  void look(const statement::Run& node) { visit(node.value); }
  void look(const statement::For& node) {
    visitLoop(*node.pattern, *node.list, node.body);
    forget(node.carried);
  }
  void look(const statement::Assign& node) {
    visitAll({node.value, node.target});
    for (const Expr* target : leavesOf(*node.target)) forget({variableOf(*target)});
  }
  void look(const statement::While& node) {
    visit(node.condition);
    visitGuarded(node.body);
    forget(node.carried);
  }
  void look(const statement::If& node) {
    visit(node.condition);
    visitGuarded(node.then);
    visitGuarded(node.otherwise);
    forget(node.assigned);
  }

  void forget(const std::vector<const Binding*>& assigned) {
    for (const Binding* variable : assigned) starts_.erase(variable);
  }

  Starts starts_;
  std::vector<Diagnostic> warnings_;
};

}  // namespace

std::vector<Diagnostic> slipsIn(const Def& def) {
  SlipFinder finder;
  if (def.language == Language::Pqm) finder.visit(def.body);
  return std::move(finder).warnings();
}

}  // namespace pqm::names
