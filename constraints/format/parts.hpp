#pragma once

// Names for the parts that a long formula repeats.

#include <map>
#include <set>
#include <string>
#include <vector>

#include "constraints/format/formula.hpp"

namespace pqm::algebra {

struct NamedParts {
  struct Part {
    std::string name;
    Formula value;
  };
  /// Each mentions only those before it.
  std::vector<Part> parts;
  Formula body;

  /// `let a = ... in body`.
  std::string text() const;
};

/// A short formula is left as it is.
bool isWorthNaming(const Formula& formula);

/// `known` has the names that the program gave, by the text of their values. No name is one of `taken`.
NamedParts withPartsNamed(const Formula& formula, const std::map<std::string, std::string>& known,
                          std::set<std::string> taken);

}  // namespace pqm::algebra
