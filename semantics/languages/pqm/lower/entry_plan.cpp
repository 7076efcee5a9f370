#include "semantics/languages/pqm/lower/entry_plan.hpp"

#include <algorithm>
#include <deque>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>

#include "semantics/languages/pqm/lower/lowerer.hpp"
#include "semantics/languages/pqm/types/type_text.hpp"
#include "semantics/source/text.hpp"

namespace pqm::lower {
namespace {

using namespace syntax;
using core::Slot;
using core::Term;
using types::Kind;
using types::Stated;
using types::Type;
namespace term = core::term;

/// The analysis takes time with their square.
constexpr std::size_t kMaxParameters = 1000;

/// Says why an input cannot be made up.
struct NoEntry : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// One part of an argument.
struct Input {
  Type* type;
  Stated stated;
  /// The name that its parameters are called after.
  std::string name;
  // What it stands under.
  bool inList = false;
  bool inCircuit = false;
  bool inForall = false;
  /// The product of the lengths of the lists around it; null outside any.
  const Term* copies = nullptr;

  Input part(Type* partType, const Stated& partStated, std::string_view suffix = {}) const {
    std::string partName =
        partStated.name().empty() ? name + std::string(suffix) : std::string(partStated.name());
    return {types::resolved(partType), partStated, std::move(partName), inList, inCircuit, inForall, copies};
  }
};

/// Whether a stated size or a `requires` mentions one of its variables.
bool bindsForContract(const Pattern& pattern) {
  const auto any = [](const std::vector<Pattern*>& parts) {
    return std::any_of(parts.begin(), parts.end(),
                       [](const Pattern* part) { return bindsForContract(*part); });
  };
  if (const auto* name = pattern.as<pattern::Name>()) return name->binding->inContract;
  if (const auto* tuple = pattern.as<pattern::Tuple>()) return any(tuple->parts);
  if (const auto* list = pattern.as<pattern::List>()) return any(list->elements);
  if (const auto* peel = pattern.as<pattern::Peel>()) return any({peel->element, peel->rest});
  const auto* annotated = pattern.as<pattern::Annotated>();
  return annotated != nullptr && bindsForContract(*annotated->inner);
}

bool bindsSizes(const TypeExpr& type) {
  return type.bindsSize != nullptr || (type.first != nullptr && bindsSizes(*type.first)) ||
         (type.second != nullptr && bindsSizes(*type.second));
}

void appendConjuncts(const Expr& condition, std::vector<std::string>& conjuncts) {
  if (const auto* both = condition.as<expr::Binary>(); both != nullptr && both->op == Operator::And) {
    appendConjuncts(*both->left, conjuncts);
    appendConjuncts(*both->right, conjuncts);
  } else {
    conjuncts.push_back(onOneLine(condition.span));
  }
}

/// Walks a definition's type, and makes up an argument for each stage of it.
class Planner {
 public:
  /// The first `parameterCount` slots are kept for the parameters. `written` gathers the names that the user
  /// gave them.
  Planner(Def& def, Output& output, std::size_t parameterCount, std::set<std::string>& written)
      : def_(def), span_(def.name.span), build_(output), lowerer_(build_, &def), written_(written) {
    for (std::size_t i = 0; i < parameterCount; ++i) build_.newSlot();
    def_.circuitArguments.clear();
  }

  core::EntryPlan plan() && {
    plan_.call = build_.term(term::Global{def_.lowered}, span_);
    Type* type = types::resolved(def_.type);
    Stated stated(def_.body);
    while (type->kind == Kind::Function || type->kind == Kind::Forall || type->kind == Kind::Bang) {
      applyOnce(*type, stated);
      const bool isFunction = type->kind == Kind::Function;
      stated = isFunction ? stated.second(type->kind) : stated.first(type->kind);
      type = types::resolved(isFunction ? type->second : type->first);
    }
    if (def_.contract != nullptr && def_.contract->precondition != nullptr) {
      TermBuilder::run(lowerer_.require(*def_.contract->precondition), prepare_);
      appendConjuncts(*def_.contract->precondition, plan_.requirements);
    }
    plan_.prepare = build_.sequence(std::move(prepare_), build_.unit(span_), span_);
    plan_.slotCount = build_.slotCount();
    return std::move(plan_);
  }

