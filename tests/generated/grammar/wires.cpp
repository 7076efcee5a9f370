// Places, gates, ancillas and measurement.

#include <algorithm>
#include <map>

#include "tests/generated/grammar/generator.hpp"

namespace pqm::generated {

using enum Construct;

/// An element of a register that differs from those at the indices `taken`, to which it adds its own.
std::optional<Node> Generator::element(const Scope& scope, const Register& wires, Nodes& taken,
                                       Guards& guards) {
  const Node length = wires.length();
  // Any two of these differ where both are in range, as the first k do in a register of k.
  const Nodes landmarks{nat(0), nat("$0 - 1", {length}), nat("$0 / 2", {length})};
  const Nodes distinct =
      wires.positions.empty()
          ? landmarks
          : Nodes(wires.positions.end() - static_cast<std::ptrdiff_t>(wires.distinctPositions),
                  wires.positions.end());
  const auto isIn = [](const Nodes& nodes, const Node& node) {
    return std::find(nodes.begin(), nodes.end(), node) != nodes.end();
  };

  const bool isArbitrary = random_.percent(taken.empty() ? 12 : 5);
  const Node index = isArbitrary               ? number(scope)
                     : wires.positions.empty() ? landmarks.at(taken.size())
                                               : random_.among(wires.positions);
  if (isIn(taken, index) || index == length || (isArbitrary && isIn(distinct, index))) return std::nullopt;
  if (isArbitrary) guards.push_back(truth("$0 < $1", {index, length}));
  if (!isArbitrary && wires.positions.empty()) {
    const auto longerThan = [&](int count) { return truth("$0 > $1", {length, nat(count)}); };
    std::erase(guards, longerThan(static_cast<int>(taken.size()) - 1));
    guards.push_back(longerThan(static_cast<int>(taken.size())));
  }
  for (const Node& other : taken) {
    if (!isIn(distinct, other) || !isIn(distinct, index)) guards.push_back(truth("$0 != $1", {other, index}));
  }
  taken.push_back(index);
  return fixed("$0[$1]", {wires.name, index}).as(Index);
}

/// Different qubits, for one statement to take in place.
std::optional<Nodes> Generator::places(const Scope& scope, std::size_t count, Guards& guards) {
  Nodes chosen;
  std::map<std::string, Nodes> indicesByRegister;
  for (std::size_t attempt = 0; attempt < 4 * count && chosen.size() < count; ++attempt) {
    const std::optional<Register> wires = anyRegister(scope);
    std::optional<Node> place;
    if (wires && (scope.qubits.empty() || random_.percent(wires->positions.empty() ? 15 : 80))) {
      place = element(scope, *wires, indicesByRegister[wires->name.spelling], guards);
    } else if (!scope.qubits.empty()) {
      place = random_.percent(50) ? scope.qubits.back() : random_.among(scope.qubits);
    }
    if (place && std::find(chosen.begin(), chosen.end(), *place) == chosen.end()) chosen.push_back(*place);
  }
  return chosen.size() == count ? std::optional(chosen) : std::nullopt;
}

Node Generator::slice(const Scope& scope, const Register& whole, Guards& guards) {
  const Node length = whole.length();
  Nodes ends = random_.among<Nodes>({{nat(0), nat("$0 / 2", {length})}, {nat("$0 / 3", {length}), length}});
  if (!whole.positions.empty()) {
    const Node position = whole.positions.back();
    ends = random_.among<Nodes>({{nat(0), position}, {position, length}});
  } else if (random_.percent(50)) {
    ends = {smallNumber(scope), number(scope)};
    guards.push_back(truth("$0 <= $1 && $1 <= $2", {ends[0], ends[1], length}));
  }
  return fixed("$0[$1..$2]", {whole.name, ends[0], ends[1]}).as(Slice);
}

/// Most often the one bound last.
std::optional<Register> Generator::anyRegister(const Scope& scope) {
  if (scope.registers.empty()) return std::nullopt;
  return random_.percent(50) ? scope.registers.back() : random_.among(scope.registers);
}

/// Ends a qubit's wire.
Node Generator::release(const Scope& scope, const Node& qubit) {
  if (scope.effects == Effects::Reversible || random_.percent(50)) return fixed("Term0($0);", {qubit});
  return random_.among({fixed("Discard($0);", {qubit}), fixed("CDiscard(Meas($0));", {qubit})});
}

Node Generator::gate(const Scope& scope) {
  if (random_.percent(80))
    return make(Type::Circuit, random_.among({"H", "H", "T", "T", "T", "Tdg", "X", "Z", "S", "SX"}));
  if (random_.percent(50)) return make(Type::Circuit, "R($0)", {smallNumber(scope)});
  const Node turn = angle(scope);
  return make(Type::Circuit, random_.among({"Rz($0)", "Phase($0)", "U($0, pi, 0.5)"}), {turn});
}

std::optional<Node> Generator::plainGate(const Scope& scope) {
  for (std::size_t count = random_.among({1, 1, 2, 2, 2, 3}); count > 0; --count) {
    Guards guards;
    const std::optional<Nodes> operands = places(scope, count, guards);
    if (!operands) continue;
    if (count == 3 && random_.percent(25)) {
      const char* spelling = random_.among({"And($0);", "Unand($0);"});
      return guarded(guards, statement(spelling, {commas(*operands)}).as(TemporaryAnd));
    }
    const Node name = count == 1   ? gate(scope)
                      : count == 2 ? fixed(random_.among({"CNOT", "CNOT", "CZ", "Swap", "CR(2)"}))
                                   : fixed(random_.among({"Toffoli", "Toffoli", "CCZ", "CSwap"}));
    return guarded(guards, statement("$0($1);", {name, commas(*operands)}));
  }
  return std::nullopt;
}

std::optional<Node> Generator::wideGate(const Scope& scope) {
  const std::optional<Register> controls = anyRegister(scope);
  if (!controls) return std::nullopt;
  const Node name = fixed(random_.among({"MCX", "MCZ"}));
  if (!controls->positions.empty())
    return statement("$0($2)($1[0..$2], $1[$2]);", {name, controls->name, controls->positions.back()})
        .as(Slice);
  Guards guards;
  const std::optional<Nodes> target = places(scope.without(controls->name), 1, guards);
  if (!target) return std::nullopt;
  return guarded(guards,
                 statement("$0($1)($2, $3);", {name, controls->length(), controls->name, target->front()}));
}

std::optional<Node> Generator::ancilla(const Scope& scope) {
  const Node qubit = fresh("a");
  return statement("let $0 = $1();\n$2\n$3", {qubit, fixed(random_.among({"Init0", "Init1"})),
                                              block(scope.withQubit(qubit)), release(scope, qubit)})
      .as(Ancilla);
}

/// Computes a conjunction into an ancilla, and takes it back.
std::optional<Node> Generator::temporaryAnd(const Scope& scope) {
  Guards guards;
  const std::optional<Nodes> controls = places(scope, 2, guards);
  if (!controls) return std::nullopt;
  const Node target = fresh("a");
  const Node operands = fixed("$0, $1, $2", {controls->front(), controls->back(), target});
  Node pair = block(scope.frozen().withQubit(target));
  if (random_.percent(35)) {
    pair = statement("And($0);\n$1\nUnand($0);", {operands, pair});
  } else {
    const Node function = fixed("lift \\($0: Qubit, $1: Qubit, $2: Qubit). $3($0, $1, $2)",
                                {fresh("q"), fresh("q"), fresh("q"), fixed(random_.among({"And", "Unand"}))});
    const char* spelling = random_.among(
        {"let $2 = $3;\n(force $2)($0);\n$1\nadjoint($2)($0);",
         "let $2 = $3;\nlet $4 = Init0();\nwith_control($2)($4, $0);\n$1\nadjoint($2)($0);\nTerm0($4);"});
    pair =
        statement(spelling, {operands, pair, fresh("f"), function, fresh("a")}).as(ModifiedAnd).as(Adjoint);
  }
  return guarded(guards, statement("let $0 = Init0();\n$1\nTerm0($0);", {target, pair}).as(TemporaryAnd));
}

/// A bit, from its making to its end.
std::optional<Node> Generator::measurement(const Scope& scope) {
  Guards guards;
  const std::optional<Nodes> source = places(scope, 1, guards);
  if (scope.effects == Effects::Reversible || !source) return std::nullopt;
  const Node bit = fresh("bit");
  Scope inner = scope;
  inner.bits.push_back(bit);
  const Node start = random_.among(
      {fixed("let $0 = CInit0();\nMeasInto($1, $0);", {bit, source->front()}),
       fixed("let $0 = Init0();\nCNOT($1, $0);\nlet $2 = Meas($0);", {fresh("a"), source->front(), bit}),
       fixed("let $0 = CInit1();\nReset($1);", {bit, source->front()})});
  const Node body = block(inner);
  const Node end = scope.effects == Effects::Lifting && random_.percent(60)
                       ? fixed("if dynlift($0) {\n$1\n}", {bit, block(scope)}).as(Dynlift)
                       : fixed("CDiscard($0);", {bit});
  return guarded(guards, statement("$0\n$1\n$2", {start, body, end})).as(Measurement);
}

std::optional<Node> Generator::classicalGate(const Scope& scope) {
  if (scope.bits.empty()) return std::nullopt;
  Guards guards;
  const std::optional<Nodes> target = places(scope, 1, guards);
  if (!target) return std::nullopt;
  const Nodes parts{random_.among(scope.bits), target->front()};
  const Node use =
      random_.percent(50)
          ? statement("conditional($2)($0, $1);", {parts[0], parts[1], circuit(scope, Effects::Measuring)})
                .as(Conditional)
          : statement(random_.among({"IfX($0, $1);", "IfZ($0, $1);", "MeasInto($1, $0);"}), parts);
  return guarded(guards, use);
}

std::optional<Node> Generator::classicalControl(const Scope& scope) {
  if (scope.effects == Effects::Reversible) return std::nullopt;
  Scope inner = scope;
  inner.bits = {fresh("bit")};
  const std::optional<Node> use = classicalGate(inner);
  if (!use) return std::nullopt;
  return statement("let $0 = Meas(H(Init0()));\n$1\nCDiscard($0);",
                   {inner.bits[0], lines({*use, block(inner)})})
      .as(Measurement);
}

}  // namespace pqm::generated
