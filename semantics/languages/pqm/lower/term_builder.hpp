#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "semantics/core/arena.hpp"
#include "semantics/languages/pqm/syntax/ast.hpp"

namespace pqm::lower {

/// The core terms of one program.
struct Output {
  core::Arena arena;
  /// The definitions whose bodies are values of the calculus.
  std::unordered_set<const core::Definition*> values;
};

/// A term mentions a variable that its builder has no slot for.
struct UnboundVariable : std::exception {
  explicit UnboundVariable(const syntax::Binding& unbound) : variable(&unbound) {}
  const syntax::Binding* variable;
};

using Statements = std::vector<core::term::Statement>;

/// Makes core terms, and gives variables their slots in a stack of functions under construction. The
/// outermost is there from the start.
class TermBuilder {
 public:
  explicit TermBuilder(Output& output) : output_(output), activations_(1) {}

  // Slots of the innermost function.

  core::Slot newSlot();
  std::uint32_t slotCount() const;
  /// Captures the variable if it belongs to a function further out. Throws `UnboundVariable`.
  core::Slot slotOf(const syntax::Binding& variable);
  core::Slot declare(const syntax::Binding& variable);
  /// Makes the variable mean this slot, or nothing, and returns what it meant.
  std::optional<core::Slot> rebind(const syntax::Binding& variable, std::optional<core::Slot> slot);

  // Functions.

  void openFunction() { activations_.emplace_back(); }
  /// A slot of the innermost function that gets a copy of a slot of the one around it.
  core::Slot capture(core::Slot outer);
  /// Ends the innermost function, of which `function` gives all but the slots.
  const core::Term* closeFunction(core::Function function);
  /// Ends it as a `while`, and appends its first call. It calls itself after each iteration. It takes and
  /// returns
  /// the slots that it changes, and the linear ones that it looks at; it captures the others.
  void closeLoop(const core::Term* goesOn, Statements body, const std::vector<core::Slot>& changed, Span span,
                 Statements& statements);
  /// Ends the outermost one.
  const core::Function* finish(core::Function function);

  // Terms.

  template <typename Node>
  const core::Term* term(Node node, Span span) {
    return output_.arena.term(std::move(node), span);
  }
  template <typename Node>
  const core::Pattern* pattern(Node node, Span span) {
    return output_.arena.pattern(std::move(node), span);
  }
  const core::Pattern* bindTo(core::Slot slot, Span span) { return pattern(core::pattern::Bind{slot}, span); }
  /// Leaves the value in its slot.
  const core::Term* read(core::Slot slot, Span span);
  /// Takes the value out of its slot.
  const core::Term* move(core::Slot slot, Span span);
  /// Moves a linear variable, and reads any other.
  const core::Term* use(const syntax::Binding& variable, Span span);
  const core::Term* unit(Span span) { return term(core::term::Unit{}, span); }
  const core::Term* nat(unsigned value, Span span) { return term(core::term::Nat{value}, span); }
  const core::Term* pair(const core::Term* first, const core::Term* second, Span span);
  /// `()`, the one part, or pairs nested to the right.
  const core::Term* tuple(const std::vector<const core::Term*>& parts, Span span);
  const core::Pattern* tuple(const std::vector<const core::Pattern*>& parts, Span span);
  const core::Term* primitive(core::Operation operation, std::vector<const core::Term*> operands, Span span);
  const core::Term* inject(core::Side side, const core::Term* payload, Span span);
  const core::Term* sequence(Statements statements, const core::Term* result, Span span);
  /// `[element for position in 0..length]`.
  const core::Term* tabulate(const core::Term* length, core::Slot position, const core::Term* element,
                             Span span);
  /// Whether it is a value of the calculus, which takes no step to evaluate.
  bool isValue(const core::Term& term) const;

  // Statements.

  static void run(const core::Term* value, Statements& statements);
  /// Binds a slot without taking a step.
  void store(core::Slot slot, const core::Term* value, Statements& statements);
  /// The same with a new slot.
  core::Slot temporary(const core::Term* value, Statements& statements);
  /// The same with a new slot for each part of a tuple.
  std::vector<core::Slot> unpack(const core::Term* value, std::size_t parts, Span span,
                                 Statements& statements);

  // Finding the reads that may move a parameter.

  /// Starts counting the reads of a slot.
  void watch(core::Slot slot);
  /// Lets the only read since `watch` move the value, if there was just one and no loop repeats it.
  void moveIfReadOnce(core::Slot slot);
  void enterLoop() { ++activations_.back().loopDepth; }
  void leaveLoop() { --activations_.back().loopDepth; }

 private:
  struct Watch {
    std::size_t loopDepth = 0;
    std::size_t reads = 0;
    /// Null if the last read cannot move.
    core::term::Variable* last = nullptr;
  };
  struct Activation {
    std::uint32_t slotCount = 0;
    std::unordered_map<const syntax::Binding*, core::Slot> slots;
    std::vector<core::term::Variable> captures;
    std::vector<core::Slot> captured;
    std::vector<core::SlotName> names;
    std::unordered_map<core::Slot, Watch> watches;
    std::size_t loopDepth = 0;

    void assign(const syntax::Binding& variable, core::Slot slot);
    core::Slot capture(Activation& outer, core::term::Variable variable);
    void noteRead(core::Slot slot, core::term::Variable* read);
  };

  Output& output_;
  std::vector<Activation> activations_;
};

}  // namespace pqm::lower
