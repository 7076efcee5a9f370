#include "analyzer/driver/values.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <numbers>

#include "semantics/source/decode.hpp"
#include "semantics/source/numerals.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

constexpr auto kNowhere = std::string_view::npos;
constexpr const char* kNumberForms = "write it like 8, 1_000, 1e6 or 2^20";

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kSpaces = " \t\n";
  text.remove_prefix(std::min(text.find_first_not_of(kSpaces), text.size()));
  return text.substr(0, text.find_last_not_of(kSpaces) + 1);
}

/// `2^3^2`, which groups to the right.
std::optional<mpz_class> parsePower(std::string_view text) {
  mpz_class value = 1;
  while (true) {
    const std::size_t caret = text.rfind('^');
    const std::optional<mpz_class> base =
        wholeNumeral(trimmed(text.substr(caret == kNowhere ? 0 : caret + 1)));
    if (!base) return std::nullopt;
    value = boundedPower(*base, value);
    if (caret == kNowhere) return value;
    text = text.substr(0, caret);
  }
}

std::optional<mpz_class> parseProduct(std::string_view text) {
  mpz_class value = 1;
  while (true) {
    const std::size_t star = text.find('*');
    const std::optional<mpz_class> factor = parsePower(text.substr(0, star));
    if (!factor) return std::nullopt;
    value = boundedProduct(value, *factor);
    if (star == kNowhere) return value;
    text.remove_prefix(star + 1);
  }
}

/// With `^` for the `**` of Python and OpenQASM.
std::string withCarets(std::string_view text) {
  std::string plain;
  for (const char next : text) {
    if (next == '*' && plain.ends_with('*')) {
      plain.back() = '^';
    } else {
      plain += next;
    }
  }
  return plain;
}

/// The first `+` or `-` that is not the sign of an exponent.
std::size_t findOperator(std::string_view text) {
  std::size_t at = text.find_first_of("+-");
  while (at != kNowhere && at > 0 && (text[at - 1] == 'e' || text[at - 1] == 'E')) {
    at = text.find_first_of("+-", at + 1);
  }
  return at;
}

std::optional<bool> parseBool(std::string word) {
  for (char& letter : word) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (word == "true" || word == "1") return true;
  if (word == "false" || word == "0") return false;
  return std::nullopt;
}

/// `0.5`, `-1e-3` or `-pi`.
std::optional<double> parseRealFactor(std::string_view text) {
  const double sign = text.starts_with('-') ? -1 : 1;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  if (text == "pi" || text == "π") return sign * std::numbers::pi;
  std::string digits(text);
  std::erase(digits, '_');
  const char* end = digits.data() + digits.size();
  double number = 0;
  const auto [stop, error] = std::from_chars(digits.data(), end, number);
  if (error != std::errc() || stop != end || !std::isfinite(number)) return std::nullopt;
  return sign * number;
}

/// `3*pi/4`.
std::optional<double> parseReal(std::string_view text) {
  double value = 1;
  bool divides = false;
  while (true) {
    const std::size_t next = text.find_first_of("*/");
    const std::optional<double> factor = parseRealFactor(trimmed(text.substr(0, next)));
    if (!factor || (divides && *factor == 0)) return std::nullopt;
    value = divides ? value / *factor : value * *factor;
    if (next == kNowhere) return std::isfinite(value) ? std::optional(value) : std::nullopt;
    divides = text[next] == '/';
    text.remove_prefix(next + 1);
  }
}

/// The items between commas, without the spaces around them. None may be empty.
std::vector<std::string> splitList(std::string_view flag, std::string_view typed) {
  const std::string plain = decode(flag, typed);
  const std::string_view text = plain;
  std::vector<std::string> items;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t comma = std::min(text.find(',', start), text.size());
    items.emplace_back(trimmed(text.substr(start, comma - start)));
    start = comma + 1;
  }
  if (items.size() > 1 && items.back().empty()) items.pop_back();
  if (std::find(items.begin(), items.end(), "") != items.end()) {
    fail(Code::Usage, {}, ticked(flag) + " has an empty item in " + ticked(text));
  }
  return items;
}

}  // namespace

