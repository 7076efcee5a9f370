#include "semantics/languages/pqm/names/resolver.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "semantics/languages/pqm/names/foreign_names.hpp"
#include "semantics/languages/pqm/names/predefined.hpp"
#include "semantics/source/limits.hpp"

namespace pqm::names {
namespace {

using namespace syntax;

/// What a size that is a new name does.
enum class NewSize : std::uint8_t { Binds, IsUnknown };

class Resolver {
 public:
  Resolver(const Surroundings& surroundings, Tree& tree, Language language)
      : surroundings_(surroundings), tree_(tree), language_(language) {}

  std::vector<Def*> takeUses() { return std::move(uses_); }
  bool usesTemporaryAnd() const { return usesTemporaryAnd_; }

  void declareParameters(std::span<Binding* const> parameters) {
    adviceOnParameters_ = parameters.empty() ? "this entry has no parameters" : "the entry's parameters are ";
    for (Binding* parameter : parameters) {
      if (parameter != parameters.front()) adviceOnParameters_ += ", ";
      adviceOnParameters_ += ticked(parameter->name.text);
      declare(*parameter);
      parameters_.insert(parameter);
    }
  }

  void resolve(Expr& expr) {
    const NestingGuard guard(depth_, expr.span);
    std::visit([&](auto& node) { resolveNode(node, expr.span); }, expr.node);
  }

 private:
  using Locals = std::unordered_map<std::string_view, Binding*>;
  /// The names that one pattern has bound so far.
  using Bound = std::unordered_map<std::string_view, Span>;

  // Scopes.

  Locals& locals(Namespace space) { return space == Namespace::Indices ? indices_ : terms_; }

  void declare(Binding& binding) {
    Binding*& current = locals(binding.space)[binding.name.text];
    if (current != nullptr) {
      binding.shadowed = current;
    } else if (Def* def = surroundings_.definitions.find(binding.name.text)) {
      binding.shadowed = def;
    }
    current = &binding;
    declared_.push_back(&binding);
  }

  /// Runs `body`, and forgets the variables that it declares.
  template <typename Body>
  void scoped(Body body) {
    const std::size_t outer = declared_.size();
    body();
    for (; declared_.size() > outer; declared_.pop_back()) {
      const Binding& binding = *declared_.back();
      if (Binding* const* shadowed = std::get_if<Binding*>(&binding.shadowed)) {
        locals(binding.space)[binding.name.text] = *shadowed;
      } else {
        locals(binding.space).erase(binding.name.text);
      }
    }
  }

  /// Among local variables and the user's definitions.
  Meaning lookUp(const expr::Name& name, Span span) {
    if (name.space == Namespace::Constants) return {};
    const Locals& visible = locals(name.space);
    if (const auto local = visible.find(name.text); local != visible.end()) return local->second;
    if (name.space == Namespace::Indices) return {};
    Def* def = surroundings_.definitions.use({name.text, span});
    return def != nullptr ? Meaning(def) : Meaning();
  }

  bool isParameter(std::string_view name) const {
    const auto local = terms_.find(name);
    return local != terms_.end() && parameters_.contains(local->second);
  }

  bool seesPredefined(const expr::Name& name) const {
    return name.space == Namespace::Constants ||
           (name.space == Namespace::Terms && language_ == Language::Pqm);
  }

  // Unknown names.

  /// Of two names that are equally close, the first is suggested, so the likelier ones come first.
  std::vector<std::string> namesVisibleTo(const expr::Name& name) const {
    std::vector<std::string> known;
    for (const Binding* local : declared_) {
      if (local->space == name.space) known.emplace_back(local->name.text);
    }
    std::reverse(known.begin(), known.end());
    if (name.space == Namespace::Terms) surroundings_.definitions.appendNames(known);
    if (seesPredefined(name)) {
      for (const Predefined& predefined : allPredefined()) known.emplace_back(predefined.name);
    }
    return known;
  }

  std::string adviceOnUnknown(const expr::Name& name) const {
    if (std::string advice = adviceOnLookalike(name.text); !advice.empty()) return advice;
    if (!adviceOnParameters_.empty()) return adviceOnParameters_;
    if (language_ == Language::Pq) {
      if (std::string advice = suggestion(name.text, namesVisibleTo(name)); !advice.empty()) return advice;
      return name.space == Namespace::Indices ? "bind it with `forall`"
                                              : "a definition sees only those above it";
    }
    const std::string import = surroundings_.adviceOnImport(name.text);
    const std::string foreign(adviceOnForeignName(name.text));
    if (import.empty() && foreign.empty()) return suggestion(name.text, namesVisibleTo(name));
    return import + (import.empty() || foreign.empty() ? "" : "; otherwise, ") + foreign;
  }

  [[noreturn]] void failUnknown(const expr::Name& name, Span span) const {
    const std::string what = name.space == Namespace::Indices ? "index variable " : "name ";
    fail(Code::Name, span, "unknown " + what + ticked(name.text), adviceOnUnknown(name));
  }

