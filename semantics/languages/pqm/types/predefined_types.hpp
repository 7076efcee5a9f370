#pragma once

#include "semantics/core/definition.hpp"
#include "semantics/languages/pqm/names/predefined.hpp"
#include "semantics/languages/pqm/types/type.hpp"

namespace pqm::types {

/// The type of one use of a predefined name, in a file of the given language.
Type* typeOf(const names::Predefined& predefined, Language language, TypeStore& store);

/// The type of an entry's parameter.
Type* typeOf(const core::Parameter& parameter, TypeStore& store);

}  // namespace pqm::types
