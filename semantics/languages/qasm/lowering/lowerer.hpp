#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <tuple>
#include <vector>

#include "semantics/languages/qasm/classical/bits.hpp"
#include "semantics/languages/qasm/classical/operators.hpp"
#include "semantics/languages/qasm/lowering/symbols.hpp"

namespace pqm::qasm {

/// Checks the statements of one function, and turns them into core terms. Throws `DiagnosticError`.
class Lowerer {
 public:
  /// What the function is. `Sizes` works out the sizes of the global registers, from the entry's parameters.
  enum class Context : std::uint8_t { Main, Routine, Sizes };

  Lowerer(Declarations& program, Context context, Span span);

  // `Main`. Declarations and routines must outlive the pass.
  void lowerOutermost(const Statement& statement);
  /// It captures the entry's parameters, and takes and returns a tuple of `registers`.
  const core::Function* finishMain(const core::Definition& entry,
                                   std::span<const Declarations::Wires> registers);

  // `Sizes`.
  /// All of the plan but its parameters and its call.
  core::EntryPlan planInputs(const core::Definition& entry, std::span<const Declarations::Wires> registers);

  // `Routine`.
  void lowerRoutine(Routine& routine, Routine::Form form);

 private:
  /// Bits that join every gate. With a value, the gate acts only where they spell it.
  struct Condition {
    View bits;
    std::optional<mpz_class> value;
  };
  /// Measured bits that a classical value comes from.
  using Sources = std::vector<View>;
  /// A gate with its modifiers worked out, but for `pow` and the polarity of its controls.
  struct Gate {
    const LibraryGate* library = nullptr;
    Routine* routine = nullptr;
    std::vector<Real> angles;
    std::size_t controls = 0;
    bool inverted = false;
    /// Of `MCX` and `MCZ`: the length of their register of controls.
    std::optional<Nat> registerLength;
  };
  struct Modifiers {
    /// One for each operand that controls: whether it is negative.
    std::vector<bool> negated;
    /// The numbers of controls that are not constant, by the position of the register that holds them.
    std::map<std::size_t, Nat> registers;
    bool inverted = false;
    Int power = count(1);
    /// Of `power`.
    Sources guards;
    std::optional<Real> fraction;
  };
  /// The statements that follow a jump, which run only if none of `flags` is set.
  struct Sequel {
    std::vector<Slot> flags;
    std::size_t locals;
  };
  struct LoopFlags {
    Slot broken;
    Slot continued;
  };
  /// A variable or a part of it, with its subscripts worked out once.
  struct Reference {
    const Expr* variable;
    /// One entry for each pair of brackets.
    std::vector<std::vector<Selection>> subscripts;
  };
  struct Arguments {
    std::vector<Slot> captures;
    std::vector<Loan> loans;
    /// The arrays among `captures` that are variables or parts of them.
    std::vector<std::pair<Reference, Slot>> arrays;
    /// The arguments of `mutable` parameters, with their types.
    std::vector<std::pair<Reference, Type>> changed;
  };
  /// The start or the stop of a slice, or an operand of one.
  struct SliceEnd {
    Value value;
    /// It is, or is made of, a negated or a negative number. `n - 2` is not.
    Truth hasMinus;
  };
  /// What a `switch` or an `in` matches against numbers.
  struct Subject {
    const Expr* expr = nullptr;
    Type type;
    Int number;
  };
  /// What a `def` gives back: nothing, a classical value, or bits that last to the end of the statement.
  using Result = std::variant<std::monostate, Value, View>;
  /// Rows with equal keys share a body: the gate, its wires, whether it is inverted, and its conditions.
  using RowKey = std::tuple<const void*, std::size_t, bool, std::vector<std::optional<mpz_class>>>;
  /// Where a real number is wanted, as in an angle, `2**-k` is a fraction, and elsewhere a fault.
  enum class Purpose : std::uint8_t { Exact, Angle };
  /// The machine checks the index of a wire that it takes, so `AtUse` emits no check of its own.
  enum class IndexCheck : std::uint8_t { Now, AtUse };
  /// Whether anything else runs under the same condition.
  enum class Company : std::uint8_t { Alone, WithOthers };