  // Types and patterns.

  void resolveInContract(Expr& expr) {
    const bool outer = std::exchange(inContract_, true);
    resolve(expr);
    inContract_ = outer;
  }

  void resolveSize(TypeExpr& list, NewSize newSize, Bound& bound) {
    const Span span = list.size->span;
    const auto* name = list.size->as<expr::Name>();
    if (name != nullptr && language_ == Language::Pqm &&
        std::holds_alternative<std::monostate>(lookUp(*name, span))) {
      if (newSize != NewSize::Binds) {
        fail(Code::Name, span, "unknown size " + ticked(name->text),
             "a size binds a new name only in a pattern's type, such as a parameter's");
      }
      list.bindsSize = tree_.binding({name->text, span});
      bindOnce(*list.bindsSize, bound);
    }
    mentionsPosition_ = false;
    resolveInContract(*list.size);
    list.sizeVaries = mentionsPosition_;
  }

  void resolve(TypeExpr& type, NewSize newSize, Bound& bound) {
    const NestingGuard guard(depth_, type.span);
    if (type.size != nullptr) resolveSize(type, newSize, bound);
    if (type.index != nullptr) {
      if (type.kind == TypeKind::List) positions_.insert(type.index);
      scoped([&] {
        declare(*type.index);
        resolve(*type.first, newSize, bound);
      });
      return;
    }
    if (type.first != nullptr) resolve(*type.first, newSize, bound);
    if (type.second != nullptr) resolve(*type.second, newSize, bound);
  }

  void resolve(TypeExpr& type) {
    Bound none;
    resolve(type, NewSize::IsUnknown, none);
  }

  void bindOnce(Binding& binding, Bound& bound) {
    const auto [first, isNew] = bound.emplace(binding.name.text, binding.name.span);
    // In QuRA the later name wins, and linearity catches a wire that is lost that way.
    if (!isNew && language_ == Language::Pqm && binding.name.text != "_") {
      throw DiagnosticError({.code = Code::Name,
                             .span = binding.name.span,
                             .message = ticked(binding.name.text) + " is bound twice in this pattern",
                             .help = "names and sizes bind from left to right, each once",
                             .notes = {{first->second, "it is first bound here"}}});
    }
    declare(binding);
  }

  void bind(Pattern& pattern, Bound& bound) {
    const NestingGuard guard(depth_, pattern.span);
    if (auto* name = pattern.as<pattern::Name>()) {
      bindOnce(*name->binding, bound);
    } else if (auto* tuple = pattern.as<pattern::Tuple>()) {
      const NestingGuard pairs(depth_, pattern.span, tuple->parts.size());
      for (Pattern* part : tuple->parts) bind(*part, bound);
    } else if (auto* list = pattern.as<pattern::List>()) {
      for (Pattern* element : list->elements) bind(*element, bound);
    } else if (auto* peel = pattern.as<pattern::Peel>()) {
      const bool elementFirst = peel->end == core::ListEnd::Front;
      bind(elementFirst ? *peel->element : *peel->rest, bound);
      bind(elementFirst ? *peel->rest : *peel->element, bound);
    } else if (auto* inject = pattern.as<pattern::Inject>()) {
      bind(*inject->payload, bound);
    } else if (auto* annotated = pattern.as<pattern::Annotated>()) {
      bind(*annotated->inner, bound);
      resolve(*annotated->type, NewSize::Binds, bound);
    }
  }

  void bind(Pattern& pattern) {
    Bound bound;
    bind(pattern, bound);
  }

  void resolveUnder(Pattern& pattern, Expr& body) {
    scoped([&] {
      bind(pattern);
      resolve(body);
    });
  }

  // Expressions.

  void resolveAll(const std::vector<Expr*>& exprs) {
    for (Expr* expr : exprs) {
      if (expr != nullptr) resolve(*expr);
    }
  }

