// What Colledan proves of the four semantics, tried on generated terms.

#include <set>

#include <gtest/gtest.h>

#include "semantics/reference/run.hpp"
#include "semantics/reference/snapshot.hpp"
#include "tests/semantics/reference/applicable_rules.hpp"
#include "tests/semantics/reference/untyped_generator.hpp"

namespace pqm::reference {
namespace {

using Ending = Outcome::Ending;
using testing::Seed;

constexpr std::uint64_t kTypedPrograms = 200;
constexpr std::uint64_t kUntypedPrograms = 900;
/// The steps for which a test follows a run that may diverge.
constexpr std::uint64_t kPatience = 90;
constexpr std::uint64_t kAmpleFuel = 1'000'000;

void forTypedPrograms(const std::function<void(const TypedProgram&)>& check) {
  for (std::uint64_t seed = 0; seed < kTypedPrograms && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("typed seed " + std::to_string(seed));
    check(TypedGenerator::program(Seed{seed}));
  }
}

void forUntypedPrograms(const std::function<void(const Configuration&)>& check) {
  for (std::uint64_t seed = 0; seed < kUntypedPrograms && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("untyped seed " + std::to_string(seed));
    check({{}, UntypedGenerator::program(Seed{seed})});
  }
}

void forAllPrograms(const std::function<void(const Configuration&)>& check) {
  forTypedPrograms([&](const TypedProgram& program) { check({{}, program.term}); });
  forUntypedPrograms(check);
}

StackedState stackOf(const Configuration& start) { return {{start, std::nullopt}}; }

bool isRealStep(Rule rule) {
  using enum Rule;
  return std::set{AppJoin, ApplyJoin, BoxSub, BoxClose, LetJoin, ForceClose}.contains(rule);
}

/// Nothing if a box in the step outlasts our patience.
std::optional<std::optional<Reduction>> trySmallStep(Configuration& configuration) {
  try {
    Monitor monitor(kPatience);
    return smallStep(configuration, monitor);
  } catch (const Monitor::OutOfFuel&) {
    return std::nullopt;
  }
}

template <typename AnyRule>
std::vector<AnyRule> listOf(std::optional<AnyRule> rule) {
  return rule ? std::vector{*rule} : std::vector<AnyRule>();
}

// The generators reach what the theorems are about.

TEST(Generators, TypedTermsUseEveryRuleAndNestBoxes) {
  std::map<Rule, int> programsUsing;
  std::map<std::size_t, int> programsNesting;
  int withWiresWaiting = 0;
  int withManyGates = 0;
  forTypedPrograms([&](const TypedProgram& program) {
    MachineState state{{{}, program.term}};
    std::set<Rule> used;
    std::size_t deepest = 0;
    bool wiresWait = false;
    while (const std::optional<Rule> rule = machineStep(state)) {
      used.insert(*rule);
      deepest = std::max<std::size_t>(deepest, state.configuration.circuit.level);
      wiresWait = wiresWait || (rule == Rule::BoxOpen && !state.configuration.circuit.outputs.empty());
    }
    for (const Rule rule : used) ++programsUsing[rule];
    for (std::size_t level = 1; level <= deepest; ++level) ++programsNesting[level];
    withWiresWaiting += wiresWait ? 1 : 0;
    withManyGates += state.configuration.circuit.gates.size() >= 10 ? 1 : 0;
  });
  EXPECT_EQ(programsUsing.size(), 16);
  for (const auto& [rule, programs] : programsUsing) EXPECT_GE(programs, 70) << nameOf(rule);
  EXPECT_GE(programsNesting[2], 50);
  EXPECT_GE(programsNesting[3], 10);
  EXPECT_GE(withWiresWaiting, 50);
  EXPECT_GE(withManyGates, 40);
}

TEST(Generators, UntypedTermsEndInEveryWay) {
  std::map<std::string, int> endings;
  forUntypedPrograms([&](const Configuration& start) {
    StackedState stack = stackOf(start);
    std::uint64_t steps = 0;
    while (steps < kPatience && stackedStep(stack)) ++steps;
    const std::string place = stack.size() > 1 ? " in a box" : "";
    const Term& top = stack.back().configuration.term;
    if (steps == kPatience) {
      StackedState next = stack;
      stackedStep(next);
      ++endings[(next == stack ? "cycles" : "grows") + place];
      if (evaluate(Semantics::BigStep, start, kPatience).ending == Ending::Deadlocked)
        ++endings["diverges, with Error"];
    } else if (top.isValue()) {
      ++endings[stack.size() > 1 ? "a box gives no outputs" : "converges"];
    } else {
      ++endings[(Decomposition(top).focus().as<Variable>() != nullptr ? "free variable" : "wrong form") +
                place];
    }
  });
  for (const char* ending : {"converges", "wrong form", "wrong form in a box", "free variable",
                             "free variable in a box", "a box gives no outputs", "cycles", "cycles in a box",
                             "grows", "grows in a box", "diverges, with Error"}) {
    EXPECT_GE(endings[ending], 5) << ending;
  }
}

TEST(Generators, TheTypeCheckerRejectsWhatIsNotLinear) {
  const Variable x{VariableId{0}};
  const Annotations annotations{{x.id, {Type::Kind::Qubit}}};
  const auto typeOfFunction = [&](const Term& body) {
    return TypeChecker::typeOf({{}, Term(Lambda{x, body})}, annotations);
  };
  EXPECT_EQ(typeOfFunction(Term(x)).kind, Type::Kind::Function);
  EXPECT_THROW(typeOfFunction(Term(Unit{})), IllTyped);
  EXPECT_THROW(typeOfFunction(Term(Tuple{Term(x), Term(x)})), IllTyped);
  EXPECT_THROW(typeOfFunction(Term(Lift{Term(x)})), IllTyped);
  EXPECT_THROW(typeOfFunction(Term(Tuple{Term(x), Term(Label{})})), IllTyped);
  EXPECT_THROW(typeOfFunction(Term(Apply{gateConstant(GateKind::CNOT), Term(x)})), IllTyped);
}

// 1. Determinism, and one ending for each configuration.

TEST(Theorems, SmallStepIsDeterministic) {
  forAllPrograms([](Configuration state) {
    for (std::uint64_t steps = 0; steps < kPatience; ++steps) {
      const std::vector<Reduction> applicable = applicableRules(state);
      ASSERT_LE(applicable.size(), 1);
      const auto taken = trySmallStep(state);
      const bool premiseFails = applicable == std::vector{Reduction::Box} && !(taken && *taken);
      if (premiseFails) return;
      ASSERT_EQ(applicable, listOf(taken.value()));
      if (applicable.empty()) return;
    }
  });
}

template <typename State, typename Step>
void expectOnlyRuleIsTaken(State state, Step step) {
  for (std::uint64_t steps = 0; steps < kPatience; ++steps) {
    const auto applicable = applicableRules(state);
    ASSERT_EQ(applicable, listOf(step(state)));
    if (applicable.empty()) return;
  }
}

TEST(Theorems, StackedIsDeterministic) {
  forAllPrograms([](const Configuration& start) { expectOnlyRuleIsTaken(stackOf(start), stackedStep); });
}

TEST(Theorems, MachineIsDeterministic) {
  forAllPrograms([](const Configuration& start) { expectOnlyRuleIsTaken(MachineState{start}, machineStep); });
}

TEST(Theorems, AnEndingDoesNotDependOnTheFuel) {
  forAllPrograms([](const Configuration& start) {
    for (const Semantics semantics : {Semantics::SmallStep, Semantics::Stacked, Semantics::Machine}) {
      const Outcome outcome = evaluate(semantics, start, kPatience);
      if (outcome.ending == Ending::OutOfFuel) continue;
      ASSERT_EQ(outcome.result.has_value(), outcome.ending == Ending::Converged);
      ASSERT_TRUE(!outcome.result || outcome.result->term.isValue());
      ASSERT_EQ(evaluate(semantics, start, outcome.steps).ending, outcome.ending);
      if (outcome.steps == 0) continue;
      ASSERT_EQ(evaluate(semantics, start, outcome.steps - 1).ending, Ending::OutOfFuel);
    }
  });
}

// 2. Agreement.

void expectAgreement(const Configuration& start, std::uint64_t fuel) {
  const Outcome stacked = evaluate(Semantics::Stacked, start, fuel);
  // Each of the others takes a step, at least, for every three stacked ones.
  const std::uint64_t othersFuel = stacked.ending == Ending::OutOfFuel ? fuel / 3 : kAmpleFuel;
  for (const Semantics semantics : {Semantics::BigStep, Semantics::SmallStep, Semantics::Machine}) {
    const Outcome outcome = evaluate(semantics, start, othersFuel);
    const bool mayBeError = semantics == Semantics::BigStep && stacked.ending == Ending::OutOfFuel;
    if (mayBeError && outcome.ending == Ending::Deadlocked) continue;
    ASSERT_EQ(outcome.ending, stacked.ending) << static_cast<int>(semantics);
    ASSERT_TRUE(outcome.result == stacked.result) << static_cast<int>(semantics);
  }
}

TEST(Theorems, AllFourAgree) {
  forTypedPrograms([](const TypedProgram& program) { expectAgreement({{}, program.term}, kAmpleFuel); });
  forUntypedPrograms([](const Configuration& start) { expectAgreement(start, kPatience); });
}

// 3. Subject reduction and progress.

/// The bottom frame's type. Each frame above it must give what the box below it promises.
Type typeOf(const StackedState& stack, const Annotations& annotations) {
  for (std::size_t i = 1; i < stack.size(); ++i) {
    const Term box = Decomposition(stack[i - 1].configuration.term).focus();
    const Type body{
        Type::Kind::Circ,
        {typeOfLabels(*stack[i].inputs), TypeChecker::typeOf(stack[i].configuration, annotations)}};
    EXPECT_TRUE(TypeChecker::typeOf({{}, box}, annotations) == body);
  }
  return TypeChecker::typeOf(stack.front().configuration, annotations);
}

TEST(Theorems, StepsKeepTheType) {
  forTypedPrograms([](const TypedProgram& program) {
    Configuration configuration{{}, program.term};
    StackedState stack = stackOf(configuration);
    MachineState machine{configuration};
    Monitor monitor(kAmpleFuel);
    do {
      ASSERT_TRUE(TypeChecker::typeOf(configuration, program.annotations) == program.type);
    } while (smallStep(configuration, monitor));
    // Checking a type at each step is slow, so the other two are followed for a while only.
    for (int steps = 0; steps < 15 && stackedStep(stack) && machineStep(machine); ++steps) {
      ASSERT_TRUE(typeOf(stack, program.annotations) == program.type);
      ASSERT_TRUE(typeOf(fromMachine(machine), program.annotations) == program.type);
    }
  });
}

TEST(Theorems, WellTypedTermsNeverDeadlock) {
  forTypedPrograms([](const TypedProgram& program) {
    for (const Semantics semantics :
         {Semantics::BigStep, Semantics::SmallStep, Semantics::Stacked, Semantics::Machine}) {
      const Outcome outcome = evaluate(semantics, {{}, program.term}, kAmpleFuel);
      ASSERT_EQ(outcome.ending, Ending::Converged);
      ASSERT_TRUE(TypeChecker::typeOf(*outcome.result, program.annotations) == program.type);
    }
  });
}

// 4. How the steps of one semantics are those of the next.

TEST(Theorems, AMachineStepIsOneStackedStepOrNone) {
  forAllPrograms([](const Configuration& start) {
    MachineState machine{start};
    StackedState stack = stackOf(start);
    for (std::uint64_t steps = 0; steps < kPatience; ++steps) {
      ASSERT_TRUE(fromMachine(machine) == stack) << snapshotOf(machine).term;
      const std::optional<Rule> rule = machineStep(machine);
      if (!rule || isRealStep(*rule)) {
        ASSERT_EQ(stackedStep(stack).has_value(), rule.has_value());
      }
      if (!rule) return;
    }
  });
}

TEST(Theorems, ASmallStepIsOneOrMoreStackedSteps) {
  forAllPrograms([](Configuration configuration) {
    StackedState stack = stackOf(configuration);
    for (std::uint64_t steps = 0; steps < kPatience && trySmallStep(configuration).value_or(std::nullopt);
         ++steps) {
      do {
        ASSERT_TRUE(stackedStep(stack));
      } while (stack.size() > 1);
      ASSERT_TRUE(stack.front().configuration == configuration);
    }
  });
}

/// An upper bound on the b-steps that can follow, which each of them lowers.
std::size_t potentialOf(const Term& term) {
  if (term.isValue()) return 0;
  const auto both = [](const Term& one, const Term& other) {
    return 3 + potentialOf(one) + potentialOf(other);
  };
  return match(
      term.node(), [&](const App& app) { return both(app.function, app.argument); },
      [&](const Apply& apply) { return both(apply.circuit, apply.argument); },
      [&](const Tuple& tuple) { return both(tuple.first, tuple.second); },
      [](const Let& let) { return 1 + potentialOf(let.tuple); },
      [](const Force& force) { return 1 + potentialOf(force.operand); },
      [](const Box& box) { return 1 + potentialOf(box.operand); },
      [](const auto& /*variable*/) { return std::size_t{0}; });
}

std::size_t potentialOf(const MachineState& state) {
  std::size_t potential = potentialOf(state.configuration.term);
  for (const Frame& any : state.stack) {
    potential += match(
        any, [](const frame::FArg& frame) { return 2 + potentialOf(frame.argument); },
        [](const frame::ALabel& frame) { return 2 + potentialOf(frame.argument); },
        [](const frame::TRight& frame) { return 2 + potentialOf(frame.second); },
        [](const frame::TLeft&) { return std::size_t{1}; },
        [](const auto& /*other*/) { return std::size_t{0}; });
  }
  return potential;
}

TEST(Theorems, BureaucraticStepsComeToAnEnd) {
  forAllPrograms([](const Configuration& start) {
    MachineState machine{start};
    std::size_t potential = potentialOf(machine);
    for (std::uint64_t steps = 0; steps < kPatience; ++steps) {
      const std::optional<Rule> rule = machineStep(machine);
      if (!rule) return;
      const std::size_t before = std::exchange(potential, potentialOf(machine));
      ASSERT_TRUE(isRealStep(*rule) || potential < before) << nameOf(*rule);
    }
  });
}

}  // namespace
}  // namespace pqm::reference
