#include "semantics/machine/rule.hpp"

#include <array>

namespace pqm {

std::string_view nameOf(Rule rule) {
  constexpr std::array<std::string_view, kRuleCount> kNames{
      "app-split",   "app-shift",   "app-join",   "apply-split", "apply-shift", "apply-join",
      "tuple-split", "tuple-shift", "tuple-join", "box-open",    "box-sub",     "box-close",
      "let-split",   "let-join",    "force-open", "force-close", "op-split",    "op-shift",
      "op-join",     "seq-split",   "seq-join",   "if-split",    "if-join",     "case-split",
      "case-join",   "loop-open",   "loop-next",  "loop-close",  "put-back"};
  return kNames[static_cast<std::size_t>(rule)];
}

}  // namespace pqm
