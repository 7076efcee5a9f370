#pragma once

// What the formats that are JSON have in common.

#include <limits>
#include <string>

#include <gmpxx.h>
#include <nlohmann/json.hpp>

namespace pqm {

/// Its members stay in the order in which they were added.
using OrderedJson = nlohmann::ordered_json;

/// A string from 2^53 up, where a reader that uses doubles would round.
inline OrderedJson jsonNumber(const mpz_class& number) {
  if (mpz_sizeinbase(number.get_mpz_t(), 2) > std::numeric_limits<double>::digits) return number.get_str();
  return number.get_si();
}

/// Indented, with a last line end. A path may hold any bytes and JSON may not, so stray ones become U+FFFD.
inline std::string jsonText(const OrderedJson& document) {
  return document.dump(2, ' ', false, OrderedJson::error_handler_t::replace) + '\n';
}

}  // namespace pqm
