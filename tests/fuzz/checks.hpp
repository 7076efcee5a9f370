#pragma once

// What every target expects of a reader, besides that it neither crashes nor hangs.

#include <stdexcept>

#include "semantics/source/diagnostic.hpp"

namespace pqm::fuzz {

/// Nothing catches the exception, so libFuzzer keeps the input.
inline void require(bool holds, const char* expectation) {
  if (!holds) throw std::logic_error(expectation);
}

inline void check(Span span) {
  if (span.file == nullptr) return;
  require(span.begin <= span.end && span.end <= span.file->text().size(), "a span lies within its file");
  const Position start = span.start();
  require(start.column <= span.file->line(start.line).size() + 1, "a position lies within its line");
}

inline void check(const Diagnostic& diagnostic) {
  require(diagnostic.code != Code::Internal, "no input causes an internal error");
  require(!diagnostic.message.empty(), "a diagnostic has a message");
  check(diagnostic.span);
  for (const Note& note : diagnostic.notes) check(note.span);
}

}  // namespace pqm::fuzz
