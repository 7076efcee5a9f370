#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "semantics/languages/imperative/views.hpp"

namespace pqm::imperative {

struct Loan {
  /// A wire in two exclusive loans of one statement is a `clone` fault. A shared loan may overlap any other,
  /// which is right only where all the statement's wires end at one depth.
  enum class Use : std::uint8_t { Exclusive, Shared };
  View view;
  Use use = Use::Exclusive;
};

/// Takes the wires of views out of their registers for one statement, and puts them back.
class Lender {
 public:
  explicit Lender(Emitter& emitter) : emit_(emitter), math_(emitter), views_(emitter) {}

  /// `body` finds each loan in a slot, as one wire or as a list, and leaves it there.
  void lend(std::span<const Loan> loans, const std::function<void(std::span<const Slot>)>& body);
  /// The wires of a row of a batch, if the loans are constant and cannot fault.
  static std::optional<std::vector<core::GateBatch::Wire>> rowOf(std::span<const Loan> loans);

  /// A copy of one wire, which stays in its register.
  const Term* read(const Register& root, const Nat& index);
  /// Replaces one wire by what `change` makes of the slot that holds it.
  void update(const Register& root, const Nat& index, const std::function<const Term*(Slot)>& change);

 private:
  std::optional<core::term::Place> placeOf(const View& view);
  Slot copyOut(const View& view);
  void copyBack(const View& view, Slot holder);
  void requireApart(const View& one, const View& other);
  void requireNoRepeat(const View& view);
  void requireDistinct(const View& single, const View& other);

  Emitter& emit_;
  Arithmetic math_;
  Views views_;
};

}  // namespace pqm::imperative