 private:
  void applyOnce(const Type& callee, const Stated& stated) {
    if (callee.kind == Kind::Bang) {
      plan_.call = build_.term(term::Force{plan_.call}, span_);
      return;
    }
    const Input unnamed{nullptr, {}, "arg" + std::to_string(plan_.arguments.size() + 1)};
    const Term* argument = callee.kind == Kind::Forall
                               ? makeIndex(stated, unnamed.name)
                               : make(unnamed.part(callee.first, stated.first(callee.kind)));
    const Slot slot = plan_.arguments.emplace_back(build_.temporary(argument, prepare_));
    plan_.call = build_.term(term::Call{plan_.call, build_.move(slot, span_)}, span_);
  }

  // Parameters.

  const Binding& addParameter(const std::string& name, core::DatumKind kind = core::DatumKind::Nat) {
    written_.insert(name);
    return addNumbered(name, kind, {});
  }

  /// A name of our making, such as `xs_len`, gives way to the user's.
  const Binding& addMadeUp(const std::string& name) {
    return addNumbered(name, core::DatumKind::Nat, written_);
  }

  /// Adds a parameter, under `name` or, if that is taken, a numbered form of it.
  const Binding& addNumbered(const std::string& name, core::DatumKind kind,
                             const std::set<std::string>& reserved) {
    if (plan_.parameters.size() == kMaxParameters)
      throw NoEntry("it has more than " + std::to_string(kMaxParameters) + " parameters");
    std::string unique = name;
    for (int copy = 2; reserved.contains(unique) || !names_.insert(unique).second; ++copy)
      unique = name + "_" + std::to_string(copy);
    const Slot slot{static_cast<std::uint32_t>(plan_.parameters.size())};
    plan_.parameters.push_back({std::move(unique), kind});
    build_.rebind(parameters_.emplace_back(), slot);
    return parameters_.back();
  }

  const Term* read(const Binding& parameter) { return build_.read(build_.slotOf(parameter), span_); }

  /// The number that a `forall` takes. A signature and its definition each have a variable for it.
  const Term* makeIndex(const Stated& forall, const std::string& unnamed) {
    const Binding& parameter =
        addParameter(forall.indexName().empty() ? unnamed : std::string(forall.indexName()));
    const Slot slot = build_.slotOf(parameter);
    if (forall.type() != nullptr) build_.rebind(*forall.type()->index, slot);
    if (const Pattern* pattern = forall.index().pattern();
        pattern != nullptr && pattern->as<pattern::Name>() != nullptr) {
      build_.rebind(*pattern->as<pattern::Name>()->binding, slot);
    }
    return read(parameter);
  }

  // Inputs.

  [[noreturn]] void refuse(const Input& input, std::string_view why) const {
    throw NoEntry("its input " + ticked(input.name) + ", of type " +
                  ticked(types::textOf(input.type, def_.language)) + ", " + std::string(why));
  }

  /// Also binds the names that later sizes and the `requires` mention.
  const Term* make(const Input& input) {
    const Term* value = makeValue(input);
    const Pattern* pattern = input.stated.pattern();
    if (pattern == nullptr || pattern->as<pattern::Tuple>() != nullptr || !bindsForContract(*pattern))
      return value;
    const Slot slot = build_.temporary(value, prepare_);
    lowerer_.let(*pattern, build_.read(slot, span_), prepare_);
    return build_.read(slot, span_);
  }

