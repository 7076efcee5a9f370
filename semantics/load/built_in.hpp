#pragma once

// The files that need no disk: the standard library, and the prelude of `.pq`.

#include <string>
#include <string_view>

#include "semantics/languages/pqm/syntax/ast.hpp"
#include "semantics/load/embedded.hpp"

namespace pqm::load {

const EmbeddedFile& preludeFile();

/// Whether an import of this path means the standard library.
bool isStandardPath(std::string_view path);
/// The extension may be left out. Throws `DiagnosticError` if the library has no such file.
const EmbeddedFile& standardFile(const syntax::Identifier& path);

/// Names the import that brings a definition of the standard library; empty if it has none of this name.
std::string adviceOnStandardName(std::string_view name);

}  // namespace pqm::load
