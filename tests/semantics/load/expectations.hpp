#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <gmock/gmock.h>

#include "semantics/load/program.hpp"

namespace pqm::test {

inline Program loadText(std::string_view source, Language language = Language::Pqm) {
  return Program::fromText("test", source, language);
}

/// All the words of a diagnostic.
inline std::string wordsOf(const Diagnostic& diagnostic) {
  std::string words = diagnostic.message + " | " + diagnostic.help;
  for (const Note& note : diagnostic.notes) words += " | " + note.message;
  return words;
}

/// Empty if the program has no diagnostic.
inline std::string firstComplaint(const Program& program) {
  return program.diagnostics().empty() ? "" : wordsOf(program.diagnostics().front());
}

inline std::vector<std::uint32_t> linesWithErrors(std::string_view source,
                                                  Language language = Language::Pqm) {
  const Program program = loadText(source, language);
  std::vector<std::uint32_t> lines;
  lines.reserve(program.diagnostics().size());
  for (const Diagnostic& diagnostic : program.diagnostics()) lines.push_back(diagnostic.span.start().line);
  return lines;
}

inline void expectError(const Program& program, Code code, std::string_view words) {
  ASSERT_TRUE(program.hasErrors());
  EXPECT_EQ(nameOf(program.diagnostics().front().code), nameOf(code)) << firstComplaint(program);
  EXPECT_THAT(firstComplaint(program), testing::HasSubstr(std::string(words)));
  EXPECT_THAT(program.definitions(), testing::IsEmpty());
}

struct Rejected {
  std::string_view source;
  /// Found in the message, the help or a note.
  std::string_view words;
  std::uint32_t line = 1;
};

inline void expectRejected(Code code, const std::vector<Rejected>& cases, Language language = Language::Pqm) {
  for (const Rejected& rejected : cases) {
    SCOPED_TRACE(rejected.source);
    const Program program = loadText(rejected.source, language);
    expectError(program, code, rejected.words);
    if (program.hasErrors()) {
      EXPECT_EQ(program.diagnostics().front().span.start().line, rejected.line);
    }
  }
}

inline std::vector<std::string> parameterNames(const core::Definition& definition) {
  std::vector<std::string> names;
  for (const core::Parameter& parameter : definition.entry.value().parameters)
    names.push_back(parameter.name);
  return names;
}

/// Of the definition `f`.
inline std::vector<std::string> parametersOf(std::string_view source) {
  return parameterNames(*loadText(source).find("f"));
}

}  // namespace pqm::test
