#include "semantics/languages/qasm/lowering/symbols.hpp"

#include <algorithm>

#include "semantics/source/text.hpp"

namespace pqm::qasm {

const Type* Symbol::type() const {
  if (const auto* fixed = std::get_if<Fixed>(&meaning)) return &fixed->value.type;
  if (const auto* variable = std::get_if<Variable>(&meaning)) return &variable->type;
  const auto* shared = std::get_if<Shared>(&meaning);
  return shared != nullptr ? &shared->type : nullptr;
}

std::vector<std::string> Declarations::routineNames() const {
  std::vector<std::string> names;
  for (const auto& entry : routines) names.emplace_back(entry.first);
  std::sort(names.begin(), names.end());
  return names;
}

void failRedeclared(Span name, Span first) {
  throw DiagnosticError({.code = Code::Name,
                         .span = name,
                         .message = ticked(name.text()) + " is declared twice",
                         .notes = {{first, "it is first declared here"}}});
}

}  // namespace pqm::qasm
