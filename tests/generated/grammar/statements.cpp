// Blocks, and the statements that work on numbers and decide what runs.

#include "tests/generated/grammar/generator.hpp"

namespace pqm::generated {

using enum Construct;

namespace {

constexpr int kDeepestLoop = 3;

}  // namespace

Generator::Generator(Seed seed, Size size)
    : random_(seed),
      growth_(random_.between(1, static_cast<int>(size))),
      recklessness_(random_.among({0, 0, 0, 0, 40})),
      thresholdChance_(random_.among({0, 0, 0, 40})) {
  using G = Generator;
  // clang-format off
  const std::vector<Production> all{
      &G::rangeLoop, &G::rangeLoop, &G::dependentLoop, &G::indexLoop, &G::indexLoop, &G::pairLoop,
      &G::pairLoop, &G::walk, &G::zipWalk, &G::classicalControl,
      &G::branch, &G::branch, &G::sumCase, &G::constant, &G::counter, &G::counter, &G::flag, &G::assignment,
      &G::numberList, &G::dataLoop, &G::numberCase, &G::wideGate, &G::ancilla, &G::measurement, &G::rebuild,
      &G::rearrange, &G::resize, &G::resize, &G::splitAndJoin, &G::listCase, &G::statedSize,
      &G::scratchRegister, &G::scratchRegister, &G::scratchGrid, &G::gridLoop, &G::boxed, &G::boxed,
      &G::knownCircuit, &G::circuitVariable, &G::gateItemUse, &G::adjoint, &G::closure, &G::higherOrder,
      &G::call, &G::call, &G::recursiveCall, &G::recursiveCall, &G::recursiveCall, &G::valueRecursion,
      &G::gateDescent, &G::gateDescent, &G::numberDescent, &G::numberDescent, &G::whileLoop, &G::whileLoop,
      &G::strideLoop, &G::windowLoop, &G::pairList, &G::joinedPlace, &G::temporaryAnd, &G::gridCall,
      &G::rangeCall, &G::powerCall, &G::peelingCall};
  // clang-format on
  for (int count = random_.between(4, 12); count > 0; --count) productions_.push_back(random_.among(all));
}

Node Generator::fresh(std::string_view stem, Type type) {
  return {Node::Form::Name, type, std::string(stem) + std::to_string(++names_)};
}

Node Generator::block(const Scope& scope) {
  Nodes statements{anyStatement(scope)};
  while (statements.size() < 3 && random_.percent(20)) statements.push_back(anyStatement(scope));
  return lines(std::move(statements));
}

Node Generator::anyStatement(const Scope& scope) {
  constexpr int kAttempts = 6;
  if (growth_ > 0 && scope.loopDepth < kDeepestLoop && random_.percent(85)) {
    --growth_;
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      if (std::optional<Node> made = (this->*random_.among(productions_))(scope)) return *made;
    }
    ++growth_;
  }
  // What is in scope should be used, whichever productions this program has.
  std::optional<Node> simple;
  if (random_.percent(25)) simple = assignment(scope);
  if (!simple && random_.percent(40)) simple = classicalGate(scope);
  if (!simple && random_.percent(40)) simple = knownCircuit(scope);
  if (!simple && scope.loopDepth == 0 && random_.percent(20)) simple = indexLoop(scope);
  if (!simple) simple = plainGate(scope);
  return simple ? *simple : statement("Term0($0(Init0()));", {gate(scope)});
}

Node Generator::guarded(const Guards& guards, const Node& body) {
  if (guards.empty()) return body;
  if (random_.percent(recklessness_)) return body.as(Unguarded);
  Node all = guards.front();
  for (std::size_t at = 1; at < guards.size(); ++at) all = truth("$0 && $1", {all, guards[at]});
  return statement("if $0 {\n$1\n}", {all, body});
}

/// A loop whose body ends in a given statement.
Node Generator::loopAround(const Scope& scope, const std::function<Node(const Scope&)>& last) {
  const Node index = fresh("i", Type::Nat);
  const Scope inner = scope.inLoopOver(index);
  const Node from = random_.percent(75) ? nat(0) : smallNumber(scope);
  const Node loop = statement("for $0 in $1..$2 {\n$3\n}", {index, from, number(scope), last(inner)});
  return loop.as(Loop);
}

/// A statement whose cost shows what a number is.
Node Generator::costing(const Scope& scope, const Node& amount) {
  const Node index = fresh("i", Type::Nat);
  if (random_.percent(25))
    return statement("for $0 in [Init0() for _ in 0..$1] { Term0($0); }", {fresh("q"), amount});
  return statement("for $0 in 0..$1 {\n$2\n}", {index, amount, block(scope.inLoopOver(index))}).as(Loop);
}

std::optional<Node> Generator::rangeLoop(const Scope& scope) {
  return loopAround(scope, [&](const Scope& inner) { return block(inner); });
}

std::optional<Node> Generator::dependentLoop(const Scope& scope) {
  const auto dependent = [&](const Scope& outer) {
    const char* count =
        random_.among({"$0 + 1", "$1 - $0", "$0 * $1", "$0 / 2", "min($0, $1)", "2 ^ $0", "log2($0 + 1)"});
    return costing(outer, nat(count, {outer.indices.back(), smallNumber(scope)})).as(DependentLoop);
  };
  return scope.indices.empty() ? loopAround(scope, dependent) : dependent(scope);
}

std::optional<Node> Generator::branch(const Scope& scope) {
  if (!scope.qubits.empty() && random_.percent(15)) {
    return statement("$0 = if $1 then $2($0) else $3($4($0));",
                     {random_.among(scope.qubits), condition(scope), gate(scope), gate(scope), gate(scope)})
        .as(Branch);
  }
  if (random_.percent(45)) return statement("if $0 {\n$1\n}", {condition(scope), block(scope)}).as(Branch);
  return statement("if $0 {\n$1\n} else {\n$2\n}", {condition(scope), block(scope), block(scope)}).as(Branch);
}

