#pragma once

// Writes well-typed programs top down, with one method for each production.
//
// Two draws never share a list of function arguments, whose order is unspecified. Braces do fix an order.

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "tests/generated/grammar/descent.hpp"
#include "tests/generated/grammar/scope.hpp"
#include "tests/support/random.hpp"

namespace pqm::generated {

using testing::Random;
using testing::Seed;

/// The most statements of a program that may contain others.
enum class Size : std::uint8_t {};

class Generator {
 public:
  Generator(Seed seed, Size size);

  /// A whole file, whose entry is `main`.
  Node program() &&;

 private:
  /// Gives nothing if the scope lacks what the statement needs.
  using Production = std::optional<Node> (Generator::*)(const Scope&);
  /// Conditions that a statement needs in order not to fault.
  using Guards = Nodes;

  /// A definition that is called as `name(a, b)(qubit, register)`, and gives those wires back.
  struct Procedure {
    Node name;
    Effects effects = Effects::Reversible;
    /// The least first argument that it `requires`.
    int least = 0;
    bool hasRegister = false;
    bool resizes = false;
    /// Calls from outside give it a power of 2 as its first argument.
    bool takesPower = false;
  };
  /// The parameters of a procedure, and the scope of its body.
  struct Frame {
    Node first;
    Node second;
    Node qubit;
    std::optional<Register> wires;
    Scope scope;
  };
  /// Writes the body of a recursive procedure.
  using Scheme = Node (Generator::*)(const Procedure& callee, const Frame& frame);

  // statements.cpp
  Node fresh(std::string_view stem, Type type = Type::Fixed);
  Node block(const Scope& scope);
  Node anyStatement(const Scope& scope);
  Node guarded(const Guards& guards, const Node& body);
  Node loopAround(const Scope& scope, const std::function<Node(const Scope&)>& last);
  Node costing(const Scope& scope, const Node& amount);
  std::optional<Node> rangeLoop(const Scope& scope);
  std::optional<Node> dependentLoop(const Scope& scope);
  std::optional<Node> branch(const Scope& scope);
  std::optional<Node> sumCase(const Scope& scope);
  std::optional<Node> constant(const Scope& scope);
  std::optional<Node> counter(const Scope& scope);
  std::optional<Node> flag(const Scope& scope);
  std::optional<Node> assignment(const Scope& scope);
  std::optional<Node> numberList(const Scope& scope);
  std::optional<Node> dataLoop(const Scope& scope);
  std::optional<Node> numberCase(const Scope& scope);

  // loops.cpp
  Node stride(const Scope& scope);
  std::optional<Node> whileLoop(const Scope& scope);
  std::optional<Node> strideLoop(const Scope& scope);
  std::optional<Node> windowLoop(const Scope& scope);
  std::optional<Node> pairList(const Scope& scope);

  // expressions.cpp
  Node number(const Scope& scope, int depth = 1);
  Node positive(const Node& value);
  Node rareOperation(const Scope& scope, const Node& operand);
  Node smallNumber(const Scope& scope);
  int threshold();
  Node orThreshold(const Node& usual);
  Node listedNumber(const Scope& scope);
  Node comparison(const Scope& scope);
  Node condition(const Scope& scope);
  Node angle(const Scope& scope);
  Node numbers(const Scope& scope);
  Node nestedComprehension(const Scope& scope);
  Node nextValue(const Scope& scope, const Node& counter);
  Node nextNumbers(const Scope& scope, const Node& list);

  // wires.cpp
  std::optional<Node> element(const Scope& scope, const Register& wires, Nodes& taken, Guards& guards);
  std::optional<Nodes> places(const Scope& scope, std::size_t count, Guards& guards);
  Node slice(const Scope& scope, const Register& whole, Guards& guards);
  std::optional<Register> anyRegister(const Scope& scope);
  Node release(const Scope& scope, const Node& qubit);
  Node gate(const Scope& scope);
  std::optional<Node> plainGate(const Scope& scope);
  std::optional<Node> wideGate(const Scope& scope);
  std::optional<Node> ancilla(const Scope& scope);
  std::optional<Node> temporaryAnd(const Scope& scope);
  std::optional<Node> measurement(const Scope& scope);
  std::optional<Node> classicalGate(const Scope& scope);
  std::optional<Node> classicalControl(const Scope& scope);

