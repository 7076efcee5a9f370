#include "semantics/languages/pqm/lower/lower_definitions.hpp"

#include <string>

#include "semantics/languages/pqm/lower/entry_plan.hpp"
#include "semantics/languages/pqm/lower/lowerer.hpp"
#include "semantics/languages/pqm/types/type_text.hpp"
#include "semantics/source/text.hpp"

namespace pqm::lower {

using syntax::Def;

namespace {

std::string typeTextOf(const Def& def) {
  if (def.signature != nullptr) return onOneLine(def.signature->span);
  const std::string body = types::textOf(def.type, def.language, types::Stated(def.body));
  return def.language == Language::Pq ? "!(" + body + ")" : body;
}

}  // namespace

void lowerDefinitions(const syntax::DefGroup& group, Output& output) {
  // Those of a cycle name one another, so all exist before any has its body.
  for (Def* def : group.members) {
    def->lowered = output.arena.definition();
    *def->lowered = {.name = std::string(def->name.text),
                     .span = def->name.span,
                     .type = typeTextOf(*def),
                     .recursive = group.isCycle};
    if (def->body->as<syntax::expr::Lambda>() != nullptr) output.values.insert(def->lowered);
  }
  for (const Def* def : group.members) {
    TermBuilder builder(output);
    const core::Term* body = Lowerer(builder, def).lower(*def->body);
    if (builder.isValue(*body) && !group.isCycle) output.values.insert(def->lowered);
    const core::Definition* completes = def->lastParameter == nullptr ? def->lowered : nullptr;
    def->lowered->function = builder.finish({.body = body, .completes = completes, .span = def->name.span});
  }
  for (Def* def : group.members) planEntry(*def, output);
}

}  // namespace pqm::lower
