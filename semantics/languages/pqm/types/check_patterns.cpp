#include <string>

#include "semantics/languages/pqm/types/checker.hpp"
#include "semantics/source/text.hpp"

namespace pqm::types {

using namespace syntax;

namespace {

void leaveUnbound(Pattern& pattern) {
  if (const auto* name = pattern.as<pattern::Name>()) {
    name->binding->unmatched = true;
  } else if (const auto* tuple = pattern.as<pattern::Tuple>()) {
    for (Pattern* part : tuple->parts) leaveUnbound(*part);
  } else if (const auto* peel = pattern.as<pattern::Peel>()) {
    leaveUnbound(*peel->element);
    leaveUnbound(*peel->rest);
  }
}

}  // namespace

void Checker::bind(Pattern& pattern, Type* type) {
  pattern.type = type;
  if (const auto* name = pattern.as<pattern::Name>()) {
    store_.limitSize(type, pattern.span);
    name->binding->type = type;
  } else if (pattern.as<pattern::Tuple>() != nullptr) {
    language_ == Language::Pq ? bindFlatTuple(pattern, type) : bindTuple(pattern, type);
  } else if (const auto* list = pattern.as<pattern::List>()) {
    Type* elementType = partsFor(pattern, type, Kind::List)->first;
    for (Pattern* element : list->elements) bind(*element, elementType);
  } else if (const auto* peel = pattern.as<pattern::Peel>()) {
    bind(*peel->element, partsFor(pattern, type, Kind::List)->first);
    bind(*peel->rest, type);
  } else if (const auto* inject = pattern.as<pattern::Inject>()) {
    const Type* sum = partsFor(pattern, type, Kind::Sum);
    bind(*inject->payload, inject->side == core::Side::Left ? sum->first : sum->second);
  } else if (const auto* annotated = pattern.as<pattern::Annotated>()) {
    pattern.type = convert(*annotated->type);
    const Unification outcome = store_.unify(pattern.type, type, pattern.span);
    if (outcome == Unification::NotWires) failNotWires(pattern.type, annotated->type->span);
    if (outcome != Unification::Done) {
      fail(Code::Type, annotated->type->span,
           "this states " + show(pattern.type) + ", but the value has type " + show(type));
    }
    bind(*annotated->inner, pattern.type);
    checkSizes(*annotated->type);
  }
}

Type* Checker::partsFor(const Pattern& pattern, Type* type, Kind kind) {
  if (Type* parts = store_.asKind(type, kind)) return parts;
  fail(Code::Type, pattern.span,
       "the pattern " + ticked(pattern.span) + " cannot match a value of type " + show(pattern.type));
}

void Checker::bindTuple(Pattern& pattern, Type* type) {
  const std::vector<Pattern*>& parts = pattern.as<pattern::Tuple>()->parts;
  if (parts.empty() && store_.unify(type, store_.make(Kind::Unit), pattern.span) != Unification::Done) {
    fail(Code::Type, pattern.span, "the pattern `()` cannot match a value of type " + show(type));
  }
  for (Pattern* part : parts) {
    const Type* pair = part == parts.back() ? nullptr : partsFor(pattern, type, Kind::Product);
    bind(*part, pair != nullptr ? pair->first : type);
    if (pair != nullptr) type = pair->second;
  }
}

/// QuRA matches a tuple pattern of any length. This makes the pattern fit its tuple.
void Checker::bindFlatTuple(Pattern& pattern, Type* type) {
  std::vector<Pattern*>& parts = pattern.as<pattern::Tuple>()->parts;
  if (kindOf(type) == Kind::Unknown) {
    std::vector<Type*> unknowns(parts.size());
    for (Type*& part : unknowns) part = store_.unknown();
    store_.unify(type, store_.tuple(unknowns, language_), pattern.span);
  }
  Type* rest = partsFor(pattern, type, Kind::Product);
  std::size_t matched = 0;
  do {
    bind(*parts[matched++], rest->first);
    rest = resolved(rest->second);
  } while (rest->kind == Kind::Rest && matched < parts.size());

  if (matched == parts.size()) {
    parts.push_back(tree_.pattern(pattern::Wildcard{.implied = true}, pattern.span));
  }
  bind(*parts[matched++], rest);
  if (matched == parts.size()) return;
  const Span extra = parts[matched]->span.to(parts.back()->span);
  warnings_.push_back({.code = Code::Type,
                       .span = extra,
                       .message = "this pattern has " + std::to_string(parts.size()) +
                                  " parts and its tuple has " + std::to_string(matched) + ", so " +
                                  ticked(extra) + " is not bound",
                       .severity = Severity::Warning});
  for (; parts.size() > matched; parts.pop_back()) leaveUnbound(*parts.back());
}

}  // namespace pqm::types
