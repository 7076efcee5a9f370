#pragma once

// The tables behind a `Workspace`. Only this library includes it.

#include <cstdint>
#include <deque>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "constraints/algebra/expr.hpp"
#include "constraints/algebra/node_table.hpp"

namespace pqm::algebra {

struct PolynomialNode {
  std::vector<Term> terms;
  NodeId id{};
  Traits traits;
};

struct ConditionNode {
  Cond::Kind kind;
  Expr subject;
  std::vector<Cond> parts;
  NodeId id{};
  Traits traits;
};

/// Two nodes, as the key of a cache.
inline std::uint64_t keyOf(NodeId first, NodeId second) {
  return static_cast<std::uint64_t>(first) << 32U | static_cast<std::uint64_t>(second);
}

struct Grounds;
class Probes;
class ProofLog;
class SmtContext;

struct Store {
  NodeTable<Atom> atoms;
  NodeTable<Monomial> monomials;
  NodeTable<PolynomialNode> polynomials;
  NodeTable<ConditionNode> conditions;
  std::uint32_t nodeCount = 0;

  std::deque<std::string> names;
  /// The variable of a binder whose body has binders nested this deep.
  std::vector<Symbol> boundVariables;
  std::unordered_map<int, Expr> smallConstants;
  const Monomial* one = nullptr;

  std::unordered_map<std::uint64_t, Expr> products;
  std::unordered_map<Cond, Cond> negations;
  std::unordered_map<Cond, bool> contradictions;
  std::unordered_map<std::uint64_t, Expr> simplified;
  /// Kept apart, since the lemmas behind it are not logged.
  std::unordered_map<std::uint64_t, Expr> simplifiedAside;

  ProofLog* log = nullptr;
  Grounds* grounds = nullptr;
  std::vector<std::string_view> disproofs;
  std::shared_ptr<Probes> probes;
  /// Made when first needed, since that takes longer than most analyses.
  std::shared_ptr<SmtContext> smt;

  std::uint64_t workDone = 0;
  std::uint64_t workAside = 0;
  std::uint64_t workLimit = std::numeric_limits<std::uint64_t>::max();
};

Store& store();

// These take parts that are in normal form already.
const Atom& internAtom(Atom atom);
const Monomial* internMonomial(std::vector<Factor> factors);
const PolynomialNode* internPolynomial(std::vector<Term> terms);
Cond internCondition(Cond::Kind kind, Expr subject, std::vector<Cond> parts);

}  // namespace pqm::algebra
