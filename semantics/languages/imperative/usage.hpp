#pragma once

// How a variable is best kept depends on all that the program does with it, and a file is read from the top
// without being stored. So a pass presumes the simplest case, and is repeated if it learns otherwise.

#include <algorithm>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "semantics/source/source_file.hpp"

namespace pqm::imperative {

enum class Fact : std::uint8_t {
  /// It is given a classical value other than by its declaration; or, if it is bits, at all.
  Assigned,
  /// An `int` is given a value that may be negative.
  Negative,
  /// Bits are given the outcome of a measurement.
  Measured,
  /// Bits are written in either way.
  Changed,
  /// The value of an `input` is needed; or that of bits, and not just their wires.
  Read,
  /// A `return` inside a `while` hands over these wires: a local register's, or a subroutine's result.
  ReturnedInWhile,
};

class Usage {
 public:
  bool has(Fact fact) {
    if ((learnt_ & maskOf(fact)) != 0) return true;
    presumedAbsent_ |= maskOf(fact);
    return false;
  }
  void learn(Fact fact) { learnt_ |= maskOf(fact); }

  /// The bit registers, by their usages, that a variable's value may come from.
  const std::vector<const Usage*>& origins() {
    presumesNoMoreOrigins_ = true;
    return origins_;
  }
  void learnOrigin(const Usage& bits) {
    if (std::find(origins_.begin(), origins_.end(), &bits) != origins_.end()) return;
    origins_.push_back(&bits);
    missedOrigin_ = presumesNoMoreOrigins_;
  }

 private:
  friend class Usages;
  static unsigned maskOf(Fact fact) { return 1U << static_cast<unsigned>(fact); }

  unsigned learnt_ = 0;
  unsigned presumedAbsent_ = 0;
  std::vector<const Usage*> origins_;
  bool presumesNoMoreOrigins_ = false;
  bool missedOrigin_ = false;
};

/// What all passes so far have learnt of the variables.
class Usages {
 public:
  Usage& of(Span declaration) { return usages_[{declaration.file, declaration.begin}]; }

  /// Whether all that the pass presumed was true. It also makes ready for the next.
  bool endPass() {
    unsigned wrong = 0;
    bool missed = false;
    for (auto& [declaration, usage] : usages_) {
      wrong |= usage.learnt_ & std::exchange(usage.presumedAbsent_, 0U);
      missed = std::exchange(usage.missedOrigin_, false) || missed;
      usage.presumesNoMoreOrigins_ = false;
    }
    // Bits that turn out to be on wires may need no values after all.
    if ((wrong & Usage::maskOf(Fact::Measured)) != 0) {
      for (auto& entry : usages_) entry.second.learnt_ &= ~Usage::maskOf(Fact::Read);
    }
    return !missed && wrong == 0;
  }

 private:
  std::map<std::pair<const SourceFile*, std::uint32_t>, Usage> usages_;
};

}  // namespace pqm::imperative
