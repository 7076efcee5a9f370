#include "semantics/reference/from_core.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "semantics/reference/cases.hpp"
#include "semantics/source/text.hpp"

namespace pqm::reference {
namespace {

namespace term = core::term;

/// A function's variables so far. A slot that is assigned again stands for a new variable from there on.
using Scope = std::map<core::Slot, Term>;

std::string describe(core::Operation operation) {
  using enum core::Operation;
  switch (operation) {
    case Inverse: return "`inverse`";
    case Controlled: return "`controlled`";
    case Conditional: return "`conditional`";
    case Dynlift: return "`dynlift`";
    case Left:
    case Right: return "a sum";
    default: break;
  }
  if (operation >= MakeList && operation <= Maximum) return "a list";
  if (operation >= Equal && operation <= Equivalent) return "a `Bool`";
  return operation <= Ln ? "arithmetic" : "this operation";
}

/// For the forms that are never in the core.
std::string describe(const core::Term& outside) {
  return match(
      outside.node, [](const term::Primitive& primitive) { return describe(primitive.operation); },
      [](const term::Loop& loop) -> std::string {
        return loop.collects ? "a `for` over a list" : "a `for` loop";
      },
      [](const term::If&) -> std::string { return "a branch (`if`, `&&` or `||`)"; },
      [](const term::Case&) -> std::string { return "`case`"; },
      [](const term::Bool&) -> std::string { return "a `Bool`"; },
      [](const term::Nat&) -> std::string { return "a number"; },
      [](const term::Real&) -> std::string { return "a number"; },
      [](const term::Borrow&) -> std::string { return "an element of a list"; },
      [](const term::Require&) -> std::string { return "`requires`"; },
      [](const term::OpaqueCircuit&) -> std::string { return "a `gate` item or an unknown circuit"; },
      [](const term::SizeOf&) -> std::string { return "a list"; },
      [](const term::CheckSize&) -> std::string { return "a list"; },
      [](const auto& /*other*/) -> std::string { return "this construct"; });
}

class Converter {
 public:
  Configuration convertEntry(const core::Definition& entry) && {
    // The definition comes first, since the plan's terms have no place of their own in the source.
    bodyOf(entry, entry.span);
    const core::EntryPlan& plan = *entry.entry;
    if (!plan.parameters.empty()) refuse("the parameter " + ticked(plan.parameters.front().name), entry.span);
    Circuit circuit;
    Scope scope;
    if (const auto* inputs = std::get_if<term::Sequence>(&plan.prepare->node);
        inputs != nullptr && outside_.empty()) {
      for (const term::Statement& input : inputs->statements) {
        scope.insert_or_assign(std::get<core::pattern::Bind>(input.pattern->node).slot,
                               addInputs(circuit, convert(*input.value, scope)));
      }
    }
    if (!outside_.empty()) throw DiagnosticError(std::move(*this).refusal());
    return {std::move(circuit), convert(*plan.call, scope)};
  }

 private:
  /// One `let`: of a name, or of a pair of names.
  struct Binder {
    Variable first;
    std::optional<Variable> second;
    Term value;
  };

  /// Notes a construct, and gives a stand-in for it so that the others are found too.
  Term refuse(std::string construct, const Span& span) {
    constexpr std::size_t kMostNamed = 4;
    const auto isSame = [&](const Note& noted) { return noted.message == construct; };
    if (outside_.size() < kMostNamed && std::none_of(outside_.begin(), outside_.end(), isSame)) {
      outside_.push_back({span, std::move(construct)});
    }
    return Term(Unit{});
  }

  Diagnostic refusal() && {
    Diagnostic diagnostic{.code = Code::Unsupported,
                          .span = outside_.front().span,
                          .message = outside_.front().message + " is outside the core calculus",
                          .help = "the reference semantics run the core only; leave out `--semantics`"};
    for (const Note& other : std::span(outside_).subspan(1)) {
      diagnostic.notes.push_back({other.span, "so is " + other.message});
    }
    return diagnostic;
  }

  Term bodyOf(const core::Definition& definition, const Span& use) {
    if (definition.recursive) return refuse("the recursion of " + ticked(definition.name), use);
    if (const auto known = bodies_.find(&definition); known != bodies_.end()) return known->second;
    Scope scope;
    return bodies_.emplace(&definition, convert(*definition.function->body, scope)).first->second;
  }

