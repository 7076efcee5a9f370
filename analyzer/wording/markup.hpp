#pragma once

#include <string>
#include <string_view>

namespace pqm {

/// The text made `printable`, so that HTML and XML show it as it is, in an element or in a quoted attribute.
std::string escapeMarkup(std::string_view text);

}  // namespace pqm
