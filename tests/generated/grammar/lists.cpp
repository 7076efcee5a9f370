// Statements on lists of wires.

#include "tests/generated/grammar/generator.hpp"

namespace pqm::generated {

using enum Construct;

/// A loop over positions in a register, or over those to one side of a position that is known already.
Node Generator::sweep(const Scope& scope, Register wires, const std::function<Node(const Scope&)>& body) {
  struct Range {
    Node from;
    Node to;
    /// They are in range, and differ.
    Nodes positions;
  };
  const Node i = fresh("i", Type::Nat);
  const Node length = wires.length();
  const Node half = nat("$0 / 2", {length});
  const bool isDependent = !wires.positions.empty();
  const Node outer = isDependent ? wires.positions.back() : nat(0);
  const Range range =
      isDependent
          ? random_.among<Range>({{nat(0), outer, {outer, i}}, {nat("$0 + 1", {outer}), length, {outer, i}}})
          : random_.among<Range>({
                {nat(0), length, {i}},
                {nat(0), length, {nat("$0 - 1 - $1", {length, i})}},
                {nat(1), length, {nat(0), i}},
                {nat(0), nat("$0 - 1", {length}), {nat("$0 + 1", {i}), i}},
                {nat(2), length, {nat("$0 - 2", {i}), nat("$0 - 1", {i}), i}},
                {nat(0), half, {nat("2 * $0", {i}), nat("2 * $0 + 1", {i})}},
                {nat(0), half, {i, nat("$0 - 1 - $1", {length, i})}},
                {nat(1), length, {nat("($0 - 1) / 2", {i}), i}},
                {nat(0), length, {nat("($0 + 1) % $1", {i, length})}},
            });
  wires = wires.at(range.positions);
  const Node to = random_.percent(recklessness_) ? nat("$0 + 1", {range.to}).as(Unguarded) : range.to;
  const Node loop = statement("for $0 in $1..$2 {\n$3\n}",
                              {i, range.from, to, body(scope.withRegister(wires).inLoopOver(i))});
  return isDependent ? loop.as(Loop).as(DependentLoop) : loop.as(Loop);
}

std::optional<Node> Generator::indexLoop(const Scope& scope) {
  const std::optional<Register> wires = anyRegister(scope);
  if (!wires) return std::nullopt;
  return sweep(scope, *wires, [&](const Scope& inner) { return block(inner); });
}

std::optional<Node> Generator::pairLoop(const Scope& scope) {
  const std::optional<Register> wires = anyRegister(scope);
  if (!wires) return std::nullopt;
  return sweep(scope, *wires, [&](const Scope& outer) {
    const Node pairs = sweep(outer, outer.registers.back(), [&](const Scope& inner) { return block(inner); });
    return random_.percent(40) ? lines({block(outer), pairs}) : pairs;
  });
}

std::optional<Node> Generator::walk(const Scope& scope) {
  const std::optional<Register> wires = anyRegister(scope);
  if (!wires) return std::nullopt;
  Guards guards;
  Node list = random_.percent(35) ? slice(scope, *wires, guards) : wires->name;
  if (random_.percent(25)) list = fixed("reverse($0)", {list});
  const Node qubit = fresh("q");
  const Node body = block(scope.without(wires->name).withQubit(qubit).inLoop());
  return guarded(guards, statement("for $0 in $1 {\n$2\n}", {qubit, list, body})).as(Walk);
}

std::optional<Node> Generator::zipWalk(const Scope& scope) {
  const std::optional<Register> left = anyRegister(scope);
  if (!left) return std::nullopt;
  const Node qubit = fresh("q");
  const Scope inner = scope.without(left->name).withQubit(qubit);
  const std::optional<Register> right = anyRegister(inner);
  if (!right) {
    const Node index = fresh("i", Type::Nat);
    return statement("for ($0, $1) in zip(0..$2, $3) {\n$4\n}",
                     {index, qubit, left->length(), left->name, block(inner.inLoopOver(index))})
        .as(Zip);
  }
  const Node partner = fresh("q");
  const Nodes parts{qubit,
                    partner,
                    left->name,
                    right->name,
                    block(inner.without(right->name).withQubit(partner).inLoop()),
                    nat("min($0, $1)", {left->length(), right->length()})};
  if (random_.percent(50))
    return statement("for ($0, $1) in zip($2[0..$5], $3[0..$5]) {\n$4\n}", parts).as(Zip).as(Slice);
  return guarded({truth("$0 == $1", {left->length(), right->length()})},
                 statement("for ($0, $1) in zip($2, reverse($3)) {\n$4\n}", parts).as(Zip));
}

/// Two registers, or two slices of one, as a single place.
std::optional<Node> Generator::joinedPlace(const Scope& scope) {
  const std::optional<Register> left = anyRegister(scope);
  if (!left) return std::nullopt;
  Scope rest = scope.without(left->name);
  Guards guards;
  Node place;
  if (const std::optional<Register> right = anyRegister(rest)) {
    const Node front = random_.percent(30) ? slice(scope, *left, guards) : left->name;
    place = fixed("$0 ++ $1", {front, right->name});
    rest = rest.without(right->name);
  } else {
    // The slices overlap unless the cuts are in order.
    const Node end = smallNumber(scope);
    const Node start = random_.percent(60) ? end : number(scope);
    if (start != end) guards.push_back(truth("$0 <= $1", {end, start}));
    guards.push_back(truth("$0 <= $1", {start, left->length()}));
    const char* spelling = random_.among({"$0[$2..$3] ++ $0[0..$1]", "$0[0..$1] ++ $0[$2..$3]"});
    place = fixed(spelling, {left->name, end, start, left->length()}).as(Slice);
  }
  if (random_.percent(50)) {
    const Node use = statement("($0)($1);", {registerFunction(scope, scope.effects), place});
    return guarded(guards, use.as(JoinedPlace));
  }
  const Node qubit = fresh("q");
  const char* spelling = random_.among({"for $0 in $1 {\n$2\n}", "for $0 in reverse($1) {\n$2\n}"});
  const Node use = statement(spelling, {qubit, place, block(rest.withQubit(qubit).inLoop())});
  return guarded(guards, use.as(JoinedPlace).as(Walk));
}

/// Takes a register apart and builds it again, perhaps without some of its qubits.
std::optional<Node> Generator::rebuild(const Scope& scope) {
  const std::optional<Register> wires = anyRegister(scope);
  if (!wires) return std::nullopt;
  const Node qubit = fresh("q");
  const Node done = fresh("done");
  const Scope inner = scope.without(wires->name).withRegister({done}).inLoop();
  Node keep = fixed(random_.among({"$0 = $1 :: $0;", "$0 = $0 ++ [$1];"}), {done, qubit});
  if (wires->isElastic && random_.percent(50))
    keep = fixed("if $0 { $1 } else { $2 }", {condition(inner), keep, release(scope, qubit)}).as(Shrink);
  return statement("let $0: List Qubit = [];\nfor $1 in $2 {\n$3\n$4\n}\n$2 = $0;",
                   {done, qubit, wires->name, block(inner.withQubit(qubit)), keep})
      .as(Rebuild);
}

std::optional<Node> Generator::rearrange(const Scope& scope) {
  const std::optional<Register> wires = anyRegister(scope);
  if (!wires) return std::nullopt;
  const Node qubit = fresh("q");
  const Scope inner = scope.withoutWires().withQubit(qubit).inLoop();
  switch (random_.between(0, 3)) {
    case 0: return lines({statement("$0 = reverse($0);", {wires->name}), block(scope)});
    case 1:
      return lines(
          {statement("rotate(min($1, $2))($0);", {wires->name, smallNumber(scope), wires->length()}).as(Call),
           block(scope)});
    default:
      return statement("$0 = [{\n$2\n$1\n} for $1 in $0];", {wires->name, qubit, block(inner)})
          .as(Comprehension);
  }
}

Node Generator::resized(const Scope& scope, const Register& elastic) {
  const Node& list = elastic.name;
  const Node qubit = fresh("q");
  const Node front = fresh("qs");
  const Node back = fresh("qs");
  switch (random_.between(0, 6)) {
    case 0:
    case 1:
      return statement(random_.among({"$0 = Init0() :: $0;", "$0 = $0 ++ [H(Init0())];"}), {list}).as(Grow);
    case 2: return statement("$0 = [Init0() for _ in 0..$1] ++ $0;", {list, number(scope)}).as(Grow);
    case 3:
      return statement("let ($1, $2) = unzip([CNOT($3, Init0()) for $3 in $0]);\n$0 = $1 ++ $2;",
                       {list, front, back, qubit})
          .as(Grow);
    case 4:
      return statement("$0 = case $0 { [] => [], $1 :: $2 => { $3 $2 } };",
                       {list, qubit, back, release(scope, qubit)})
          .as(Shrink)
          .as(ListCase);
    case 5:
      return guarded({truth("$0 >= 1", {elastic.length()})},
                     statement("let $1 :: $2 = $0;\n$3\n$0 = $2;", {list, qubit, back, release(scope, qubit)})
                         .as(Shrink));
    default: {
      const Node amount = random_.percent(50) ? nat("$0 / 2", {elastic.length()})
                                              : nat("min($0, $1)", {smallNumber(scope), elastic.length()});
      return statement("let ($1, $2) = split($3, $0);\nfor $4 in $1 { $5 }\n$0 = $2;",
                       {list, front, back, amount, qubit, release(scope, qubit)})
          .as(Shrink)
          .as(Split);
    }
  }
}

std::optional<Node> Generator::resize(const Scope& scope) {
  const std::optional<Register> wires = anyRegister(scope);
  if (!wires || !wires->isElastic) return std::nullopt;
  const auto step = [&](const Scope& inner) {
    const Node change = resized(inner, *wires);
    return lines({random_.percent(35) ? statement("if $0 {\n$1\n}", {condition(inner), change}) : change,
                  block(inner)});
  };
  return scope.loopDepth == 0 && random_.percent(70) ? loopAround(scope, step) : step(scope);
}

std::optional<Node> Generator::splitAndJoin(const Scope& scope) {
  const std::optional<Register> wires = anyRegister(scope);
  if (!wires) return std::nullopt;
  const Register front{fresh("qs"), {}, wires->isElastic};
  const Register back{fresh("qs"), {}, wires->isElastic};
  const Node amount = number(scope);
  const Node body = block(scope.without(wires->name).withRegister(front).withRegister(back));
  const Node joined = fixed(random_.among({"$0 ++ $1", "$1 ++ $0"}), {front.name, back.name});
  return guarded({truth("$0 <= $1", {amount, wires->length()})},
                 statement("let ($0, $1) = split($2, $3);\n$4\n$3 = $5;",
                           {front.name, back.name, amount, wires->name, body, joined})
                     .as(Split));
}

std::optional<Node> Generator::listCase(const Scope& scope) {
  const std::optional<Register> wires = anyRegister(scope);
  if (!wires) return std::nullopt;
  const Node first = fresh("q");
  const Register rest{fresh("qs"), {}, wires->isElastic};
  const Scope apart = scope.withoutWires();
  return statement("$0 = case $0 {\n[] => [],\n[$1] => [$2($1)],\n$3 :: $4 => {\n$5\n$3 :: $4\n},\n};",
                   {wires->name, fresh("q"), gate(apart), first, rest.name,
                    block(apart.withQubit(first).withRegister(rest))})
      .as(ListCase);
}

/// A size in a pattern, which binds a name or checks a length.
std::optional<Node> Generator::statedSize(const Scope& scope) {
  const std::optional<Register> wires = anyRegister(scope);
  if (!wires) return std::nullopt;
  const bool binds = random_.percent(60);
  const Node size = binds ? fresh("n", Type::Nat) : nat("$0 + 0", {number(scope.without(wires->name))});
  const Register sized{fresh("qs"), binds ? std::optional(size) : std::nullopt};
  const Scope inner = scope.without(wires->name).withRegister(sized);
  const Node body = statement(
      "let $0: Qubit[$1] = $2;\n$3\n$2 = $0;",
      {sized.name, size, wires->name, binds ? costing(inner.withConstant(size), size) : block(inner)});
  return guarded(binds ? Guards() : Guards{truth("$0 == $1", {wires->length(), size})}, body.as(StatedSize));
}

std::optional<Node> Generator::scratchRegister(const Scope& scope) {
  const Register wires{fresh("qs"), {}, true};
  const Scope inner = scope.withRegister(wires);
  const Node qubit = fresh("q");
  const Node size = number(scope);
  const std::optional<Node> change = random_.percent(50) ? resize(inner) : std::nullopt;
  return statement("let $0 = [Init0() for _ in 0..$1];\n$2\nfor $3 in $0 { $4 }",
                   {wires.name, size, change ? *change : block(inner), qubit, release(scope, qubit)})
      .as(Ancilla);
}

/// Its rows may differ in length.
std::optional<Node> Generator::scratchGrid(const Scope& scope) {
  const Node grid = fresh("grid");
  const Node row = fresh("i", Type::Nat);
  const Node qubit = fresh("q");
  Scope inner = scope;
  inner.grids.push_back(grid);
  return statement("let $0 = [[Init0() for _ in 0..$1] for $2 in 0..$3];\n$4\nfor $5 in flatten($0) { $6 }",
                   {grid, number(scope.inLoopOver(row)), row, smallNumber(scope), lines({*gridLoop(inner)}),
                    qubit, release(scope, qubit)});
}

std::optional<Node> Generator::gridLoop(const Scope& scope) {
  if (scope.grids.empty()) return std::nullopt;
  const Node grid = scope.grids.back();
  const Scope inner = scope.without(grid);
  const Register row{fresh("row"), {}, random_.percent(20)};
  const Node index = fresh("i", Type::Nat);
  if (random_.percent(35)) {
    return statement("for $0 in 0..len($1) {\n($2)($1[$0]);\n}",
                     {index, grid, registerFunction(inner.inLoopOver(index), scope.effects)})
        .as(NestedList);
  }
  const Scope body = inner.withRegister(row).inLoop();
  return statement("for $0 in $1 {\n$2\n}", {row.name, grid, random_.percent(50) ? *walk(body) : block(body)})
      .as(NestedList);
}

/// Calls a definition that binds both sizes of a grid.
std::optional<Node> Generator::gridCall(const Scope& scope) {
  const Node name = fresh("f");
  const Node cells = fresh("grid");
  const Node width = fresh("n", Type::Nat);
  const Node height = fresh("n", Type::Nat);
  Scope inner = Scope().withConstant(width).withConstant(height);
  inner.effects = scope.effects;
  const Node visit = statement("for $0 in 0..$2 {\nfor $1 in 0..$3 { $4($5[$0][$1]); }\n}",
                               {fresh("i"), fresh("i"), height, width, gate(inner), cells});
  const Node body = lines({visit, costing(inner, random_.percent(50) ? width : number(inner))});
  items_.push_back(fixed("def $0($1: Qubit[$2][$3]) = {\n$4\n$1\n}", {name, cells, width, height, body}));

  const Node grid = fresh("grid");
  const Node row = fresh("i", Type::Nat);
  const Node qubit = fresh("q");
  const Node length =
      random_.percent(recklessness_) ? number(scope.inLoopOver(row)).as(Unguarded) : number(scope);
  return statement(
             "let $0 = [[Init0() for _ in 0..$1] for $2 in 0..$3];\n$4($0);\nfor $5 in flatten($0) { $6 }",
             {grid, length, row, smallNumber(scope), name, qubit, release(scope, qubit)})
      .as(GridSizes)
      .as(NestedList);
}

}  // namespace pqm::generated
