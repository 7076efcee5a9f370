#pragma once

#include <string>

#include "semantics/languages/pqm/syntax/ast.hpp"

namespace pqm::pq {

/// A resolved index expression, or a claim's assumption, in `.pqm` syntax. Its source text would mislead
/// there, since `-` binds more tightly than `+` in `.pq` only.
std::string textOf(const syntax::Expr& index);

}  // namespace pqm::pq
