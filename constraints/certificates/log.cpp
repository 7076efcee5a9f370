#include "constraints/certificates/log.hpp"

#include <utility>

#include "constraints/algebra/store.hpp"
#include "constraints/certificates/smtlib.hpp"

namespace pqm::algebra {
namespace {

std::vector<NodeId> keyOf(const claim::Holds& claim) { return {claim.goal.id()}; }
std::vector<NodeId> keyOf(const claim::Compares& claim) {
  return {claim.left.id(), claim.right.id(), NodeId{static_cast<std::uint32_t>(claim.relation)}};
}
std::vector<NodeId> keyOf(const claim::Solves& claim) {
  return {claim.recurrence.next.id(), claim.recurrence.initial.id(), claim.solution.id()};
}
std::vector<NodeId> keyOf(const claim::Reduces& claim) {
  return {claim.range.count.id(), claim.body.id(), claim.result.id()};
}

}  // namespace

ProofLog::ProofLog() { store().log = this; }

ProofLog::~ProofLog() { store().log = nullptr; }

std::vector<std::string> ProofLog::finish() {
  store().log = nullptr;
  std::vector<std::string> scripts;
  scripts.reserve(claims_.size());
  for (const Claim& claim : claims_) scripts.push_back(toSmtLib(claim));
  return scripts;
}

void record(decltype(Claim::statement) statement, Cond facts) {
  ProofLog* log = store().log;
  if (log == nullptr) return;
  std::vector<NodeId> key = std::visit([](const auto& claim) { return keyOf(claim); }, statement);
  key.insert(key.end(), {facts.id(), NodeId{static_cast<std::uint32_t>(statement.index())}});
  if (!log->seen_.insert(std::move(key)).second) return;
  log->claims_.push_back({statement, facts, log->purposes_.empty() ? std::string() : log->purposes_.back()});
}

Purpose::Purpose(const std::function<std::string()>& describe) : log_(store().log) {
  if (log_ != nullptr) log_->purposes_.push_back(describe());
}

Purpose::~Purpose() {
  if (log_ != nullptr) log_->purposes_.pop_back();
}

}  // namespace pqm::algebra
