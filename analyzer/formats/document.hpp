#pragma once

// The report as a document, apart from its markup. All text here is plain, and each writer escapes it.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/report/report.hpp"
#include "analyzer/wording/terminal.hpp"

namespace pqm::document {

struct Words {
  enum class Kind : std::uint8_t {
    Prose,
    Code,
    /// Such as "83%".
    Share,
  };
  std::string text;
  Kind kind = Kind::Prose;
  Style style = Style::Plain;
};
using Phrase = std::vector<Words>;

Phrase plain(std::string text, Style style = Style::Plain);
Phrase code(std::string text);
/// A message, with code between its backticks, as `ticked` writes it.
Phrase message(std::string_view text);
Phrase operator+(Phrase left, const Phrase& right);

struct Column {
  std::string title;
  bool holdsNumbers = false;
};

struct Grid {
  std::vector<Column> columns;
  /// Each has a phrase for each column.
  std::vector<std::vector<Phrase>> rows;
};

enum class Level : std::uint8_t { Title = 1, Section, Subsection };

enum class Fold : std::uint8_t { Open, Closed };

class Writer {
 public:
  virtual ~Writer() = default;

  virtual void heading(Level level, const Phrase& phrase) = 0;
  virtual void paragraph(const Phrase& phrase) = 0;
  virtual void list(const std::vector<Phrase>& items) = 0;
  virtual void table(const Grid& grid) = 0;
  virtual void listing(const std::vector<std::string>& lines) = 0;
  /// What is written until `endFold` can be hidden and shown by the reader.
  virtual void beginFold(const std::string& title, Fold fold) = 0;
  virtual void endFold() = 0;
  /// Unless the medium has no pictures.
  virtual void pictures(const illustrate::Illustrations& /*illustrations*/) {}
  /// The writer may be cut short here. Gives whether it takes any more.
  virtual bool endPart() { return true; }
};

void write(const Report& report, Writer& writer);
/// Those of its refuted budgets, then its own.
void writeExplanations(const EntryReport& entry, Writer& writer);
/// Without its empty columns; not at all if it has no rows.
void writeTable(Grid grid, Writer& writer);

/// The HTML that begins a fold.
std::string foldTag(const std::string& title, Fold fold);

}  // namespace pqm::document
