#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "analyzer/report/explanation.hpp"
#include "analyzer/symbolic/values/effect.hpp"

namespace pqm::explain {

using symbolic::Placed;
using symbolic::SiteId;

/// The definitions and loops that an entry can reach. A function belongs to the site that it is written in.
/// The `.pq` prelude only names gates, so it has no sites, and its caller pays.
class Sites {
 public:
  static constexpr SiteId kEntry{0};

  explicit Sites(const core::Definition& entry);

  const Site& operator[](SiteId site) const { return sites_[static_cast<std::size_t>(site)].site; }
  /// The site, then the loops around it, then its definition.
  std::vector<SiteId> chainOf(SiteId site) const;
  /// The site of the function or the loop that has this body.
  std::optional<SiteId> ofBody(const core::Term& body) const;
  /// The site of the `gate` item or the circuit argument that is declared there.
  std::optional<SiteId> ofCircuit(const Span& origin) const;

 private:
  struct Node {
    Site site;
    std::optional<SiteId> parent;
  };
  struct Visit {
    const core::Term* term;
    SiteId site;
    /// It is the circuit of an `apply`, or an operand.
    bool isUsedAtOnce = false;
  };
  using Place = std::pair<const SourceFile*, std::uint32_t>;

  static Place placeOf(const Span& span) { return {span.file, span.begin}; }
  /// Whether the span is in the standard library or the prelude.
  bool isBuiltIn(const Span& span);
  SiteId add(Site site, std::optional<SiteId> parent = std::nullopt);
  SiteId addLoop(const Span& span, SiteId parent);
  SiteId siteOf(const core::Definition& definition);
  SiteId siteOf(const core::Function& function, SiteId around);
  void visit(const Visit& at, std::vector<Visit>& pending);

  std::vector<Node> sites_;
  std::map<const SourceFile*, bool> builtIn_;
  /// By place, since an imported OpenQASM file has a definition under each of its names.
  std::map<Place, SiteId> definitions_;
  std::map<Place, SiteId> circuits_;
  std::unordered_map<const core::Term*, SiteId> bodies_;
};

}  // namespace pqm::explain
