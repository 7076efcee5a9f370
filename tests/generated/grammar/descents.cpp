// Recursions on several numbers at once, which have several ways to stop. A solver must not follow one number
// past the stop of another, nor take calls with different arguments for the same.

#include <algorithm>

#include "tests/generated/grammar/generator.hpp"

namespace pqm::generated {

using enum Construct;
using Motion = Course::Motion;

namespace {

Stop either(const Stop& one, const Stop& other) {
  return {truth("$0 || $1", {one.met, other.met}), truth("$0 && $1", {one.unmet, other.unmet})};
}

Stop both(const Stop& one, const Stop& other) {
  return {truth("$0 && $1", {one.met, other.met}).as(JointStop),
          truth("$0 || $1", {one.unmet, other.unmet}).as(JointStop)};
}

Node coin() { return truth("dynlift(Meas(H(Init0())))").as(Dynlift); }

/// The numbers and the data, in one pair of brackets.
Node parametersOf(const Descent& descent) {
  Nodes parameters;
  for (const Course& course : descent.courses) {
    if (!course.isLength) parameters.push_back(fixed("$0: Nat", {course.value}));
  }
  if (descent.data) parameters.push_back(fixed("$0: List Nat", {*descent.data}));
  return commas(std::move(parameters));
}

Node contractOf(const Descent& descent) {
  std::optional<Node> all;
  for (const Course& course : descent.courses) {
    if (!course.isRequired) continue;
    const Node holds = course.hasNotPassed(course.value, course.limit);
    all = all ? truth("$0 && $1", {*all, holds}) : holds;
  }
  return commas(all ? Nodes{fixed(" requires $0", {*all}).as(Requires).as(RecursiveRequires)} : Nodes());
}

}  // namespace

/// Sets its start, stop and limit. A short one stops near 0, where the smallest sizes reach it even if the
/// calls multiply.
Course Generator::marked(Course course, bool isShort) {
  const int high = threshold();
  const int low = isShort || random_.percent(30) ? random_.among({0, 0, 0, 1, 2, 5})
                                                 : std::max(high - course.stride * random_.between(4, 50), 0);
  course.start = course.rises() ? low : high;
  course.stop = course.rises() ? high : low;
  if (course.motion == Motion::Halving && !isShort) course.stop = high >> random_.between(1, 5);
  const int slack = course.stride - 1 + random_.among({0, 1, 2, 5, 20});
  course.limit = course.rises() ? course.stop + slack : std::max(course.stop - slack, 0);
  if (course.motion == Motion::Halving) course.limit /= 2;
  return course;
}

/// A lasting one stays met however far the course goes on, so it cannot be stepped over.
Stop Generator::stopOf(const Course& course, const Node& mark, bool isLasting) {
  const Nodes parts{course.value, mark};
  const bool equalityLasts = !course.rises() && mark == nat(0);
  if ((equalityLasts || !isLasting) && random_.percent(70)) {
    // Some are met at a level that no formula gives.
    if (!isLasting && names_ % 5 == 0)
      return {truth("$0 % 64 == $1 % 64", parts), truth("$0 * $0 != $1 * $1", parts)};
    return {truth("$0 == $1", parts), truth("$0 != $1", parts)};
  }
  return course.rises() ? Stop{truth("$0 >= $1", parts), truth("$0 < $1", parts)}
                        : Stop{truth("$0 <= $1", parts), truth("$0 > $1", parts)};
}

void Generator::addStops(Descent& descent, int percentOfOthers) {
  constexpr int kForms = 6;
  Course& leader = descent.courses.front();
  descent.stops = {stopOf(leader, nat(leader.stop), true)};
  leader.isRequired = leader.limit > 0 && random_.percent(20);
  if (!descent.isPlain && random_.percent(15))
    descent.stops.push_back(stopOf(leader, nat(threshold()), false));
  for (std::size_t at = 1; at < descent.courses.size(); ++at) {
    Course& course = descent.courses[at];
    if (!course.isLength && !random_.percent(percentOfOthers)) continue;
    const Node mark = nat(course.stop);
    // A register cannot get shorter than empty, so its stop stands alone.
    const int form = course.isLength || descent.isPlain ? kForms : random_.between(0, kForms);
    if (form == 0 && course.motion != Motion::Still) {
      descent.stops.front() = both(descent.stops.front(), stopOf(course, mark, true));
      course.isHeld = true;
      leader.isRequired = false;
    } else if (form == 1) {
      const Stop own = stopOf(course, mark, false);
      const Node other = comparison(descent.scope);
      descent.stops.push_back(both(own, {other, truth("not $0", {other})}));
    } else if (form == 2) {
      descent.stops.push_back(stopOf(course, leader.value, false));
    } else {
      descent.stops.push_back(stopOf(course, mark, false));
      course.isHeld = course.isRequired = course.limit > 0 && random_.percent(70);
    }
  }
  if (random_.percent(30)) std::reverse(descent.stops.begin(), descent.stops.end());
}

Descent Generator::descentFor(const Scope& scope, int calls, bool hasRegister) {
  using enum Course::Motion;
  Descent descent{.name = fresh("f"), .calls = calls, .isPlain = random_.percent(60)};
  const auto add = [&](std::string_view stem, Motion motion, bool isShort) -> Course& {
    const bool takesStrides = !descent.isPlain && stem != "n";
    const int stride = takesStrides ? random_.among({1, 1, 2, 3}) : 1;
    return descent.courses.emplace_back(marked({fresh(stem, Type::Nat), motion, stride}, isShort));
  };
  const auto anyMotion = [&] {
    return descent.isPlain ? random_.among({Down, Down, Up})
                           : random_.among({Down, Down, Up, Halving, Still});
  };
  const Motion leading = descent.isPlain ? Down : random_.among({Down, Halving, calls > 1 ? Down : Up});
  add("k", leading, leading != Up && (descent.isPlain || calls > 1 || random_.percent(50)));
  if (!descent.isPlain && random_.percent(25)) add("j", anyMotion(), false);
  add(hasRegister ? "n" : "j", anyMotion(), false).isLength = hasRegister;
  for (const Course& course : descent.courses) descent.scope.constants.push_back(course.value);
  descent.scope.effects = scope.effects;
  descent.scope.loopDepth = 1;
  if (!scope.numberLists.empty() && random_.percent(70)) descent.data = fresh("xs", Type::Numbers);
  return descent;
}

/// Tests the stops at once or one by one, around statements or numbers.
Node Generator::stopping(const Descent& descent, const std::function<Node()>& base, const Node& step) {
  const bool isStatement = step.type == Type::Statement;
  const auto branching = [&](const Node& test, const Node& then, const Node& otherwise) {
    return isStatement ? statement("if $0 {\n$1\n} else {\n$2\n}", {test, then, otherwise})
                       : fixed("if $0 then $1 else $2", {test, then, otherwise});
  };
  Node body = step;
  if (random_.percent(35)) {
    for (const Stop& stop : descent.stops) body = branching(stop.met, base(), body);
  } else {
    Stop any = descent.stops.front();
    for (std::size_t at = 1; at < descent.stops.size(); ++at) any = either(any, descent.stops[at]);
    body = random_.percent(65) ? branching(any.met, base(), step) : branching(any.unmet, step, base());
  }
  return descent.stops.size() > 1 ? body.as(SeveralStops) : body;
}

/// Often a distance, which the algebra may take for a plain difference only while the recursion goes on.
Node Generator::amountIn(const Descent& descent) {
  const Course course =
      random_.percent(descent.isPlain ? 80 : 30) ? descent.courses.back() : random_.among(descent.courses);
  switch (random_.between(0, 7)) {
    case 0:
    case 1:
    case 2: return course.distanceTo(course.limit);
    case 3: return course.distanceTo(course.stop);
    case 4: return course.value;
    case 5: return nat("min($0, $1)", {course.value, nat(random_.between(1, 9))}).as(MinMax);
    default: return number(descent.scope);
  }
}

/// A number that no formula of the parameters gives, if the body has a source of one.
std::optional<Node> Generator::unknownNumber(const Descent& descent, const Node& usual) {
  if (descent.data && random_.percent(70)) {
    Scope listed = descent.scope;
    listed.numberLists = {*descent.data};
    return listedNumber(listed).as(UnknownArgument);
  }
  if (descent.scope.effects != Effects::Lifting) return std::nullopt;
  return nat("if $0 then $1 else $2",
             {coin(), random_.percent(30) ? usual : nat(random_.between(0, 3)), smallNumber(descent.scope)})
      .as(UnknownArgument);
}

/// The arguments of each call of a step. The calls mostly share the leading one and differ in the others, and
/// only the last may have an unknown among those.
Nodes Generator::nextArguments(const Descent& descent) {
  const bool isAlone = descent.calls == 1;
  const Course& leader = descent.courses.front();
  const auto leading = [&] {
    if (!isAlone && random_.percent(50)) return nat(leader.stop);
    if (descent.isPlain || descent.scope.effects != Effects::Lifting || random_.percent(85))
      return leader.next();
    return nat(leader.rises() ? "$0 + $1" : "$0 - $1", {leader.next(), nat("if $0 then 1 else 0", {coin()})})
        .as(UnknownArgument);
  };
  const Node usual = leading();
  const bool hasUnknown = random_.percent(!isAlone ? 75 : descent.isPlain ? 0 : 35);
  Nodes all;
  for (int call = 0; call < descent.calls; ++call) {
    Nodes arguments{descent.isPlain || random_.percent(60) ? usual : leading()};
    for (std::size_t at = 1; at < descent.courses.size(); ++at) {
      const Course& course = descent.courses[at];
      if (course.isLength) continue;
      if (hasUnknown && call + 1 == descent.calls && !course.isHeld) {
        arguments.push_back(unknownNumber(descent, course.next()).value_or(course.value));
      } else if (course.isHeld || random_.percent(isAlone ? 95 : 25)) {
        arguments.push_back(course.next());
      } else {
        arguments.push_back(random_.percent(70) ? nat(random_.among({0, 0, 1, 2, 4}))
                                                : number(descent.scope));
      }
    }
    if (descent.data) arguments.push_back(*descent.data);
    all.push_back(commas(std::move(arguments)));
  }
  return all;
}

/// Those of the call from outside.
Node Generator::firstArguments(const Descent& descent, const Scope& scope, Guards& guards) {
  Nodes arguments;
  for (const Course& course : descent.courses) {
    if (course.isLength) continue;
    const bool leads = arguments.empty();
    const int percentConstant = !leads ? 55 : descent.calls == 1 ? 6 : 0;
    if (random_.percent(percentConstant)) {
      arguments.push_back(nat(course.start).as(ConstantEntry).as(Threshold));
      continue;
    }
    // A recursion whose depth is fixed is simply run, and asks nothing of a solver.
    Node argument =
        !scope.constants.empty() && random_.percent(85) ? random_.among(scope.constants) : number(scope);
    if (leads && random_.percent(descent.calls == 1 ? 5 : 35)) {
      const Node large = nat(threshold()).as(Threshold);
      argument = nat(random_.among({"$0 / $1", "$0 - $1"}), {argument, large});
    }
    if (course.isRequired) guards.push_back(course.hasNotPassed(argument, course.stop));
    arguments.push_back(argument);
  }
  if (descent.data) arguments.push_back(scope.numberLists.front());
  return commas(std::move(arguments));
}

/// Calls on a register whose length has taken its next value, and leaves the register as long as it was.
Node Generator::onNextLength(const Course& length, const Node& wires,
                             const std::function<Node(const Node&)>& call) {
  const Node head = fresh("q");
  const Node rest = fresh("qs");
  if (length.rises())
    return statement("let $2 = Init0() :: $0;\n$3\n$0 = { let $1 :: $4 = $2; Term0($1); $4 };",
                     {wires, head, rest, call(rest), fresh("qs")})
        .as(Grow);
  if (length.motion != Motion::Down || random_.percent(30))
    return call(fixed("$0[0..$1]", {wires, length.next()}).as(Slice));
  return statement("let $1 :: $2 = $0;\n$3\n$0 = $1 :: $2;", {wires, head, rest, call(rest)});
}

/// A recursion that applies gates on its way.
std::optional<Node> Generator::gateDescent(const Scope& scope) {
  const int calls = random_.percent(88) ? 1 : 2;
  Descent descent = descentFor(scope, calls, random_.percent(30));
  addStops(descent, 90);
  const Course& last = descent.courses.back();
  const Node qubit = fresh("q");
  const Node wires = fresh("qs");
  Scope& inner = descent.scope;
  inner.qubits = {qubit};
  if (last.isLength) inner.registers.push_back({wires, last.value});

  Nodes step;
  for (const Node& arguments : nextArguments(descent)) {
    const auto callOn = [&](const Node& operands) {
      return statement("$0($1)($2);", {descent.name, arguments, operands});
    };
    const auto callOnList = [&](const Node& list) { return callOn(fixed("$0, $1", {qubit, list})); };
    step.push_back(last.isLength ? onNextLength(last, wires, callOnList) : callOn(qubit));
  }
  const Node work = random_.percent(88) ? costing(inner, amountIn(descent)) : block(inner);
  step.insert(step.begin() + random_.between(0, calls), work);
  const auto base = [&] {
    if (random_.percent(65)) return lines({});
    return random_.percent(50) ? costing(inner, amountIn(descent)) : block(inner);
  };
  const Node body = stopping(descent, base, calls > 1 ? lines(step).as(SeveralCalls) : lines(step));
  const Node signature =
      last.isLength ? fixed("($0: Qubit, $1: Qubit[$2]) : Qubit * List Qubit", {qubit, wires, last.value})
                    : fixed("($0: Qubit) : Qubit", {qubit});
  items_.push_back(fixed("def $0($1)$2$3 = {\n$4\n$5\n}",
                         {descent.name, parametersOf(descent), signature, contractOf(descent), lines({body}),
                          last.isLength ? fixed("($0, $1)", {qubit, wires}) : qubit}));
  return enter(descent, scope);
}

/// Calls a recursion that applies gates, on wires in scope or on new ones.
Node Generator::enter(const Descent& descent, const Scope& scope) {
  const Course& last = descent.courses.back();
  Guards guards;
  const Node arguments = firstArguments(descent, scope, guards);
  Nodes operands{scope.qubits.empty() ? fresh("a") : random_.among(scope.qubits)};
  const std::optional<Register> given =
      last.isLength && random_.percent(40) ? anyRegister(scope) : std::nullopt;
  if (last.isLength) operands.push_back(given ? given->name : fresh("qs"));
  if (given) guards.push_back(last.hasNotPassed(given->length(), last.stop));
  Node use = statement("$0($1)($2);", {descent.name, arguments, commas(operands)}).as(Call);
  if (last.isLength && !given) {
    use = statement("let $0 = [Init0() for _ in 0..$1];\n$2\nfor $3 in $0 { Term0($3); }",
                    {operands[1], nat(last.start).as(ConstantEntry), use, fresh("q")});
  }
  if (scope.qubits.empty()) use = statement("let $0 = Init0();\n$1\nTerm0($0);", {operands[0], use});
  return guarded(guards, last.isLength ? use.as(ListRecursion) : use.as(NumberRecursion));
}

/// One number from those of the calls. A difference or a comparison does not grow with both its sides.
Node Generator::combined(const Descent& descent, Nodes results) {
  const auto take = [&] {
    const auto at = results.begin() + static_cast<std::ptrdiff_t>(random_.below(results.size()));
    const Node taken = *at;
    results.erase(at);
    return taken;
  };
  // Even a call whose result goes unused must not change what is known of the others.
  if (results.size() > 2 && random_.percent(60)) results.pop_back();
  if (results.size() == 1 || random_.percent(20)) results.push_back(amountIn(descent));
  while (results.size() > 1) {
    const char* spelling = random_.among({"$0 + $1", "$0 + $1", "$0 - $1", "$2 * ($0 - $1)", "$2 * ($0 - $1)",
                                          "$0 * $1", "max($0, $1)", "if $0 == $1 then 0 else $2",
                                          "if $0 != $1 then $2 else 1", "if $0 > $1 then $2 else $1"});
    const Nodes parts{take(), take(), nat(random_.between(2, 20))};
    results.push_back(nat(spelling, parts));
  }
  if (random_.percent(92)) return results[0];
  return nat("sum([$1 for _ in 0..$0])", {results[0], smallNumber(descent.scope)}).as(Comprehension);
}

/// A recursion that works out a number, which then decides a cost or an index.
std::optional<Node> Generator::numberDescent(const Scope& scope) {
  Descent descent = descentFor(scope, random_.among({1, 2, 3, 3, 3}), false);
  addStops(descent, descent.calls == 1 ? 80 : 15);
  Nodes results;
  Nodes calls;
  for (const Node& arguments : nextArguments(descent)) {
    results.push_back(fresh("r", Type::Nat));
    calls.push_back(statement("let $0 = $1;", {results.back(), nat("$0($1)", {descent.name, arguments})}));
  }
  std::rotate(calls.begin(), calls.begin() + random_.between(0, descent.calls - 1), calls.end());
  const Node step = fixed("{\n$0\n$1\n}", {lines(calls), combined(descent, results)});
  const auto base = [&] {
    if (random_.percent(descent.calls == 1 ? 70 : 25)) return amountIn(descent);
    // A result with a ceiling leaves something to claim where an argument is unknown.
    const Nodes parts{descent.courses.back().value, nat(random_.between(1, 3))};
    return nat(random_.among({"min($0, $1)", "min($0, $1)", "if $0 >= $1 then 1 else 0"}), parts);
  };
  items_.push_back(fixed("def $0($1) : Nat$2 = $3",
                         {descent.name, parametersOf(descent), contractOf(descent),
                          stopping(descent, base, descent.calls > 1 ? step.as(CombinedCalls) : step)}));

  Guards guards;
  const Node result = fresh("k", Type::Nat);
  const Node call = nat("$0($1)", {descent.name, firstArguments(descent, scope, guards)}).as(ValueRecursion);
  return guarded(guards, lines({statement("let $0 = $1;", {result, call}), dependingOn(scope, result)}));
}

Node Generator::dependingOn(const Scope& scope, const Node& result) {
  const std::optional<Register> wires = random_.percent(20) ? anyRegister(scope) : std::nullopt;
  if (wires)
    return guarded({truth("$0 < $1", {result, wires->length()})},
                   statement("$0($1[$2]);", {gate(scope), wires->name, result}).as(Index));
  if (random_.percent(80)) return costing(scope, result);
  const char* spelling = random_.among({"$0 == $1", "$0 > $1", "$0 <= $1"});
  return statement("if $0 {\n$1\n}", {truth(spelling, {result, smallNumber(scope)}), block(scope)})
      .as(Branch);
}

}  // namespace pqm::generated
