#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "semantics/core/arena.hpp"

namespace pqm::imperative {

using core::Slot;
using core::Term;

/// A constant, or a slot that keeps its value for as long as the operand is in use.
template <typename Constant>
struct Operand {
  Operand() = default;
  Operand(Constant known) : constant(std::move(known)) {}
  Operand(Slot computed) : slot(computed) {}

  bool isKnown() const { return !slot; }
  template <typename Other>
  bool is(const Other& value) const {
    return isKnown() && constant == value;
  }
  bool operator==(const Operand&) const = default;

  Constant constant{};
  std::optional<Slot> slot;
};
using Nat = Operand<mpz_class>;
using Truth = Operand<bool>;
using Real = Operand<double>;

inline Nat count(std::size_t number) { return mpz_class(number); }

/// Writes the statements of one core function, and works out which slots each branch and loop changes.
class Emitter {
 public:
  using Action = std::function<void()>;
  using Terms = std::vector<const Term*>;
  /// A closed block, with the slots from outside it that it writes.
  struct Fragment {
    const Term* term;
    std::vector<Slot> written;
  };
  /// Gives its span to the terms that are made while it lives.
  class At {
   public:
    At(Emitter& emitter, Span span) : emitter_(emitter), outer_(std::exchange(emitter.span_, span)) {}
    At(const At&) = delete;
    At& operator=(const At&) = delete;
    ~At() { emitter_.span_ = outer_; }

   private:
    Emitter& emitter_;
    Span outer_;
  };
  /// Longer tuples are balanced trees, so that their length never becomes depth.
  static constexpr std::size_t kLongestFlatTuple = 256;

  Emitter(core::Arena& arena, Span span) : arena_(arena), span_(span), blocks_(1) {}

  Span span() const { return span_; }
  Slot newSlot() { return Slot{slotCount_++}; }
  /// A slot that has its value from the start of the function, whatever blocks are open now.
  Slot newInputSlot();
  std::uint32_t slotCount() const { return slotCount_; }

  // Terms.

  template <typename Node>
  const Term* make(Node node) {
    return arena_.term(std::move(node), span_);
  }
  const Term* unit() { return make(core::term::Unit{}); }
  const Term* read(Slot slot);
  const Term* move(Slot slot);
  const Term* of(const Nat& number);
  const Term* of(const Truth& truth);
  const Term* of(const Real& number);
  const Term* primitive(core::Operation operation, Terms operands);
  const Term* apply(GateKind gate, const Term* argument);
  const Term* pair(const Term* first, const Term* second) { return make(core::term::Pair{first, second}); }
  const Term* tuple(std::span<const Term* const> parts);
  const Term* readAll(std::span<const Slot> slots);
  const Term* moveAll(std::span<const Slot> slots);
  const Term* closure(const core::Function* function, std::span<const Slot> captures);
  /// Writes a tuple to the slots.
  const core::Pattern* pattern(std::span<const Slot> slots);
  const core::Pattern* pattern(const core::Pattern* first, const core::Pattern* second);

  // Statements.

  void run(const Term* value);
  void bind(const core::Pattern* pattern, const Term* value);
  void store(Slot slot, const Term* value) { bind(pattern({&slot, 1}), value); }
  Slot temporary(const Term* value);
  /// The same for a term that cannot fault and reads no wire, which need not end a batch.
  Slot pureTemporary(const Term* value);
  void require(const Truth& condition, core::term::Require::Rule rule,
               const core::Definition* statedBy = nullptr);
  /// Counts the requirements, divisions and indices so far that may fault.
  void noteHazard() { ++hazards_; }
  std::size_t hazards() const { return hazards_; }
  void borrow(std::vector<core::term::Place> places, const Action& body);
  /// Replaces `list[index]` by what `change` makes of the slot that holds it.
  void update(Slot list, const Nat& index, const std::function<const Term*(Slot)>& change);
  void branch(const Truth& condition, const Action& then, const Action& otherwise);
  Slot choose(const Truth& condition, const std::function<const Term*()>& then,
              const std::function<const Term*()>& otherwise);
  void forEach(const Term* list, const std::function<void(Slot)>& body);
  void repeat(const Nat& times, const std::function<void(const Nat&)>& body);
  Slot tabulate(const Nat& length, const std::function<const Term*(const Nat&)>& element);
  /// Runs `iteration` until it gives false, as a recursive function that also captures `kept`.
  void iterate(std::span<const Slot> kept, const std::function<Truth()>& iteration);

  // Blocks.

  void open();
  Fragment close(const Term* result = nullptr);
  void runIf(const Truth& condition, Fragment fragment);
  std::size_t mark() const { return blocks_.back().statements.size(); }
  /// Takes back the statements since `mark`, which must only have computed values.
  void rewind(std::size_t mark);
  /// Ends the function's own block.
  const Term* finish(const Term* result) { return close(result).term; }

  // Batches.

  /// A body for rows with that many wires and angles, which `write` finds in their holders.
  const Term* rowBody(std::size_t wires, std::size_t angles,
                      const std::function<void(std::span<const Slot>, std::span<const Slot>)>& write);
  void append(const core::GateBatch::Row& row);

 private:
  struct Block {
    std::uint32_t firstSlot = 0;
    std::vector<core::term::Statement> statements;
    std::set<Slot> read;
    std::set<Slot> written;
    /// That of the last statement, if it is a batch.
    core::GateBatch* batch = nullptr;
  };

  void note(std::set<Slot> Block::*uses, Slot slot);
  const Term* termOf(Block block, const Term* result);
  Fragment fragment(const Action& body);

  core::Arena& arena_;
  Span span_;
  std::uint32_t slotCount_ = 0;
  std::size_t hazards_ = 0;
  std::set<Slot> inputs_;
  std::vector<Block> blocks_;
  std::vector<Slot> wireHolders_;
  std::vector<Slot> angleHolders_;
};

}  // namespace pqm::imperative