  // lower_declarations.cpp
  bool isGlobalScope() const { return context_ == Context::Main && scopes_.empty(); }
  bool isInGate() const { return routine_ != nullptr && routine_->isGate(); }
  const Symbol* findSymbol(std::string_view name) const;
  const Symbol& useSymbol(Span name) const;
  Routine* findRoutine(std::string_view name) const;
  void declare(Symbol symbol);
  void requireGlobalScope(std::string_view what) const;
  void refuseInGate(std::string_view what) const;
  void warn(Code code, Span span, std::string message, std::string help = {});
  Type typeOf(const TypeExpr& written);
  Nat sizeOf(const Expr& size);
  std::size_t rankOf(const Expr& rank);
  void lower(const statement::Include& include);
  void lower(const statement::Declaration& declaration);
  void lower(const statement::Alias& alias);
  void declareWires(const statement::Declaration& declaration);
  Symbol variableFor(Span name, Value value);
  Symbol constantFor(Span name, Value value);
  std::size_t share(Slot slot);
  Signs signsOf(Span name) const;
  Value firstValueOf(const statement::Declaration& declaration, const Type& type);
  Value initialValue(const Expr& value, const Type& type);
  Register& newBits(const Nat& length, Usage& usage);
  const Register& physicalQubit(std::uint32_t number);

  // lower_entry.cpp
  void declareInput(const statement::Declaration& declaration);
  Value inputOf(const Type& type, const std::function<Slot(const std::string&, const Type&)>& scalar,
                const std::string& name);
  [[noreturn]] void refuseParameters() const;
  Value valueForSize(const Symbol& symbol, Span use);
  Nat lengthForSize(const Expr& wires);
  void workOutNamesIn(const Expr& expr);

  // lower_expressions.cpp
  Value evaluate(const Expr& expr, Purpose purpose = Purpose::Exact);
  Int integerOf(const Expr& expr);
  Truth truthOf(const Expr& expr);
  bool isRealValued(const Expr& expr) const;
  Value evaluateLeaf(const Expr& leaf);
  Value evaluateName(Span name);
  Value evaluateBinary(const Expr& expr, Purpose purpose);
  Value operate(TokenKind operation, const Value& left, const Value& right, Purpose purpose);
  Value comparandFor(const Expr& subject, const Type& type, const Value& number);
  Subject subjectOf(const Expr& expr);
  Truth isMatch(const Subject& subject, const Int& number);
  Value evaluateShortCircuit(const Expr& expr);
  Value evaluateMembership(const Expr& expr);
  Value evaluateCast(const Expr& cast);
  Value evaluateCall(const Expr& call, Purpose purpose);
  Value evaluateSizeof(const Expr& call);
  static std::vector<const Expr*> argumentsOf(const Expr& call);
  bool callsRoutine(const Expr& expr) const;
  Value readBits(const View& bits);
  void checkDuration(const std::optional<Expr>& duration);

  // lower_sources.cpp
  void noteSource(const View& bits);
  void addSource(const View& bits);
  static void noteOrigins(Usage& variable, const Sources& sources);
  void noteOriginsOf(const Symbol& variable);
  /// The bits on wires that `action` reads.
  Sources sourcesOf(const Emitter::Action& action);
  /// Gives the size that `conditions_` must go back to.
  std::size_t addGuards(const Sources& guards);

  // lower_subscripts.cpp
  Selection selectionOf(const Expr& subscript, const Nat& length, IndexCheck check = IndexCheck::Now);
  bool isDifference(const Expr& expr);
  SliceEnd sliceEndOf(const Expr& end);
  Selection rangeOf(const Expr& range, const Nat& length);
  std::vector<Selection> selectionsOf(const Expr& indexed, const Value& whole);
  Value partOf(const Value& whole, std::span<const Selection> selections);
  Value withPart(const Value& whole, std::span<const Selection> selections, const Value& part);
  Reference referenceTo(const Expr& expr);
  Value valueAt(const Reference& reference);

