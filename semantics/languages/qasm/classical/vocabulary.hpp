#pragma once

// The names of the imperative layer, in which the whole OpenQASM reader is written.

#include "semantics/languages/imperative/lender.hpp"

namespace pqm::qasm {

using core::Slot;
using core::Term;
using imperative::Arithmetic;
using imperative::count;
using imperative::Emitter;
using imperative::Fact;
using imperative::Int;
using imperative::Lender;
using imperative::Loan;
using imperative::Nat;
using imperative::Operand;
using imperative::Real;
using imperative::Register;
using imperative::Selection;
using imperative::Truth;
using imperative::Usage;
using imperative::View;
using imperative::Views;

}  // namespace pqm::qasm
