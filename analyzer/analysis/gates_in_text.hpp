#pragma once

#include <set>

#include "semantics/core/term.hpp"

namespace pqm {

/// The gates that a term may lead to, read off its text. It serves a program that could not be followed.
std::set<GateName> gatesInText(const core::Term& root);

}  // namespace pqm
