#include "semantics/load/metrics.hpp"

#include <map>
#include <string>
#include <unordered_map>

#include "semantics/languages/pqm/names/dependency_order.hpp"
#include "semantics/load/quantities.hpp"
#include "semantics/source/limits.hpp"

namespace pqm::load {

using syntax::Identifier;

namespace {

/// Collects the terms of one metric, each name once.
class MetricSum {
 public:
  /// `termsInFile` counts the terms of all a file's metrics.
  MetricSum(core::CustomMetric& metric, std::size_t& termsInFile)
      : metric_(metric), termsInFile_(termsInFile) {}

  void add(const GateWeights::Addend& addend, Span span) {
    if (++termsInFile_ > kMaxMetricTerms) {
      fail(Code::Limit, span,
           "written out, the file's metrics have more than " + std::to_string(kMaxMetricTerms) + " terms");
    }
    const auto [position, isNew] = positions_.emplace(addend.counted, metric_.weights.addends.size());
    if (isNew) metric_.weights.addends.push_back({0, addend.counted});
    mpz_class& weight = metric_.weights.addends[position->second].weight;
    weight += addend.weight;
    if (mpz_sizeinbase(weight.get_mpz_t(), 2) > kMaxWeightBits)
      fail(Code::Limit, span, "the weight of this has more than " + std::to_string(kMaxWeightBits) + " bits");
  }

 private:
  core::CustomMetric& metric_;
  std::size_t& termsInFile_;
  std::map<std::variant<GateName, Metric>, std::size_t> positions_;
};

/// In its own `metric` item, the name of a predefined metric still means that metric.
bool meansShadowedMetric(const syntax::MetricItem& item, const Identifier& name) {
  return name.text == item.name.text && metricNamed(name.text);
}

bool isCountOfGates(const core::Quantity& quantity) {
  const auto* predefined = std::get_if<Metric>(&quantity);
  return predefined != nullptr ? isCounting(*predefined) : !core::isDepth(quantity);
}

void addUp(const syntax::MetricItem& item, MetricSum sum, const Module& module, const Workspace& workspace) {
  for (const auto& [digits, name] : item.addends) {
    const mpz_class weight(std::string(digits), 10);
    const core::Quantity quantity =
        meansShadowedMetric(item, name) ? *metricNamed(name.text) : quantityNamed(name, module, workspace);
    if (!isCountOfGates(quantity)) {
      fail(Code::Type, name.span,
           ticked(name.text) + " is not a count of gates, so a `metric` cannot add it up",
           "use gate names, `gates`, `t_count`, `toffoli_count`, `two_qubit_gates`, `measurements` and "
           "`rotations`");
    }
    if (const auto* gate = std::get_if<GateName>(&quantity)) {
      sum.add({weight, *gate}, name.span);
    } else if (const auto* predefined = std::get_if<Metric>(&quantity)) {
      sum.add({weight, *predefined}, name.span);
    } else {
      for (const auto& inner : std::get<const core::CustomMetric*>(quantity)->weights.addends) {
        sum.add({weight * inner.weight, inner.counted}, name.span);
      }
    }
  }
}

/// For each item, the positions of the items that it names. It records the error of a name defined twice.
std::vector<std::vector<std::size_t>> usesAmong(const std::vector<syntax::MetricItem>& items,
                                                Workspace& workspace) {
  std::unordered_map<std::string_view, std::size_t> positions;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const std::size_t first = positions.emplace(items[i].name.text, i).first->second;
    if (first != i) workspace.attempt([&] { names::failRedefined(items[i].name, items[first].name.span); });
  }
  std::vector<std::vector<std::size_t>> uses(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    for (const auto& addend : items[i].addends) {
      const auto own = positions.find(addend.counted.text);
      if (own != positions.end() && !meansShadowedMetric(items[i], addend.counted))
        uses[i].push_back(own->second);
    }
  }
  return uses;
}

}  // namespace

void compileMetrics(Module& module, Workspace& workspace) {
  const std::vector<syntax::MetricItem>& items = module.items.metrics;
  std::vector<core::CustomMetric*> metrics;
  for (const syntax::MetricItem& item : items) {
    core::CustomMetric* metric = metrics.emplace_back(workspace.output.arena.metric());
    metric->name = item.name.text;
    metric->isDepth = item.isDepth;
    module.metrics.define(item.name.text, metric);
  }

  std::size_t terms = 0;
  for (const names::Group& group : names::dependencyOrder(usesAmong(items, workspace))) {
    const syntax::MetricItem& item = items[group.members.front()];
    workspace.attempt([&] {
      if (group.isCycle) {
        fail(Code::Name, item.name.span,
             "the metric " + ticked(item.name.text) + " is defined in terms of itself");
      }
      addUp(item, {*metrics[group.members.front()], terms}, module, workspace);
    });
  }

  module.ownMetrics.assign(metrics.begin(), metrics.end());
  module.metricsInOrder.insert(module.metricsInOrder.end(), metrics.begin(), metrics.end());
  std::erase_if(module.metricsInOrder, [&](const core::CustomMetric* metric) {
    return module.metrics.find(metric->name) != metric;
  });
}

}  // namespace pqm::load
