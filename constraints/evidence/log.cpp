#include "constraints/evidence/log.hpp"

#include <utility>

#include "constraints/algebra/store.hpp"

namespace pqm::algebra {
namespace {

std::vector<NodeId> keyOf(const Lemma& lemma) { return {lemma.facts.id(), lemma.goal.id()}; }

std::vector<NodeId> keyOf(const ProofObligation& obligation) {
  const auto& [facts, left, relation, right] = obligation.comparison;
  std::vector<NodeId> key{facts.id(), left.id(), NodeId{static_cast<std::uint32_t>(relation)}, right.id()};
  for (const Candidate& candidate : obligation.candidates) key.push_back(candidate.value.id());
  return key;
}

}  // namespace

ProofLog::ProofLog() { store().log = this; }

ProofLog::~ProofLog() { store().log = nullptr; }

std::vector<Claim> ProofLog::finish() {
  store().log = nullptr;
  return std::move(claims_);
}

std::optional<ClaimId> record(decltype(Claim::statement) statement, bool isProved) {
  ProofLog* log = store().log;
  if (log == nullptr) return std::nullopt;
  const auto [known, isNew] =
      log->seen_.try_emplace(std::visit([](const auto& each) { return keyOf(each); }, statement),
                             ClaimId{static_cast<std::uint32_t>(log->claims_.size())});
  if (isNew) {
    log->claims_.push_back(
        {std::move(statement), log->purposes_.empty() ? std::string() : log->purposes_.back(), isProved});
  }
  return known->second;
}

Purpose::Purpose(const std::function<std::string()>& describe) : log_(store().log) {
  if (log_ != nullptr) log_->purposes_.push_back(describe());
}

Purpose::~Purpose() {
  if (log_ != nullptr) log_->purposes_.pop_back();
}

}  // namespace pqm::algebra
