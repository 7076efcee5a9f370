#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "semantics/languages/pqm/syntax/ast.hpp"
#include "semantics/source/diagnostic.hpp"
#include "semantics/source/text.hpp"

namespace pqm::names {

/// The definitions, or the metrics, that a file can name. Its own win over imported ones, and a name that two
/// imports bring is an error only where it is used.
template <typename Item>
class ItemScope {
 public:
  void bring(std::string_view name, Item* item, Span import) {
    std::vector<Candidate>& candidates = candidates_[name];
    const auto same = [&](const Candidate& candidate) { return candidate.item == item; };
    if (std::none_of(candidates.begin(), candidates.end(), same)) candidates.push_back({item, import});
  }
  /// The file's own item, which hides what was brought so far. So imports must come first.
  void define(std::string_view name, Item* item) { candidates_[name] = {{item, {}}}; }

  /// Null if the name is unknown or ambiguous.
  Item* find(std::string_view name) const {
    const auto found = candidates_.find(name);
    return found != candidates_.end() && found->second.size() == 1 ? found->second.front().item : nullptr;
  }
  /// Null if the name is unknown. Throws `DiagnosticError` if it is ambiguous.
  Item* use(const syntax::Identifier& name) const {
    const auto found = candidates_.find(name.text);
    if (found == candidates_.end()) return nullptr;
    if (found->second.size() == 1) return found->second.front().item;
    Diagnostic ambiguous{.code = Code::Name,
                         .span = name.span,
                         .message = ticked(name.text) + " comes from more than one import",
                         .help = "rename one of them, or define it in this file"};
    for (const Candidate& candidate : found->second)
      ambiguous.notes.push_back({candidate.import, "this import brings it"});
    throw DiagnosticError(ambiguous);
  }
  void appendNames(std::vector<std::string>& names) const {
    for (const auto& entry : candidates_) names.emplace_back(entry.first);
  }

 private:
  struct Candidate {
    Item* item;
    Span import;
  };
  std::map<std::string_view, std::vector<Candidate>> candidates_;
};

/// Throws the error for a second item of one name.
[[noreturn]] inline void failRedefined(const syntax::Identifier& name, Span first) {
  throw DiagnosticError({.code = Code::Name,
                         .span = name.span,
                         .message = ticked(name.text) + " is defined twice",
                         .notes = {{first, "it is first defined here"}}});
}

}  // namespace pqm::names
