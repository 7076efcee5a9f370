#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>

namespace pqm::qref {

/// The names of one scope, as QREF and Bartiq allow them.
class Names {
 public:
  /// As like the name as can be, and unlike every earlier one.
  std::string fresh(std::string_view name);

 private:
  std::set<std::string> taken_;
};

/// From the language's names to QREF's.
using Renaming = std::map<std::string, std::string, std::less<>>;

/// A bound in Bartiq's syntax, with the same value wherever it has one: a subtraction stops at 0, a division
/// rounds down, and a truth is 0 or 1. There is none for `maximum([...])`, which Bartiq cannot say.
std::optional<std::string> inBartiqSyntax(const std::string& formula, const Renaming& parameters);

}  // namespace pqm::qref
