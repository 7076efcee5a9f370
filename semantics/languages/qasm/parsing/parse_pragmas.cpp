// Pragmas and annotations, which run to the end of their line. One pragma is a gate; the others are passed
// over, with a warning if they stand for operations.

#include <algorithm>
#include <array>
#include <bit>
#include <string>
#include <utility>

#include "semantics/languages/qasm/parsing/parser.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using K = TokenKind;

namespace {

/// The first words of a pragma, which tell its kind. What follows them need not be tokens.
using PragmaHead = std::array<std::string_view, 3>;

PragmaHead headOf(std::string_view line) {
  constexpr std::string_view kSeparators = " \t.";
  constexpr std::string_view kEnds = " \t.([;/";
  PragmaHead words;
  for (std::string_view& word : words) {
    line.remove_prefix(std::min(line.find_first_not_of(kSeparators), line.size()));
    word = line.substr(0, line.find_first_of(kEnds));
    line.remove_prefix(word.size());
  }
  return words;
}

bool isUnitary(const PragmaHead& head) { return head[0] == "braket" && head[1] == "unitary"; }

/// The warning for a pragma that is passed over; empty if no count misses anything.
std::string_view omissionOf(const PragmaHead& head) {
  const auto& [vendor, kind, detail] = head;
  if (std::find(head.begin(), head.end(), "noise") != head.end())
    return "this pragma adds noise, which is not counted";
  if (vendor == "qdk" && kind == "box") return "this pragma adds a call to each `box`, which is not counted";
  if (vendor != "braket" || kind == "verbatim") return {};
  if (kind != "result") return "this Braket pragma is not known, so what it stands for is not counted";
  if (detail == "state_vector" || detail == "density_matrix" || detail == "amplitude") return {};
  return "this pragma asks for a result, whose measurements and changes of basis are not counted";
}

}  // namespace

/// Stops at a pragma that is a statement.
void Parser::skipDirectives() {
  while (at(K::Pragma) || at(K::At)) {
    if (at(K::At) && !lexer_.isAtName())
      fail(Code::Syntax, token_.span,
           "expected a modifier before this `@`, or an annotation's name right after it");
    if (at(K::Pragma)) {
      const Span line = lexer_.restOfLine();
      const PragmaHead head = headOf(line.text());
      if (isUnitary(head)) return;
      if (const std::string_view omission = omissionOf(head); !omission.empty())
        warnOnce(token_.span.to(line), omission);
    }
    lexer_.skipLine();
    take();
  }
}

/// A noisy circuit has a pragma after every gate.
void Parser::warnOnce(Span pragma, std::string_view message) {
  const auto isSame = [&](const Diagnostic& warning) { return warning.message == message; };
  if (std::any_of(warnings_.begin(), warnings_.end(), isSame)) return;
  warnings_.push_back({.code = Code::Unsupported,
                       .span = pragma,
                       .message = std::string(message),
                       .help = "the costs are those of the program without this pragma and any like it",
                       .severity = Severity::Warning});
}

statement::Unitary Parser::parseUnitary() {
  const Span line = lexer_.restOfLine();
  const std::string_view keyword = headOf(line.text())[1];
  const auto begin = static_cast<std::uint32_t>(keyword.data() - line.file->text().data());
  Parser pragma(*this, {line.file, begin, line.end});
  statement::Unitary unitary = pragma.parseMatrixAndTargets();
  lexer_.skipLine();
  take();
  previous_ = pragma.previous_;
  return unitary;
}

statement::Unitary Parser::parseMatrixAndTargets() {
  take();
  // Braket's grammar has the parentheses, and an example in its guide lacks them.
  const bool isParenthesised = accept(K::OpenParen);
  statement::Unitary unitary{parseMatrix()};
  if (isParenthesised) expect(K::CloseParen);
  do {
    unitary.targets.push_back(parseOperand());
  } while (accept(K::Comma));
  accept(K::Semicolon);
  if (!at(K::End)) unexpected("`,` or the end of the pragma's line");
  return unitary;
}

/// Gives the number of qubits that it acts on. No cost depends on its entries, so they are not kept.
std::uint32_t Parser::parseMatrix() {
  const Span start = token_.span;
  const auto parseList = [&](const auto& parseOne) {
    std::size_t length = 0;
    expect(K::OpenBracket);
    do {
      parseOne();
      ++length;
    } while (accept(K::Comma));
    expect(K::CloseBracket);
    return length;
  };
  std::vector<std::pair<Span, std::size_t>> rows;
  parseList([&] {
    const Span open = token_.span;
    const std::size_t columns = parseList([&] { parseComplexNumber(); });
    rows.emplace_back(since(open), columns);
  });
  for (const auto& [row, columns] : rows) {
    if (columns == rows.size()) continue;
    fail(Code::Type, row,
         "the matrix is not square: it has " + counted(rows.size(), "row") + ", and this one has " +
             counted(columns, "number"));
  }
  if (rows.size() < 2 || !std::has_single_bit(rows.size())) {
    fail(Code::Type, since(start), "this matrix has " + counted(rows.size(), "row") + ", and fits no qubits",
         "a gate on k qubits has 2^k rows");
  }
  return static_cast<std::uint32_t>(std::countr_zero(rows.size()));
}

void Parser::parseComplexNumber() {
  const auto atSign = [&] { return at(K::Plus) || at(K::Minus); };
  do {
    while (atSign()) take();
    if (!accept(K::Integer) && !accept(K::Real) && !accept(K::Imaginary))
      unexpected("a number, such as `0.6 - 0.8im`");
    // Version 2 reads the unit as a name.
    if (token_.span.text() == "im") take();
  } while (atSign());
}

}  // namespace pqm::qasm
