#include "analyzer/export/qasm_bits.hpp"

#include <fmt/format.h>

#include "semantics/source/diagnostic.hpp"

namespace pqm {
namespace {

std::uint32_t numberOf(BitIndex bit) { return static_cast<std::uint32_t>(bit); }

}  // namespace

void QasmBits::addCondition(const Condition& condition) {
  if (version_ == QasmVersion::Three) return;
  std::size_t position = 0;
  for (const auto& [bit, value] : condition) {
    const Place place{condition.begin()->first, position++, condition.size()};
    if (tested_.try_emplace(bit, place).first->second == place) continue;
    fail(Code::Unsupported, {},
         "OpenQASM 2 has no such condition: it tests whole registers, and one of these bits is also tested "
         "in other company",
         "`--to qasm3` tests any bits");
  }
}

auto QasmBits::placeOf(BitIndex bit) const -> Place {
  const auto found = tested_.find(bit);
  return found != tested_.end() ? found->second : Place{bit};
}

std::string QasmBits::nameOf(BitIndex bit) const {
  if (tested_.empty()) return fmt::format("c[{}]", numberOf(bit));
  const Place place = placeOf(bit);
  return fmt::format("c{}[{}]", numberOf(place.first), place.position);
}

std::string QasmBits::testOf(const Condition& condition) const {
  if (version_ == QasmVersion::Two) {
    mpz_class number;
    for (const auto& [bit, value] : condition) {
      if (value) mpz_setbit(number.get_mpz_t(), placeOf(bit).position);
    }
    return fmt::format("if (c{} == {})", numberOf(condition.begin()->first), number.get_str());
  }
  std::string test;
  for (const auto& [bit, value] : condition)
    test += fmt::format("{}{}{}", test.empty() ? "" : " && ", value ? "" : "!", nameOf(bit));
  return "if (" + test + ")";
}

std::string QasmBits::declarations(std::size_t bitCount) const {
  if (bitCount == 0) return {};
  if (version_ == QasmVersion::Three) return fmt::format("bit[{}] c;\n", bitCount);
  if (tested_.empty()) return fmt::format("creg c[{}];\n", bitCount);
  std::string text;
  for (std::uint32_t number = 0; number < bitCount; ++number) {
    const Place place = placeOf(BitIndex{number});
    if (place.position == 0) text += fmt::format("creg c{}[{}];\n", number, place.registerSize);
  }
  return text;
}

}  // namespace pqm
