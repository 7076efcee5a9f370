#pragma once

#include <cstdint>
#include <string>

#include "semantics/core/definition.hpp"
#include "semantics/source/diagnostic.hpp"

namespace pqm {

/// The ways in which a well-typed run can fail.
enum class Hazard : std::uint8_t {
  IndexOutOfRange,
  SliceReversed,
  SliceOutOfRange,
  SplitOutOfRange,
  TakenTwice,
  SliceResized,
  WrongLength,
  UnequalZip,
  CircuitMisfit,
  NoMatch,
  RequirementBroken,
  DivisionByZero,
  LogarithmOfZero,
  NotFinite,
  ZeroStep,
  Irreversible,
  LiftInBox,
  /// An unknown circuit's parameters describe no circuit, such as one with fewer qubits than inputs.
  ImpossibleCosts,
  // The rules of OpenQASM.
  IndexBeforeStart,
  UnequalRegisters,
  Overflow,
  NegativeOperand,
  NoReturn,
};

/// A hazard at one place in the program.
struct Check {
  Hazard hazard;
  Span span;
  /// For `RequirementBroken`: whose requirement it is.
  const core::Definition* callee = nullptr;

  bool operator==(const Check&) const = default;
};

Hazard hazardOf(core::term::Require::Rule rule);
Code codeOf(Hazard hazard);

/// What went wrong. `found` and `allowed` are the two numbers that the check compared, where it has any.
std::string describeFailure(const Check& check, const std::string& found, const std::string& allowed);

/// What must hold, as a clause: "the index is in range".
std::string describeCondition(const Check& check);

}  // namespace pqm
