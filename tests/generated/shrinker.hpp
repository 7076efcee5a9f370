#pragma once

#include <functional>

#include "tests/generated/tree.hpp"

namespace pqm::generated {

/// Makes the program smaller for as long as it still fails. Each step keeps types but not always scopes, so
/// `stillFails` must say no to a program that the front end rejects.
Node shrink(Node program, const std::function<bool(const Node&)>& stillFails);

}  // namespace pqm::generated
