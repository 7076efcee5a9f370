// Circuits and functions as values.

#include <algorithm>

#include "tests/generated/grammar/generator.hpp"

namespace pqm::generated {

using enum Construct;

/// A `Circ(Qubit, Qubit)`.
Node Generator::circuit(const Scope& scope, Effects allowed) {
  Nodes known;
  for (const Circuit& other : scope.circuits) {
    if (!other.size && other.effects <= allowed) known.push_back(other.name);
  }
  if (!known.empty() && random_.percent(60)) return random_.among(known);
  switch (growth_ > 0 ? random_.between(0, 5) : 0) {
    case 0:
    case 1: return gate(scope);
    case 2: return make(Type::Circuit, "inverse($0)", {circuit(scope, reversibleMostly(scope))}).as(Inverse);
    case 3:
      return make(Type::Circuit, "if $0 then $1 else $2",
                  {condition(scope), circuit(scope, allowed), gate(scope)});
    default:
      --growth_;
      return make(Type::Circuit, "box[Qubit] (lift $0)",
                  {qubitFunction(scope, std::min(allowed, Effects::Measuring))})
          .as(Box);
  }
}

/// A `Qubit -o Qubit` that can be lifted.
Node Generator::qubitFunction(const Scope& scope, Effects allowed) {
  const Node qubit = fresh("q");
  Scope inner = scope.withoutWires().withQubit(qubit);
  inner.effects = allowed;
  return fixed("\\($0: Qubit). {\n$1\n$0\n}", {qubit, block(inner)});
}

/// A `List Qubit -o List Qubit` that can be lifted, and keeps the length.
Node Generator::registerFunction(const Scope& scope, Effects allowed) {
  const Register wires{fresh("qs")};
  Scope inner = scope.withoutWires().withRegister(wires);
  inner.effects = allowed;
  return fixed("\\($0: List Qubit). {\n$1\n$0\n}",
               {wires.name, random_.percent(50) ? lines({*indexLoop(inner)}) : block(inner)});
}

/// What a circuit may do that is to be inverted or controlled.
Effects Generator::reversibleMostly(const Scope& scope) {
  return random_.percent(recklessness_) ? std::min(scope.effects, Effects::Measuring) : Effects::Reversible;
}

/// Applies a circuit as it is, inverted, or under a control.
std::optional<Node> Generator::applied(const Scope& scope, const Circuit& circuit) {
  const bool canModify = circuit.effects == Effects::Reversible || random_.percent(recklessness_);
  Node callee = circuit.name;
  if (canModify && random_.percent(35)) callee = fixed("inverse($0)", {callee}).as(Inverse);
  const std::size_t controls = canModify ? random_.among({0, 0, 0, 1, 1, 2}) : 0;
  for (std::size_t count = 0; count < controls; ++count)
    callee = fixed("controlled($0)", {callee}).as(Controlled);

  Guards guards;
  const std::optional<Register> wires = circuit.size ? anyRegister(scope) : std::nullopt;
  if (circuit.size && !wires) return std::nullopt;
  std::optional<Nodes> operands =
      wires ? places(scope.without(wires->name), controls, guards) : places(scope, controls + 1, guards);
  if (!operands) return std::nullopt;
  if (wires && wires->size == circuit.size) {
    operands->push_back(wires->name);
  } else if (wires) {
    guards.push_back(truth("$0 <= $1", {*circuit.size, wires->length()}));
    operands->push_back(fixed("$0[0..$1]", {wires->name, *circuit.size}).as(Slice));
  }
  return guarded(guards,
                 statement(random_.among({"$0($1);", "apply($0, ($1));"}), {callee, commas(*operands)}));
}

std::optional<Node> Generator::boxed(const Scope& scope) {
  const std::optional<Register> wires = random_.percent(60) ? anyRegister(scope) : std::nullopt;
  const Effects effects =
      std::min(scope.effects, random_.among({Effects::Reversible, Effects::Reversible, Effects::Measuring}));
  Circuit made{fresh("u", wires ? Type::Fixed : Type::Circuit), effects};
  Nodes statements;
  if (wires) {
    made.size = wires->size ? *wires->size : fresh("n", Type::Nat);
    if (!wires->size) statements.push_back(statement("let $0 = $1;", {*made.size, wires->length()}));
    statements.push_back(statement("let $0 = box[Qubit[$1]] (lift $2);",
                                   {made.name, *made.size, registerFunction(scope, effects)}));
  } else {
    statements.push_back(
        statement("let $0 = box[Qubit] (lift $1);", {made.name, qubitFunction(scope, effects)}));
  }
  Scope inner = scope;
  inner.circuits.push_back(made);
  const std::optional<Node> use = applied(inner, made);
  if (use) statements.push_back(*use);
  if (!use || random_.percent(40)) statements.push_back(block(inner));
  return lines(std::move(statements)).as(Box);
}

std::optional<Node> Generator::knownCircuit(const Scope& scope) {
  if (scope.circuits.empty()) return std::nullopt;
  const Circuit known = random_.among(scope.circuits);
  return known.effects <= scope.effects ? applied(scope, known) : std::nullopt;
}

/// A loop that changes a circuit, or that walks a list of them.
std::optional<Node> Generator::circuitVariable(const Scope& scope) {
  const Circuit variable{fresh("u", Type::Circuit)};
  const auto use = [&](const Scope& where) { return applied(where, variable).value_or(lines({})); };
  const auto another = [&] { return circuit(scope, Effects::Reversible); };
  if (random_.percent(25))
    return statement("for $0 in [$1] {\n$2\n}",
                     {variable.name, commas({another(), another()}), use(scope.inLoop())})
        .as(CircuitVariable);
  const auto step = [&](const Scope& inner) {
    const char* next = random_.among(
        {"$0 = box[Qubit] (lift \\$1. $0($0($1)));", "$0 = box[Qubit] (lift \\$1. $2($0($1)));",
         "$0 = box[Qubit] (lift \\$1. inverse($0)($2($0($1))));", "$0 = inverse($0);", "$0 = $2;"});
    return lines({random_.percent(50) ? use(inner) : lines({}),
                  statement(next, {variable.name, fresh("q"), gate(inner.withoutWires())})});
  };
  return lines({statement("let $0 = $1;", {variable.name, another()}), loopAround(scope, step), use(scope)})
      .as(CircuitVariable);
}

/// Declares a gate on a register of any size.
Node Generator::gateItem() {
  Node name = fresh("Part");
  const Node size = fresh("n", Type::Nat);
  const Scope sized = Scope().withConstant(size);
  Nodes costs;
  for (const char* cost : {"T", "Toffoli", "H", "ancillas", "depth"}) {
    if (random_.percent(40)) costs.push_back(fixed("$0 = $1", {fixed(cost), nat("($0)", {number(sized)})}));
  }
  const char* spelling = costs.empty() ? "gate $0($1: Nat) : Circ(Qubit[$1], Qubit[$1])"
                                       : "gate $0($1: Nat) : Circ(Qubit[$1], Qubit[$1]) costs { $2 }";
  items_.push_back(fixed(spelling, {name, size, commas(costs)}).as(GateItem));
  return name;
}

std::optional<Node> Generator::gateItemUse(const Scope& scope) {
  const std::optional<Register> wires = anyRegister(scope);
  if (!wires || scope.qubits.empty()) return std::nullopt;
  const Node size = wires->size && random_.percent(60) ? *wires->size : smallNumber(scope);
  const Circuit part{fixed("$0($1)", {gateItem(), size}), Effects::Reversible, size};
  return lines({applied(scope, part).value_or(lines({})), block(scope)});
}

std::optional<Node> Generator::adjoint(const Scope& scope) {
  const std::optional<Register> wires = anyRegister(scope);
  if (!wires) return std::nullopt;
  Guards guards;
  const Node target = random_.percent(30) ? slice(scope, *wires, guards) : wires->name;
  const Node function = registerFunction(scope, reversibleMostly(scope));
  const Node use = !scope.qubits.empty() && random_.percent(50)
                       ? statement("with_control(lift $0)($1, $2);", {function, scope.qubits.back(), target})
                       : statement("adjoint(lift $0)($1);", {function, target});
  return guarded(guards, use.as(Adjoint));
}

/// A function that holds a wire while other statements run, or a lifted one that runs twice.
std::optional<Node> Generator::closure(const Scope& scope) {
  if (scope.qubits.empty()) return std::nullopt;
  const Node function = fresh("f");
  const Node target = random_.among(scope.qubits);
  if (random_.percent(50)) {
    const Node lifted = random_.percent(60) ? fixed("lift $0", {qubitFunction(scope, scope.effects)})
                                            : fixed("if $0 then (lift $1) else (lift $2)",
                                                    {condition(scope), qubitFunction(scope, scope.effects),
                                                     qubitFunction(scope, scope.effects)});
    return statement("let $0 = $1;\n(force $0)($2);\n$3\n(force $0)($2);",
                     {function, lifted, target, block(scope)})
        .as(Closure);
  }
  const Node held = fresh("a");
  const Node qubit = fresh("q");
  return statement("let $0 = Init0();\nlet $1 = \\($2: Qubit). {\n$3\n$4\n$2\n};\n$5\n$1($6);",
                   {held, function, qubit, block(scope.withoutWires().withQubit(held).withQubit(qubit)),
                    release(scope, held), block(scope), target})
      .as(Closure);
}

std::optional<Node> Generator::higherOrder(const Scope& scope) {
  const std::optional<Register> wires = anyRegister(scope);
  if (!wires) return std::nullopt;
  const Scope inner = scope.inLoop();
  switch (random_.between(0, 2)) {
    case 0:
      return statement("map(lift $0)($1);", {qubitFunction(inner, scope.effects), wires->name})
          .as(HigherOrder);
    case 1:
      return statement("repeat($0, lift $1)($2);",
                       {number(scope), registerFunction(inner, scope.effects), wires->name})
          .as(HigherOrder);
    default: {
      const Register done{fresh("done")};
      const Node qubit = fresh("q");
      return statement("$0 = fold(lift \\($1: List Qubit, $2: Qubit). {\n$3\n$2 :: $1\n})([], $0);",
                       {wires->name, done.name, qubit,
                        block(inner.withoutWires().withRegister(done).withQubit(qubit))})
          .as(HigherOrder);
    }
  }
}

}  // namespace pqm::generated
