#include "semantics/languages/qasm/lowering/literals.hpp"

#include <charconv>
#include <cstdlib>
#include <numbers>
#include <string>

#include "semantics/source/diagnostic.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {
namespace {

std::string withoutUnderscores(std::string_view digits) {
  std::string plain(digits);
  std::erase(plain, '_');
  return plain;
}

int baseOf(std::string_view literal) {
  const char mark = literal.size() > 2 ? literal[1] : '0';
  if (mark == 'x' || mark == 'X') return 16;
  if (mark == 'b' || mark == 'B') return 2;
  return mark == 'o' ? 8 : 10;
}

}  // namespace

mpz_class integerLiteral(Span literal) {
  const std::string_view text = literal.text();
  unsigned long small = 0;
  const std::from_chars_result read = std::from_chars(text.begin(), text.end(), small);
  if (read.ec == std::errc() && read.ptr == text.end()) return small;
  const int base = baseOf(text);
  mpz_class number;
  if (number.set_str(withoutUnderscores(text.substr(base == 10 ? 0 : 2)), base) != 0)
    fail(Code::Syntax, literal, ticked(text) + " is not a number in base " + std::to_string(base));
  return number;
}

double realLiteral(std::string_view text) {
  double number = 0;
  const std::from_chars_result read = std::from_chars(text.begin(), text.end(), number);
  if (read.ec == std::errc() && read.ptr == text.end()) return number;
  return std::strtod(withoutUnderscores(text).c_str(), nullptr);
}

Value bitString(Span literal) {
  const std::string digits = withoutUnderscores(literal.text().substr(1, literal.text().size() - 2));
  if (digits.empty() || digits.find_first_not_of("01") != std::string::npos)
    fail(Code::Syntax, literal, "a string here holds the digits 0 and 1");
  return {{Type::Kind::Bits, count(digits.size())}, Int(mpz_class(digits, 2))};
}

std::optional<double> builtInConstant(std::string_view name) {
  if (name == "pi" || name == "π") return std::numbers::pi;
  if (name == "tau" || name == "τ") return 2 * std::numbers::pi;
  if (name == "euler" || name == "ℇ") return std::numbers::e;
  return std::nullopt;
}

}  // namespace pqm::qasm
