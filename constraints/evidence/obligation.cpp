#include "constraints/evidence/obligation.hpp"

#include <algorithm>

namespace pqm::algebra {

Rewriter expanding(const std::vector<Candidate>& candidates) {
  const auto rule = [&candidates](const Atom& atom, Rewriter& self) -> std::optional<Expr> {
    const auto candidate = std::find_if(candidates.begin(), candidates.end(),
                                        [&](const Candidate& each) { return each.function == atom.symbol; });
    if (atom.kind != Atom::Kind::Unknown || candidate == candidates.end()) return std::nullopt;
    std::vector<Expr> arguments;
    for (const Expr operand : atom.operands) arguments.push_back(self(operand));
    return substituting(candidate->parameters, arguments)(candidate->value);
  };
  return {[](const Traits& traits) { return traits.hasUnknown; }, rule};
}

Comparison ProofObligation::expanded() const {
  if (candidates.empty()) return comparison;
  Rewriter expand = expanding(candidates);
  return {expand(comparison.facts), expand(comparison.left), comparison.relation, expand(comparison.right)};
}

}  // namespace pqm::algebra
