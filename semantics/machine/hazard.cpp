#include "semantics/machine/hazard.hpp"

namespace pqm {

Hazard hazardOf(core::term::Require::Rule rule) {
  using enum core::term::Require::Rule;
  switch (rule) {
    case Stated: break;
    case IndexFromEnd: return Hazard::IndexBeforeStart;
    case EqualRegisters: return Hazard::UnequalRegisters;
    case FitsType: return Hazard::Overflow;
    case NotNegative: return Hazard::NegativeOperand;
    case NonZeroStep: return Hazard::ZeroStep;
    case Returns: return Hazard::NoReturn;
  }
  return Hazard::RequirementBroken;
}

Code codeOf(Hazard hazard) {
  switch (hazard) {
    case Hazard::IndexBeforeStart:
    case Hazard::IndexOutOfRange:
    case Hazard::SliceReversed:
    case Hazard::SliceOutOfRange:
    case Hazard::SplitOutOfRange: return Code::Index;
    case Hazard::TakenTwice: return Code::Clone;
    case Hazard::SliceResized:
    case Hazard::WrongLength:
    case Hazard::UnequalZip:
    case Hazard::CircuitMisfit:
    case Hazard::UnequalRegisters:
    case Hazard::NoReturn:
    case Hazard::NoMatch: return Code::Size;
    case Hazard::RequirementBroken:
    case Hazard::ImpossibleCosts: return Code::Requires;
    case Hazard::DivisionByZero:
    case Hazard::Overflow:
    case Hazard::NegativeOperand:
    case Hazard::ZeroStep:
    case Hazard::NotFinite:
    case Hazard::LogarithmOfZero: return Code::Arithmetic;
    case Hazard::Irreversible:
    case Hazard::LiftInBox: return Code::Circuit;
  }
  return Code::Internal;
}

std::string describeFailure(const Check& check, const std::string& found, const std::string& allowed) {
  switch (check.hazard) {
    case Hazard::IndexOutOfRange:
      return "index " + found + " is out of range for a list of length " + allowed;
    case Hazard::SliceReversed: return "the slice " + found + ".." + allowed + " ends before it starts";
    case Hazard::SliceOutOfRange: return "the slice ends at " + found + ", past a list of length " + allowed;
    case Hazard::SplitOutOfRange:
      return "cannot split " + found + " elements off a list of length " + allowed;
    case Hazard::TakenTwice: return "this statement takes the same element twice";
    case Hazard::SliceResized: return "a slice of length " + allowed + " came back with length " + found;
    case Hazard::WrongLength: return "the list has length " + found + ", where " + allowed + " is stated";
    case Hazard::UnequalZip: return "`zip` of lists with lengths " + found + " and " + allowed;
    case Hazard::CircuitMisfit:
      return "the circuit takes a list of length " + allowed + ", and is given " + found;
    case Hazard::NoMatch: return "no pattern matches the value";
    case Hazard::RequirementBroken: return "a call of `" + check.callee->name + "` breaks its `requires`";
    case Hazard::DivisionByZero: return "division by 0";
    case Hazard::LogarithmOfZero: return "logarithm of 0";
    case Hazard::NotFinite: return "this `Real` is not finite, so it rounds to no `Nat`";
    case Hazard::Irreversible:
      return "the circuit measures, resets, discards or touches a bit, so it has no inverse and no "
             "controlled form";
    case Hazard::LiftInBox: return "`dynlift` inside `box`: a boxed circuit cannot depend on a measurement";
    case Hazard::ImpossibleCosts: return "no circuit with these inputs and outputs has the given costs";
    case Hazard::IndexBeforeStart: return "this negative index counts back past the first element";
    case Hazard::UnequalRegisters: return "this has another size than the statement needs";
    case Hazard::Overflow: return "the value does not fit its integer type";
    case Hazard::NegativeOperand: return "this operand is negative";
    case Hazard::ZeroStep: return "the step of this range is 0";
    case Hazard::NoReturn: return "the subroutine ends without returning its value";
  }
  return {};
}

std::string describeCondition(const Check& check) {
  switch (check.hazard) {
    case Hazard::IndexOutOfRange: return "the index is in range";
    case Hazard::SliceReversed: return "the slice does not end before it starts";
    case Hazard::SliceOutOfRange: return "the slice is in range";
    case Hazard::SplitOutOfRange: return "the list is long enough to split";
    case Hazard::TakenTwice: return "the statement takes no element twice";
    case Hazard::SliceResized: return "the slice comes back as long as it left";
    case Hazard::WrongLength: return "the list has its stated length";
    case Hazard::UnequalZip: return "the zipped lists are equally long";
    case Hazard::CircuitMisfit: return "the circuit is given lists of the lengths that it takes";
    case Hazard::NoMatch: return "a pattern matches";
    case Hazard::RequirementBroken: return "every call of `" + check.callee->name + "` meets its `requires`";
    case Hazard::DivisionByZero: return "the divisor is not 0";
    case Hazard::LogarithmOfZero: return "the logarithm is not of 0";
    case Hazard::NotFinite: return "the `Real` that is rounded is finite";
    case Hazard::Irreversible: return "the circuit is reversible";
    case Hazard::LiftInBox: return "`dynlift` is not reached inside `box`";
    case Hazard::ImpossibleCosts: return "some circuit has the given costs";
    case Hazard::IndexBeforeStart: return "a negative index is in range";
    case Hazard::UnequalRegisters: return "this has the size that the statement needs";
    case Hazard::Overflow: return "the value fits its integer type";
    case Hazard::NegativeOperand: return "the operand is not negative";
    case Hazard::ZeroStep: return "the step is not 0";
    case Hazard::NoReturn: return "the subroutine returns a value";
  }
  return {};
}

}  // namespace pqm