  void resolveNode(expr::Name& name, Span span) {
    name.meaning = lookUp(name, span);
    if (Binding** local = std::get_if<Binding*>(&name.meaning)) {
      (*local)->inContract |= inContract_;
      mentionsPosition_ |= positions_.contains(*local);
    } else if (Def** def = std::get_if<Def*>(&name.meaning)) {
      uses_.push_back(*def);
    } else if (const Predefined* predefined = seesPredefined(name) ? predefinedNamed(name.text) : nullptr) {
      name.meaning = predefined;
      usesTemporaryAnd_ |= predefined->name == "And" || predefined->name == "Unand";

    } else {
      failUnknown(name, span);
    }
  }
  static void resolveNode(expr::Number&, Span) {}
  static void resolveNode(expr::Boolean&, Span) {}
  void resolveNode(expr::Tuple& tuple, Span span) {
    const NestingGuard pairs(depth_, span, tuple.parts.size());
    resolveAll(tuple.parts);
  }
  void resolveNode(expr::List& list, Span) { resolveAll(list.elements); }
  void resolveNode(expr::Comprehension& node, Span) {
    resolve(*node.list);
    resolveUnder(*node.pattern, *node.body);
  }
  void resolveNode(expr::Index& index, Span span) {
    const NestingGuard levels(depth_, span, index.indices.size());
    resolve(*index.root);
    resolveAll(index.indices);
  }
  void resolveNode(expr::Lambda& lambda, Span) { resolveUnder(*lambda.parameter, *lambda.body); }
  void resolveNode(expr::Lift& lift, Span) { resolve(*lift.body); }
  void resolveNode(expr::Force& force, Span) { resolve(*force.operand); }
  void resolveNode(expr::Box& box, Span) {
    if (box.input != nullptr) resolve(*box.input);
    resolve(*box.operand);
  }
  void resolveNode(expr::Inject& inject, Span) { resolve(*inject.payload); }
  void resolveNode(expr::Call& call, Span) {
    // A parameter is a number and cannot be called, so one named `sum` hides no function from a query.
    if (auto* name = call.function->as<expr::Name>();
        name != nullptr && isParameter(name->text) && predefinedNamed(name->text) != nullptr)
      name->space = Namespace::Constants;
    resolveAll({call.function, call.argument});
  }
  void resolveNode(expr::Unary& unary, Span) { resolve(*unary.operand); }
  void resolveNode(expr::Binary& binary, Span) { resolveAll({binary.left, binary.right}); }
  void resolveNode(expr::Conditional& node, Span) { resolveAll({node.condition, node.then, node.otherwise}); }
  void resolveNode(expr::Case& node, Span) {
    resolve(*node.scrutinee);
    for (const expr::Arm& arm : node.arms) resolveUnder(*arm.pattern, *arm.body);
  }
  void resolveNode(expr::Block& block, Span) {
    scoped([&] {
      for (Statement& statement : block.statements) {
        std::visit([&](auto& node) { resolveStatement(node); }, statement.node);
      }
      if (block.result != nullptr) resolve(*block.result);
    });
  }
  void resolveNode(expr::Contract& contract, Span) {
    if (contract.result != nullptr) resolve(*contract.result);
    if (contract.precondition != nullptr) resolveInContract(*contract.precondition);
    resolve(*contract.body);
  }
  void resolveNode(expr::Fold& fold, Span) { resolveAll({fold.step, fold.start, fold.list}); }
  void resolveNode(expr::Opaque& gate, Span) {
    resolve(*gate.type);
    for (const expr::Cost& cost : gate.costs) resolve(*cost.amount);
  }

  // Statements.

  void resolveStatement(statement::Let& let) {
    resolve(*let.value);
    bind(*let.pattern);
  }
  void resolveStatement(statement::Assign& assign) {
    const auto* name = assign.target->as<expr::Name>();
    if (name != nullptr && name->text != "_" && !locals(Namespace::Terms).contains(name->text)) {
      fail(Code::Name, assign.target->span, "there is no variable " + ticked(name->text) + " to rebind",
           "introduce a variable with " + ticked("let " + std::string(name->text) + " = ...;"));
    }
    resolveAll({assign.target, assign.value});
  }
  void resolveStatement(statement::Run& run) { resolve(*run.value); }
  void resolveStatement(statement::For& loop) {
    resolve(*loop.list);
    resolveUnder(*loop.pattern, *loop.body);
  }
  void resolveStatement(statement::While& loop) { resolveAll({loop.condition, loop.body}); }
  void resolveStatement(statement::If& branch) {
    resolveAll({branch.condition, branch.then, branch.otherwise});
  }

  const Surroundings& surroundings_;
  Tree& tree_;
  Language language_;
  Locals terms_;
  Locals indices_;
  /// The variables in scope, shadowed or not, oldest first.
  std::vector<Binding*> declared_;
  std::vector<Def*> uses_;
  bool usesTemporaryAnd_ = false;
  // Both are empty unless this is a query.
  std::unordered_set<const Binding*> parameters_;

  std::string adviceOnParameters_;
  std::size_t depth_ = 0;
  /// A stated size or a `requires` is being resolved.
  bool inContract_ = false;
  /// The `i` of every `List[i<n]`.
  std::unordered_set<const Binding*> positions_;
  /// Whether the size that is being resolved has named one of those.
  bool mentionsPosition_ = false;
};

}  // namespace

void resolve(Def& def, const Surroundings& surroundings, Tree& tree) {
  Resolver resolver(surroundings, tree, def.language);
  resolver.resolve(*def.body);
  def.uses = resolver.takeUses();
  def.usesTemporaryAnd = resolver.usesTemporaryAnd();
}

void resolve(Expr& query, std::span<Binding* const> parameters, const Surroundings& surroundings,
             Tree& tree) {
  Resolver resolver(surroundings, tree, Language::Pqm);
  resolver.declareParameters(parameters);
  resolver.resolve(query);
}

}  // namespace pqm::names
