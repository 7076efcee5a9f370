#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>

namespace pqm::algebra {

struct Store;

/// A formula grew past what is worth keeping. The caller can go on without it.
class TooLarge : public std::runtime_error {
 public:
  TooLarge() : std::runtime_error("a formula grew too large") {}
};

/// The current allowance of work is used up.
class OutOfWork : public std::runtime_error {
 public:
  OutOfWork() : std::runtime_error("the analysis used up its allowance of work") {}
};

/// Owns every formula that its thread makes while it lives. A fresh one for each analysis keeps results
/// independent of what was analysed before.
class Workspace {
 public:
  Workspace();
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace();

 private:
  std::unique_ptr<Store> store_;
  Store* outer_;
};

/// Work is counted, not timed, so that a result is the same on every machine. A unit is about one operation
/// on a term, and a second is a few million of them.
enum class Work : std::uint64_t {};

/// Limits the work done while it lives, within any allowance around it.
class Allowance {
 public:
  explicit Allowance(Work limit);
  Allowance(const Allowance&) = delete;
  Allowance& operator=(const Allowance&) = delete;
  ~Allowance();

 private:
  std::uint64_t outerLimit_;
};

class ProofLog;

/// While it lives, work counts against no allowance around it, and nothing is logged. So checking a result
/// takes nothing from the analysis that found it. They do not nest.
class Aside {
 public:
  Aside();
  Aside(const Aside&) = delete;
  Aside& operator=(const Aside&) = delete;
  ~Aside();

  /// By all the earlier ones in this workspace.
  static Work workDone();

 private:
  std::uint64_t done_;
  std::uint64_t limit_;
  ProofLog* log_;
};

/// Throws `OutOfWork` past the current allowance.
void spend(std::size_t units);

/// All the work done in this workspace so far.
std::uint64_t workDone();

/// What `compute` gives, or what `fallback` does if that takes too much work or too large a formula.
template <typename Compute, typename Fallback>
auto attempt(Work limit, Compute compute, Fallback fallback) -> decltype(compute()) {
  try {
    const Allowance allowance(limit);
    return compute();
  } catch (const OutOfWork&) {
    spend(0);
  } catch (const TooLarge&) {
    spend(0);
  }
  return fallback();
}

/// The same, falling back on an empty result: nothing, or false.
template <typename Compute>
auto attempt(Work limit, Compute compute) -> decltype(compute()) {
  return attempt(limit, compute, [] { return decltype(compute())(); });
}

}  // namespace pqm::algebra
