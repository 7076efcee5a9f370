#include "analyzer/explain/sites.hpp"

#include <algorithm>
#include <unordered_set>

#include "semantics/core/reachable.hpp"
#include "semantics/load/embedded.hpp"
#include "semantics/source/decode.hpp"

namespace pqm::explain {

namespace term = core::term;

Sites::Sites(const core::Definition& entry) {
  std::vector<Visit> pending{{entry.entry->call, siteOf(entry)}};
  std::unordered_set<const core::Term*> seen{nullptr};
  while (!pending.empty()) {
    const Visit next = pending.back();
    pending.pop_back();
    if (seen.insert(next.term).second) visit(next, pending);
  }
  for (const core::Term* part : core::termsReachableFrom(*entry.entry->prepare)) {
    if (std::holds_alternative<term::OpaqueCircuit>(part->node) && !ofCircuit(part->span))
      circuits_.emplace(placeOf(part->span), add({Site::Kind::CircuitArgument, entry.name, part->span}));
  }
}

void Sites::visit(const Visit& at, std::vector<Visit>& pending) {
  const auto enter = [&](const core::Term* body, SiteId site) {
    bodies_.emplace(body, site);
    pending.push_back({body, site});
  };
  const auto& node = at.term->node;
  if (const auto* global = std::get_if<term::Global>(&node)) {
    const core::Definition& definition = *global->definition;
    const bool isInPrelude = isBuiltIn(definition.span) && definition.span.file->name().ends_with(".pq");
    if (!isInPrelude) enter(definition.function->body, siteOf(definition));
  } else if (const auto* closure = std::get_if<term::Closure>(&node)) {
    const core::Function& function = *closure->function;
    if (bodies_.contains(function.body)) return;
    enter(function.body, siteOf(function, at.site));
    pending.push_back({function.prototype, at.site});
  } else if (const auto* loop = std::get_if<term::Loop>(&node)) {
    enter(loop->body, addLoop(at.term->span, at.site));
    pending.push_back({loop->list, at.site});
  } else {
    // OpenQASM makes an `opaque` gate anew wherever it is applied.
    if (std::holds_alternative<term::OpaqueCircuit>(node) && !at.isUsedAtOnce)
      circuits_.emplace(placeOf(at.term->span), at.site);
    const bool uses =
        std::holds_alternative<term::Apply>(node) || std::holds_alternative<term::Primitive>(node);
    for (const core::Term* part : core::directPartsOf(*at.term)) pending.push_back({part, at.site, uses});
  }
}

/// By its text as well as its name, since a user may have a folder `std`.
bool Sites::isBuiltIn(const Span& span) {
  if (span.file == nullptr) return false;
  const auto [known, isNew] = builtIn_.try_emplace(span.file);
  const auto isThis = [&](const load::EmbeddedFile& file) {
    return file.name.ends_with(span.file->name()) &&
           decode(span.file->name(), file.bytes) == span.file->text();
  };
  const auto files = load::embeddedFiles();
  if (isNew) known->second = std::any_of(files.begin(), files.end(), isThis);
  return known->second;
}

SiteId Sites::add(Site site, std::optional<SiteId> parent) {
  site.isBuiltIn = isBuiltIn(site.span);
  sites_.push_back({std::move(site), parent});
  return static_cast<SiteId>(sites_.size() - 1);
}

SiteId Sites::addLoop(const Span& span, SiteId parent) {
  const Site& around = (*this)[parent];
  return add({Site::Kind::Loop, around.definition, span, around.nesting + 1}, parent);
}

SiteId Sites::siteOf(const core::Definition& definition) {
  const auto [known, isNew] = definitions_.try_emplace(placeOf(definition.span));
  if (isNew) known->second = add({Site::Kind::Definition, definition.name, definition.span});
  return known->second;
}

SiteId Sites::siteOf(const core::Function& function, SiteId around) {
  if (function.completes == nullptr) return around;
  return core::isLoop(function) ? addLoop(function.span, around) : siteOf(*function.completes);
}

std::vector<SiteId> Sites::chainOf(SiteId site) const {
  std::vector<SiteId> chain{site};
  while (const std::optional<SiteId> parent = sites_[static_cast<std::size_t>(chain.back())].parent)
    chain.push_back(*parent);
  return chain;
}

std::optional<SiteId> Sites::ofBody(const core::Term& body) const {
  const auto found = bodies_.find(&body);
  return found != bodies_.end() ? std::optional(found->second) : std::nullopt;
}

std::optional<SiteId> Sites::ofCircuit(const Span& origin) const {
  const auto found = circuits_.find(placeOf(origin));
  return found != circuits_.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace pqm::explain
