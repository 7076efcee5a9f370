#include <algorithm>
#include <array>
#include <utility>

#include "analyzer/formats/document.hpp"
#include "analyzer/formats/formats.hpp"

namespace pqm {
namespace document {
namespace {

/// GitHub drops a job summary of over 1 MiB.
constexpr std::size_t kMostMarkdownBytes = 1'000'000;

/// Whether the byte could begin markup, a list or a link.
bool isMarkup(std::string_view text, std::size_t at) {
  const std::string_view before = text.substr(0, at);
  switch (text[at]) {
    case '-':
    case '+':
    case '=': return before.find_first_not_of(' ') == std::string_view::npos;
    case '.':
    case ')':
      return before.ends_with("www") ||
             (at > 0 && before.find_first_not_of(" 0123456789") == std::string_view::npos);
    case ':': return text.substr(at).starts_with("://");
    default: return std::string_view("\\`*_[]<>|&#~$!").find(text[at]) != std::string_view::npos;
  }
}

std::string escapeMarkdown(std::string_view text) {
  std::string markdown;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (isMarkup(text, at)) markdown += '\\';
    markdown += text[at];
  }
  return markdown;
}

/// GitHub finds mentions, references to issues and emoji after it has undone escapes, everywhere but in code.
bool isLiveOnGitHub(std::string_view word) {
  const auto precedesDigit = [&](std::string_view sign) {
    for (std::size_t at = word.find(sign); at != std::string_view::npos; at = word.find(sign, at + 1)) {
      if (word.find_first_of("0123456789", at) == at + sign.size()) return true;
    }
    return false;
  };
  const bool hasMention = word.find('@') < word.size() - 1;
  return !word.empty() &&
         (hasMention || precedesDigit("#") || precedesDigit("GH-") || std::ranges::count(word, ':') > 1);
}

/// The same text, with each word that would be live as code.
Phrase defused(const Phrase& phrase) {
  Phrase safe;
  for (const Words& words : phrase) {
    const std::string& text = words.text;
    std::size_t done = 0;
    for (std::size_t at = 0; words.kind == Words::Kind::Prose && at < text.size();) {
      const std::string word = text.substr(at, text.find(' ', at) - at);
      if (isLiveOnGitHub(word)) {
        safe = std::move(safe) + plain(text.substr(done, at - done), words.style) + code(word);
        done = at + word.size();
      }
      at += word.size() + 1;
    }
    if (done < text.size()) safe.push_back({text.substr(done), words.kind, words.style});
  }
  return safe;
}

/// More backticks than the text has in a row.
std::string fenceFor(std::string_view text, std::size_t least) {
  std::size_t length = least;
  std::size_t run = 0;
  for (const char byte : text) {
    run = byte == '`' ? run + 1 : 0;
    length = std::max(length, run + 1);
  }
  return std::string(length, '`');
}

class MarkdownWriter final : public Writer {
 public:
  void heading(Level level, const Phrase& phrase) override {
    // A job summary has a heading of its own.
    text_ += std::string(static_cast<std::size_t>(level) + 1, '#') + " " + markup(phrase) + "\n\n";
  }

  void paragraph(const Phrase& phrase) override { text_ += markup(phrase) + "\n\n"; }

  void list(const std::vector<Phrase>& items) override {
    for (const Phrase& item : items) text_ += "- " + markup(item) + "\n";
    text_ += "\n";
  }

  void table(const Grid& grid) override {
    for (const Column& column : grid.columns) text_ += "| " + escapeMarkdown(column.title) + " ";
    text_ += "|\n";
    for (const Column& column : grid.columns) text_ += column.holdsNumbers ? "|--:" : "|---";
    text_ += "|\n";
    for (const std::vector<Phrase>& row : grid.rows) {
      for (const Phrase& cell : row) text_ += "| " + markup(cell, Setting::Cell) + " ";
      text_ += "|\n";
    }
    text_ += "\n";
  }

  void listing(const std::vector<std::string>& lines) override {
    std::string body;
    for (const std::string& line : lines) body += printable(line) + "\n";
    const std::string fence = fenceFor(body, 3);
    text_ += fence + "text\n" + body + fence + "\n\n";
  }

  void beginFold(const std::string& title, Fold fold) override { text_ += foldTag(title, fold) + "\n\n"; }
  void endFold() override { text_ += "</details>\n\n"; }

  bool endPart() override {
    const bool fits = text_.size() <= kMostMarkdownBytes;
    if (fits) {
      lastPartEnd_ = text_.size();
    } else {
      text_.resize(lastPartEnd_);
      paragraph(
          message("The rest is too long for a job summary; `--format html` and `--json` hold all of it."));
    }
    return fits;
  }

  /// Without the blank line after the last block.
  std::string finish() && {
    text_.pop_back();
    return std::move(text_);
  }

 private:
  enum class Setting : std::uint8_t { Line, Cell };

  static std::string codeSpan(const std::string& text, Setting setting) {
    std::string body;
    for (const char byte : text)
      body += byte == '|' && setting == Setting::Cell ? "\\|" : std::string(1, byte);
    const std::string fence = fenceFor(body, 1);
    const char* padding = fence.size() > 1 ? " " : "";
    return fence + padding + body + padding + fence;
  }

  static std::string markup(const Phrase& phrase, Setting setting = Setting::Line) {
    // By `Style`. A summary has no colours.
    constexpr std::array<std::string_view, 7> kSigns{"", "", "", "✅ ", "⚠️ ", "❌ ", ""};
    std::string markdown;
    for (const Words& words : defused(phrase)) {
      const std::string text = printable(words.text);
      // Two spans that touched would share their backticks.
      if (words.kind == Words::Kind::Code && markdown.ends_with('`')) markdown += ' ';
      markdown += kSigns[static_cast<std::size_t>(words.style)];
      markdown += words.kind == Words::Kind::Code ? codeSpan(text, setting) : escapeMarkdown(text);
    }
    return markdown;
  }

  std::string text_;
  std::size_t lastPartEnd_ = 0;
};

}  // namespace
}  // namespace document

std::string renderMarkdown(const Report& report) {
  document::MarkdownWriter writer;
  document::write(report, writer);
  return std::move(writer).finish();
}

}  // namespace pqm
