#pragma once

// The checker decides whether a solver's answer is right, from the equations and the answer alone. It
// includes no solver, and nothing that a solver tells it is believed before it is proved.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "constraints/algebra/workspace.hpp"
#include "constraints/equations/range.hpp"
#include "constraints/evidence/obligation.hpp"

namespace pqm::algebra {

/// From best to worst.
enum class Standing : std::uint8_t { Proved, Undecided, Disproved };

/// Where the hypotheses of inductions come from. A wrong one can only make a proof fail.
struct Hints {
  Expr (*closedForm)(Fold fold, const Range& range, Expr body, Cond facts);
  std::optional<Expr> (*upperBound)(Expr value, Cond facts, Without without);
};

/// Checks one answer, which stands as its worst obligation does.
class Checker {
 public:
  struct Checked {
    ProofObligation obligation;
    Standing standing;
  };

  /// When `forProofs` is used up, it only looks for counterexamples.
  Checker(const Hints& hints, Work forProofs) : hints_(hints), workLeft_(forProofs) {}

  void require(ProofObligation obligation);
  /// That `result` is the fold's value, by induction on the length of the range.
  void requireFold(Fold fold, const Range& range, Expr body, Expr result, Cond facts);
  /// For an answer whose form the checker has no rule for.
  void giveUp() { standing_ = std::max(standing_, Standing::Undecided); }

  /// For obligations that ask more than the answer needs, so that it may be right though one of them fails.
  void doubtCounterexamples() { doubtsCounterexamples_ = true; }

  bool doubtsCounterexamples() const { return doubtsCounterexamples_; }
  Standing standing() const { return standing_; }
  const std::vector<Checked>& checked() const { return checked_; }

 private:
  /// What `prove` gives, or false if it needs more work than is left.
  template <typename Prove>
  bool trying(Prove prove);
  Standing decide(const ProofObligation& obligation);
  Standing decideWithZ3(const Comparison& comparison);

  /// Requires that `soFar`, as a function of the index, starts and goes on as the fold does, or stays above
  /// it. Gives that function.
  Candidate induct(Fold fold, const Range& range, Expr body, Comparison::Relation relation, Expr soFar,
                   Cond facts);
  /// The same as a side proof, which gives the value at the range's end if it succeeds.
  std::optional<Expr> lemma(Fold fold, const Range& range, Expr body, Comparison::Relation relation,
                            Expr soFar, Cond facts);
  Expr withSeriesClosed(Expr value, Cond facts);
  Cond ceilingsOfSeries(const Comparison& comparison);

  const Hints& hints_;
  Work workLeft_;
  Standing standing_ = Standing::Proved;
  bool doubtsCounterexamples_ = false;
  std::vector<Checked> checked_;
};

/// That a formula is an integer. It is just `true` where the formula's form shows that.
Cond isWhole(Expr value, Cond facts);

}  // namespace pqm::algebra
