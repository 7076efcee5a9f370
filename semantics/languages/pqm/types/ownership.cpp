#include "semantics/languages/pqm/types/ownership.hpp"

#include <unordered_set>

namespace pqm::types {

using syntax::Binding;

void Ownership::declare(const Binding& variable) {
  variables_[&variable] = {clock_, {Status::Available, variable.name.span, clock_}};
  ++clock_;
}

void Ownership::set(const Binding& variable, const State& state) {
  changes_.emplace_back(&variable, std::exchange(variables_.at(&variable).state, state));
}

void Ownership::write(const Binding& variable, Span site) {
  set(variable, {Status::Available, site, clock_++});
  writes_.push_back(&variable);
}

std::vector<Ownership::Change> Ownership::changesSince(const Moment& moment) const {
  std::vector<Change> found;
  std::unordered_set<const Binding*> seen;
  for (std::size_t i = moment.changes; i < changes_.size(); ++i) {
    const auto& [variable, before] = changes_[i];
    const Variable& current = variables_.at(variable);
    if (current.declared < moment.time && seen.insert(variable).second)
      found.push_back({variable, before, current.state});
  }
  return found;
}

std::vector<const Binding*> Ownership::writesSince(const Moment& moment) const {
  std::vector<const Binding*> found;
  std::unordered_set<const Binding*> seen;
  for (std::size_t i = moment.writes; i < writes_.size(); ++i) {
    const Binding* variable = writes_[i];
    if (variables_.at(variable).declared < moment.time && seen.insert(variable).second)
      found.push_back(variable);
  }
  return found;
}

std::vector<Ownership::Change> Ownership::rewind(const Moment& moment) {
  std::vector<Change> undone = changesSince(moment);
  for (const Change& change : undone) variables_.at(change.variable).state = change.before;
  changes_.resize(moment.changes);
  return undone;
}

}  // namespace pqm::types
