#include "analyzer/explain/breakdown.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace pqm::explain {
namespace {

constexpr algebra::Work kWorkForOneFormula{1'000'000};
constexpr std::uint64_t kWorkForAllFormulas = 12'000'000;

/// How many times a quantity counts each of these.
mpz_class weightIn(const core::Quantity& sum, const Placed::Counted& counted) {
  if (const auto* custom = std::get_if<const core::CustomMetric*>(&sum)) {
    mpz_class weight;
    for (const GateWeights::Addend& addend : (*custom)->weights.addends) {
      const auto quantity = std::visit([](const auto& each) { return core::Quantity(each); }, addend.counted);
      weight += addend.weight * weightIn(quantity, counted);
    }
    return weight;
  }
  const auto* gate = std::get_if<GateName>(&counted);
  if (const auto* wanted = std::get_if<GateName>(&sum)) return gate != nullptr && *gate == *wanted ? 1 : 0;
  const Metric metric = std::get<Metric>(sum);
  if (metric == Metric::Steps) return std::holds_alternative<symbolic::Tally>(counted) ? 1 : 0;
  const bool isCounted =
      gate != nullptr ? includes(metric, *gate) : counted == Placed::Counted(symbolic::Unnamed{metric});
  return isCounted ? 1 : 0;
}

Amount exactly(const mpz_class& value) { return {Bound::exactly(value), value}; }

Bound noBound(const SiteFormulas& formulas) { return {.reason = symbolic::describe(formulas.obstacle)}; }

mpz_class numberIn(algebra::Expr constant) { return constant.integer().value(); }

}  // namespace

Breakdowns::Breakdowns(const Model& model, const Sites& sites, algebra::Point point, Formulas formulas,
                       Run run)
    : model_(model),
      sites_(sites),
      point_(std::move(point)),
      formulas_(std::move(formulas)),
      run_(std::move(run)),
      inference_(model, point_) {}

std::optional<Breakdown> Breakdowns::of(const core::Quantity& sum) {
  std::optional<Amounts> amounts = amountsOf(sum);
  if (!amounts) return std::nullopt;
  const auto whole = amounts->find({Sites::kEntry, Placed::Share::Total});
  Breakdown breakdown{sum, whole != amounts->end() ? whole->second.value : mpz_class()};
  breakdown.parts = inOrder(std::move(*amounts));
  return breakdown;
}

auto Breakdowns::sharesOf(const symbolic::Counts& counts, const core::Quantity& sum) -> Shares {
  Shares shares;
  for (const auto& [counter, count] : counts) {
    const auto* part = std::get_if<Placed>(&counter);
    const mpz_class weight = part != nullptr ? weightIn(sum, part->counted) : 0;
    if (weight != 0) shares[{part->site, part->share}] += algebra::Expr(weight) * count;
  }
  return shares;
}

auto Breakdowns::amountsOf(const core::Quantity& sum) -> std::optional<Amounts> {
  Amounts amounts;
  // With no parameters, one run may say all that there is to say.
  if (model_.variables().empty() && run_() != nullptr && run_()->isOnlyRun) {
    for (const auto& [key, count] : sharesOf(run_()->counts, sum)) amounts[key] = exactly(numberIn(count));
    return amounts;
  }
  const std::optional<symbolic::Counts>& inferred = formulas_().counts;
  if (!inferred) return run_() != nullptr ? std::optional(measuredAlone(sum)) : std::nullopt;
  bool lacksAValue = false;
  for (const auto& [key, cost] : sharesOf(*inferred, sum)) {
    const Amount& amount = amounts[key] = amountOf(cost);
    lacksAValue = lacksAValue || !amount.value;
  }
  return lacksAValue && run_() != nullptr ? withMeasuredValues(std::move(amounts), sum) : amounts;
}