  // lower_wires.cpp
  bool namesWires(const Expr& expr) const;
  /// Also of a measurement, and of a call that returns bits.
  bool givesWires(const Expr& expr) const;
  std::optional<View> plainElementOf(const Expr& indexed) const;
  View viewOf(const Expr& expr, IndexCheck check = IndexCheck::Now);
  View qubitsOf(const Expr& expr, IndexCheck check = IndexCheck::Now);
  View measuredQubitsOf(const Expr& measurement);
  /// All 0, and alive to the end of the statement. Without a width it is a single bit.
  View temporaryBits(const std::optional<Nat>& width, Usage& usage);

  // lower_assignments.cpp
  View targetBitsOf(const Expr& target, IndexCheck check);
  void lower(const statement::Assignment& assignment);
  void assign(Reference target, const Value& value, const Sources& sources);
  void assignVariable(Span name, const Value& value, const Sources& sources);
  void assignBits(const View& target, const Expr& value);
  void assignBits(const View& target, const Value& value, const Sources& sources);

  // lower_gates.cpp
  void lower(const statement::GateCall& call);
  void lower(const statement::Unitary& unitary);
  std::vector<View> targetsOf(const statement::Unitary& unitary);
  Gate gateNamed(Span name);
  Modifiers modifiersOf(const statement::GateCall& call);
  Value exponentOf(const Expr& exponent);
  void addPower(const Expr& exponent, Modifiers& modifiers);
  void takeRoot(Gate& gate, const Real& exponent, Span name);
  void broadcast(std::span<const View> operands, const std::function<void(std::span<const View>)>& each);
  void applyModified(Gate& gate, const Modifiers& modifiers, std::span<const View> qubits);

  // lower_control_registers.cpp
  std::vector<View> spreadControlsOf(const statement::GateCall& call, std::size_t controls,
                                     std::size_t targets);
  void applyUnderRegister(const LibraryGate& many, const Modifiers& modifiers, std::span<const View> singles,
                          const View& controls, std::size_t shortest);
  void applyUnderRegisters(const Gate& gate, Modifiers modifiers, std::span<const View> operands, Span name);

  // lower_applications.cpp
  void apply(const Gate& gate, std::span<const View> wires);
  void noteGlobalPhase();
  void writeApplication(const Gate& gate, std::span<const Real> angles, std::span<const Slot> holders);
  const Term* circuitOf(const LibraryGate& gate, std::span<const Real> angles);
  void measure(const View& qubits, const View& bits);
  void lower(const statement::Instruction& instruction);
  void barrier(std::span<const View> wires);
  std::vector<View> allQubits();

  // lower_control.cpp
  void lowerStatement(const Statement& statement);
  void lowerInSequence(const Statement& statement, bool isLast, std::vector<Sequel>& sequels);
  void closeSequels(std::vector<Sequel>& sequels);
  void lowerStatements(const Body& body);
  void lowerBody(const Body& body, const Sources& guards = {}, const Emitter::Action& prologue = {});
  void endBits(std::vector<const Register*>& owned, std::size_t kept);
  Truth noneOf(std::span<const Slot> flags);
  void lower(const statement::Evaluation& evaluation);
  void lower(const statement::Block& block);
  void lower(const statement::For& loop);
  void lower(const statement::While& loop);
  void lower(const statement::Jump& jump);
  std::function<Symbol(const Nat&)> elementsOf(const statement::For& loop, Nat& length);
  /// Returns the flags, of this loop's `break` and of jumps beyond it, that end the loop.
  std::vector<Slot> lowerIteration(const LoopFlags& flags, const Emitter::Action& body);
  LoopFlags newLoopFlags();
  Truth widthsHoldIn(const Expr& expr);
  Truth truthHiddenFromAnalysis();

