#pragma once

#include "semantics/languages/pqm/syntax/token.hpp"

namespace pqm::syntax {

/// Throws the `DiagnosticError` that says what is wrong with a malformed token.
[[noreturn]] void failMalformed(const Token& token);

}  // namespace pqm::syntax
