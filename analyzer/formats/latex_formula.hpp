#pragma once

#include <string>
#include <string_view>

namespace pqm::latex {

/// Any text, so that it stays text outside math mode. A character beyond ASCII is given by its number.
std::string escaped(std::string_view text);

/// A formula of a report with no `let`, or one of its parts as `name = value`, for math mode.
std::string inMathMode(const std::string& formula);
/// The same with plain fractions, for terms that only say how a cost grows.
std::string unrounded(const std::string& formula);

}  // namespace pqm::latex
