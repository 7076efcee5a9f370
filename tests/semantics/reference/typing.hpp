#pragma once

// The linear type system of the core calculus, for configurations that hold labels and boxed circuits.

#include <algorithm>
#include <map>
#include <stdexcept>
#include <vector>

#include "semantics/reference/cases.hpp"
#include "semantics/reference/configuration.hpp"

namespace pqm::reference {

struct Type {
  enum class Kind : std::uint8_t { Qubit, Bit, Unit, Tensor, Function, Bang, Circ };
  Kind kind = Kind::Unit;
  std::vector<Type> parts;

  bool isParameter() const {
    if (kind == Kind::Tensor) return parts[0].isParameter() && parts[1].isParameter();
    return kind == Kind::Unit || kind == Kind::Bang || kind == Kind::Circ;
  }
  bool isWires() const {
    return kind == Kind::Tensor ? parts[0].isWires() && parts[1].isWires() : kind <= Kind::Unit;
  }
  bool operator==(const Type&) const = default;
};

/// The type of every bound variable. Substitution keeps a binder's id, so this serves for a whole run.
using Annotations = std::map<VariableId, Type>;

inline Type typeOfLabels(const Term& labels) {
  using enum Type::Kind;
  if (const auto* tuple = labels.as<Tuple>())
    return {Tensor, {typeOfLabels(tuple->first), typeOfLabels(tuple->second)}};
  if (const auto* label = labels.as<Label>()) return {label->kind == WireKind::Qubit ? Qubit : Bit};
  return {};
}

inline Term layoutOf(const Type& wires) {
  if (wires.kind == Type::Kind::Tensor)
    return Term(Tuple{layoutOf(wires.parts[0]), layoutOf(wires.parts[1])});
  if (wires.kind == Type::Kind::Unit) return Term(Unit{});
  return Term(Label{.kind = wires.kind == Type::Kind::Qubit ? WireKind::Qubit : WireKind::Bit});
}

struct IllTyped : std::logic_error {
  using std::logic_error::logic_error;
};

class TypeChecker {
 public:
  /// Throws `IllTyped` unless the term is closed, has a type, and uses each output of the circuit once.
  static Type typeOf(const Configuration& configuration, const Annotations& annotations) {
    require(configuration.term.freeVariables().empty(), "a variable is free");
    TypeChecker checker(annotations);
    Type type = checker.typeOf(configuration.term);
    const Labels& outputs = configuration.circuit.outputs;
    require(
        std::is_permutation(outputs.begin(), outputs.end(), checker.labels_.begin(), checker.labels_.end()),
        "the labels are not the circuit's outputs");
    return type;
  }

 private:
  using Kind = Type::Kind;

  explicit TypeChecker(const Annotations& annotations) : annotations_(annotations) {}

  static void require(bool holds, const char* otherwise) {
    if (!holds) throw IllTyped(otherwise);
  }

  std::vector<Type> partsOf(const Term& term, Kind kind) {
    const Type type = typeOf(term);
    require(type.kind == kind, "a term has the wrong form of type");
    return type.parts;
  }

  /// The type of a body in which each of the variables, if it is linear, is used once.
  Type typeUnder(const std::vector<Variable>& bound, const Term& body) {
    const auto before = static_cast<std::ptrdiff_t>(variables_.size());
    Type type = typeOf(body);
    for (const Variable& variable : bound) {
      if (annotations_.at(variable.id).isParameter()) continue;
      const auto unused = std::remove(variables_.begin() + before, variables_.end(), variable.id);
      require(variables_.end() - unused == 1, "a linear variable is not used once");
      variables_.pop_back();
    }
    return type;
  }

  Type resultOf(const std::vector<Type>& signature, const Term& argument) {
    require(typeOf(argument) == signature[0], "an argument has the wrong type");
    return signature[1];
  }

  Type typeOf(const Term& term) {
    return match(
        term.node(),
        [&](const Variable& variable) {
          if (!annotations_.at(variable.id).isParameter()) variables_.push_back(variable.id);
          return annotations_.at(variable.id);
        },
        [&](const Label& label) {
          labels_.push_back(label);
          return typeOfLabels(term);
        },
        [](const Unit&) { return Type(); },
        [&](const Lambda& lambda) {
          return Type{Kind::Function,
                      {annotations_.at(lambda.parameter.id), typeUnder({lambda.parameter}, lambda.body)}};
        },
        [&](const App& app) { return resultOf(partsOf(app.function, Kind::Function), app.argument); },
        [&](const Tuple& tuple) {
          return Type{Kind::Tensor, {typeOf(tuple.first), typeOf(tuple.second)}};
        },
        [&](const Let& let) {
          const std::vector<Type> stated{annotations_.at(let.first.id), annotations_.at(let.second.id)};
          require(partsOf(let.tuple, Kind::Tensor) == stated, "a `let` binds the wrong types");
          return typeUnder({let.first, let.second}, let.body);
        },
        [&](const Lift& lift) {
          const std::size_t before = variables_.size() + labels_.size();
          Type type{Kind::Bang, {typeOf(lift.body)}};
          require(variables_.size() + labels_.size() == before, "a `lift` holds something linear");
          return type;
        },
        [&](const Force& force) { return partsOf(force.operand, Kind::Bang)[0]; },
        [&](const Box& box) {
          const Type function = partsOf(box.operand, Kind::Bang)[0];
          require(function.kind == Kind::Function && function.parts[0] == typeOfLabels(box.layout) &&
                      function.parts[1].isWires(),
                  "a `box` holds no function on its wires");
          return Type{Kind::Circ, function.parts};
        },
        [&](const Apply& apply) { return resultOf(partsOf(apply.circuit, Kind::Circ), apply.argument); },
        [&](const Boxed& boxed) {
          require(labelsOf(boxed.inputs) == boxed.circuit.inputs, "a boxed circuit has other inputs");
          return Type{Kind::Circ,
                      {typeOfLabels(boxed.inputs), typeOf({boxed.circuit, boxed.outputs}, annotations_)}};
        });
  }

  const Annotations& annotations_;
  /// The uses so far of linear variables that are still in scope, and of labels.
  std::vector<VariableId> variables_;
  std::vector<Label> labels_;
};

}  // namespace pqm::reference
