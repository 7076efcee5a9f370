#include "semantics/languages/pqm/types/linearity.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "semantics/languages/pqm/names/resolved_syntax.hpp"
#include "semantics/languages/pqm/types/type_text.hpp"
#include "semantics/source/text.hpp"

namespace pqm::types {

using namespace syntax;

namespace {

std::string adviceOnReuse(const Binding& variable, Language language) {
  switch (kindOf(variable.type)) {
    case Kind::Function:
    case Kind::Forall:
      return "a function may hold wires, so it runs once; to run it again, make it with `lift` and use it "
             "with `force`";
    case Kind::Variable: return "a type variable may stand for wires, so its values cannot be copied";
    default: break;
  }
  if (language == Language::Pq)
    return "a wire cannot be copied; go on with the one that its first use gives back";
  if (kindOf(variable.type) == Kind::List) {
    return "wires cannot be copied; work in place, as in `f(qs);`, or go on with the list that the first use "
           "gives back";
  }
  return "a wire cannot be copied; work in place, as in `H(q);`, or go on with the one that the first use "
         "gives back";
}

}  // namespace

void failLinearity(Span span, std::string message, std::string help, std::vector<Note> notes) {
  throw DiagnosticError({Code::Linearity, span, std::move(message), std::move(help), std::move(notes)});
}

void LinearityChecker::check(Expr& whole, std::span<Binding* const> parameters) {
  for (const Binding* parameter : parameters) ownership_.declare(*parameter);
  visit(whole);
}

std::string LinearityChecker::describe(const Binding& variable) const {
  return ticked(variable.name.text) + ", of type " + ticked(textOf(variable.type, language_)) + ",";
}

std::string LinearityChecker::adviceOnUnused(Type* type) const {
  const bool isPq = language_ == Language::Pq;
  switch (kindOf(type)) {
    case Kind::Qubit:
      return isPq ? "return it, or end it with `qdiscard`"
                  : "return it, or end it with `Discard`, `Term0` or `Meas`";
    case Kind::Bit:
      return isPq ? "return it, or end it with `cdiscard`"
                  : "return it, or end it with `CDiscard` or `dynlift`";
    case Kind::Function:
      return "a function may hold wires, so it must run once; one made with `lift` need not";
    case Kind::Variable: return "a type variable may stand for wires, so its values cannot be dropped";
    case Kind::List:
      if (!isPq) return "return it, or end its wires, as in `for q in qs { Discard(q); }`";
      break;
    default: break;
  }
  return "return it, or end each of its wires";
}

// Variables.

void LinearityChecker::requireAvailable(const Binding& variable, Span site, const Fence& fence) const {
  const Ownership::State& state = ownership_.stateOf(variable);
  const std::string name = ticked(variable.name.text);
  if (state.status == Status::Used) {
    failLinearity(site, describe(variable) + " is used again after it was used up",
                  adviceOnReuse(variable, language_), {{state.site, name + " is first used here"}});
  }
  if (state.status == Status::Walked) {
    failLinearity(
        site, name + " cannot be used inside the loop that walks it",
        "loop over its positions instead, with `for i in 0..len(" + std::string(variable.name.text) + ")`",
        {{state.site, "the loop takes it here"}});
  }
  if (state.since < fence.start) {
    failLinearity(site, describe(variable) + " is linear, so " + std::string(fence.what) + " cannot use it",
                  std::string(fence.help), {{variable.name.span, name + " is bound outside, here"}});
  }
}

void LinearityChecker::use(const Binding& variable, Span site, Status becomes) {
  if (!variable.linear) return;
  requireAvailable(variable, site, useFence_);
  ownership_.set(variable, {becomes, site, ownership_.stateOf(variable).since});
}

/// `len(list)`, which needs the list to be available and leaves it so.
void LinearityChecker::peek(Expr& list) {
  const Binding* variable = names::variableOf(list);
  if (variable != nullptr && variable->linear) {
    const Ownership::State& state = ownership_.stateOf(*variable);
    constexpr std::string_view kTakeItEarlier = "take the length beforehand, with `let n = len(xs)`";
    if (state.status == Status::Used) {
      failLinearity(list.span, ticked(list.span) + " has no length any more: it was used up",
                    std::string(kTakeItEarlier), {{state.site, "it is used here"}});
    }
    requireAvailable(*variable, list.span, {peekFence_.start, peekFence_.what, kTakeItEarlier});
    peeks_.push_back({variable, state.since, list.span});
  } else if (store_.isLinear(list.type, list.span)) {
    failLinearity(
        list.span, "`len` of a linear list takes a variable, and " + ticked(list.span) + " is not one",
        "name the list with `let`, or use its stated size: a row of a `Qubit[w][h]` has the length `w`");
  } else {
    visit(list);
  }
}

// Patterns and scopes.

void LinearityChecker::bind(Pattern& pattern) {
  const auto bindPart = [&](Pattern* part) {
    bind(*part);
    pattern.linear |= part->linear;
  };
  if (const auto* name = pattern.as<pattern::Name>()) {
    Binding& variable = *name->binding;
    pattern.linear = variable.linear = store_.isLinear(variable.type, pattern.span);
    ownership_.declare(variable);
    if (variable.linear) scope_.push_back(&variable);
  } else if (const auto* tuple = pattern.as<pattern::Tuple>()) {
    std::for_each(tuple->parts.begin(), tuple->parts.end(), bindPart);
  } else if (const auto* list = pattern.as<pattern::List>()) {
    std::for_each(list->elements.begin(), list->elements.end(), bindPart);
  } else if (const auto* peel = pattern.as<pattern::Peel>()) {
    bindPart(peel->element);
    bindPart(peel->rest);
  } else if (const auto* inject = pattern.as<pattern::Inject>()) {
    bindPart(inject->payload);
  } else if (const auto* annotated = pattern.as<pattern::Annotated>()) {
    bindPart(annotated->inner);
    visitSizes(*annotated->type);
  } else {
    bindWildcard(pattern);
  }
}

void LinearityChecker::bindWildcard(Pattern& pattern) {
  if (!store_.isLinear(pattern.type, pattern.span)) return;
  auto& wildcard = std::get<pattern::Wildcard>(pattern.node);
  wildcard.needsEmpty = language_ == Language::Pq && !wildcard.implied && kindOf(pattern.type) == Kind::List;
  if (wildcard.needsEmpty) return;
  const std::string lost = ticked(textOf(pattern.type, language_));
  if (wildcard.implied) {
    failLinearity(pattern.span, "this pattern has fewer parts than its tuple, and would lose " + lost,
                  "name every part, and return or discard each wire");
  }
  failLinearity(pattern.span, "`_` would lose a value of type " + lost,
                "give it a name; " + adviceOnUnused(pattern.type));
}

void LinearityChecker::visitSizes(TypeExpr& type) {
  if (type.bindsSize != nullptr) ownership_.declare(*type.bindsSize);
  if (type.size != nullptr)
    visitFenced(nullptr, *type.size, "a size", "it may ask for a list's length, with `len`");
  if (type.first != nullptr) visitSizes(*type.first);
  if (type.second != nullptr) visitSizes(*type.second);
}

void LinearityChecker::closeScope(std::size_t outer) {
  for (std::size_t i = outer; i < scope_.size(); ++i) {
    Binding& variable = *scope_[i];
    const Ownership::State& state = ownership_.stateOf(variable);
    if (!state.isAvailable()) continue;
    variable.droppedAsEmpty = language_ == Language::Pq && resolved(variable.type)->statedEmpty;
    if (variable.droppedAsEmpty) continue;
    if (state.site == variable.name.span) {
      failLinearity(variable.name.span, describe(variable) + " is never used", adviceOnUnused(variable.type));
    }
    failLinearity(variable.name.span, describe(variable) + " is left over at the end of its scope",
                  adviceOnUnused(variable.type), {{state.site, "it gets its last value here"}});
  }
  scope_.resize(outer);
}

void LinearityChecker::visitUnder(Pattern* pattern, Expr& body) {
  const std::size_t outer = scope_.size();
  if (pattern != nullptr) bind(*pattern);
  visit(body);
  closeScope(outer);
}

void LinearityChecker::visitFenced(Pattern* pattern, Expr& body, std::string_view what,
                                   std::string_view help) {
  const Fence outer = std::exchange(useFence_, {ownership_.now().time, what, help});
  visitUnder(pattern, body);
  useFence_ = outer;
}

void LinearityChecker::visitLifted(Pattern* pattern, Expr& body, std::string_view what) {
  const Fence outer = std::exchange(peekFence_, {ownership_.now().time, what, {}});
  visitFenced(pattern, body, what,
              "it may run any number of times; pass the value in as an argument instead");
  peekFence_ = outer;
}

void LinearityChecker::branch(const std::vector<Arm>& arms, Span span) {
  struct Outcome {
    /// The first change that flips whether the variable is available, or else the first of all.
    Ownership::Change change;
    std::size_t armsThatFlip = 0;
  };
  std::vector<Outcome> outcomes;
  std::unordered_map<const Binding*, std::size_t> positions;
  const Ownership::Moment start = ownership_.now();
  for (const Arm& arm : arms) {
    if (arm.body != nullptr) visitUnder(arm.pattern, *arm.body);
    for (const Ownership::Change& change : ownership_.rewind(start)) {
      const auto [position, isNew] = positions.try_emplace(change.variable, outcomes.size());
      if (isNew) outcomes.push_back({change});
      Outcome& outcome = outcomes[position->second];
      const bool flips = change.before.isAvailable() != change.after.isAvailable();
      if (flips && outcome.armsThatFlip++ == 0) outcome.change = change;
    }
  }
  for (const auto& [change, armsThatFlip] : outcomes) {
    if (armsThatFlip != 0 && armsThatFlip != arms.size()) {
      const std::string happens = change.after.isAvailable() ? " gets a value" : " is used up";
      failLinearity(change.after.site,
                    describe(*change.variable) + happens + " in one arm of a branch and not in another",
                    "all arms must use the same linear variables; an `if` with no `else`, `&&` and `||` each "
                    "have an arm that does nothing",
                    {{span, "the branch is here"}});
    }
    ownership_.set(*change.variable, change.after);
  }
}

// Expressions.

void LinearityChecker::visit(Expr& expr) {
  std::visit([&](auto& node) { visitNode(node, expr); }, expr.node);
}

void LinearityChecker::visitAll(const std::vector<Expr*>& exprs) {
  for (Expr* expr : exprs) visit(*expr);
}

void LinearityChecker::visitNode(expr::Name&, const Expr& whole) {
  if (const Binding* variable = names::variableOf(whole)) use(*variable, whole.span);
}

void LinearityChecker::visitNode(expr::Comprehension& node, const Expr&) {
  visit(*node.list);
  visitFenced(node.pattern, *node.body, "the body of a comprehension",
              "use a `for` statement, which may work on outer wires in place");
}

void LinearityChecker::visitNode(expr::Index& index, const Expr& whole) {
  if (store_.isLinear(index.root->type, whole.span)) {
    failLinearity(
        whole.span, ticked(whole.span) + " would copy a linear value out of " + ticked(index.root->span),
        "work on it in place, with a statement such as " + ticked("H(" + onOneLine(whole.span) + ");") +
            ", or take the list apart with `split` or a pattern");
  }
  visitAll(index.indices);
}

void LinearityChecker::visitNode(expr::Lambda& lambda, const Expr& whole) {
  if (lambda.isForall && !store_.isLinear(whole.type, whole.span)) {
    visitLifted(lambda.parameter, *lambda.body, "a `forall` of a parameter type");
    return;
  }
  const Ownership::Time start = ownership_.now().time;
  const std::size_t outerPeeks = peeks_.size();
  visitUnder(lambda.parameter, *lambda.body);
  for (; peeks_.size() > outerPeeks; peeks_.pop_back()) {
    const Peek& peek = peeks_.back();
    if (peek.since >= start || !ownership_.stateOf(*peek.variable).isAvailable()) continue;
    failLinearity(peek.site,
                  "a function that asks for the length of " + ticked(peek.site) + " must also use it up",
                  "take the length outside the function, with `let n = len(xs)`");
  }
}

void LinearityChecker::visitNode(expr::Box& box, const Expr&) {
  if (box.input != nullptr) visitSizes(*box.input);
  visit(*box.operand);
}

void LinearityChecker::visitNode(expr::Call& call, const Expr&) {
  if (names::isLength(*call.function)) {
    peek(*call.argument);
  } else {
    visitAll({call.function, call.argument});
  }
}

void LinearityChecker::visitNode(expr::Binary& binary, const Expr& whole) {
  visit(*binary.left);
  if (binary.op == Operator::And || binary.op == Operator::Or) {
    branch({{nullptr, binary.right}, {nullptr, nullptr}}, whole.span);
  } else {
    visit(*binary.right);
  }
}

void LinearityChecker::visitNode(expr::Conditional& node, const Expr&) {
  visit(*node.condition);
  branch({{nullptr, node.then}, {nullptr, node.otherwise}}, node.condition->span);
}

void LinearityChecker::visitNode(expr::Case& node, const Expr&) {
  visit(*node.scrutinee);
  std::vector<Arm> arms;
  arms.reserve(node.arms.size());
  for (const expr::Arm& arm : node.arms) arms.push_back({arm.pattern, arm.body});
  branch(arms, node.scrutinee->span);
}

void LinearityChecker::visitNode(expr::Contract& contract, const Expr&) {
  if (contract.precondition != nullptr) {
    visitFenced(nullptr, *contract.precondition, "`requires`", "it may ask for a list's length, with `len`");
  }
  if (contract.result != nullptr) visitSizes(*contract.result);
  visit(*contract.body);
}

void LinearityChecker::visitNode(expr::Opaque& gate, const Expr&) {
  visitSizes(*gate.type);
  for (const expr::Cost& cost : gate.costs) visit(*cost.amount);
}

}  // namespace pqm::types