  Term convert(const core::Term& whole, Scope& scope) {
    if (++depth_ > kDeepestTerm) refuseDepth();
    const auto part = [&](const core::Term* inner) { return convert(*inner, scope); };
    Term converted = match(
        whole.node, [&](const term::Variable& variable) { return lookUp(variable.slot, scope); },
        [&](const term::Global& global) { return bodyOf(*global.definition, whole.span); },
        [](const term::Unit&) { return Term(Unit{}); },
        [](const term::Placeholder& wire) { return Term(Label{.kind = wire.kind}); },
        [&](const term::Gate& gate) {
          if (gate.operands.empty()) return gateConstant(gate.kind);
          return refuse("the gate family " + ticked(infoOf(gate.kind).spelling), whole.span);
        },
        [&](const term::Closure& closure) { return convertClosure(closure, scope); },
        [&](const term::Call& call) {
          return Term(App{part(call.function), part(call.argument)});
        },
        [&](const term::Apply& apply) {
          return Term(Apply{part(apply.circuit), part(apply.argument)});
        },
        [&](const term::Pair& pair) {
          return Term(Tuple{part(pair.first), part(pair.second)});
        },
        [&](const term::Force& force) { return Term(Force{part(force.operand)}); },
        [&](const term::Box& box) {
          if (box.prototype == nullptr) return refuse("a `box` that does not state its input", whole.span);
          return Term(Box{part(box.prototype), part(box.operand)});
        },
        [&](const term::Sequence& sequence) { return convertSequence(sequence, scope); },
        [&](const auto& /*other*/) { return refuse(describe(whole), whole.span); });
    --depth_;
    return converted;
  }

  /// A slot is unknown only if what binds it has been refused.
  static Term lookUp(core::Slot slot, const Scope& scope) {
    const auto found = scope.find(slot);
    return found != scope.end() ? found->second : Term(Unit{});
  }

  Variable newVariable(std::string_view name) { return {VariableId{variableCount_++}, name}; }

  Variable bind(const core::Pattern& pattern, Scope& scope) {
    const Variable variable = newVariable(pattern.span.text());
    if (const auto* name = std::get_if<core::pattern::Bind>(&pattern.node)) {
      scope.insert_or_assign(name->slot, Term(variable));
    } else {
      refuse("the pattern " + ticked(pattern.span), pattern.span);
    }
    return variable;
  }

  Term convertClosure(const term::Closure& closure, const Scope& outer) {
    const core::Function& function = *closure.function;
    Scope scope;
    for (std::size_t i = 0; i < closure.captures.size(); ++i) {
      scope.emplace(function.captured[i], lookUp(closure.captures[i].slot, outer));
    }
    if (function.parameter == nullptr) return Term(Lift{convert(*function.body, scope)});
    return Term(Lambda{bind(*function.parameter, scope), convert(*function.body, scope)});
  }

  /// `let (a, b, c) = M` is `let (a, t) = M in let (b, c) = t`.
  void addBinders(const core::Pattern& pattern, const Term& value, Scope& scope,
                  std::vector<Binder>& binders) {
    const auto* pair = std::get_if<core::pattern::Pair>(&pattern.node);
    if (pair == nullptr) return binders.push_back({bind(pattern, scope), std::nullopt, value});
    const Variable first = bind(*pair->first, scope);
    if (!std::holds_alternative<core::pattern::Pair>(pair->second->node)) {
      return binders.push_back({first, bind(*pair->second, scope), value});
    }
    const Variable rest = newVariable("_rest");
    binders.push_back({first, rest, value});
    addBinders(*pair->second, Term(rest), scope, binders);
  }

  Term convertSequence(const term::Sequence& sequence, Scope& scope) {
    using enum term::Statement::Kind;
    std::vector<Binder> binders;
    const core::Term* bookkeeping = nullptr;
    for (const term::Statement& statement : sequence.statements) {
      const Term value = convert(*statement.value, scope);
      const auto* name =
          statement.kind == Silent ? std::get_if<core::pattern::Bind>(&statement.pattern->node) : nullptr;
      if (statement.kind == term::Statement::Kind::Let) {
        addBinders(*statement.pattern, value, scope, binders);
      } else if (name != nullptr && std::holds_alternative<term::Variable>(statement.value->node)) {
        // A block's own copy of a variable that it assigns.
        scope.insert_or_assign(name->slot, value);
      } else if (statement.kind == Silent) {
        bookkeeping = statement.value;
      } else if (outside_.empty()) {
        refuse("a statement that binds nothing", statement.value->span);
      }
    }
    Term result = convert(*sequence.result, scope);
    // Such a binding serves some construct, which has as a rule been named by now.
    if (bookkeeping != nullptr && outside_.empty()) refuse("this expression", bookkeeping->span);
    for (; !binders.empty(); binders.pop_back()) {
      const auto& binder = binders.back();
      result = binder.second ? Term(reference::Let{binder.first, *binder.second, binder.value, result})
                             : Term(App{Term(Lambda{binder.first, result}), binder.value});
    }
    return result;
  }

  std::map<const core::Definition*, Term> bodies_;
  /// The constructs outside the core, in the order met.
  std::vector<Note> outside_;
  std::uint32_t variableCount_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

Configuration configurationOf(const core::Definition& entry) { return Converter().convertEntry(entry); }

}  // namespace pqm::reference
