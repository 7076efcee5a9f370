#pragma once

#include "tests/semantics/reference/typing.hpp"
#include "tests/support/random.hpp"

namespace pqm::reference {

/// A closed term without labels.
struct TypedProgram {
  Term term;
  Type type;
  Annotations annotations;
};

/// Builds terms from their types, by the typing rules read backwards.
class TypedGenerator {
 public:
  /// Its type is one that an entry can have: wires, a circuit, or a function on wires.
  static TypedProgram program(testing::Seed seed) {
    TypedGenerator generator(seed);
    Type type = generator.wireType(2);
    if (generator.random_.percent(40)) {
      const Kind kind = generator.random_.among({Kind::Circ, Kind::Function});
      type = {kind, {generator.wireType(2), type}};
    }
    Term term = generator.make(type, {}, generator.random_.between(3, 6));
    return {std::move(term), std::move(type), std::move(generator.annotations_)};
  }

 private:
  using Kind = Type::Kind;

  /// A term must use each of the linear variables once, and may use the parameters at will.
  struct Context {
    std::vector<Variable> linear;
    std::vector<Variable> parameters;
  };

  explicit TypedGenerator(testing::Seed seed) : random_(seed) {
    for (const GateInfo& gate : predefinedGates()) {
      // The later gates are OpenQASM's own.
      if (gate.parameter == GateParameter::None && gate.kind <= GateKind::IfZ)
        gates_.push_back(gateConstant(gate.kind));
    }
  }

  Type wireType(int size) {
    if (size > 0 && random_.percent(40)) return {Kind::Tensor, {wireType(size - 1), wireType(size - 1)}};
    return {random_.among({Kind::Qubit, Kind::Qubit, Kind::Qubit, Kind::Qubit, Kind::Bit, Kind::Unit})};
  }

  Type anyType(int size) {
    if (size == 0 || random_.percent(35)) return wireType(1);
    const Kind kind = random_.among({Kind::Tensor, Kind::Function, Kind::Bang, Kind::Bang, Kind::Circ});
    if (kind == Kind::Bang) return {kind, {anyType(size - 1)}};
    if (kind == Kind::Circ) return {kind, {wireType(1), wireType(1)}};
    return {kind, {anyType(size - 1), anyType(size - 1)}};
  }

  const Type& typeOf(const Variable& variable) const { return annotations_.at(variable.id); }

  Variable declare(const Type& type, Context& context) {
    const Variable variable{static_cast<VariableId>(annotations_.size())};
    annotations_[variable.id] = type;
    (type.isParameter() ? context.parameters : context.linear).push_back(variable);
    return variable;
  }

  /// Moves some of the linear variables to a context of their own.
  Context split(Context& context) {
    Context part{{}, context.parameters};
    for (const Variable& variable : std::exchange(context.linear, {})) {
      (random_.percent(50) ? part : context).linear.push_back(variable);
    }
    return part;
  }

  /// `(λx. …) value`
  Term bind(const Term& value, const Type& type, const Type& goal, Context context, int size) {
    const Variable variable = declare(type, context);
    return Term(App{Term(Lambda{variable, make(goal, context, size)}), value});
  }

  /// `let ⟨x,y⟩ = tuple in …`
  Term unpack(const Term& tuple, const Type& type, const Type& goal, Context context, int size) {
    const Variable first = declare(type.parts[0], context);
    const Variable second = declare(type.parts[1], context);
    return Term(Let{first, second, tuple, make(goal, context, size)});
  }

