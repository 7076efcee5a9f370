#include "constraints/evidence/grounds.hpp"

#include <utility>

#include "constraints/algebra/store.hpp"

namespace pqm::algebra {

Grounds& Grounds::operator+=(const Grounds& more) {
  isCertified = isCertified && more.isCertified;
  obligations.insert(more.obligations.begin(), more.obligations.end());
  return *this;
}

Gathering::Gathering(Grounds& into) : outer_(std::exchange(store().grounds, &into)) {}

Gathering::~Gathering() { store().grounds = outer_; }

void restOn(const Grounds& grounds) {
  if (store().grounds != nullptr && store().grounds != &grounds) *store().grounds += grounds;
}

void noteDisproof(std::string_view role) { store().disproofs.push_back(role); }

const std::vector<std::string_view>& disproofs() { return store().disproofs; }

}  // namespace pqm::algebra
