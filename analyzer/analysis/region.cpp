#include "analyzer/analysis/region.hpp"

#include <algorithm>

#include "analyzer/wording/witness_text.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/search.hpp"
#include "semantics/core/reachable.hpp"

namespace pqm {

using namespace algebra;

namespace {

constexpr Work kWorkForOneQuestion{20'000'000};

Search smallestPointOf(const Model& model, Cond condition) {
  return attempt(kWorkForOneQuestion, [&] { return smallestPoint(condition, model.variables()); });
}

Cond conditionOf(Model& model, const core::Query& query, Cond facts, Code code) {
  const std::optional<symbolic::Outcome> outcome = model.evaluate(query, facts);
  const std::string subject = "the condition `" + query.text + "`";
  if (outcome && !isDefined(*outcome)) {
    fail(code, query.term->span,
         subject + " may fault: it is not certain that " +
             describeCondition(outcome->obligations.front().check),
         "rule that out first, as in `n >= 1 && log2(n) < 10`");
  }
  if (!outcome || !outcome->value || outcome->value->traits().hasUnknown) {
    fail(Code::Unsupported, query.term->span, subject + " cannot be turned into a formula");
  }
  return symbolic::Domain::asTruth(*outcome->value);
}

/// Returns whether a point was found.
bool ensureNotEmpty(const Model& model, Cond condition, Code code, const Span& span,
                    const std::string& message) {
  const Search::Outcome outcome = smallestPointOf(model, condition).outcome;
  if (outcome == Search::Outcome::Impossible) fail(code, span, message);
  return outcome != Search::Outcome::Undecided;
}

}  // namespace

Region Region::of(Model& model, const AnalysisRequest& request) {
  const core::Definition& entry = model.entry();
  Region region{model.domain()};
  region.isInhabited = ensureNotEmpty(model, region.condition, Code::Usage, entry.span,
                                      "no inputs meet the `requires` of `" + entry.name + "`");
  region.fixed = model.pointAt(request.fixed);
  for (const auto& [variable, value] : region.fixed) region.narrowTo(equal(Expr(variable), Expr(value)));
  std::vector<ParameterValue> sizes = request.fixed;
  std::erase_if(sizes, [](const ParameterValue& each) { return std::holds_alternative<double>(each.value); });
  std::string narrowing = describeParameters(sizes);
  for (const core::Query& assumption : request.assumptions) {
    region.narrowTo(conditionOf(model, assumption, region.condition, Code::Usage));
    narrowing += (narrowing.empty() ? "" : ", ") + assumption.text;
  }
  if (narrowing.empty()) return region;
  std::string requirements;
  for (const std::string& requirement : entry.entry->requirements)
    requirements += (requirements.empty() ? ", which requires " : " && ") + requirement;
  region.isInhabited =
      ensureNotEmpty(model, region.condition, Code::Usage, {},
                     "no size meets `" + narrowing + "` for `" + entry.name + "`" + requirements);
  return region;
}

Region Region::where(Model& model, const core::Query& when) const {
  const Cond guard = conditionOf(model, when, model.domain(), Code::Budget);
  ensureNotEmpty(model, model.domain() && guard, Code::Budget, when.term->span,
                 "no size meets `" + when.text + "`");
  Region narrower = *this;
  narrower.narrowTo(guard);
  narrower.isInhabited =
      ensureNotEmpty(model, narrower.condition, Code::Budget, when.term->span,
                     "no size meets both `" + when.text + "` and what the command line fixes or assumes");
  return narrower;
}

void Region::narrowTo(Cond further) {
  condition = condition && further;
  narrowing = narrowing && further;
}

bool Region::admits(const Point& point) const {
  return evaluate(narrowing, point) == true && evaluate(condition, point) != false;
}

std::vector<Point> Region::smallPoints(const Model& model, std::size_t count) const {
  std::vector<Point> points =
      attempt(kWorkForOneQuestion, [&] { return algebra::smallPoints(condition, model.variables(), count); });
  if (!points.empty()) return points;
  const Search smallest = smallestPointOf(model, condition);
  if (smallest.hasPoint()) points.push_back(smallest.point);
  return points;
}

std::optional<Point> Region::onlyPoint(const Model& model) const {
  return fixed.size() == model.variables().size() ? std::optional(fixed) : std::nullopt;
}

bool isMet(const symbolic::Obligation& obligation, Cond region) {
  const Cond facts = region && obligation.facts;
  // No law says when a double overflows.
  if (obligation.check.hazard == Hazard::NotFinite && holdsAtEachPoint(facts, obligation.goal)) return true;
  return establishes(facts, obligation.goal) || proves(facts, truth(false));
}

bool isDefined(const symbolic::Outcome& query) {
  const auto holds = [](const symbolic::Obligation& each) { return isMet(each, {}); };
  return attempt(kWorkForOneQuestion,
                 [&] { return std::all_of(query.obligations.begin(), query.obligations.end(), holds); });
}

Model::Queries queriesOf(const AnalysisRequest& request) {
  const auto rounds = [](const core::Query& query) { return core::roundsReals(*query.term); };
  const auto anyPartRounds = [&](const core::Budget& budget) {
    return rounds(budget.limit) || (budget.when && rounds(*budget.when));
  };
  return std::ranges::any_of(request.assumptions, rounds) ||
                 std::ranges::any_of(request.budgets, anyPartRounds)
             ? Model::Queries::OfReals
             : Model::Queries::OfNaturals;
}

}  // namespace pqm
