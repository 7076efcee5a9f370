#pragma once

#include <string_view>
#include <vector>

#include "semantics/source/language.hpp"
#include "semantics/syntax/token.hpp"

namespace pqm::syntax {

/// The tokens of a file, ending with `End`. Throws `DiagnosticError`.
std::vector<Token> tokenize(const SourceFile& file, Language language);

/// How a reserved word or a symbol is written.
std::string_view spellingOf(TokenKind kind);

}  // namespace pqm::syntax
