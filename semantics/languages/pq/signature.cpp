#include "semantics/languages/pq/signature.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "semantics/source/diagnostic.hpp"
#include "semantics/source/text.hpp"

namespace pqm::pq {

using namespace syntax;

namespace {

/// The parts of a signature that a run goes through: each `!`, `forall` and `-o`, then any circuit it
/// returns.
std::vector<const TypeExpr*> stagesOf(const TypeExpr& signature) {
  std::vector<const TypeExpr*> stages;
  const TypeExpr* type = &signature;
  while (type->kind == TypeKind::Bang || type->kind == TypeKind::Forall || type->kind == TypeKind::Function) {
    stages.push_back(type);
    type = type->kind == TypeKind::Function ? type->second : type->first;
  }
  if (type->kind == TypeKind::Circ) stages.push_back(type);
  return stages;
}

void requireDistinctIndices(const std::vector<const TypeExpr*>& stages) {
  std::set<std::string_view> seen;
  for (const TypeExpr* stage : stages) {
    if (stage->index == nullptr || seen.insert(stage->index->name.text).second) continue;
    fail(Code::Name, stage->index->name.span,
         "this signature binds " + ticked(stage->index->name.text) + " twice",
         "give each `forall` a name of its own");
  }
}

/// The cost of two stages in a row: counts add up, and a peak is the larger one.
Expr* combine(Expr* left, Expr* right, Metric metric, Span span, Tree& tree) {
  if (isCounting(metric)) return tree.expr(expr::Binary{Operator::Add, left, right}, span);
  return tree.predefinedCall("max", tree.expr(expr::Tuple{{left, right}}, span), span);
}

Expr* assumptionOf(const Def& def, Metric metric, Tree& tree) {
  const std::vector<core::Parameter>& parameters = def.lowered->entry->parameters;
  Expr* all = nullptr;
  for (const auto& [circuit, name] : def.circuitArguments) {
    const std::string wanted = name + "_" + std::string(nameOf(metric));
    const auto parameter = std::find_if(parameters.begin(), parameters.end(),
                                        [&](const core::Parameter& each) { return each.name == wanted; });
    if (circuit->cost == nullptr || parameter == parameters.end()) continue;
    Expr* cost = tree.expr(expr::Name{parameter->name, Namespace::Indices}, circuit->span);
    Expr* within = tree.expr(expr::Binary{Operator::LessOrEqual, cost, circuit->cost}, circuit->span);
    all = all == nullptr ? within : tree.expr(expr::Binary{Operator::And, all, within}, circuit->span);
  }
  return all;
}

}  // namespace

std::optional<Claim> claimOf(const Def& def, Metric metric, Tree& tree) {
  if (def.signature == nullptr) return std::nullopt;
  const std::vector<const TypeExpr*> stages = stagesOf(*def.signature);
  if (stages.back()->cost == nullptr) return std::nullopt;
  requireDistinctIndices(stages);

  Expr* limit = nullptr;
  for (const TypeExpr* stage : stages) {
    if (stage->cost == nullptr || stage->cost->span.text() == "0") continue;
    limit = limit == nullptr ? stage->cost : combine(limit, stage->cost, metric, def.signature->span, tree);
  }
  return Claim{limit != nullptr ? limit : stages.back()->cost, assumptionOf(def, metric, tree)};
}

}  // namespace pqm::pq
