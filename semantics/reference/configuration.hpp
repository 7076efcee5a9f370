#pragma once

// What all four semantics do with circuits.

#include <optional>

#include "semantics/reference/term.hpp"

namespace pqm::reference {

/// `(C, M)`
struct Configuration {
  Circuit circuit;
  Term term;

  bool operator==(const Configuration&) const = default;
};

/// From left to right; nothing if the term is no label tuple.
std::optional<Labels> labelsOf(const Term& term);

/// Gives a circuit new inputs, laid out like `layout`.
Term addInputs(Circuit& circuit, const Term& layout);

/// `(id_Q, ℓs)` for `fresh(T)`, for a box inside `outer`.
Configuration fresh(const Term& layout, const Circuit& outer);

/// `append(C, ks, (ℓs, D, ℓs'))`: turns C into C', and gives ks'. It is undefined, and changes nothing,
/// unless ks are distinct outputs of C laid out like ℓs.
std::optional<Term> append(Circuit& circuit, const Term& wires, const Boxed& boxed);

/// `(ℓs, D, ℓs')` from ℓs and `(D, ℓs')`. It is undefined unless ℓs' is a tuple of just the outputs of D.
std::optional<Term> pack(const Term& inputs, const Configuration& body);

/// The constant for a gate without parameters.
Term gateConstant(GateKind kind);

}  // namespace pqm::reference
