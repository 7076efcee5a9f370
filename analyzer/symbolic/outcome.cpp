#include "analyzer/symbolic/outcome.hpp"

#include "semantics/source/text.hpp"

namespace pqm::symbolic {

std::string describe(const Reason& reason) {
  if (reason.span.file == nullptr) return reason.text;
  return reason.text + " (" + tickedIfAmbiguous(reason.span.file->name()) + ":" +
         std::to_string(reason.span.start().line) + ")";
}

std::string purposeOf(const Check& check) {
  return describe({check.span, "safety: " + describeCondition(check)});
}

}  // namespace pqm::symbolic
