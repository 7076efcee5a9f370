#include <array>

#include <fmt/format.h>

#include "analyzer/formats/document.hpp"
#include "analyzer/formats/formats.hpp"
#include "analyzer/formats/html_style.hpp"
#include "analyzer/formats/plot_figure.hpp"
#include "analyzer/wording/markup.hpp"

namespace pqm {
namespace document {
namespace {

constexpr const char* kPage = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{tool}: {status}</title>
<style>{style}</style>
</head>
<body>
<main>
{body}</main>
<footer>{tool} {version}</footer>
</body>
</html>
)";

class HtmlWriter final : public Writer {
 public:
  void heading(Level level, const Phrase& phrase) override {
    html_ += fmt::format("<h{0}>{1}</h{0}>\n", static_cast<int>(level), markup(phrase));
  }

  void paragraph(const Phrase& phrase) override { html_ += "<p>" + markup(phrase) + "</p>\n"; }

  void list(const std::vector<Phrase>& items) override {
    html_ += "<ul>\n";
    for (const Phrase& item : items) html_ += "<li>" + markup(item) + "</li>\n";
    html_ += "</ul>\n";
  }

  void table(const Grid& grid) override {
    constexpr std::size_t kMostColumnsOnAPhone = 3;
    const bool isWide = grid.columns.size() > kMostColumnsOnAPhone;
    html_ += fmt::format("<div class=\"table{}\"><table>\n<thead><tr>", isWide ? " wide" : "");
    for (const Column& column : grid.columns)
      html_ += fmt::format("<th{}>{}</th>", classOf(column, {}), escapeMarkup(column.title));
    html_ += "</tr></thead>\n";
    for (const std::vector<Phrase>& row : grid.rows) {
      html_ += "<tr>";
      for (std::size_t i = 0; i < row.size(); ++i) {
        const Column& column = grid.columns[i];
        const std::string label = isWide ? " data-column=\"" + escapeMarkup(column.title) + '"' : "";
        html_ += fmt::format("<td{}{}>{}</td>", classOf(column, row[i]), label, markup(row[i]));
      }
      html_ += "</tr>\n";
    }
    html_ += "</table></div>\n";
  }

  void listing(const std::vector<std::string>& lines) override {
    html_ += "<pre>";
    for (const std::string& line : lines) html_ += "\n" + escapeMarkup(line);
    html_ += "</pre>\n";
  }

  void beginFold(const std::string& title, Fold fold) override { html_ += foldTag(title, fold) + "\n"; }
  void endFold() override { html_ += "</details>\n"; }

  void pictures(const illustrate::Illustrations& illustrations) override {
    if (!illustrations.plots.empty()) {
      heading(Level::Subsection, plain("Bounds, budgets and measured runs"));
      html_ += "<div class=\"plots\">\n";
      for (const illustrate::Plot& plot : illustrations.plots) html_ += figureOf(plot);
      html_ += "</div>\n";
    }
    heading(Level::Subsection, plain("A small instance"));
    const illustrate::Instance& instance = illustrations.instance;
    if (instance.drawing.empty()) return paragraph(message("None is drawn: " + instance.whyNone + "."));
    html_ += "<div class=\"circuit\">\n" + instance.drawing + "</div>\n";
  }

  const std::string& html() const { return html_; }

 private:
  /// A long cell may be broken anywhere, so that it does not push its table off the page.
  static std::string_view classOf(const Column& column, const Phrase& cell) {
    constexpr std::size_t kLongestUnbrokenCell = 16;
    std::size_t length = 0;
    for (const Words& words : cell) length += words.text.size();
    if (length > kLongestUnbrokenCell)
      return column.holdsNumbers ? " class=\"number long\"" : " class=\"long\"";
    return column.holdsNumbers ? " class=\"number\"" : "";
  }

  static std::string markup(const Words& words) {
    constexpr std::array<std::string_view, 7> kClasses{"", "strong", "faint", "good", "caution", "bad", ""};
    const std::string text = escapeMarkup(words.text);
    if (words.kind == Words::Kind::Code) return "<code>" + text + "</code>";
    if (words.kind == Words::Kind::Share)
      return fmt::format(R"(<span class="share" style="--part: {0}">{0}</span>)", text);
    const std::string_view name = kClasses[static_cast<std::size_t>(words.style)];
    return name.empty() ? text : fmt::format(R"(<span class="{}">{}</span>)", name, text);
  }

  static std::string markup(const Phrase& phrase) {
    std::string html;
    for (const Words& words : phrase) html += markup(words);
    return html;
  }

  std::string html_;
};

}  // namespace
}  // namespace document

std::string renderHtml(const Report& report) {
  document::HtmlWriter writer;
  document::write(report, writer);
  return fmt::format(document::kPage, fmt::arg("tool", kToolName), fmt::arg("status", nameOf(report.status)),
                     fmt::arg("style", document::kStyleSheet), fmt::arg("body", writer.html()),
                     fmt::arg("version", toolVersion()));
}

}  // namespace pqm
