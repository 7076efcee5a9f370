#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "constraints/series/recurrence.hpp"

namespace pqm::algebra {

// What an analysis relies on, each wherever its facts hold.
namespace claim {

struct Holds {
  Cond goal;
};
/// Its two sides are kept apart, so that it says something even where their normal forms settle it.
struct Compares {
  enum class Relation : std::uint8_t { AtMost, Equal };
  Expr left;
  Relation relation;
  Expr right;
};
struct Solves {
  Recurrence recurrence;
  Range range;
  Expr solution;
};
struct Reduces {
  enum class Operation : std::uint8_t { Sum, Maximum };
  Operation operation;
  Range range;
  Expr body;
  Expr result;
};

}  // namespace claim

struct Claim {
  std::variant<claim::Holds, claim::Compares, claim::Solves, claim::Reduces> statement;
  Cond facts;
  /// What it was needed for.
  std::string purpose;
};

/// While it lives, it collects what is proved in the current workspace. That changes no result.
class ProofLog {
 public:
  ProofLog();
  ProofLog(const ProofLog&) = delete;
  ProofLog& operator=(const ProofLog&) = delete;
  ~ProofLog();

  /// Stops collecting, and gives each claim as a stand-alone SMT-LIB script that is `unsat` just if the claim
  /// holds.
  std::vector<std::string> finish();

 private:
  friend class Purpose;
  friend void record(decltype(Claim::statement) statement, Cond facts);

  std::vector<Claim> claims_;
  std::set<std::vector<NodeId>> seen_;
  std::vector<std::string> purposes_;
};

/// Does nothing unless a `ProofLog` is collecting.
void record(decltype(Claim::statement) statement, Cond facts);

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