  const Term* makeValue(const Input& input) {
    const auto datum = [&](core::DatumKind kind) {
      return input.inList ? makeArbitrary(kind) : read(addParameter(input.name, kind));
    };
    switch (input.type->kind) {
      case Kind::Qubit: return build_.term(term::Placeholder{WireKind::Qubit}, span_);
      case Kind::Bit: return build_.term(term::Placeholder{WireKind::Bit}, span_);
      case Kind::Unit: return build_.unit(span_);
      case Kind::Nat: return datum(core::DatumKind::Nat);
      case Kind::Bool: return datum(core::DatumKind::Bool);
      case Kind::Real: return datum(core::DatumKind::Real);
      case Kind::Product:
      case Kind::Rest: return makeTuple(input);
      case Kind::List: return makeList(input);
      case Kind::Circ:
      case Kind::Forall: return makeCircuit(input);
      case Kind::Variable: refuse(input, "could be of any type");
      case Kind::Sum: refuse(input, "could be either side of a sum");
      default: refuse(input, "is code, which could cost anything");
    }
  }

  const Term* makeArbitrary(core::DatumKind kind) {
    ++arbitraryCount_;
    return build_.term(term::Arbitrary{kind}, span_);
  }

  const Term* makeTuple(const Input& tuple) {
    std::vector<const Term*> parts;
    Type* type = tuple.type;
    Stated stated = tuple.stated;
    const auto suffix = [&] { return "_" + std::to_string(parts.size() + 1); };
    do {
      parts.push_back(make(tuple.part(type->first, stated.first(type->kind), suffix())));
      stated = stated.second(type->kind);
      type = types::resolved(type->second);
    } while (isPair(type->kind) && stated.name().empty());
    parts.push_back(make(tuple.part(type, stated, suffix())));
    return build_.tuple(parts, span_);
  }

  const Term* makeLength(const Input& list) {
    const TypeExpr* written = list.stated.type();
    if (written != nullptr && written->bindsSize != nullptr) {
      const Binding& parameter = addParameter(std::string(written->bindsSize->name.text));
      Slot size = build_.slotOf(parameter);
      if (list.copies != nullptr) {
        // With no row, a call takes the size for 0.
        const Term* any = build_.primitive(core::Operation::Min, {list.copies, build_.nat(1, span_)}, span_);
        size = build_.temporary(build_.primitive(core::Operation::Multiply, {any, read(parameter)}, span_),
                                prepare_);
      }
      build_.rebind(*written->bindsSize, size);
      if (list.copies != nullptr) return read(parameter);
    }
    if (list.stated.size() != nullptr) return lowerer_.lower(*list.stated.size());
    // Every `.pq` list has a length, and a run at any other would fault.
    if (def_.language == Language::Pq || list.inForall) refuse(list, "has a length that no signature states");
    if (!list.inList) return read(addMadeUp(list.name + "_len"));
    if (list.inCircuit) refuse(list, "is an inner list of a circuit, and has no size");
    return makeArbitrary(core::DatumKind::Nat);
  }

  const Term* makeList(const Input& list) {
    const Term* length = makeLength(list);
    const TypeExpr* written = list.stated.type();
    const Slot position =
        written != nullptr && written->index != nullptr ? build_.declare(*written->index) : build_.newSlot();

    Input element = list.part(list.type->first, list.stated.first(Kind::List));
    element.inList = true;
    if (element.stated.type() != nullptr && bindsSizes(*element.stated.type())) {
      if (list.inList && list.stated.size() == nullptr)
        refuse(list, "binds a size inside a list that has none");
      element.copies = list.copies == nullptr
                           ? length
                           : build_.primitive(core::Operation::Multiply, {list.copies, length}, span_);
    }

    const std::size_t arbitraryBefore = arbitraryCount_;
    const Term* each = makeValue(element);
    const bool elementsDiffer = arbitraryCount_ != arbitraryBefore ||
                                (element.stated.type() != nullptr && sizesVary(*element.stated.type()));
    return elementsDiffer ? build_.tabulate(length, position, each, span_)
                          : build_.primitive(core::Operation::Replicate, {length, each}, span_);
  }

