#include "analyzer/formats/plot_figure.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "analyzer/formats/axis.hpp"
#include "analyzer/wording/markup.hpp"
#include "analyzer/wording/witness_text.hpp"

namespace pqm::document {
namespace {

using illustrate::Curve;
using illustrate::Measured;
using illustrate::Plot;

// In the units of the view box.
constexpr int kPlotWidth = 340;
constexpr int kPlotHeight = 210;
constexpr double kPlotLeft = 52;
constexpr double kPlotRight = 322;
constexpr double kPlotTop = 10;
constexpr double kPlotBottom = 174;
constexpr double kRunRadius = 2.5;
constexpr double kWitnessRadius = 5.5;

std::string_view nameOf(illustrate::Role role) {
  constexpr std::array<std::string_view, 3> kNames{"bound", "budget", "baseline"};
  return kNames[static_cast<std::size_t>(role)];
}

/// Logarithmic where a linear axis would flatten a curve, or the first half of one.
Axis costAxisOf(const Plot& plot) {
  constexpr int kSteepestLinear = 50;
  mpz_class most;
  std::vector<mpz_class> landmarks;
  for (const Curve& curve : plot.curves) {
    const auto middle = curve.values.begin() + static_cast<std::ptrdiff_t>(curve.values.size() / 2);
    landmarks.push_back(std::max_element(curve.values.begin(), middle + 1)->value_or(0));
    most = std::max(most, std::max_element(curve.values.begin(), curve.values.end())->value_or(0));
  }
  for (const Measured& run : plot.runs) most = std::max(most, run.cost);
  for (const Measured& witness : plot.witnesses) most = std::max(most, witness.cost);
  const auto isFlattened = [&](const mpz_class& value) {
    return value > 0 && value * kSteepestLinear < most;
  };
  return std::any_of(landmarks.begin(), landmarks.end(), isFlattened) ? Axis::logarithmic(most)
                                                                      : Axis::roundedUp(most);
}

class PlotPainter {
 public:
  explicit PlotPainter(const Plot& plot)
      : plot_(plot), sizes_(Axis::linear(plot.sizes.front(), plot.sizes.back())), costs_(costAxisOf(plot)) {}

  std::string figure() const {
    const std::string name = escapeMarkup(core::nameOf(plot_.quantity));
    std::string html = "<figure>\n<figcaption><code>" + name + "</code>";
    if (!plot_.parameter.empty()) html += " against <code>" + escapeMarkup(plot_.parameter) + "</code>";
    if (!plot_.held.empty()) html += " at " + escapeMarkup(describeParameters(plot_.held));
    if (costs_.isLogarithmic()) html += R"( <span class="faint">(log scale)</span>)";
    html += fmt::format(
        R"(</figcaption><svg class="plot" viewBox="0 0 {} {}" role="img" aria-label="A plot of {}">)",
        kPlotWidth, kPlotHeight, name);
    html += '\n' + grid();
    for (const Curve& curve : plot_.curves) html += line(curve);
    for (const Measured& run : plot_.runs) html += mark(run, "run", kRunRadius);
    for (const Measured& witness : plot_.witnesses) html += mark(witness, "witness", kWitnessRadius);
    return html + "</svg>\n<ul>\n" + legend() + "</ul>\n</figure>\n";
  }

 private:
  double xOf(const mpz_class& size) const {
    return kPlotLeft + (kPlotRight - kPlotLeft) * sizes_.positionOf(size);
  }
  double yOf(const mpz_class& cost) const {
    return kPlotBottom - (kPlotBottom - kPlotTop) * costs_.positionOf(cost);
  }

  static std::string label(double x, double y, std::string_view anchor, const std::string& text) {
    return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\">{}</text>\n", x, y, anchor,
                       escapeMarkup(text));
  }

  std::string grid() const {
    std::string svg;
    for (const mpz_class& tick : costs_.ticks()) {
      svg += fmt::format(R"(<path class="grid" d="M{} {:.1f}H{}"/>)", kPlotLeft, yOf(tick), kPlotRight);
      svg += label(kPlotLeft - 7, yOf(tick) + 4, "end", abbreviated(tick));
    }
    if (plot_.parameter.empty()) return svg;
    for (const mpz_class& tick : sizes_.ticks()) {
      svg += fmt::format(R"(<path class="grid" d="M{:.1f} {}v4"/>)", xOf(tick), kPlotBottom);
      svg += label(xOf(tick), kPlotBottom + 17, "middle", abbreviated(tick));
    }
    return svg + label((kPlotLeft + kPlotRight) / 2, kPlotBottom + 32, "middle", plot_.parameter);
  }

  /// A value with no neighbour is a short level stroke, or a full one if there is only one size.
  std::string line(const Curve& curve) const {
    const std::vector<std::optional<mpz_class>>& values = curve.values;
    const double stroke = values.size() == 1 ? kPlotRight - kPlotLeft : 10;
    std::string path;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!values[i]) continue;
      const bool continues = i > 0 && values[i - 1];
      path += fmt::format("{}{:.1f} {:.1f}", continues ? 'L' : 'M', xOf(plot_.sizes[i]), yOf(*values[i]));
      if (!continues && (i + 1 == values.size() || !values[i + 1]))
        path += fmt::format("m-{} 0h{}", stroke / 2, stroke);
    }
    return path.empty() ? "" : stroked(curve, path) + "\n";
  }

  /// Each budget has one more dot between its dashes than the one before.
  std::string stroked(const Curve& curve, const std::string& path) const {
    std::string dashes;
    if (curve.role == illustrate::Role::Budget) {
      std::string pattern = "8 3";
      for (const Curve* earlier = plot_.curves.data(); earlier != &curve; ++earlier)
        pattern += earlier->role == curve.role ? " 2 3" : "";
      dashes = fmt::format(R"( stroke-dasharray="{}")", pattern);
    }
    return fmt::format(R"(<path class="curve {}"{} d="{}"/>)", nameOf(curve.role), dashes, path);
  }

  std::string describe(const Measured& run) const {
    const std::string size =
        plot_.parameter.empty() ? "" : " at " + plot_.parameter + " = " + run.size.get_str();
    return escapeMarkup(run.cost.get_str() + size);
  }

  std::string mark(const Measured& run, std::string_view kind, double radius) const {
    return fmt::format(
        "<circle class=\"{}\" cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{}\"><title>{}</title></circle>\n", kind,
        xOf(run.size), yOf(run.cost), radius, describe(run));
  }

  std::string legend() const {
    std::string html;
    const auto add = [&](const std::string& sample, const std::string& meaning) {
      html += R"(<li><svg viewBox="0 0 42 14" aria-hidden="true">)" + sample + "</svg>" + meaning + "</li>\n";
    };
    const auto dot = [](std::string_view kind, double radius) {
      return fmt::format(R"(<circle class="{}" cx="21" cy="7" r="{}"/>)", kind, radius);
    };
    for (const Curve& curve : plot_.curves) {
      add(stroked(curve, "M0 7h42"),
          fmt::format("{} <code>{}</code>", nameOf(curve.role), escapeMarkup(curve.formula)));
    }
    if (!plot_.runs.empty()) add(dot("run", kRunRadius), "measured runs");
    for (const Measured& witness : plot_.witnesses)
      add(dot("witness", kWitnessRadius), "witness: " + describe(witness));
    return html;
  }

  const Plot& plot_;
  Axis sizes_;
  Axis costs_;
};

}  // namespace

std::string figureOf(const Plot& plot) { return PlotPainter(plot).figure(); }

}  // namespace pqm::document