  Term make(const Type& goal, Context context, int size) {
    if (size <= 0) return finish(goal, context);
    const int choice = random_.between(1, 100);
    if (choice <= 15) return introduce(goal, context, size - 1);
    if (choice <= 35 && !context.parameters.empty())
      return use(random_.among(context.parameters), goal, context, size - 1);
    if (choice <= 42 && !context.linear.empty()) return useLinear(goal, context, size - 1);
    const Context part = split(context);
    if (choice <= 60) {
      const Term gate = random_.among(gates_);
      const Term argument = make(typeOfLabels(gate.as<Boxed>()->inputs), part, size - 2);
      return bind(Term(Apply{gate, argument}), typeOfLabels(gate.as<Boxed>()->outputs), goal, context,
                  size - 1);
    }
    if (choice <= 75) {
      const Type circuit{Kind::Circ, {wireType(1), wireType(1)}};
      return bind(introduce(circuit, part, size - 1), circuit, goal, context, size - 1);
    }
    const Type type = anyType(2);
    if (choice <= 82) return bind(make(type, part, size - 1), type, goal, context, size - 1);
    if (choice <= 88)
      return Term(App{make({Kind::Function, {type, goal}}, part, size - 1), make(type, context, size - 2)});
    if (choice <= 95) {
      const Type tensor{Kind::Tensor, {anyType(1), type}};
      return unpack(make(tensor, part, size - 1), tensor, goal, context, size - 1);
    }
    context.linear.insert(context.linear.end(), part.linear.begin(), part.linear.end());
    return Term(Force{make({Kind::Bang, {goal}}, context, size - 1)});
  }

  /// Only uses up the linear variables, and builds the goal.
  Term finish(const Type& goal, const Context& context) {
    for (const Variable& variable : context.linear.empty() ? context.parameters : context.linear) {
      if (context.linear.size() <= 1 && typeOf(variable) == goal) return Term(variable);
    }
    if (context.linear.empty() || goal.kind == Kind::Tensor || goal.kind == Kind::Function)
      return introduce(goal, context, 0);
    return useLinear(goal, context, 0);
  }

  /// By the rule that gives a type of the goal's form.
  Term introduce(const Type& goal, Context context, int size) {
    if (goal.kind == Kind::Function)
      return Term(Lambda{declare(goal.parts[0], context), make(goal.parts[1], context, size)});
    if (goal.kind == Kind::Tensor) {
      const Context part = split(context);
      return Term(Tuple{make(goal.parts[0], part, size - 1), make(goal.parts[1], context, size - 1)});
    }
    if (goal.kind == Kind::Circ) {
      const Type lifted{Kind::Bang, {{Kind::Function, goal.parts}}};
      return Term(Box{layoutOf(goal.parts[0]), introduce(lifted, context, size)});
    }
    if (goal.isWires() && size > 0) {
      const Type input = wireType(1);
      return Term(Apply{introduce({Kind::Circ, {input, goal}}, {{}, context.parameters}, size),
                        make(input, context, size - 1)});
    }
    if (!context.linear.empty()) return useLinear(goal, context, size);
    if (goal.kind == Kind::Bang) return Term(Lift{make(goal.parts[0], context, size)});
    if (goal.kind == Kind::Unit) return Term(Unit{});
    return Term(
        Apply{gateConstant(goal.kind == Kind::Qubit ? GateKind::Init0 : GateKind::CInit1), Term(Unit{})});
  }

  Term useLinear(const Type& goal, Context context, int size) {
    std::swap(context.linear[random_.below(context.linear.size())], context.linear.back());
    const Variable variable = context.linear.back();
    context.linear.pop_back();
    return use(variable, goal, context, size);
  }

  /// By the rule that takes the variable's type apart. What that gives is smaller, so this comes to an end.
  Term use(const Variable& variable, const Type& goal, Context context, int size) {
    const Term term(variable);
    const Type type = typeOf(variable);
    if (type.kind == Kind::Tensor) return unpack(term, type, goal, context, size);
    if (type.kind == Kind::Bang) return bind(Term(Force{term}), type.parts[0], goal, context, size);
    if (type.kind == Kind::Unit) return bind(term, type, goal, context, size);
    if (type.isWires()) {
      const Term discard = gateConstant(type.kind == Kind::Qubit ? GateKind::Discard : GateKind::CDiscard);
      return bind(Term(Apply{discard, term}), {}, goal, context, size);
    }
    const Term argument = make(type.parts[0], size > 0 ? split(context) : Context(), size - 1);
    const Term call = type.kind == Kind::Circ ? Term(Apply{term, argument}) : Term(App{term, argument});
    return bind(call, type.parts[1], goal, context, size);
  }

  testing::Random random_;
  std::vector<Term> gates_;
  Annotations annotations_;
};

}  // namespace pqm::reference
