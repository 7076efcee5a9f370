#pragma once

#include <set>

#include "semantics/core/term.hpp"

namespace pqm {

struct GateList {
  std::set<GateName> names;
  /// No run has a gate of any other name.
  bool isComplete = true;
};

/// The gates that a term may lead to, read off its text. It serves a program that could not be followed.
GateList gatesInText(const core::Term& root);

}  // namespace pqm
