#pragma once

// How the exports spell angles and names.

#include <optional>
#include <string>
#include <string_view>

#include "semantics/concrete/circuit_observer.hpp"

namespace pqm {

/// `-3*pi/4`, with the given spellings of π and of the sign before it, if that evaluates to the very same
/// double.
std::optional<std::string> asFractionOfPi(double angle, std::string_view pi, std::string_view times);

/// How many of an operation's angles its kind takes.
std::size_t angleCountOf(GateKind kind);

/// The name under which the reports count the gate.
std::string countedNameOf(const GateOperation& gate);

/// As opposed to an unknown circuit, or an opaque gate of OpenQASM.
bool isGateItem(const OpaqueOperation& circuit);

/// The name of a `gate` item; nothing for an unknown circuit.
std::optional<std::string> itemNameOf(const OpaqueOperation& circuit);

}  // namespace pqm
