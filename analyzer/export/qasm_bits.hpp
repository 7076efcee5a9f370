#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "analyzer/export/qasm_gates.hpp"

namespace pqm {

/// The value that each of some bits must have.
using Condition = std::map<BitIndex, bool>;

/// The classical registers of an export. There is one, `c`, unless version 2 must test bits: it tests whole
/// registers only, so each set of bits that is tested together, and each other bit, is then a register named
/// after its first.
class QasmBits {
 public:
  explicit QasmBits(QasmVersion version) : version_(version) {}

  /// Makes room for a test of these bits, or throws an `unsupported` error. Names are final only once every
  /// condition has been added.
  void addCondition(const Condition& condition);

  std::string nameOf(BitIndex bit) const;
  /// `if (…)`
  std::string testOf(const Condition& condition) const;
  std::string declarations(std::size_t bitCount) const;

 private:
  struct Place {
    BitIndex first;
    std::size_t position = 0;
    std::size_t registerSize = 1;

    bool operator==(const Place&) const = default;
  };

  Place placeOf(BitIndex bit) const;

  QasmVersion version_;
  std::map<BitIndex, Place> tested_;
};

}  // namespace pqm
