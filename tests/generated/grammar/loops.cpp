// Loops that do not go through a range one by one.

#include "tests/generated/grammar/generator.hpp"

namespace pqm::generated {

using enum Construct;

/// A step or a divisor.
Node Generator::stride(const Scope& scope) {
  return random_.percent(70) ? nat(random_.between(2, 4)) : positive(smallNumber(scope));
}

/// It ends, since its body can assign neither to the variable nor to the limit.
std::optional<Node> Generator::whileLoop(const Scope& scope) {
  const Node variable = fresh("w", Type::Nat);
  Scope inner = scope.inLoopOver(variable);
  const std::optional<Register> wires = random_.percent(35) ? anyRegister(scope) : std::nullopt;
  // The first two keep the variable above 0 and below the limit, so it can be a position.
  const std::vector<std::string> spellings{"let $0 = 1;\nwhile $0 < $1 {\n$2\n$0 = $0 + 1;\n}",
                                           "let $0 = 1;\nwhile $0 < $1 {\n$2\n$0 = 2 * $0;\n}",
                                           "let $0 = 0;\nwhile $0 <= $1 {\n$2\n$0 = $0 + 3;\n}",
                                           "let $0 = 1;\nwhile $0 <= $1 {\n$2\n$0 = $0 << 1;\n}",
                                           "let $0 = $1;\nwhile $0 > 0 {\n$2\n$0 = $0 / 2;\n}",
                                           "let $0 = $1;\nwhile $0 > 1 {\n$2\n$0 = cdiv($0, 2);\n}",
                                           "let $0 = $1;\nwhile $0 != 0 {\n$2\n$0 = $0 - 2;\n}"};
  const std::string& spelling = spellings[random_.below(wires ? 2 : spellings.size())];
  if (wires) inner = inner.withRegister(wires->at({nat(0), variable}));
  const Node limit = fresh("k", Type::Nat);
  Nodes statements{statement("let $0 = $1;", {limit, wires ? wires->length() : number(scope)})};
  const Node body = random_.percent(30) ? costing(inner, variable) : block(inner);
  const Node after = random_.percent(25) ? costing(scope, variable) : lines({});
  statements.push_back(statement(spelling + "\n$3", {variable, limit, body, after}));
  return lines(std::move(statements)).as(While);
}

std::optional<Node> Generator::strideLoop(const Scope& scope) {
  const Node index = fresh("i", Type::Nat);
  Scope inner = scope.inLoopOver(index);
  Node end = number(scope);
  if (const std::optional<Register> wires = random_.percent(65) ? anyRegister(scope) : std::nullopt) {
    end = nat("$0 - 1", {wires->length()});
    inner = inner.withRegister(wires->at({nat("$0 + 1", {index}), index}));
  }
  const char* spelling = random_.percent(75) ? "for $0 in range($1, $2, $3) {\n$4\n}"
                                             : "for $0 in reverse(range($1, $2, $3)) {\n$4\n}";
  return statement(spelling, {index, random_.percent(60) ? nat(0) : smallNumber(scope), end, stride(scope),
                              random_.percent(25) ? costing(inner, index) : block(inner)})
      .as(Stride)
      .as(Loop);
}

/// Goes through a register in windows, of which the last may be short.
std::optional<Node> Generator::windowLoop(const Scope& scope) {
  const std::optional<Register> wires = anyRegister(scope);
  if (!wires) return std::nullopt;
  const Node index = fresh("i", Type::Nat);
  const Node width = fresh("k", Type::Nat);
  const Node length = wires->length();
  const Scope inner = scope.frozen().inLoopOver(index);
  const bool counts = random_.percent(50);
  const Node start = counts ? nat("$0 * $1", {index, width}) : index;
  const Node starts = counts ? fixed("0..cdiv($0, $1)", {length, width}).as(CeilDivision)
                             : fixed("range(0, $0, $1)", {length, width}).as(Stride);
  Node body;
  if (random_.percent(50)) {
    const Node size = nat("min($0, $1 - $2)", {width, length, start});
    body = costing(inner, nat(random_.among({"$0", "2 ^ $0", "$0 * $0"}), {size}));
  } else {
    const Node end = random_.percent(recklessness_) ? nat("$0 + $1", {start, width}).as(Unguarded)
                                                    : nat("min($0 + $1, $2)", {start, width, length});
    body = statement("($0)($1[$2..$3]);", {registerFunction(inner, scope.effects), wires->name, start, end})
               .as(Slice);
  }
  return statement("let $0 = $1;\nfor $2 in $3 {\n$4\n}", {width, stride(scope), index, starts, body})
      .as(Window);
}

/// Lists pairs of positions first, and visits them afterwards.
std::optional<Node> Generator::pairList(const Scope& scope) {
  const std::optional<Register> wires = anyRegister(scope);
  if (!wires) return std::nullopt;
  const Node i = fresh("i", Type::Nat);
  const Node j = fresh("i", Type::Nat);
  const char* generators =
      random_.among({"for $0 in 0..$2 for $1 in 0..$0", "for $0 in 0..$2 for $1 in $0 + 1..$2",
                     "for $0 in 0..$2 for $1 in 0..$2 if $0 != $1"});
  Node clauses = fixed(generators, {i, j, wires->length()}).as(Generators);
  if (random_.percent(40))
    clauses = fixed("$0 if $1", {clauses, comparison(scope.inLoopOver(i).inLoopOver(j))}).as(Filter);
  const Node pairs = fresh("pairs");
  const Node listing = statement("let $0 = [($1, $2) $3];", {pairs, i, j, clauses});
  if (random_.percent(15)) return lines({listing, costing(scope, nat("len($0)", {pairs}))});
  const Node first = fresh("i", Type::Nat);
  const Node second = fresh("i", Type::Nat);
  const Scope inner = scope.withRegister(wires->at({first, second})).inLoopOver(first).inLoopOver(second);
  const char* visit = random_.among({"for ($0, $1) in $2 {\n$3\n}", "for ($0, $1) in reverse($2) {\n$3\n}",
                                     "for $4 in 0..len($2) {\nlet ($0, $1) = $2[$4];\n$3\n}"});
  return lines({listing, statement(visit, {first, second, pairs, block(inner), fresh("i")}).as(Loop)});
}

}  // namespace pqm::generated
