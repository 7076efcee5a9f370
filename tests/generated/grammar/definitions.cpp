// The entry, and the definitions that it calls. Each is written when its first call is, so none is
// unreachable.

#include <algorithm>

#include "tests/generated/grammar/generator.hpp"

namespace pqm::generated {

using enum Construct;

namespace {

Node named(const char* spelling, Type type = Type::Fixed) { return {Node::Form::Name, type, spelling}; }

/// The wires that a definition with this scope gives back.
Node resultOf(const Scope& scope) {
  Nodes wires = scope.qubits;
  for (const Register& list : scope.registers) wires.push_back(list.name);
  wires.insert(wires.end(), scope.grids.begin(), scope.grids.end());
  return fixed("($0)", {commas(std::move(wires))});
}

}  // namespace

Nodes Generator::entryParameters(Scope& scope) {
  Nodes parameters;
  const auto declare = [&](const Node& name, const Node& type) -> const Node& {
    parameters.push_back(fixed("$0: $1", {name, type}));
    return name;
  };
  const Node n = named("n", Type::Nat);
  const Node m = named("m", Type::Nat);
  const bool hasM = random_.percent(55);
  if (hasM) scope.constants.push_back(declare(m, fixed("Nat")));
  if (random_.percent(15))
    scope.flags.push_back(declare(named("fast", Type::Bool), fixed("Bool").as(BoolParameter)));
  if (random_.percent(85)) scope.qubits.push_back(declare(named("q"), fixed("Qubit")));

  scope.constants.insert(scope.constants.end(), 2, n);
  const bool isElastic = random_.percent(40);
  scope.registers.push_back({declare(named("qs"), fixed("Qubit[$0]", {n})),
                             isElastic ? std::nullopt : std::optional(n), isElastic});
  if (random_.percent(20)) {
    const Node size = random_.among({n, nat("$0 + 1", {n}), nat("2 * $0", {n}), hasM ? m : nat(3)});
    const bool isSized = random_.percent(70);
    scope.registers.push_back(
        {declare(named("rs"), isSized ? fixed("Qubit[$0]", {size}) : fixed("List Qubit")),
         isSized ? std::optional(size) : std::nullopt, !isSized});
  }

  const auto mayUse = [&](Production production) {
    return std::find(productions_.begin(), productions_.end(), production) != productions_.end();
  };
  if (mayUse(&Generator::gridLoop))
    scope.grids.push_back(declare(
        named("grid"),
        fixed(random_.among({"Qubit[$0][h]", "Qubit[w][h]", "Qubit[2][$0]", "(List Qubit)[$0]"}), {n})));
  const bool passesData = mayUse(&Generator::gateDescent) || mayUse(&Generator::numberDescent);
  if (random_.percent(mayUse(&Generator::dataLoop) ? 40 : passesData ? 15 : 3))
    scope.numberLists.push_back(declare(named("data", Type::Numbers),
                                        fixed(random_.among({"Nat[$0]", "List Nat"}), {n}).as(ListData)));
  if (mayUse(&Generator::dataLoop) && random_.percent(30))
    scope.flagLists.push_back(declare(named("mask"), fixed("Bool[$0]", {n}).as(ListData)));
  if (random_.percent(6)) {
    const bool isWide = random_.percent(50);
    const Node type =
        fixed(isWide ? "Circ(Qubit[$0], Qubit[$0])" : "Circ(Qubit, Qubit)", {n}).as(UnknownCircuit);
    scope.circuits.push_back({declare(named("oracle", isWide ? Type::Fixed : Type::Circuit), type),
                              Effects::Reversible, isWide ? std::optional(n) : std::nullopt});
  }
  return parameters;
}

Node Generator::program() && {
  if (random_.percent(3)) {
    const Node n = named("n", Type::Nat);
    const Node function = registerFunction(Scope().withConstant(n), Effects::Measuring);
    items_.push_back(fixed("def main($0: Nat) = box[Qubit[$0]] (lift $1)", {n, function}).as(CircuitResult));
  } else {
    Scope scope;
    const Nodes parameters = entryParameters(scope);
    Nodes contract;
    if (random_.percent(15)) {
      const char* spelling = random_.among({" requires $0 >= $1", " requires $0 % $1 == 0",
                                            " requires $0 <= 3 * $1", " requires $2 <= $0 + $1"});
      contract.push_back(
          fixed(spelling, {scope.constants.back(), nat(random_.between(1, 4)), scope.constants.front()})
              .as(Requires));
    }
    Nodes body{anyStatement(scope)};
    while (growth_ > 0 && body.size() < 3) body.push_back(anyStatement(scope));
    items_.push_back(fixed("def main($0)$1 = {\n$2\n$3\n}",
                           {commas(parameters), commas(contract), lines(body), resultOf(scope)}));
  }
  if (random_.percent(15)) {
    items_.push_back(fixed("metric cost = t_count + 4*Toffoli + 2*CNOT").as(MetricItem));
    items_.push_back(fixed("metric time = depth(cost + 3*H + 5*Tdg + 7*CH + 11*two_qubit_gates + 13*Meas)")
                         .as(MetricItem));
  }
  items_.insert(items_.begin(), fixed("import \"std/list\""));
  return lines(std::move(items_));
}

Generator::Procedure Generator::procedureFor(const Scope& scope) {
  const std::optional<Register> wires = random_.percent(70) ? anyRegister(scope) : std::nullopt;
  return {.name = fresh("f"),
          .effects = scope.effects,
          .hasRegister = wires.has_value(),
          .resizes = wires && wires->isElastic && random_.percent(50)};
}

Generator::Frame Generator::frameOf(const Procedure& procedure) {
  Frame frame{fresh("k", Type::Nat), fresh("j", Type::Nat), fresh("q")};
  frame.scope = Scope()
                    .withConstant(frame.first)
                    .withConstant(frame.second)
                    .withConstant(frame.first)
                    .withQubit(frame.qubit);
  frame.scope.effects = procedure.effects;
  frame.scope.loopDepth = 1;
  if (procedure.hasRegister) {
    frame.wires = {fresh("qs"), {}, procedure.resizes};
    frame.scope.registers.push_back(*frame.wires);
  }
  return frame;
}

/// `body` is statements, which leave the wires in their variables.
Node Generator::definition(const Procedure& procedure, const Frame& frame, const Node& body) {
  const Node wires = frame.wires ? fixed("($0: Qubit, $1: List Qubit) : Qubit * List Qubit",
                                         {frame.qubit, frame.wires->name})
                                 : fixed("($0: Qubit) : Qubit", {frame.qubit});
  Nodes contract;
  if (procedure.least > 0)
    contract.push_back(fixed(" requires $0 >= $1", {frame.first, nat(procedure.least)}).as(Requires));
  return fixed("def $0($1: Nat, $2: Nat)$3$4 = {\n$5\n$6\n}",
               {procedure.name, frame.first, frame.second, wires, commas(contract), lines({body}),
                resultOf(frame.scope)});
}

std::optional<Node> Generator::callTo(const Scope& scope, const Procedure& callee) {
  Guards guards;
  const std::optional<Register> wires = callee.hasRegister ? anyRegister(scope) : std::nullopt;
  if (callee.effects > scope.effects || (callee.hasRegister && !wires)) return std::nullopt;
  if (callee.resizes && !wires->isElastic) return std::nullopt;
  Nodes operands{scope.qubits.empty() ? fresh("a") : random_.among(scope.qubits)};
  if (wires)
    operands.push_back(random_.percent(callee.resizes ? recklessness_ : 30) ? slice(scope, *wires, guards)
                                                                            : wires->name);
  const Node first =
      callee.takesPower ? nat("2 ^ $0", {smallNumber(scope)}).as(PowerEntry) : orThreshold(number(scope));
  if (callee.least > 0) guards.push_back(truth("$0 >= $1", {first, nat(callee.least)}));
  const Node use =
      statement("$0($1, $2)($3);", {callee.name, first, orThreshold(smallNumber(scope)), commas(operands)})
          .as(Call);
  return guarded(guards, scope.qubits.empty()
                             ? statement("let $0 = Init0();\n$1\nTerm0($0);", {operands[0], use})
                             : use);
}

std::optional<Node> Generator::call(const Scope& scope) {
  if (!procedures_.empty() && random_.percent(60)) return callTo(scope, random_.among(procedures_));
  Procedure callee = procedureFor(scope);
  callee.least = random_.among({0, 0, 1, 2});
  std::optional<Node> use = callTo(scope, callee);
  if (!use) return std::nullopt;
  const Frame frame = frameOf(callee);
  const Node body = lines(
      {callee.resizes ? resized(frame.scope, *frame.wires) : lines({}), costing(frame.scope, frame.first)});
  items_.push_back(definition(callee, frame, body));
  procedures_.push_back(callee);
  return random_.percent(40) ? lines({*use, callTo(scope, callee).value_or(lines({}))}) : use;
}

/// A recursive call, whose second argument may accumulate.
Node Generator::selfCall(const Procedure& callee, const Frame& frame, const Node& first, const Node& wires) {
  const Node second = random_.percent(25)
                          ? nextValue(frame.scope.withoutWires(), frame.second).as(Accumulator)
                          : frame.second;
  return statement("$0($1, $2)$3;", {callee.name, first, second, wires});
}

Node Generator::numberRecursion(const Procedure& callee, const Frame& frame) {
  const Scope& scope = frame.scope;
  const bool halves = callee.takesPower || random_.percent(35);
  const auto recurse = [&] {
    const char* smaller = halves ? random_.among({"$0 / 2", "$0 / 2", "$0 - $0 / 2", "$0 / 3"})
                                 : random_.among({"$0 - 1", "$0 - 1", "$0 - 1", "$0 - 2"});
    return selfCall(callee, frame, nat(smaller, {frame.first}), resultOf(scope));
  };
  Node calls = recurse();
  switch (random_.between(0, 7)) {
    case 0:
    case 1: calls = lines({calls, recurse()}).as(SeveralCalls); break;
    case 2:
      calls = statement("for _ in 0..$0 {\n$1\n}", {nat(random_.between(2, 3)), calls}).as(SeveralCalls);
      break;
    case 3: calls = statement("if $0 {\n$1\n}", {condition(scope), calls}); break;
    case 4: calls = statement("let $0 = Init0();\n$1\nTerm0($0);", {fresh("a"), calls}).as(Ancilla); break;
    default: break;
  }
  const Node change = callee.resizes ? resized(scope, *frame.wires) : lines({});
  const Node work = block(scope);
  const Node step = random_.percent(50) ? lines({change, work, calls}) : lines({calls, work, change});
  const Node body = statement("if $0 <= $1 {\n$2\n} else {\n$3\n}",
                              {frame.first, nat(random_.between(halves ? 1 : 0, 2)),
                               random_.percent(30) ? costing(scope, frame.second) : block(scope), step});
  return halves ? body.as(NumberRecursion).as(Halving) : body.as(NumberRecursion);
}

Node Generator::listRecursion(const Procedure& callee, const Frame& frame) {
  const Node head = fresh("q");
  const Register rest{fresh("qs")};
  const Scope empty = frame.scope.without(frame.wires->name);
  const Scope inner = empty.withQubit(head).withRegister(rest);
  const auto recurse = [&] {
    const Node first = random_.percent(30) ? nat("$0 + 1", {frame.first}).as(Accumulator) : frame.first;
    return selfCall(callee, frame, first, fixed("($0, $1)", {random_.among({frame.qubit, head}), rest.name}));
  };
  const Node step =
      lines({block(inner), recurse(), random_.percent(20) ? recurse().as(SeveralCalls) : lines({})});
  const Node joined = fixed(random_.among({"$0 :: $1", "$0 :: $1", "$1 ++ [$0]"}), {head, rest.name});
  return statement("($0, $1) = case $1 {\n[] => {\n$2\n($0, [])\n},\n$3 :: $4 => {\n$5\n($0, $6)\n},\n};",
                   {frame.qubit, frame.wires->name, block(empty), head, rest.name, step, joined})
      .as(ListRecursion)
      .as(ListCase);
}

Node Generator::halvingRecursion(const Procedure& callee, const Frame& frame) {
  const Node& list = frame.wires->name;
  const auto recurse = [&](const char* half) {
    return selfCall(callee, frame, frame.first, fixed(half, {frame.qubit, list}));
  };
  Scope whole = frame.scope;
  whole.registers.back().isElastic = false;
  Node calls = recurse("($0, $1[0..len($1) / 2])");
  if (random_.percent(70)) calls = lines({calls, recurse("($0, $1[len($1) / 2..len($1)])")}).as(SeveralCalls);
  return statement("if len($0) >= 2 {\n$1\n$2\n}",
                   {list, calls, random_.percent(50) ? *indexLoop(whole) : block(whole)})
      .as(ListRecursion)
      .as(Halving)
      .as(Slice);
}

/// Its arguments are the length of a range, and where that starts.
Node Generator::rangeRecursion(const Procedure& callee, const Frame& frame) {
  const Node& count = frame.first;
  const Node& low = frame.second;
  const Node half = nat(random_.among({"$0 / 2", "$0 / 2", "cdiv($0, 2)", "2 ^ (clog2($0) - 1)"}), {count});
  const char* amount = random_.among({"$0", "$0 + 1", "$0 % 2", "popcount($0)", "min($0, 3)", "$0 * $0"});
  const Node leaf = costing(frame.scope, nat(amount, {low}));
  const Node calls = statement("$0($3, $2)$4;\n$5\n$0($1 - $3, $2 + $3)$4;",
                               {callee.name, count, low, half, resultOf(frame.scope),
                                random_.percent(60) ? block(frame.scope) : lines({})});
  const char* spelling =
      random_.among({"if $0 <= 1 {\n$1\n} else {\n$2\n}", "if $0 == 1 {\n$1\n} else if $0 > 1 {\n$2\n}"});
  return statement(spelling, {count, leaf, calls}).as(RangeSplit).as(Halving).as(SeveralCalls);
}

/// Its first argument may limit the attempts.
Node Generator::untilSuccess(const Procedure& callee, const Frame& frame) {
  const Node failed = truth(
      random_.among({"dynlift(Meas(H(Init0())))", "$0 > 0 && dynlift(Meas(H(Init0())))"}), {frame.first});
  return lines({block(frame.scope),
                statement("if $0 {\n$1\n}", {failed, selfCall(callee, frame, nat("$0 - 1", {frame.first}),
                                                              resultOf(frame.scope))})})
      .as(UntilSuccess)
      .as(Dynlift);
}

std::optional<Node> Generator::callBy(const Scope& scope, const Procedure& first, Scheme scheme) {
  std::optional<Node> use = callTo(scope, first);
  if (!use) return std::nullopt;
  // Definitions that call each other follow one scheme, so that its measure falls all the way round.
  std::vector cycle{first};
  if (random_.percent(18)) cycle.emplace_back(first).name = fresh("f");
  for (std::size_t at = 0; at < cycle.size(); ++at) {
    const Frame frame = frameOf(cycle[at]);
    const Node item = definition(cycle[at], frame, (this->*scheme)(cycle[(at + 1) % cycle.size()], frame));
    items_.push_back(cycle.size() > 1 ? item.as(MutualRecursion) : item);
  }
  procedures_.push_back(first);
  return use;
}

std::optional<Node> Generator::recursiveCall(const Scope& scope) {
  const Procedure first = procedureFor(scope);
  std::vector schemes{&Generator::numberRecursion, &Generator::numberRecursion};
  if (first.hasRegister) schemes.insert(schemes.end(), 2, &Generator::listRecursion);
  if (first.hasRegister && !first.resizes) schemes.insert(schemes.end(), 2, &Generator::halvingRecursion);
  if (first.effects == Effects::Lifting) schemes.push_back(&Generator::untilSuccess);
  return callBy(scope, first, random_.among(schemes));
}

std::optional<Node> Generator::rangeCall(const Scope& scope) {
  Procedure first = procedureFor(scope);
  first.takesPower = random_.percent(40);
  return callBy(scope, first, &Generator::rangeRecursion);
}

std::optional<Node> Generator::powerCall(const Scope& scope) {
  Procedure first = procedureFor(scope);
  first.takesPower = true;
  return callBy(scope, first, &Generator::numberRecursion);
}

/// A recursion that takes one number off a list in each step.
std::optional<Node> Generator::peelingCall(const Scope& scope) {
  const Node name = fresh("f");
  const Node list = fresh("xs");
  const Node head = fresh("x", Type::Nat);
  const Node rest = fresh("xs");
  const Node carried = fresh("j", Type::Nat);
  const Node qubit = fresh("q");
  Scope inner = Scope().withConstant(carried).withQubit(qubit).inLoopOver(head);
  inner.effects = scope.effects;
  const Node next = random_.among({carried, carried, nat("$0 + 1", {carried}).as(Accumulator),
                                   nat("$0 + $1", {carried, head}).as(Accumulator)});
  Nodes step{costing(inner, random_.percent(60) ? head : number(inner)),
             statement("$0($1, $2)($3);", {name, rest, next, qubit})};
  if (random_.percent(30)) std::swap(step.front(), step.back());
  items_.push_back(fixed(
      "def $0($1: List Nat, $2: Nat)($3: Qubit) : Qubit = case $1 {\n[] => $3,\n$4 :: $5 => {\n$6\n$3\n},\n}",
      {name, list, carried, qubit, head, rest, lines(step)}));
  const Node callee = fixed("$0($1, $2)", {name, numbers(scope), smallNumber(scope)}).as(PeeledNumbers);
  return scope.qubits.empty() ? statement("Term0($0(Init0()));", {callee})
                              : statement("$0($1);", {callee, random_.among(scope.qubits)});
}

/// A recursion whose result is a number, a list of numbers, a list of wires or a circuit.
std::optional<Node> Generator::valueRecursion(const Scope& scope) {
  const Node name = fresh("f");
  const Node k = fresh("k", Type::Nat);
  const Node qubit = fresh("q");
  const Scope inner = Scope().withConstant(k);
  const Node smaller =
      fixed(random_.among({"$0($1 - 1)", "$0($1 - 1)", "$0($1 - 2)", "$0($1 / 2)"}), {name, k});
  const Node use = fixed("$0($1)", {name, orThreshold(smallNumber(scope))}).as(ValueRecursion);
  const auto define = [&](const char* type, const Node& base, const Node& step) {
    items_.push_back(
        fixed("def $0($1: Nat) : $2 = if $1 == 0 then $3 else $4", {name, k, fixed(type), base, step}));
  };
  const Node amount = number(inner);
  switch (random_.between(0, 3)) {
    case 0: {
      const Node base = nat(random_.between(0, 2));
      define("Nat", base,
             nat(random_.among({"$0 + $1", "2 * $0 + $1", "max($0, $1)", "$1 - $0"}), {smaller, amount}));
      return costing(scope, nat("$0", {use}));
    }
    case 1:
      define("List Nat", fixed("[]"), fixed(random_.among({"$1 :: $0", "$0 ++ [$1]"}), {smaller, amount}));
      return costing(scope, nat(random_.among({"sum($0)", "maximum($0)"}), {use}));
    case 2:
      define("List Qubit", fixed("[Init0()]"),
             fixed(random_.among(
                       {"[Init0() for _ in 0..$1] ++ $0", "$0 ++ $0", "Init0() :: [T($2) for $2 in $0]"}),
                   {smaller, amount, qubit}));
      return statement("for $0 in $1 {\n$2\n$3\n}",
                       {qubit, use, block(scope.withQubit(qubit).inLoop()), release(scope, qubit)});
    default: {
      const Node base = gate(inner);
      const char* step = random_.among({"let $0 = $1 in box[Qubit] (lift \\$2. $0(H($0($2))))",
                                        "let $0 = $1 in box[Qubit] (lift \\$2. T(inverse($0)($2)))"});
      define("Circ(Qubit, Qubit)", base, fixed(step, {fresh("u"), smaller, qubit}).as(Box));
      return applied(scope, {use}).value_or(statement("Term0($0(Init0()));", {use}));
    }
  }
}

}  // namespace pqm::generated