/// All values then come from the run, so that they add up.
auto Breakdowns::withMeasuredValues(Amounts inferred, const core::Quantity& sum) const -> Amounts {
  for (auto& entry : inferred) entry.second.value = 0;
  const Amount withoutFormula{noBound(formulas_())};
  for (const auto& [key, count] : sharesOf(run_()->counts, sum))
    inferred.try_emplace(key, withoutFormula).first->second.value = numberIn(count);
  return inferred;
}

auto Breakdowns::measuredAlone(const core::Quantity& sum) const -> Amounts {
  Amounts amounts = withMeasuredValues({}, sum);
  // A site that this run passes through at no cost of its own may have one in another.
  const Amount noneInThisRun{noBound(formulas_()), 0};
  for (const auto& [key, amount] : Amounts(amounts))
    amounts.try_emplace({key.first, Placed::Share::Own}, noneInThisRun);
  return amounts;
}

const Amount& Breakdowns::amountOf(algebra::Expr cost) {
  const auto [known, isNew] = known_.try_emplace(cost.id());
  if (!isNew) return known->second;
  const auto nothing = [] {
    return InferredBound{.bound = {.reason = "the formula takes too long to write"}};
  };
  const std::uint64_t before = algebra::workDone();
  InferredBound inferred =
      work_ < kWorkForAllFormulas
          ? algebra::attempt(
                kWorkForOneFormula, [&] { return inference_.boundOn(cost, formulas_().grounds); }, nothing)
          : nothing();
  work_ += algebra::workDone() - before;

  Amount& amount = known->second = {std::move(inferred.bound)};
  if (amount.bound.kind == Bound::Kind::Exact) {
    amount.value = valueAt(*inferred.formula, point_);
    return amount;
  }
  const std::map<algebra::Symbol, symbolic::Reason>& unknowns = formulas_().unknowns;
  const std::vector<algebra::Symbol>& symbols = cost.traits().symbols;
  const auto cause = std::find_if(symbols.begin(), symbols.end(),
                                  [&](algebra::Symbol symbol) { return unknowns.contains(symbol); });
  if (cause != symbols.end()) amount.bound.reason = symbolic::describe(unknowns.at(*cause));
  return amount;
}

std::vector<Part> Breakdowns::inOrder(Amounts amounts) const {
  struct Row {
    SiteId site;
    // Of the definition that it is in.
    bool isOutsideEntry;
    mpz_class cost;
    std::string file;
    /// Where the definition begins, then each loop from there down to the site.
    std::vector<std::pair<std::uint32_t, SiteId>> starts;
  };
  std::vector<Row> rows;
  for (const auto& [key, amount] : amounts) {
    if (key.second != Placed::Share::Total || amount.bound.formula == "0") continue;
    const std::vector<SiteId> chain = sites_.chainOf(key.first);
    const SiteId definition = chain.back();
    const auto total = amounts.find({definition, Placed::Share::Total});
    const SourceFile* file = sites_[definition].span.file;
    Row& row = rows.emplace_back(Row{key.first, definition != Sites::kEntry,
                                     total != amounts.end() ? total->second.value.value_or(0) : 0,
                                     file != nullptr ? file->name() : ""});
    for (const SiteId site : chain) row.starts.emplace(row.starts.begin(), sites_[site].span.begin, site);
  }
  // The costs change sides, so that the largest comes first.
  std::sort(rows.begin(), rows.end(), [](const Row& a, const Row& b) {
    return std::tie(a.isOutsideEntry, b.cost, a.file, a.starts) <
           std::tie(b.isOutsideEntry, a.cost, b.file, b.starts);
  });
  std::vector<Part> parts;
  parts.reserve(rows.size());
  for (const Row& row : rows) {
    const Amount& own = amounts.try_emplace({row.site, Placed::Share::Own}, exactly(0)).first->second;
    parts.push_back({sites_[row.site], own, amounts.at({row.site, Placed::Share::Total})});
  }
  return parts;
}

}  // namespace pqm::explain
