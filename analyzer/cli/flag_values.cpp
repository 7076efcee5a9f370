#include "analyzer/cli/flag_values.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "semantics/source/decode.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

constexpr auto kNowhere = std::string_view::npos;
/// Of a power, so that a few typed characters cannot fill the memory.
constexpr unsigned long kMostBits = 1'000'000;
constexpr const char* kNumberForms = "write it like 8, 1_000, 1e6 or 2^20";

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kSpaces = " \t\n";
  text.remove_prefix(std::min(text.find_first_not_of(kSpaces), text.size()));
  return text.substr(0, text.find_last_not_of(kSpaces) + 1);
}

std::string withoutUnderscores(std::string_view text) {
  std::string rest(text);
  std::erase(rest, '_');
  return rest;
}

std::optional<mpz_class> parseDigits(std::string_view text) {
  const std::string digits = withoutUnderscores(text);
  if (digits.empty() || digits.find_first_not_of("0123456789") != kNowhere) return std::nullopt;
  return mpz_class(digits, 10);
}

std::optional<mpz_class> power(const std::optional<mpz_class>& base,
                               const std::optional<mpz_class>& exponent) {
  if (!base || !exponent) return std::nullopt;
  const std::size_t bitsPerFactor = std::max<std::size_t>(1, mpz_sizeinbase(base->get_mpz_t(), 2) - 1);
  if (*exponent * bitsPerFactor > kMostBits) {
    fail(Code::Limit, {},
         "a number on the command line has more than " + std::to_string(kMostBits) + " bits");
  }
  mpz_class result;
  mpz_pow_ui(result.get_mpz_t(), base->get_mpz_t(), exponent->get_ui());
  return result;
}

/// `12`, `12.0` or `1.2e+1`, if it is whole.
std::optional<mpz_class> parseDecimal(std::string_view text) {
  const std::size_t e = text.find_first_of("eE");
  std::string_view exponent = e == kNowhere ? "0" : text.substr(e + 1);
  if (exponent.starts_with('+')) exponent.remove_prefix(1);
  const std::string mantissa = withoutUnderscores(text.substr(0, e));
  const std::size_t point = mantissa.find('.');
  const std::string fraction = point == kNowhere ? "" : mantissa.substr(point + 1);
  // `1.000` is a thousand to some who type it, so only a single zero or an exponent may follow a point.
  if (e == kNowhere && fraction.size() > 1) return std::nullopt;
  const auto digits = parseDigits(mantissa.substr(0, point) + fraction);
  const auto scale = power(10, parseDigits(exponent));
  const auto divisor = power(10, fraction.size());
  if (!digits || !scale || !divisor || *digits * *scale % *divisor != 0) return std::nullopt;
  return *digits * *scale / *divisor;
}

std::optional<mpz_class> parseTerm(std::string_view text) {
  const std::size_t caret = text.find('^');
  if (caret == kNowhere) return parseDecimal(trimmed(text));
  return power(parseDecimal(trimmed(text.substr(0, caret))), parseDecimal(trimmed(text.substr(caret + 1))));
}

/// The first `+` or `-` that is not the sign of an exponent.
std::size_t findOperator(std::string_view text) {
  std::size_t at = text.find_first_of("+-");
  while (at != kNowhere && at > 0 && (text[at - 1] == 'e' || text[at - 1] == 'E')) {
    at = text.find_first_of("+-", at + 1);
  }
  return at;
}

std::optional<bool> parseBool(std::string_view text) {
  if (text == "true" || text == "True" || text == "1") return true;
  if (text == "false" || text == "False" || text == "0") return false;
  return std::nullopt;
}

std::optional<double> parseReal(std::string_view text) {
  const std::string digits = withoutUnderscores(text);
  const char* end = digits.data() + digits.size();
  double number = 0;
  const auto [stop, error] = std::from_chars(digits.data(), end, number);
  if (error != std::errc() || stop != end || !std::isfinite(number)) return std::nullopt;
  return number;
}

}  // namespace

ParameterFlag parseParameterFlag(std::string_view text) {
  const std::string plain = decode("--param", text);
  const std::size_t equals = plain.find('=');
  const std::string_view name = trimmed(std::string_view(plain).substr(0, equals));
  if (equals == kNowhere || name.empty()) {
    fail(Code::Usage, {}, "`--param` needs a name and a value, and is given " + ticked(plain),
         "write it like `--param n=8`");
  }
  return {std::string(name), std::string(trimmed(std::string_view(plain).substr(equals + 1)))};
}

Argument parseArgument(const ParameterFlag& flag, core::Parameter::Kind kind) {
  const auto valueOr = [&](const auto& parsed, const char* needed, const char* help) -> Argument {
    if (parsed) return *parsed;
    fail(Code::Usage, {},
         "the parameter " + ticked(flag.name) + " needs " + needed + ", and is given " + ticked(flag.text),
         flag.text.find('=') != kNowhere ? "give each parameter a `--param` of its own" : help);
  };
  if (kind == core::Parameter::Kind::Bool)
    return valueOr(parseBool(flag.text), "a `Bool`", "write `true` or `false`");
  if (kind == core::Parameter::Kind::Real)
    return valueOr(parseReal(flag.text), "a `Real`", "write it like 0.5 or 1e-3");
  return valueOr(parseNatural(flag.text), "a whole number from 0 up", kNumberForms);
}

std::optional<mpz_class> parseNatural(std::string_view text) {
  mpz_class total;
  int sign = 1;
  while (true) {
    const std::size_t next = findOperator(text);
    const std::optional<mpz_class> term = parseTerm(text.substr(0, next));
    if (!term) return std::nullopt;
    total += sign * *term;
    if (next == kNowhere) return total >= 0 ? std::optional(total) : std::nullopt;
    sign = text[next] == '-' ? -1 : 1;
    text.remove_prefix(next + 1);
  }
}

std::uint64_t parseWord(std::string_view flag, std::string_view text) {
  const std::optional<mpz_class> number = parseNatural(text);
  if (!number || !number->fits_ulong_p()) {
    fail(Code::Usage, {}, ticked(flag) + " needs a whole number below 2^64, and is given " + ticked(text),
         kNumberForms);
  }
  return number->get_ui();
}

std::vector<std::string> splitList(std::string_view flag, std::string_view text) {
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

std::vector<bool> parseOutcomes(std::string_view text) {
  if (text.find_first_not_of("01_, ") != kNowhere) {
    fail(Code::Usage, {}, "`--outcomes` needs 0s and 1s, and is given " + ticked(text), "write it like 0110");
  }
  std::vector<bool> outcomes;
  for (const char digit : text) {
    if (digit == '0' || digit == '1') outcomes.push_back(digit == '1');
  }
  return outcomes;
}

std::vector<mpz_class> parseData(std::string_view text) {
  std::vector<mpz_class> data;
  if (trimmed(text).empty()) return data;
  for (const std::string& item : splitList("--data", text)) {
    const std::optional<bool> truth = parseBool(item);
    const std::optional<mpz_class> number = truth ? mpz_class(*truth ? 1 : 0) : parseNatural(item);
    if (!number) {
      fail(Code::Usage, {}, "`--data` needs whole numbers or `Bool`s, and is given " + ticked(item),
           "write it like 1,0,3");
    }
    data.push_back(*number);
  }
  return data;
}

}  // namespace pqm
