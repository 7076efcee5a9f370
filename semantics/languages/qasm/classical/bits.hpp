#pragma once

#include <span>

#include "semantics/languages/imperative/lender.hpp"
#include "semantics/languages/qasm/classical/values.hpp"

namespace pqm::qasm {

/// Keeps the wires and the values of bit registers in step.
class Bits {
 public:
  explicit Bits(Emitter& emitter) : emit_(emitter), views_(emitter), lender_(emitter), values_(emitter) {}

  /// Sets a register to all 0, with new wires if it is not global and needs them.
  void begin(const Register& bits);
  void end(const Register& bits);

  Value read(const View& bits);
  /// The values as a list, even those of a single bit.
  const Term* listOf(const Value& value);
  /// `value` has the target's length.
  void write(const View& target, const Value& value);
  /// Gives `target` the wires and values of a register that is about to end.
  void takeOver(const View& target, const View& dying);
  /// Asks for the outcomes that a measurement has just put on the wires, where their values are kept.
  void noteOutcomes(const View& target);

 private:
  void writeValues(const View& target, const Value& value);
  Truth bitAt(const Value& value, const Nat& position);

  Emitter& emit_;
  Views views_;
  Lender lender_;
  Values values_;
};

bool keepsAnyValues(const View& bits);

}  // namespace pqm::qasm