  /// An unknown circuit, or a `forall` that gives one.
  const Term* makeCircuit(const Input& input) {
    if (input.inList) refuse(input, "is one of a list, whose members could each cost anything");
    Type* under = input.type;
    while (under->kind == Kind::Forall) under = types::resolved(under->first);
    if (under->kind != Kind::Circ) refuse(input, "is code, which could cost anything");

    std::string name = input.name;
    for (int copy = 2; names_.contains(name + "_gates"); ++copy)
      name = input.name + "_" + std::to_string(copy);
    static_assert(kStandardMetrics.back() == Metric::Steps);
    std::vector<const Binding*> costs;
    for (const Metric metric : kStandardMetrics) {
      if (metric != Metric::Steps) costs.push_back(&addMadeUp(name + "_" + std::string(nameOf(metric))));
    }
    const Term* circuit = makeOpaque({.type = input.type,
                                      .stated = input.stated,
                                      .name = name,
                                      .inCircuit = true,
                                      .inForall = input.type != under},
                                     costs);
    if (input.type == under) return circuit;

    // Making the circuit once, now, puts what its costs must satisfy among the entry's assumptions.
    const Slot family = build_.temporary(circuit, prepare_);
    const Term* member = build_.read(family, span_);
    for (Type* type = input.type; type != under; type = types::resolved(type->first)) {
      member = build_.term(term::Call{member, build_.nat(0, span_)}, span_);
    }
    build_.temporary(member, prepare_);
    return build_.read(family, span_);
  }

  const Term* makeOpaque(const Input& input, const std::vector<const Binding*>& costs) {
    const TypeExpr* written = input.stated.type();
    const Input first = input.part(input.type->first, input.stated.first(input.type->kind));
    if (input.type->kind == Kind::Forall) {
      build_.openFunction();
      const Slot index = written != nullptr ? build_.declare(*written->index) : build_.newSlot();
      const Term* body = makeOpaque(first, costs);
      return build_.closeFunction({.parameter = build_.bindTo(index, span_), .body = body, .span = span_});
    }
    if (written != nullptr) def_.circuitArguments.emplace_back(written, input.name);
    term::OpaqueCircuit circuit;
    circuit.operands = {makeValue(input.part(first.type, first.stated, "_in")),
                        makeValue(input.part(input.type->second, input.stated.second(Kind::Circ), "_out"))};
    for (std::size_t i = 0; i < costs.size(); ++i) {
      circuit.costs.emplace_back(kStandardMetrics[i]);
      circuit.operands.push_back(read(*costs[i]));
    }
    return build_.term(std::move(circuit), written != nullptr ? written->span : span_);
  }

  Def& def_;
  Span span_;
  TermBuilder build_;
  Lowerer lowerer_;
  core::EntryPlan plan_;
  Statements prepare_;
  /// One for each parameter, so that closures can capture it.
  std::deque<Binding> parameters_;
  std::set<std::string> names_;
  std::set<std::string>& written_;
  std::size_t arbitraryCount_ = 0;
};

}  // namespace

void planEntry(Def& def, Output& output) {
  try {
    // Parameters take the first slots, and it takes one attempt to learn how many there are, and their names.
    std::set<std::string> written;
    core::EntryPlan plan = Planner(def, output, 0, written).plan();
    if (!plan.parameters.empty()) plan = Planner(def, output, plan.parameters.size(), written).plan();
    def.lowered->entry = std::move(plan);
  } catch (const NoEntry& refusal) {
    def.lowered->whyNoEntry = refusal.what();
  } catch (const UnboundVariable& unbound) {
    def.lowered->whyNoEntry = "the size of an input depends on " + ticked(unbound.variable->name.text) +
                              ", which is not one of its parameters";
  }
}

}  // namespace pqm::lower