void addParameter(std::vector<ParameterText>& parameters, std::string_view assignment) {
  const std::string plain = decode("--param", assignment);
  const std::size_t equals = plain.find('=');
  const std::string_view name = trimmed(std::string_view(plain).substr(0, equals));
  if (equals == kNowhere || name.empty()) {
    fail(Code::Usage, {}, "`--param` needs a name and a value, and is given " + ticked(plain),
         "write it like `--param n=8`, or in quotes if it has spaces");
  }
  for (const ParameterText& earlier : parameters) {
    if (earlier.name == name) fail(Code::Usage, {}, "`--param` gives " + ticked(name) + " twice");
  }
  parameters.push_back({std::string(name), std::string(trimmed(std::string_view(plain).substr(equals + 1)))});
}

Argument parseArgument(const ParameterText& parameter, core::DatumKind kind) {
  const auto valueOr = [&](const auto& parsed, const char* needed, const char* help) -> Argument {
    if (parsed) return *parsed;
    fail(Code::Usage, {},
         "the parameter " + ticked(parameter.name) + " needs " + needed + ", and is given " +
             ticked(parameter.text),
         parameter.text.find('=') != kNowhere ? "give each parameter a `--param` of its own" : help);
  };
  if (kind == core::DatumKind::Bool)
    return valueOr(parseBool(parameter.text), "a `Bool`", "write `true` or `false`");
  if (kind == core::DatumKind::Real)
    return valueOr(parseReal(parameter.text), "a `Real`", "write it like 0.5, 1e-3 or pi/4");
  return valueOr(parseNatural(parameter.text), "a whole number from 0 up", kNumberForms);
}

std::optional<mpz_class> parseNatural(std::string_view typed) {
  const std::string plain = withCarets(typed);
  std::string_view text = trimmed(plain);
  if (text.starts_with('+')) text.remove_prefix(1);
  mpz_class total;
  int sign = 1;
  while (true) {
    const std::size_t next = findOperator(text);
    const std::optional<mpz_class> term = parseProduct(text.substr(0, next));
    if (!term) return std::nullopt;
    total += sign * *term;
    if (next == kNowhere) return total >= 0 ? std::optional(total) : std::nullopt;
    sign = text[next] == '-' ? -1 : 1;
    text.remove_prefix(next + 1);
  }
}

std::uint64_t parseWord(std::string_view flag, std::string_view text) {
  const std::optional<mpz_class> number = parseNatural(decode(flag, text));
  if (!number || !number->fits_ulong_p()) {
    fail(Code::Usage, {}, ticked(flag) + " needs a whole number below 2^64, and is given " + ticked(text),
         kNumberForms);
  }
  return number->get_ui();
}

void addMetrics(std::vector<std::string>& metrics, std::string_view names) {
  for (std::string& name : splitList("--metrics", names)) metrics.push_back(std::move(name));
}

std::vector<bool> parseOutcomes(std::string_view typed) {
  const std::string text = decode("--outcomes", typed);
  if (text.find_first_not_of("01_, \t\n") != kNowhere) {
    fail(Code::Usage, {}, "`--outcomes` needs 0s and 1s, and is given " + ticked(text), "write it like 0110");
  }
  std::vector<bool> outcomes;
  for (const char digit : text) {
    if (digit == '0' || digit == '1') outcomes.push_back(digit == '1');
  }
  return outcomes;
}

mpz_class parseDatum(std::string_view text) {
  const std::optional<bool> truth = parseBool(std::string(text));
  const std::optional<mpz_class> number = truth ? mpz_class(*truth ? 1 : 0) : parseNatural(text);
  if (!number) {
    fail(Code::Usage, {}, "`--data` needs whole numbers or `Bool`s, and is given " + ticked(text),
         "write it like 1,0,3");
  }
  return *number;
}

std::vector<mpz_class> parseData(std::string_view text) {
  std::vector<mpz_class> data;
  if (trimmed(text).empty()) return data;
  for (const std::string& item : splitList("--data", text)) data.push_back(parseDatum(item));
  return data;
}

}  // namespace pqm
