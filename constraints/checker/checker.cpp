#include "constraints/checker/checker.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "constraints/algebra/inspect.hpp"
#include "constraints/checker/alignment.hpp"
#include "constraints/checker/counterexamples.hpp"
#include "constraints/proof/monotone.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/proof/smt.hpp"

namespace pqm::algebra {
namespace {

using Relation = Comparison::Relation;

constexpr Work kWorkForExpanding{1'000'000};
constexpr int kLongestFoldWrittenOut = 16;

Comparison simplified(const Comparison& comparison) {
  const auto& [facts, left, relation, right] = comparison;
  const Expr shared = termsWhere(
      left, [&](const Term& term) { return std::ranges::count(comparison.right.terms(), term) > 0; });
  return {facts, simplify(left - shared, facts), relation, simplify(right - shared, facts)};
}

/// An inequality whose left side is at least as large, and has fewer unknowns.
Comparison strengthened(Comparison comparison) {
  if (comparison.relation == Relation::AtMost)
    comparison.left = simplify(withUnknownsAtCeilings(comparison.left, comparison.facts), comparison.facts);
  return comparison;
}

bool isQuicklyProved(const Comparison& comparison) {
  return proves(comparison.facts, strengthened(comparison).goal()) ||
         proves(comparison.facts, comparison.goal());
}

/// w*a + b is 0, or at most 0, if a and b both are, for a variable w that occurs in no other way.
Cond coefficientwise(const Comparison& comparison) {
  const Expr excess = comparison.left - comparison.right;
  Traits entangled;
  for (const Atom* atom : factorsOf(excess)) {
    if (atom->kind != Atom::Kind::Variable) entangled.absorb(atom->traits);
  }
  std::map<NodeId, Expr> coefficients;
  for (const Term& term : excess.terms()) {
    std::vector<Factor> weight;
    std::vector<Factor> rest;
    for (const Factor& factor : term.monomial->factors)
      (factor.atom->traits.sharesSymbolWith(entangled) ? rest : weight).push_back(factor);
    coefficients[productOf(std::move(weight)).id()] += scaled(productOf(std::move(rest)), term.coefficient);
  }
  Cond all;
  for (const auto& entry : coefficients)
    all = all && Comparison{{}, entry.second, comparison.relation, {}}.goal();
  return all;
}

/// The fold of the iterations before the one at the index, as `solve` makes it.
template <typename Solve>
auto soFarBy(const Range& range, Expr body, Cond facts, Solve solve) {
  const Range earlier = range.earlier();
  return solve(earlier, substitute(body, range.index, Expr(earlier.index)),
               facts && atMost(earlier.count, range.count));
}

}  // namespace

Cond isWhole(Expr value, Cond facts) {
  return isInteger(value, facts) ? Cond() : atMost(value, floorDivide(value, 1));
}

template <typename Prove>
bool Checker::trying(Prove prove) {
  if (standing_ != Standing::Proved) return false;
  const std::uint64_t before = workDone();
  const std::uint64_t left = static_cast<std::uint64_t>(workLeft_);
  const bool isProved = left > 0 && attempt(workLeft_, prove);
  workLeft_ = Work{left - std::min(left, workDone() - before)};
  return isProved;
}

void Checker::require(ProofObligation obligation) {
  if (standing_ == Standing::Disproved || obligation.comparison.facts.isFalse()) return;
  const Standing standing = decide(obligation);
  standing_ = std::max(standing_, standing);
  checked_.push_back({std::move(obligation), standing});
}

/// From the cheapest method to the dearest.
Standing Checker::decide(const ProofObligation& obligation) {
  const std::optional<Comparison> whole =
      attempt(kWorkForExpanding, [&] { return std::optional(obligation.expanded()); });
  if (!whole) return Standing::Undecided;
  if (whole->left == whole->right) return Standing::Proved;
  Comparison open = *whole;
  if (trying([&] { return isQuicklyProved(open = simplified(open)); })) return Standing::Proved;
  if (hasCounterexample(*whole)) return Standing::Disproved;

  const auto withLemmas = [&] {
    if (open.goal().traits().binderDepth == 0) return false;
    open = simplified(withSeriesAligned(open));
    open = {open.facts, withSeriesClosed(open.left, open.facts), open.relation,
            withSeriesClosed(open.right, open.facts)};
    if (open.relation == Relation::AtMost) open.facts = open.facts && ceilingsOfSeries(open);
    return isQuicklyProved(open);
  };
  if (trying(withLemmas)) return Standing::Proved;
  Standing standing = Standing::Undecided;
  trying([&] { return (standing = decideWithZ3(open)) == Standing::Proved; });
  return standing;
}

Standing Checker::decideWithZ3(const Comparison& comparison) {
  const Cond facts = comparison.facts;
  if (comparison.relation == Relation::AtMost) {
    const Expr raised = strengthened(comparison).left;
    const Expr levelled = withLevelsBelow(raised, comparison.right, facts);
    if (levelled != raised && proves(facts, atMost(levelled, comparison.right))) return Standing::Proved;
    if (raised != comparison.left && confirms(facts, atMost(raised, comparison.right)))
      return Standing::Proved;
  }
  const Cond goal = comparison.goal();
  if (const Cond stronger = coefficientwise(comparison); stronger != goal && !stronger.isFalse()) {
    const std::vector<Cond> parts = conjunctsOf(stronger);
    if (std::all_of(parts.begin(), parts.end(), [&](Cond part) { return confirms(facts, part); }))
      return Standing::Proved;
  }
  const Search search =
      findPoint((goal.isFalse() ? facts : factsAbout(facts, goal.traits())) && !goal, Effort::ForAGuess);
  if (search.outcome == Search::Outcome::Impossible || proves(facts, truth(false))) return Standing::Proved;
  return search.hasPoint() && failsAt(comparison, search.point) ? Standing::Disproved : Standing::Undecided;
}

void Checker::requireFold(Fold fold, const Range& range, Expr body, Expr result, Cond facts) {
  facts = facts && atLeast(range.count, 0) && isWhole(range.count, facts);
  const Range own{freshSymbol("i"), range.count};
  body = substitute(body, range.index, Expr(own.index));
  const std::string_view role = fold == Fold::Sum ? "the value of a sum" : "the value of a maximum";
  if (const std::optional<Integer> count = own.count.integer(); count && *count <= kLongestFoldWrittenOut) {
    Expr value;
    for (Integer at = 0; at < *count; ++at)
      value = combined(fold, value, substitute(body, own.index, Expr(at)));
    return require({role, {facts, value, Relation::Equal, result}});
  }
  Expr soFar;

  const auto closedForm = [&](const Range& earlier, Expr each, Cond known) {
    soFar = hints_.closedForm(fold, earlier, each, known);
    return true;
  };
  if (!trying([&] { return soFarBy(own, body, facts, closedForm); }))
    return require({role, {facts, unsolved(fold, own, body), Relation::Equal, result}});
  const Candidate partial = induct(fold, own, body, Relation::Equal, soFar, facts);
  require({role, {facts, unknown(partial.function, {own.count}), Relation::Equal, result}, {partial}});
}

Candidate Checker::induct(Fold fold, const Range& range, Expr body, Relation relation, Expr soFar,
                          Cond facts) {
  Candidate partial{freshSymbol("so_far"), {range.index}, soFar};
  const auto at = [&](Expr index) { return unknown(partial.function, {index}); };
  const Expr index(range.index);
  const bool isSum = fold == Fold::Sum;
  require({isSum ? "the base of a sum" : "the base of a maximum", {facts, {}, relation, at({})}, {partial}});
  require({isSum ? "the step of a sum" : "the step of a maximum",
           {facts && range.contains(), combined(fold, at(index), body), relation, at(index + 1)},
           {partial}});
  return partial;
}

std::optional<Expr> Checker::lemma(Fold fold, const Range& range, Expr body, Relation relation, Expr soFar,
                                   Cond facts) {
  Checker side(hints_, workLeft_);
  side.induct(fold, range, body, relation, soFar, facts);
  if (side.standing_ != Standing::Proved) return std::nullopt;
  checked_.insert(checked_.end(), side.checked_.begin(), side.checked_.end());
  return simplify(substitute(soFar, range.index, range.count), facts);
}

Expr Checker::withSeriesClosed(Expr value, Cond facts) {
  const auto close = [&](const Atom& atom, Rewriter& self) -> std::optional<Expr> {
    if (!atom.isBinder()) return std::nullopt;
    const OpenBinder binder = open(atom);
    if (!isInteger(binder.count, facts)) return Expr(atom);
    const Range range{binder.index, simplify(max(self(binder.count), Expr()), facts)};
    const Expr body = withSeriesClosed(binder.body, facts && range.contains());
    const Expr soFar = soFarBy(range, body, facts, [&](const Range& earlier, Expr each, Cond known) {
      return hints_.closedForm(foldOf(atom), earlier, each, known);
    });
    if (soFar.traits().binderDepth >= atom.traits.binderDepth) return Expr(atom);
    return lemma(foldOf(atom), range, body, Relation::Equal, soFar, facts).value_or(Expr(atom));
  };
  return simplify(Rewriter([](const Traits& traits) { return traits.binderDepth > 0; }, close)(value), facts);
}

/// Bounds on the series of the left side. Sums over one range are taken together, since their terms may
/// exclude each other.
Cond Checker::ceilingsOfSeries(const Comparison& comparison) {
  const Cond facts = comparison.facts;
  const Without without =
      comparison.right.traits().binderDepth > 0 ? Without::Unknowns : Without::UnknownsAndBinders;
  const Symbol index = freshSymbol("i");
  const auto bodyOf = [&](const Atom& binder) {
    return substitute(binder.operands[1], binder.symbol, Expr(index));
  };
  struct Series {
    Fold fold;
    Expr count;
    Expr body;
    Expr value;
  };
  std::map<NodeId, Series> series;
  for (const Term& term : comparison.left.terms()) {
    const std::vector<Factor>& factors = term.monomial->factors;
    const auto sum = std::find_if(factors.begin(), factors.end(),
                                  [](const Factor& factor) { return factor.atom->kind == Atom::Kind::Sum; });
    if (sum == factors.end()) continue;
    const Expr count = sum->atom->operands[0];
    Series& together = series.try_emplace(count.id(), Series{Fold::Sum, count}).first->second;
    together.body += scaled(withoutFactor(*term.monomial, *sum->atom) * bodyOf(*sum->atom), term.coefficient);
    together.value += Expr(term);
  }
  const std::vector<const Atom*> factors = factorsOf(comparison.left);
  for (const Atom* atom : atomsOf(comparison.left)) {
    const bool isTaken = atom->kind == Atom::Kind::Sum && std::ranges::count(factors, atom) > 0;
    if (atom->isBinder() && !isTaken)
      series[atom->id] = {foldOf(*atom), atom->operands[0], bodyOf(*atom), Expr(*atom)};
  }

  Cond ceilings;
  for (const auto& entry : series) {
    const Series& each = entry.second;
    if (!isInteger(each.count, facts)) continue;
    const Range range{index, simplify(max(each.count, Expr()), facts)};
    const std::optional<Expr> soFar =
        soFarBy(range, each.body, facts, [&](const Range& earlier, Expr body, Cond known) {
          return hints_.upperBound(unsolved(each.fold, earlier, body), known, without);
        });
    if (!soFar) continue;
    if (const std::optional<Expr> most = lemma(each.fold, range, each.body, Relation::AtMost, *soFar, facts))
      ceilings = ceilings && atMost(each.value, withUnknownsAtCeilings(*most, facts));
  }
  return ceilings;
}

}  // namespace pqm::algebra
