#pragma once

#include <cstddef>
#include <string>

namespace pqm::concrete {

class Natural;
class Value;

/// A value as a trace shows it: `(ℓ0, [1, 2])`. Once it has about `longest` bytes, the rest is `…`.
std::string textOf(const Value& value, std::size_t longest);

/// In digits, unless they are too many to read.
std::string inShort(const Natural& number);

}  // namespace pqm::concrete
