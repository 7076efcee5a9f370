#include <algorithm>
#include <utility>

#include "semantics/languages/pqm/lower/lowerer.hpp"

namespace pqm::lower {

using namespace syntax;
using core::Operation;
using core::Slot;
using core::Term;
namespace term = core::term;

void Lowerer::let(const Pattern& pattern, const Term* value, Statements& statements) {
  Statements checks;
  statements.push_back({term::Statement::Kind::Let, lowerPattern(pattern, checks), value});
  statements.insert(statements.end(), checks.begin(), checks.end());
}

/// Appends to `checks` what must run once the pattern has matched. Pass `kept` to be able to `rebuild` it.
const core::Pattern* Lowerer::lowerPattern(const Pattern& pattern, Statements& checks, KeptParts* kept) {
  const Span span = pattern.span;
  if (kept != nullptr && !pattern.linear) {
    const Slot slot = (*kept)[&pattern] = build_.newSlot();
    return build_.pattern(core::pattern::Alias{slot, lowerPattern(pattern, checks)}, span);
  }
  const auto lowerPart = [&](const Pattern* part) { return lowerPattern(*part, checks, kept); };
  const auto lowerParts = [&](const std::vector<Pattern*>& parts) {
    std::vector<const core::Pattern*> lowered;
    lowered.reserve(parts.size());
    for (const Pattern* part : parts) lowered.push_back(lowerPart(part));
    return lowered;
  };
  if (const auto* name = pattern.as<pattern::Name>()) {
    if (name->binding->droppedAsEmpty) return build_.pattern(core::pattern::List{}, span);
    return build_.bindTo(build_.declare(*name->binding), span);
  }
  if (const auto* tuple = pattern.as<pattern::Tuple>()) return build_.tuple(lowerParts(tuple->parts), span);
  if (const auto* list = pattern.as<pattern::List>()) {
    return build_.pattern(core::pattern::List{lowerParts(list->elements)}, span);
  }
  if (const auto* peel = pattern.as<pattern::Peel>()) {
    return build_.pattern(core::pattern::Peel{peel->end, lowerPart(peel->element), lowerPart(peel->rest)},
                          span);
  }
  if (const auto* inject = pattern.as<pattern::Inject>()) {
    return build_.pattern(core::pattern::Inject{inject->side, lowerPart(inject->payload)}, span);
  }
  if (const auto* annotated = pattern.as<pattern::Annotated>())
    return lowerAnnotated(*annotated, span, checks, kept);
  if (pattern.as<pattern::Wildcard>()->needsEmpty) return build_.pattern(core::pattern::List{}, span);
  return build_.pattern(core::pattern::Ignore{}, span);
}

const core::Pattern* Lowerer::lowerAnnotated(const pattern::Annotated& annotated, Span span,
                                             Statements& checks, KeptParts* kept) {
  const core::Pattern* lowered = lowerPattern(*annotated.inner, checks, kept);
  const std::vector<StatedSize> sizes = sizesIn(*annotated.type);
  if (sizes.empty()) return lowered;

  const auto* named = std::get_if<core::pattern::Bind>(&lowered->node);
  const Slot subject = named != nullptr ? named->slot : build_.newSlot();
  for (const StatedSize& size : sizes) {
    if (const Binding* length = size.list->bindsSize) {
      build_.store(build_.declare(*length), build_.term(term::SizeOf{subject, size.path}, size.list->span),
                   checks);
    }
    // The first row gives an inner size its value, and the other rows must have it too.
    if (size.list->bindsSize == nullptr || std::ranges::count(size.path, core::PathStep::EachElement) > 0)
      TermBuilder::run(checkSize(subject, size, lower(*size.list->size)), checks);
  }
  return named != nullptr ? lowered : build_.pattern(core::pattern::Alias{subject, lowered}, span);
}

/// The value that a pattern took apart, with the present values of its linear variables.
const Term* Lowerer::rebuild(const Pattern& pattern, const KeptParts& kept) {
  const Span span = pattern.span;
  if (!pattern.linear) return build_.move(kept.at(&pattern), span);
  const auto rebuildParts = [&](const std::vector<Pattern*>& parts) {
    std::vector<const Term*> rebuilt;
    rebuilt.reserve(parts.size());
    for (const Pattern* part : parts) rebuilt.push_back(rebuild(*part, kept));
    return rebuilt;
  };
  if (const auto* name = pattern.as<pattern::Name>()) return build_.move(build_.slotOf(*name->binding), span);
  if (const auto* tuple = pattern.as<pattern::Tuple>()) return build_.tuple(rebuildParts(tuple->parts), span);
  if (const auto* list = pattern.as<pattern::List>()) {
    return build_.primitive(Operation::MakeList, rebuildParts(list->elements), span);
  }
  if (const auto* peel = pattern.as<pattern::Peel>()) {
    return build_.primitive(Operation::Cons, rebuildParts({peel->element, peel->rest}), span);
  }
  if (const auto* inject = pattern.as<pattern::Inject>()) {
    return build_.inject(inject->side, rebuild(*inject->payload, kept), span);
  }
  return rebuild(*pattern.as<pattern::Annotated>()->inner, kept);
}

}  // namespace pqm::lower
