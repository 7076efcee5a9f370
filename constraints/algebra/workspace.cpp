#include "constraints/algebra/workspace.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/store.hpp"

namespace pqm::algebra {

namespace {

thread_local Store* current = nullptr;

}  // namespace

Workspace::Workspace() : store_(std::make_unique<Store>()), outer_(std::exchange(current, store_.get())) {
  store_->one = internMonomial({});
}

Workspace::~Workspace() { current = outer_; }

Allowance::Allowance(Work limit) : outerLimit_(store().workLimit) {
  store().workLimit = std::min(outerLimit_, store().workDone + static_cast<std::uint64_t>(limit));
}

Allowance::~Allowance() { store().workLimit = outerLimit_; }

void spend(std::size_t units) {
  current->workDone += units;
  if (current->workDone > current->workLimit) throw OutOfWork();
}

std::uint64_t workDone() { return current->workDone; }

Store& store() { return *current; }

}  // namespace pqm::algebra
