#pragma once

#include <string>

#include "tests/semantics/reference/typed_generator.hpp"

namespace pqm::reference {

/// Writes a term as a `.pqm` file. At random, it takes the spellings that must cost the same steps: `let` for
/// a redex, flat tuples, a call for `apply`, and a `def` for a closed term.
class SourceWriter {
 public:
  static std::string sourceOf(const TypedProgram& program, testing::Seed seed) {
    SourceWriter writer(program.annotations, seed);
    const std::string main = writer.write(program.term);
    return writer.definitions_ + "def main = " + main + "\n";
  }

 private:
  SourceWriter(const Annotations& annotations, testing::Seed seed)
      : annotations_(annotations), random_(seed) {}

  static std::string write(const Type& type) {
    const auto part = [&](std::size_t index) { return write(type.parts[index]); };
    switch (type.kind) {
      case Type::Kind::Qubit: return "Qubit";
      case Type::Kind::Bit: return "Bit";
      case Type::Kind::Tensor: return "(" + part(0) + " * " + part(1) + ")";
      case Type::Kind::Function: return "(" + part(0) + " -o " + part(1) + ")";
      case Type::Kind::Bang: return "(!" + part(0) + ")";
      case Type::Kind::Circ: return "Circ(" + part(0) + ", " + part(1) + ")";
      default: return "Unit";
    }
  }

  static std::string nameOf(const Variable& variable) {
    return "x" + std::to_string(static_cast<std::uint32_t>(variable.id));
  }
  std::string declare(const Variable& variable) const {
    return nameOf(variable) + ": " + write(annotations_.at(variable.id));
  }

  /// Always an atom.
  std::string write(const Term& term) {
    const bool getsName = term.freeVariables().empty() && random_.percent(10);
    const bool sugar = random_.percent(50);
    std::string text = "(" + writeInPlace(term, sugar) + ")";
    if (!getsName) return text;
    std::string name = "d" + std::to_string(definitionCount_++);
    definitions_ += "def " + name + " = " + text + "\n";
    return name;
  }

  std::string writeTwo(const Term& one, const char* between, const Term& other) {
    const std::string first = write(one);
    return first + between + write(other);
  }

  std::string writeLet(const Let& let, bool flatten) {
    const std::string start = "let (" + declare(let.first) + ", ";
    const auto* inner = let.body.as<Let>();
    // The second name is not used again if it is linear.
    if (flatten && inner != nullptr && inner->tuple == Term(let.second) &&
        !annotations_.at(let.second.id).isParameter()) {
      return start + declare(inner->first) + ", " + declare(inner->second) +
             ") = " + writeTwo(let.tuple, " in ", inner->body);
    }
    return start + declare(let.second) + ") = " + writeTwo(let.tuple, " in ", let.body);
  }

  std::string writeInPlace(const Term& term, bool sugar) {
    return match(
        term.node(), [](const Variable& variable) { return nameOf(variable); },
        [&](const Lambda& lambda) { return "\\(" + declare(lambda.parameter) + "). " + write(lambda.body); },
        [&](const App& app) {
          const auto* lambda = app.function.as<Lambda>();
          if (!sugar || lambda == nullptr) return writeTwo(app.function, " ", app.argument);
          return "let " + declare(lambda->parameter) + " = " + writeTwo(app.argument, " in ", lambda->body);
        },
        [&](const Tuple& tuple) { return writeTwo(tuple.first, ", ", tuple.second); },
        [&](const Let& let) { return writeLet(let, sugar); },
        [&](const Lift& lift) { return "lift " + write(lift.body); },
        [&](const Force& force) { return "force " + write(force.operand); },
        [&](const Box& box) { return "box[" + write(typeOfLabels(box.layout)) + "] " + write(box.operand); },
        [&](const Apply& apply) {
          return sugar ? writeTwo(apply.circuit, " ", apply.argument)
                       : "apply(" + writeTwo(apply.circuit, ", ", apply.argument) + ")";
        },
        [](const Boxed& gate) { return std::string(infoOf(gate.circuit.gates.front().kind).spelling); },
        [](const auto& /*unit*/) { return std::string(); });
  }

  const Annotations& annotations_;
  testing::Random random_;
  std::string definitions_;
  int definitionCount_ = 0;
};

}  // namespace pqm::reference
