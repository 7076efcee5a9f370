#include "analyzer/wording/markup.hpp"

#include "analyzer/wording/terminal.hpp"
#include "semantics/source/text.hpp"

namespace pqm {

std::string escapeMarkup(std::string_view text) {
  const std::string shown = printable(text);
  std::string_view rest = shown;
  std::string markup;
  while (const std::optional<Character> next = firstCharacter(rest)) {
    switch (next->code) {
      case '&': markup += "&amp;"; break;
      case '<': markup += "&lt;"; break;
      case '>': markup += "&gt;"; break;
      case '"': markup += "&quot;"; break;
      // XML cannot hold these two at all.
      case 0xFFFE:
      case 0xFFFF: markup += "&#xFFFD;"; break;
      default: markup += rest.substr(0, next->length);
    }
    rest.remove_prefix(next->length);
  }
  return markup;
}

}  // namespace pqm
