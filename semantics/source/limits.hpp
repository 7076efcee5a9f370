#pragma once

// What the readers accept. Each limit keeps a hostile or generated file from exhausting the stack, the memory
// or the user's patience, and is reported as a `limit` error.

#include <cstddef>
#include <string>

#include "semantics/source/diagnostic.hpp"
#include "semantics/source/language.hpp"

namespace pqm {

inline constexpr std::size_t kMaxFileBytes = std::size_t{32} << 20U;
/// OpenQASM is mostly generated, and takes far less memory for each byte.
inline constexpr std::size_t kMaxQasmBytes = std::size_t{512} << 20U;
/// Names, numbers and symbols in one `.pqm` or `.pq` file. Memory follows these more than bytes.
inline constexpr std::size_t kMaxTokens = 4'000'000;
inline constexpr std::size_t kMaxNesting = 1000;
inline constexpr std::size_t kMaxImportDepth = 100;
inline constexpr std::size_t kMaxLiteralDigits = 100'000;
inline constexpr std::size_t kMaxTypeParts = 100'000;
inline constexpr std::size_t kMaxTypeDepth = 2 * kMaxNesting;
/// Parts of types visited while checking one program.
inline constexpr std::size_t kMaxTypeWork = 200'000'000;
/// Parts of types made while checking one program.
inline constexpr std::size_t kMaxTypesMade = 8'000'000;
/// In all the `metric` items of a file, where one that names another has all of that one's.
inline constexpr std::size_t kMaxMetricTerms = 1'000'000;
inline constexpr std::size_t kMaxWeightBits = 256;
/// Of a number that a flag gives as a power or a product.
inline constexpr std::size_t kMaxFlagNumberBits = 1'000'000;

constexpr std::size_t mostBytesOf(Language language) {
  return language == Language::Qasm ? kMaxQasmBytes : kMaxFileBytes;
}

/// Adds to a recursive pass's depth for as long as it lives.
class NestingGuard {
 public:
  NestingGuard(std::size_t& depth, Span span, std::size_t levels = 1) : depth_(depth), levels_(levels) {
    if (depth_ + levels_ > kMaxNesting) refuse(span);
    depth_ += levels_;
  }
  NestingGuard(const NestingGuard&) = delete;
  NestingGuard& operator=(const NestingGuard&) = delete;
  ~NestingGuard() { depth_ -= levels_; }

 private:
  [[noreturn]] static void refuse(Span span) {
    fail(Code::Limit, span, "this is nested more than " + std::to_string(kMaxNesting) + " levels deep",
         "each operator, argument and part of a tuple is a level; name some parts with `let`, or use a list");
  }

  std::size_t& depth_;
  std::size_t levels_;
};

}  // namespace pqm
