#pragma once

#include <optional>

#include "constraints/format/writer.hpp"

namespace pqm::algebra {

/// The shortest way found to write a formula whose values are naturals wherever the facts hold. It tries the
/// formula case by case too, and merges the cases that agree. Nothing if it is `Unwritable` or too large.
std::optional<Formula> present(Expr value, Cond facts, Writer& writer);

}  // namespace pqm::algebra
