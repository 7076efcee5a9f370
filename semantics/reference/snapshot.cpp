#include "semantics/reference/snapshot.hpp"

#include "semantics/reference/cases.hpp"

namespace pqm::reference {
namespace {

/// A term where only a name, a constant or a tuple can stand without brackets.
struct Atom {
  const Term& term;
};
/// A layout, as a type.
struct TypeOf {
  const Term& layout;
};

class Line {
 public:
  bool isFull() const { return isCut_; }
  std::string text() && { return isCut_ ? text_ + "…" : std::move(text_); }

  template <typename... Part>
  void add(const Part&... parts) {
    ((isCut_ ? void() : write(parts)), ...);
  }

 private:
  static constexpr std::size_t kLongest = 160;

  void write(std::string_view word) {
    isCut_ = text_.size() + word.size() > kLongest;
    if (!isCut_) text_ += word;
  }

  void write(const Variable& variable) {
    if (!variable.name.empty()) return write(variable.name);
    write("x" + std::to_string(static_cast<std::uint32_t>(variable.id)));
  }

  void write(const Atom& atom) {
    const Term& term = atom.term;
    const bool isBare = term.as<Variable>() != nullptr || term.as<Label>() != nullptr ||
                        term.as<Unit>() != nullptr || term.as<Tuple>() != nullptr ||
                        term.as<Apply>() != nullptr || term.as<Boxed>() != nullptr;
    isBare ? add(term) : add("(", term, ")");
  }

  void write(const TypeOf& type) {
    if (const auto* tuple = type.layout.as<Tuple>()) {
      const bool nests = tuple->first.as<Tuple>() != nullptr;
      return add(nests ? "(" : "", TypeOf{tuple->first}, nests ? ") * " : " * ", TypeOf{tuple->second});
    }
    const auto* label = type.layout.as<Label>();
    write(label == nullptr ? "Unit" : label->kind == WireKind::Qubit ? "Qubit" : "Bit");
  }

  void write(const Circuit& circuit) {
    add("C", std::to_string(circuit.level), "[", std::to_string(circuit.gates.size()), "]");
  }

  void write(const Term& term) {
    match(
        term.node(), [&](const Variable& variable) { add(variable); },
        [&](const Label& label) { add("ℓ" + std::to_string(label.number)); }, [&](const Unit&) { add("()"); },
        [&](const Lambda& lambda) { add("λ", lambda.parameter, ". ", lambda.body); },
        [&](const App& app) { add(Atom{app.function}, " ", Atom{app.argument}); },
        [&](const Tuple& tuple) { add("(", tuple.first, ", ", tuple.second, ")"); },
        [&](const Let& let) {
          add("let (", let.first, ", ", let.second, ") = ", let.tuple, " in ", let.body);
        },
        [&](const Lift& lift) { add("lift ", lift.body); },
        [&](const Force& force) { add("force ", Atom{force.operand}); },
        [&](const Box& box) { add("box[", TypeOf{box.layout}, "] ", Atom{box.operand}); },
        [&](const Apply& apply) { add("apply(", apply.circuit, ", ", apply.argument, ")"); },
        [&](const Boxed& boxed) {
          // Only the circuit of a gate constant was built inside no box.
          if (boxed.circuit.level == 0) return add(infoOf(boxed.circuit.gates.front().kind).spelling);
          add("(", boxed.inputs, ", ", boxed.circuit, ", ", boxed.outputs, ")");
        });
  }

  void write(const Frame& any) {
    match(
        any, [&](const frame::FArg& frame) { add("FArg(", frame.argument, ")"); },
        [&](const frame::FApp& frame) { add("FApp(", frame.function, ")"); },
        [&](const frame::ALabel& frame) { add("ALabel(", frame.argument, ")"); },
        [&](const frame::ACirc& frame) { add("ACirc(", frame.circuit, ")"); },
        [&](const frame::TRight& frame) { add("TRight(", frame.second, ")"); },
        [&](const frame::TLeft& frame) { add("TLeft(", frame.first, ")"); },
        [&](const frame::Box& frame) { add("Box(", TypeOf{frame.layout}, ", ", frame.identity.term, ")"); },
        [&](const frame::Sub& frame) {
          add("Sub(", frame.outer, ", ", frame.body, ", ", frame.inputs, ", ", TypeOf{frame.layout}, ")");
        },
        [&](const frame::Let& frame) { add("Let(", frame.first, ", ", frame.second, ", ", frame.body, ")"); },
        [&](const frame::Force&) { add("Force"); });
  }

  std::string text_;
  bool isCut_ = false;
};

std::string textOf(const Term& term) {
  Line line;
  line.add(term);
  return std::move(line).text();
}

}  // namespace

Snapshot snapshotOf(const Term& term) { return {textOf(term)}; }

Snapshot snapshotOf(const Configuration& configuration) { return snapshotOf(configuration.term); }

Snapshot snapshotOf(const StackedState& stack) {
  Line line;
  for (auto frame = stack.rbegin() + 1; frame != stack.rend() && !line.isFull(); ++frame) {
    line.add("(", frame->configuration.circuit, ", ", frame->configuration.term, ") . ");
  }
  line.add("∅");
  return {textOf(stack.back().configuration.term), std::move(line).text()};
}

Snapshot snapshotOf(const MachineState& state) {
  Line line;
  for (auto frame = state.stack.rbegin(); frame != state.stack.rend() && !line.isFull(); ++frame) {
    line.add(*frame, " . ");
  }
  line.add("∅");
  return {textOf(state.configuration.term), std::move(line).text()};
}

}  // namespace pqm::reference