  // lower_branches.cpp
  void lower(const statement::If& branch);
  void lower(const statement::Switch& choice);
  void lowerCases(const statement::Switch& choice, std::span<const Truth> matches, const Sources& guards);
  bool isPlainMeasurement(const statement::Assignment& assignment) const;
  bool onlyAppliesGates(const Body& body, Company company) const;
  bool appendTests(const Expr& condition, std::vector<Condition>& tests);
  bool appendComparison(const Expr& bits, TokenKind comparison, const Expr& number,
                        std::vector<Condition>& tests);
  const Expr* bitsUnder(const Expr& expr) const;

  // lower_routines.cpp
  void lower(const statement::Routine& syntax);
  void bindParameter(const statement::Routine::Parameter& parameter, core::Function& function,
                     std::vector<Slot>& wires, std::vector<Slot>& changed);
  void beginResult();
  void lowerReturn(const Expr& value);
  void returnWires(const Register& bits);
  void swapWithResult(const Register& bits);
  const core::Function* functionOf(Routine& routine, Routine::Form form);
  const core::Function* liftedFunctionOf(Routine& routine, Routine::Form form);

  // lower_calls.cpp
  std::vector<Slot> sharedWith(const Routine& routine) const;
  Result call(Routine& routine, std::span<const Expr* const> arguments);
  void callLikeGate(Routine& routine, const statement::GateCall& written);
  void checkCall(const Routine& routine, std::size_t arguments) const;
  void passToExtern(const Routine& routine, std::span<const Expr* const> arguments);
  Result callExtern(const Routine& routine, std::span<const Expr* const> arguments);
  void passArgument(const Routine& routine, std::size_t position, const Expr& argument, Arguments& passed);
  View qubitArgumentOf(const Expr& argument, const TypeExpr& wanted, const std::optional<Nat>& length);
  void passBits(const Type& type, Usage& usage, const Expr& argument, Arguments& passed);
  std::optional<std::set<mpz_class>> constantPositionsOf(const Expr& argument);
  bool mayOverlap(const Expr& one, const Expr& other);
  void requireSeparateArrays(const Routine& routine, std::span<const Expr* const> arguments);

  Declarations& program_;
  Context context_;
  Emitter emit_;
  Arithmetic math_{emit_};
  Values values_{emit_};
  Operators operators_{emit_};
  Views views_{emit_};
  Lender lender_{emit_};
  Bits bits_{emit_};

  Routine* routine_ = nullptr;
  /// The extra control of a gate's extended form.
  std::optional<View> control_;
  std::vector<View> qubitParameters_;
  std::vector<Scope> scopes_;
  /// Where this function has each `Shared` symbol.
  std::vector<Slot> shared_;
  std::vector<Slot> parameterSlots_;
  std::map<const Symbol*, Value> sizeValues_;
  /// It sees the globals before this: the routine, or the declaration that a size is being worked out from.
  Order position_ = kEndOfProgram;
  std::size_t depth_ = 0;

  std::vector<Condition> conditions_;
  /// Null outside `sourcesOf`.
  Sources* sources_ = nullptr;
  /// The declared bit registers that are alive.
  std::map<const Usage*, const Register*> namedBits_;
  /// How many right operands of `&&` and `||` are open.
  std::size_t shortCircuits_ = 0;
  std::map<RowKey, const Term*> rowBodies_;
  /// Bit registers that end with their block, and with their statement.
  std::vector<const Register*> locals_;
  std::vector<const Register*> temporaries_;

  std::vector<LoopFlags> loops_;
  /// Inside a `while`: how many of `locals_` are from before the outermost one.
  std::optional<std::size_t> localsBeforeWhile_;
  /// For a local register, the flag that makes it the result when it ends.
  std::map<const Register*, Slot> returnedAtEnd_;
  /// Set by `return` and `end`.
  Slot returned_{};
  /// The flags that the statement being lowered may set.
  std::set<Slot> raised_;
  std::vector<Sequel> outermostSequels_;
  Type resultType_;
  Slot resultValue_{};
  Slot resultWires_{};
};

}  // namespace pqm::qasm