  // lists.cpp
  Node sweep(const Scope& scope, Register wires, const std::function<Node(const Scope&)>& body);
  Node resized(const Scope& scope, const Register& elastic);
  std::optional<Node> indexLoop(const Scope& scope);
  std::optional<Node> pairLoop(const Scope& scope);
  std::optional<Node> walk(const Scope& scope);
  std::optional<Node> zipWalk(const Scope& scope);
  std::optional<Node> joinedPlace(const Scope& scope);
  std::optional<Node> rebuild(const Scope& scope);
  std::optional<Node> rearrange(const Scope& scope);
  std::optional<Node> resize(const Scope& scope);
  std::optional<Node> splitAndJoin(const Scope& scope);
  std::optional<Node> listCase(const Scope& scope);
  std::optional<Node> statedSize(const Scope& scope);
  std::optional<Node> scratchRegister(const Scope& scope);
  std::optional<Node> scratchGrid(const Scope& scope);
  std::optional<Node> gridLoop(const Scope& scope);
  std::optional<Node> gridCall(const Scope& scope);

  // circuits.cpp
  Node circuit(const Scope& scope, Effects allowed);
  Node qubitFunction(const Scope& scope, Effects allowed);
  Node registerFunction(const Scope& scope, Effects allowed);
  Node gateItem();
  Effects reversibleMostly(const Scope& scope);
  std::optional<Node> applied(const Scope& scope, const Circuit& circuit);
  std::optional<Node> boxed(const Scope& scope);
  std::optional<Node> knownCircuit(const Scope& scope);
  std::optional<Node> circuitVariable(const Scope& scope);
  std::optional<Node> gateItemUse(const Scope& scope);
  std::optional<Node> adjoint(const Scope& scope);
  std::optional<Node> closure(const Scope& scope);
  std::optional<Node> higherOrder(const Scope& scope);

  // definitions.cpp
  Nodes entryParameters(Scope& scope);
  Frame frameOf(const Procedure& procedure);
  Node definition(const Procedure& procedure, const Frame& frame, const Node& body);
  Node selfCall(const Procedure& callee, const Frame& frame, const Node& first, const Node& wires);
  Node numberRecursion(const Procedure& callee, const Frame& frame);
  Node listRecursion(const Procedure& callee, const Frame& frame);
  Node halvingRecursion(const Procedure& callee, const Frame& frame);
  Node rangeRecursion(const Procedure& callee, const Frame& frame);
  Node untilSuccess(const Procedure& callee, const Frame& frame);
  std::optional<Node> callTo(const Scope& scope, const Procedure& callee);
  Procedure procedureFor(const Scope& scope);
  std::optional<Node> call(const Scope& scope);
  std::optional<Node> callBy(const Scope& scope, const Procedure& first, Scheme scheme);
  std::optional<Node> recursiveCall(const Scope& scope);
  std::optional<Node> rangeCall(const Scope& scope);
  std::optional<Node> powerCall(const Scope& scope);
  std::optional<Node> peelingCall(const Scope& scope);
  std::optional<Node> valueRecursion(const Scope& scope);

  // descents.cpp
  Course marked(Course course, bool isShort);
  Stop stopOf(const Course& course, const Node& mark, bool isLasting);
  void addStops(Descent& descent, int percentOfOthers);
  Descent descentFor(const Scope& scope, int calls, bool hasRegister);
  Node stopping(const Descent& descent, const std::function<Node()>& base, const Node& step);
  Node amountIn(const Descent& descent);
  std::optional<Node> unknownNumber(const Descent& descent, const Node& usual);
  Nodes nextArguments(const Descent& descent);
  Node firstArguments(const Descent& descent, const Scope& scope, Guards& guards);
  Node onNextLength(const Course& length, const Node& wires, const std::function<Node(const Node&)>& call);
  Node enter(const Descent& descent, const Scope& scope);
  Node combined(const Descent& descent, Nodes results);
  Node dependingOn(const Scope& scope, const Node& result);
  std::optional<Node> gateDescent(const Scope& scope);
  std::optional<Node> numberDescent(const Scope& scope);

  Random random_;
  /// Each program draws on a few productions only, so that those meet each other often. One that is more
  /// likely is listed more often.
  std::vector<Production> productions_;
  /// How many more statements may contain others.
  int growth_;
  /// The chance, in percent, that a guard is left out. It is 0 in most programs.
  int recklessness_;
  /// The chance, in percent, of a threshold where one may stand. It is 0 in most programs.
  int thresholdChance_;
  int names_ = 0;
  Nodes items_;
  std::vector<Procedure> procedures_;
};

}  // namespace pqm::generated
