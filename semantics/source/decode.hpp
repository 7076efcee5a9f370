#pragma once

// From a path to the text of a `SourceFile`.

#include <string>
#include <string_view>

#include "semantics/source/limits.hpp"
#include "semantics/source/source_file.hpp"

namespace pqm {

// All of these throw `DiagnosticError`, and point it at `requestedAt`, such as an `import`.

/// The bytes of a file.
std::string readBytes(const std::string& path, Span requestedAt = {}, std::size_t mostBytes = kMaxFileBytes);

/// The bytes of a file that another file names. Unlike one that the user names, it may not be a pipe or a
/// device, which could keep us waiting for ever.
std::string readImported(const std::string& path, Span requestedAt, std::size_t mostBytes);

/// The text that a file's bytes stand for, ready for a `SourceFile`. They may be UTF-8, UTF-16, or
/// Windows-1252 wherever they are not valid UTF-8. Every line end becomes `\n` and, outside string literals,
/// the spaces, minus signs, times signs and full-width characters of typeset text become their plain forms.
std::string decode(std::string_view name, std::string_view bytes, Span requestedAt = {},
                   std::size_t mostBytes = kMaxFileBytes);

}  // namespace pqm
