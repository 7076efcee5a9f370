#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>

#include "semantics/source/diagnostic.hpp"

namespace pqm::concrete {

enum class Limit : std::uint8_t { Fuel, Memory, NumberSize, Nesting };

inline constexpr std::size_t kMemoryLimit = std::size_t{512} << 20U;
inline constexpr std::size_t kMostBitsInANumber = std::size_t{1} << 24U;
/// Of the pairs and lists around a wire.
inline constexpr std::size_t kDeepestNesting = 10'000;
/// So that a small run with just the fuel for its steps is not stopped by the making of its inputs.
inline constexpr std::uint64_t kLeastFuelToPrepare = 10'000;

/// The work and memory that the run on this thread may use. Numbers, lists and circuits draw on it where they
/// grow, so no operation has to predict its own cost. Going over throws a `DiagnosticError`.
class Allowance {
 public:
  /// Says in a diagnostic where the run is.
  using Locator = std::function<void(Diagnostic&)>;

  /// Holds on this thread until it is destroyed. Runs do not nest.
  Allowance(std::uint64_t fuel, Locator locate);
  Allowance(const Allowance&) = delete;
  Allowance& operator=(const Allowance&) = delete;
  ~Allowance();

  /// Pays for work that no step accounts for. One unit takes about as long as a step.
  static void spend(std::uint64_t work) {
    if (work > workLeft) exceed(Limit::Fuel);
    workLeft -= work;
  }
  static void ensureRoomFor(std::size_t bytes) {
    if (bytes > kMemoryLimit - bytesInUse) exceed(Limit::Memory);
  }
  static void claim(std::size_t bytes) {
    ensureRoomFor(bytes);
    bytesInUse += bytes;
  }
  static void release(std::size_t bytes) { bytesInUse -= bytes; }
  [[noreturn]] static void exceed(Limit limit);

 private:
  static constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();

  static inline thread_local const Allowance* current = nullptr;
  static inline thread_local std::uint64_t workLeft = kUnlimited;
  static inline thread_local std::size_t bytesInUse = 0;

  std::uint64_t fuel_;
  Locator locate_;
};

}  // namespace pqm::concrete
