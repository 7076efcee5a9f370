#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "constraints/evidence/obligation.hpp"

namespace pqm::algebra {

/// A condition that a prover showed, on the way to something else.
struct Lemma {
  Cond facts;
  Cond goal;
};

struct Claim {
  std::variant<ProofObligation, Lemma> statement;
  /// What it was needed for.
  std::string purpose;
  /// False for an obligation that the checker could neither prove nor disprove.
  bool isProved = true;
};

/// A position in the log.
enum class ClaimId : std::uint32_t {};

/// While it lives, it collects what an analysis in the current workspace relies on. That changes no result.
class ProofLog {
 public:
  ProofLog();
  ProofLog(const ProofLog&) = delete;
  ProofLog& operator=(const ProofLog&) = delete;
  ~ProofLog();

  /// Stops collecting. Each claim is there once.
  std::vector<Claim> finish();

 private:
  friend class Purpose;
  friend std::optional<ClaimId> record(decltype(Claim::statement) statement, bool isProved);

  std::vector<Claim> claims_;
  std::map<std::vector<NodeId>, ClaimId> seen_;
  std::vector<std::string> purposes_;
};

/// Does nothing unless a `ProofLog` is collecting.
std::optional<ClaimId> record(decltype(Claim::statement) statement, bool isProved = true);

/// Says what the claims that are recorded while it lives are for.
class Purpose {
 public:
  explicit Purpose(const std::function<std::string()>& describe);
  Purpose(const Purpose&) = delete;
  Purpose& operator=(const Purpose&) = delete;
  ~Purpose();

 private:
  ProofLog* log_;
};

}  // namespace pqm::algebra
