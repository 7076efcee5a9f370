// Numbers, truths and lists of numbers. None of them uses up a wire.

#include "tests/generated/grammar/generator.hpp"

namespace pqm::generated {

using enum Construct;

Node Generator::smallNumber(const Scope& scope) {
  Nodes known = scope.constants;
  for (const Register& wires : scope.registers) {
    if (!wires.size) known.push_back(wires.length());
  }
  known.insert(known.end(), scope.indices.begin(), scope.indices.end());
  known.insert(known.end(), scope.counters.begin(), scope.counters.end());
  if (!known.empty() && random_.percent(75)) return random_.among(known);
  return nat(random_.among({0, 1, 1, 2, 2, 3, 3, 4, 5, 9, 13}));
}

/// Past the sizes at which most runs are made. The lower ones, whose runs cost less, are more likely.
int Generator::threshold() { return random_.between(30, random_.among({60, 100, 300})); }

Node Generator::orThreshold(const Node& usual) {
  return random_.percent(thresholdChance_) ? nat(threshold()).as(Threshold) : usual;
}

Node Generator::positive(const Node& value) {
  return random_.percent(recklessness_) ? value.as(Unguarded)
                                        : nat(random_.among({"$0 + 1", "max($0, 1)"}), {value});
}

/// Few of these have sums in closed form, so more of them would leave too few bounds exact.
Node Generator::rareOperation(const Scope& scope, const Node& operand) {
  const Node other = smallNumber(scope);
  switch (random_.between(0, 5)) {
    case 0: return nat("cdiv($0, $1)", {operand, stride(scope)}).as(CeilDivision);
    case 1: {
      const char* spelling = random_.among({"isqrt($0)", "isqrt($0)", "gcd($0, $1)", "pow_mod($1, $0, $2)"});
      return nat(spelling, {operand, other, stride(scope)}).as(NumberTheory);
    }
    case 2: return nat(random_.among({"$0 | $1", "$0 & $1", "xor($0, $1)"}), {operand, other}).as(Bitwise);
    case 3:
      return nat(random_.among({"1 << $0", "$0 << 2", "$0 << $1", "$0 >> 1", "$0 >> $1"}), {operand, other})
          .as(Shift);
    case 4: return nat("popcount($0)", {operand}).as(BitCount);
    default: {
      const char* spelling =
          random_.among({"ceil(lg(real($1)))", "floor(lg(real($1)))", "floor(sqrt(real($0)))",
                         "ceil(pi / 4 * sqrt(real($0)))", "ceil(real($0) / 3)", "floor(2.5 - real($0))"});
      return nat(spelling, {operand, positive(operand)}).as(RoundedReal);
    }
  }
}

Node Generator::number(const Scope& scope, int depth) {
  if (!scope.numberLists.empty() && random_.percent(20)) return listedNumber(scope);
  if (depth == 0 || random_.percent(45)) return smallNumber(scope);
  const Node operand = number(scope, depth - 1);
  const auto other = [&] { return number(scope, depth - 1); };
  if (random_.percent(15)) return rareOperation(scope, operand);
  switch (random_.between(0, 10)) {
    case 0:
    case 1: return nat("$0 + $1", {operand, other()});
    case 2: return nat("$0 - $1", {operand, other()});
    case 3: return nat("$0 - $1", {operand, orThreshold(other())});
    case 4: return nat("$0 * $1", {operand, other()});
    case 5:
    case 6: {
      const Node divisor = random_.percent(75) ? orThreshold(nat(random_.between(2, 4))) : positive(other());
      return nat(random_.among({"$0 / $1", "$0 % $1"}), {operand, divisor}).as(Division);
    }
    case 7: {
      const Node second = orThreshold(other());
      return nat(random_.among({"min($0, $1)", "max($0, $1)"}), {operand, second}).as(MinMax);
    }
    case 8: return nat(random_.among({"2 ^ $0", "2 ^ $0", "3 ^ $0", "$0 ^ 2"}), {operand}).as(Power);
    case 9: {
      const Node argument = positive(operand);
      return nat(random_.among({"log2($0)", "clog2($0)"}), {argument}).as(Logarithm);
    }
    default: return nat("if $0 then $1 else $2", {comparison(scope), operand, other()}).as(Branch);
  }
}

/// A number that depends on a list in scope.
Node Generator::listedNumber(const Scope& scope) {
  const Node list = scope.numberLists.back();
  if (random_.percent(65)) return nat(random_.among({"sum($0)", "maximum($0)", "len($0)"}), {list});
  if (random_.percent(recklessness_)) return nat("$0[$1]", {list, smallNumber(scope)}).as(Unguarded);
  return nat("if $1 < len($0) then $0[$1] else 1", {list, smallNumber(scope)});
}

Node Generator::comparison(const Scope& scope) {
  if (!scope.flags.empty() && random_.percent(40)) return random_.among(scope.flags);
  const Node left = smallNumber(scope);
  if (random_.percent(6)) return truth("bit($0, $1)", {smallNumber(scope), left}).as(BitCount);
  if (random_.percent(20))
    return truth("$0 % $1 == $2", {left, nat(random_.between(2, 3)), nat(random_.between(0, 1))})
        .as(Division);
  Node right = number(scope, random_.percent(35) ? 1 : 0);
  if (right == left) right = nat(random_.between(1, 9));
  right = orThreshold(right);
  return truth(random_.among({"$0 < $1", "$0 <= $1", "$0 > $1", "$0 >= $1", "$0 == $1", "$0 != $1"}),
               {left, right});
}

Node Generator::condition(const Scope& scope) {
  const auto simple = [&] {
    const bool lifts = random_.percent(scope.effects == Effects::Lifting ? 22 : recklessness_ / 4);
    return lifts ? truth("dynlift(Meas(H(Init0())))").as(Dynlift) : comparison(scope);
  };
  if (random_.percent(78)) return simple();
  const char* connective = random_.among({"$0 && $1", "$0 || $1", "$0 && not $1", "$0 == $1"});
  return truth(connective, {simple(), simple()});
}

Node Generator::angle(const Scope& scope) {
  const Node operand = smallNumber(scope);
  return make(Type::Real, random_.among({"pi / 2 ^ $0", "0.5 * real($0)", "-acos(sqrt(1 / real($0)))"}),
              {operand})
      .as(Angle);
}

Node Generator::numbers(const Scope& scope) {
  if (!scope.numberLists.empty() && random_.percent(30)) return random_.among(scope.numberLists);
  const Node index = fresh("i", Type::Nat);
  switch (random_.between(0, 5)) {
    case 0:
      return make(Type::Numbers, "[$0]", {commas({smallNumber(scope), number(scope), smallNumber(scope)})});
    case 1: return make(Type::Numbers, "$0..$1", {nat(random_.between(0, 2)), number(scope)});
    case 2:
      return make(Type::Numbers, "range($0, $1, $2)",
                  {nat(random_.between(0, 2)), number(scope), stride(scope)})
          .as(Stride);
    case 3: return nestedComprehension(scope);
    default:
      return make(Type::Numbers, "[$0 for $1 in 0..$2]",
                  {number(scope.inLoopOver(index)), index, smallNumber(scope)})
          .as(Comprehension);
  }
}

/// It has a second generator, a filter, or both.
Node Generator::nestedComprehension(const Scope& scope) {
  const Node i = fresh("i", Type::Nat);
  Scope inner = scope.inLoopOver(i);
  Node clauses = fixed("for $0 in 0..$1", {i, smallNumber(scope)});
  const auto filter = [&] { clauses = fixed("$0 if $1", {clauses, comparison(inner)}).as(Filter); };
  const bool hasSecond = random_.percent(65);
  if (!hasSecond || random_.percent(20)) filter();
  if (hasSecond) {
    const Node j = fresh("i", Type::Nat);
    clauses = fixed("$0 for $1 in 0..$2", {clauses, j, smallNumber(inner)}).as(Generators);
    inner = inner.inLoopOver(j);
    if (random_.percent(40)) filter();
  }
  return make(Type::Numbers, "[$0 $1]", {number(inner), clauses}).as(Comprehension);
}

Node Generator::nextValue(const Scope& scope, const Node& counter) {
  const Node small = nat(random_.between(2, 3));
  const Node step = random_.percent(50) ? nat(random_.between(1, 3)) : number(scope);
  return random_.among(
      {nat("$0 + $1", {counter, step}), nat("$0 + 1", {counter}), nat("$0 - $1", {counter, step}),
       nat("$1 - $0", {counter, step}), nat("$1 * $0", {counter, small}), nat("2 * $0 + $1", {counter, step}),
       nat("$0 / $1", {counter, small}).as(Division), nat("($0 + 1) / 2", {counter}).as(Division),
       nat("($0 + $1) % $2", {counter, step, small}).as(Division),
       nat("max($0, $1)", {counter, step}).as(MinMax), nat("min($0 + 1, $1)", {counter, step}).as(MinMax),
       step});
}

Node Generator::nextNumbers(const Scope& scope, const Node& list) {
  const Node element = fresh("x", Type::Nat);
  const char* spelling =
      random_.among({"$1 :: $0", "$0 ++ [$1]", "$0 ++ [$1]", "reverse($0)", "[$2 + $1 for $2 in $0]",
                     "$0[0..min($1, len($0))]", "$0[len($0) / 2..len($0)]"});
  return make(Type::Numbers, spelling, {list, smallNumber(scope), element});
}

}  // namespace pqm::generated
