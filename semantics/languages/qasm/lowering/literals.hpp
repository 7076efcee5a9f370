#pragma once

#include <optional>
#include <string_view>

#include "semantics/languages/qasm/classical/values.hpp"

namespace pqm::qasm {

/// Throws `DiagnosticError` at a digit that its base lacks.
mpz_class integerLiteral(Span literal);
double realLiteral(std::string_view text);
/// `"0101"`. Throws `DiagnosticError` if it holds anything else.
Value bitString(Span literal);
/// π, τ and Euler's number, in either spelling.
std::optional<double> builtInConstant(std::string_view name);

}  // namespace pqm::qasm
