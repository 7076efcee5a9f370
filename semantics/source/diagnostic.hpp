#pragma once

#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "semantics/source/source_file.hpp"

namespace pqm {

enum class Severity : std::uint8_t { Error, Warning };

enum class Code : std::uint8_t {
  Syntax,
  Name,
  Type,
  Linearity,
  Budget,
  Io,
  Usage,
  Limit,
  Unsupported,
  Internal,
  // The faults of a well-typed run.
  Index,
  Clone,
  Size,
  Requires,
  Arithmetic,
  Circuit,
};

/// The spelling that reports use.
std::string_view nameOf(Code code);

/// A second place that explains a diagnostic, such as the first use of a cloned qubit.
struct Note {
  Span span;
  std::string message;
};

struct Diagnostic {
  Code code = Code::Internal;
  Span span;
  std::string message;
  /// What to write instead, if we can tell.
  std::string help;
  std::vector<Note> notes;
  Severity severity = Severity::Error;
};

/// Ends the reading of an input, or a command, with an error for the user.
class DiagnosticError : public std::exception {
 public:
  explicit DiagnosticError(Diagnostic diagnostic) : diagnostic_(std::move(diagnostic)) {}
  const Diagnostic& diagnostic() const { return diagnostic_; }
  const char* what() const noexcept override { return diagnostic_.message.c_str(); }

 private:
  Diagnostic diagnostic_;
};

[[noreturn]] void fail(Code code, Span span, std::string message, std::string help = {});

/// "did you mean `x`?" for the known name that `written` most likely misspells; empty if none is close.
std::string suggestion(std::string_view written, const std::vector<std::string>& known);

}  // namespace pqm