/// One side of the sum holds a number, and the other holds wires.
std::optional<Node> Generator::sumCase(const Scope& scope) {
  const Node either = fresh("either");
  const Node amount = fresh("k", Type::Nat);
  const Node wires = fresh("qs");
  const Node qubit = fresh("q");
  const Scope apart = scope.withoutWires();
  return statement(
             "let $0 = $1;\n$2\ncase $0 {\nLeft $3 => {\n$4\n},\nRight $5 => {\n$6\nfor $7 in $5 { $8 "
             "}\n},\n};",
             {either,
              fixed("if $0 then Left $1 else Right [Init0() for _ in 0..$2]",
                    {condition(scope), nat("($0)", {number(scope)}), number(scope)}),
              block(scope), fixed("$0", {amount}), block(apart.withConstant(amount)), wires,
              block(apart.withRegister({wires, {}, true})), qubit, release(scope, qubit)})
      .as(SumCase);
}

std::optional<Node> Generator::constant(const Scope& scope) {
  const Node name = fresh("k", Type::Nat);
  return lines(
      {statement("let $0 = $1;", {name, number(scope, 2)}), costing(scope.withConstant(name), name)});
}

std::optional<Node> Generator::counter(const Scope& scope) {
  const Node name = fresh("c", Type::Nat);
  Scope counting = scope;
  counting.counters.push_back(name);
  const auto body = [&](const Scope& inner) {
    const Node step = statement("$0 = $1;", {name, nextValue(inner, name)});
    return lines({random_.percent(40) ? costing(inner, name) : block(inner),
                  random_.percent(25) ? statement("if $0 {\n$1\n}", {condition(inner), step}) : step});
  };
  return lines({statement("let $0 = $1;", {name, smallNumber(scope)}), loopAround(counting, body),
                costing(counting, name)})
      .as(Counter);
}

std::optional<Node> Generator::flag(const Scope& scope) {
  const Node name = fresh("b", Type::Bool);
  Scope flagged = scope;
  flagged.flags.push_back(name);
  const auto use = [&](const Scope& inner) { return statement("if $0 {\n$1\n}", {name, block(inner)}); };
  const auto body = [&](const Scope& inner) {
    const Node next = random_.percent(40) ? truth("not $0", {name})
                                          : truth(random_.among({"$0 && $1", "$0 || $1", "$0 != $1"}),
                                                  {name, condition(inner)});
    return lines({use(inner), statement("$0 = $1;", {name, next})});
  };
  return lines({statement("let $0 = $1;", {name, condition(scope)}), loopAround(flagged, body), use(flagged)})
      .as(Branch);
}

std::optional<Node> Generator::assignment(const Scope& scope) {
  if (!scope.counters.empty() && random_.percent(70)) {
    const Node name = random_.among(scope.counters);
    if (const Node other = random_.among(scope.counters); other != name)
      return statement("($0, $1) = ($1, $2);", {name, other, nextValue(scope, name)});
    return statement("$0 = $1;", {name, nextValue(scope, name)});
  }
  if (scope.numberLists.empty()) return std::nullopt;
  const Node list = random_.among(scope.numberLists);
  if (random_.percent(50)) return statement("$0 = $1;", {list, nextNumbers(scope, list)});
  const Node index = smallNumber(scope);
  return guarded({truth("$0 < len($1)", {index, list})},
                 statement("$0[$1] = $2;", {list, index, number(scope)}));
}

std::optional<Node> Generator::numberList(const Scope& scope) {
  const Node name = fresh("xs", Type::Numbers);
  Scope listed = scope;
  listed.numberLists.push_back(name);
  Nodes statements{statement("let $0: List Nat = $1;", {name, numbers(scope)})};
  if (random_.percent(50)) {
    statements.push_back(loopAround(listed, [&](const Scope& inner) {
      return statement("$0 = $1;", {name, nextNumbers(inner, name)});
    }));
  }
  statements.push_back(random_.percent(50) ? *dataLoop(listed) : costing(listed, listedNumber(listed)));
  return lines(std::move(statements)).as(NumberList);
}

std::optional<Node> Generator::dataLoop(const Scope& scope) {
  if (!scope.flagLists.empty() && random_.percent(50)) {
    return statement("for $0 in $1 {\nif $0 {\n$2\n}\n}",
                     {fresh("b", Type::Bool), random_.among(scope.flagLists), block(scope.inLoop())})
        .as(Loop);
  }
  const Node element = fresh("x", Type::Nat);
  const Scope inner = scope.inLoopOver(element);
  return statement("for $0 in $1 {\n$2\n}",
                   {element, scope.numberLists.empty() ? numbers(scope) : scope.numberLists.back(),
                    random_.percent(50) ? costing(inner, element) : block(inner)})
      .as(NumberList);
}

std::optional<Node> Generator::numberCase(const Scope& scope) {
  const Node first = fresh("x", Type::Nat);
  const Node rest = fresh("xs", Type::Numbers);
  Scope inner = scope.withConstant(first);
  inner.numberLists.push_back(rest);
  const bool isComplete = !random_.percent(recklessness_);
  const Node amount =
      nat(isComplete ? "case $0 { [] => $1, $2 :: $3 => $4 }" : "case $0 { [_] => $1, $2 :: $3 => $4 }",
          {numbers(scope), smallNumber(scope), first, rest, number(inner)});
  return costing(scope, amount).as(ListCase);
}

}  // namespace pqm::generated
