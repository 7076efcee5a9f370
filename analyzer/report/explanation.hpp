#pragma once

// Where an entry's costs come from. Spans point into a `Program`, which must outlive it.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/report/costs.hpp"

namespace pqm::explain {

/// A piece of the program that costs are charged to.
struct Site {
  enum class Kind : std::uint8_t {
    /// Also a `gate` item, and a gate or a subroutine of OpenQASM.
    Definition,
    /// Also a comprehension and a `fold`.
    Loop,
    /// An unknown circuit that the entry takes.
    CircuitArgument,
  };
  Kind kind = Kind::Definition;
  /// The definition that it is, or is written in.
  std::string definition;
  /// A definition's name, all of a loop, or an argument's type.
  Span span;
  /// 0 for a definition, 1 for a loop directly in it, and so on.
  std::size_t nesting = 0;
  /// It is in the standard library, which is no file on disk.
  bool isBuiltIn = false;
};

struct Amount {
  /// Over the entry's parameters.
  Bound bound;
  /// At `Explanation::at`. Absent if no formula is exact, and the run could not be made.
  std::optional<mpz_class> value;
};

struct Part {
  Site site;
  /// What the site does itself, outside its loops and calls. These add up to the whole cost.
  Amount own;
  /// With its loops and all that it calls. A recursion is counted once.
  Amount total;
};

/// A cost that is a sum: a counting metric, a `metric` item, one kind of gate, or `steps`.
struct Breakdown {
  core::Quantity quantity;
  /// The whole cost at `Explanation::at`.
  std::optional<mpz_class> value;
  /// The entry, then the other definitions from the costliest down, each followed by its loops in source
  /// order. Sites that never have this cost are left out.
  std::vector<Part> parts;
};

/// Wires that are alive together at a peak.
struct Register {
  enum class Kind : std::uint8_t {
    Variable,
    /// A value on its way, such as the `zeros(n)` that is being made, or a gate's ancillas.
    Expression,
    /// All that has no name; its other fields are empty.
    Rest,
  };
  Kind kind = Kind::Variable;
  /// The variable, or the start of the expression.
  std::string name;
  std::string definition;
  Span span;
  mpz_class wires;
  /// Over 1 if a recursion has that many of it, which `wires` adds up.
  std::size_t copies = 1;
};

/// One link of the chain from the entry to a peak.
struct Call {
  std::string definition;
  /// What that definition is in the middle of: a call, or the application of a circuit.
  Span span;
  bool isBuiltIn = false;
  /// It applies a boxed circuit, and the next link is where that was built.
  bool appliesBox = false;
  /// Over 1 if a recursion passes here that many times.
  std::size_t repeats = 1;
};

/// The first moment at which a run has the most wires.
struct Peak {
  /// `Qubits`, `Bits` or `Width`.
  Metric metric = Metric::Qubits;
  mpz_class wires;
  /// The run. It is `Explanation::at`, unless that is too long to make.
  Witness at;
  bool isAtOtherSize = false;
  /// No moment has more wires than the inputs. `span` is then the entry's name, and there are no calls.
  bool isAtInputs = false;
  /// The innermost of `calls` that the user wrote.
  Span span;
  std::string definition;
  /// Outermost first.
  std::vector<Call> calls;
  /// Largest first. They add up to `wires`.
  std::vector<Register> registers;
};

struct Explanation {
  /// The run that values are given for: a witness, or what `--param` fixed with small values for the rest.
  Witness at;
  /// In the order asked for, without costs that are always 0.
  std::vector<Breakdown> breakdowns;
  std::vector<Peak> peaks;
  /// What could not be explained, and why. Each is a clause without a full stop.
  std::vector<std::string> notes;
};

/// The sum whose breakdown explains a quantity; nothing for those that have a peak.
std::optional<core::Quantity> sumBehind(const core::Quantity& quantity);

}  // namespace pqm::explain
