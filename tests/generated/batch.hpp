#pragma once

// Generates and judges many programs, and sums up what they covered.

#include <array>
#include <cstddef>
#include <ostream>
#include <vector>

#include "tests/generated/grammar/generator.hpp"
#include "tests/generated/oracle.hpp"

namespace pqm::generated {

/// The smallest program found that fails in the same way.
Node shrinkFailure(const Node& program, const Trial& trial, const Judgement& judgement);

struct Summary {
  struct Coverage {
    std::size_t programs = 0;
    /// Of those, the ones whose `gates` is exact.
    std::size_t exact = 0;
  };
  struct Timing {
    testing::Seed seed{};
    double seconds = 0;
  };

  std::size_t programs = 0;
  std::size_t failures = 0;
  /// They are not among the failures.
  std::size_t tooSlow = 0;
  Tally tally;
  std::array<Coverage, kConstructs> coverage;
  std::vector<Timing> timings;
};

/// Programs with consecutive seeds. A seed and a size decide a program, and how it is judged.
struct Batch {
  testing::Seed first{};
  std::size_t count = 0;
  Size size{2};
  /// Later failures are only named, as a program that is too slow is unless it is the only one.
  std::size_t mostShrunk = 20;
  std::chrono::seconds patience = testing::kPatience;
};

/// Writes each failure to `log` as soon as it is found.
Summary run(const Batch& batch, std::ostream& log);
std::ostream& operator<<(std::ostream& out, const Summary& summary);

}  // namespace pqm::generated
