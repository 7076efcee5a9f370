#include "semantics/concrete/values/allowance.hpp"

#include <algorithm>
#include <string>
#include <utility>

namespace pqm::concrete {
namespace {

std::string describe(Limit limit, std::uint64_t fuel) {
  switch (limit) {
    case Limit::Fuel: return "the run needs more than its fuel of " + std::to_string(fuel) + " steps";
    case Limit::Memory:
      return "the run needs more than " + std::to_string(kMemoryLimit >> 20U) + " MiB of memory";
    case Limit::NumberSize:
      return "a number would have more than " + std::to_string(kMostBitsInANumber) + " bits";
    case Limit::Nesting:
      return "a circuit's wires are nested more than " + std::to_string(kDeepestNesting) + " deep";
  }
  return {};
}

}  // namespace

Allowance::Allowance(std::uint64_t fuel, Locator locate) : fuel_(fuel), locate_(std::move(locate)) {
  current = this;
  workLeft = std::max(fuel, kLeastFuelToPrepare);
}

Allowance::~Allowance() {
  current = nullptr;
  workLeft = kUnlimited;
}

void Allowance::exceed(Limit limit) {
  Diagnostic diagnostic{.code = Code::Limit,
                        .message = describe(limit, current != nullptr ? current->fuel_ : kUnlimited)};
  if (limit == Limit::Fuel) diagnostic.help = "`--fuel` allows a longer run";
  if (current != nullptr) current->locate_(diagnostic);
  throw DiagnosticError(std::move(diagnostic));
}

}  // namespace pqm::concrete
