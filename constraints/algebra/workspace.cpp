#include "constraints/algebra/workspace.hpp"

#include <algorithm>
#include <limits>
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

Aside::Aside()
    : done_(store().workDone),
      limit_(std::exchange(store().workLimit, std::numeric_limits<std::uint64_t>::max())),
      log_(std::exchange(store().log, nullptr)) {
  std::swap(store().simplified, store().simplifiedAside);
}

Aside::~Aside() {
  std::swap(store().simplified, store().simplifiedAside);
  store().workAside += std::exchange(store().workDone, done_) - done_;
  store().workLimit = limit_;
  store().log = log_;
}

Work Aside::workDone() { return Work{store().workAside}; }

void spend(std::size_t units) {
  current->workDone += units;
  if (current->workDone > current->workLimit) throw OutOfWork();
}

std::uint64_t workDone() { return current->workDone; }

Store& store() { return *current; }

}  // namespace pqm::algebra
