#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "semantics/reference/term.hpp"

namespace pqm::reference {

/// A state, as a trace shows it.
struct Snapshot {
  std::string term;
  /// Top first. Empty for a semantics that has none.
  std::string stack;
};

/// Told of each rule, with the state that it applies to, and how deep in premises it stands.
using Tracer = std::function<void(std::string_view rule, const Snapshot& state, std::size_t premiseDepth)>;

/// Counts the rules that a run uses, and traces them.
class Monitor {
 public:
  struct OutOfFuel : std::exception {};

  /// Held while the premises of a rule are derived.
  class Premises {
   public:
    explicit Premises(Monitor& monitor) : monitor_(monitor) {
      if (monitor_.depth_ == kDeepestTerm) refuseDepth();
      ++monitor_.depth_;
    }
    Premises(const Premises&) = delete;
    Premises& operator=(const Premises&) = delete;
    ~Premises() { --monitor_.depth_; }

   private:
    Monitor& monitor_;
  };

  explicit Monitor(std::uint64_t fuel, Tracer tracer = {}) : fuel_(fuel), tracer_(std::move(tracer)) {}

  std::uint64_t steps() const { return steps_; }

  /// Empty unless there is a tracer.
  template <typename State>
  Snapshot look(const State& state) const {
    return tracer_ ? snapshotOf(state) : Snapshot();
  }

  void record(std::string_view rule, const Snapshot& before) {
    if (steps_ == fuel_) throw OutOfFuel();
    ++steps_;
    if (tracer_) tracer_(rule, before, depth_);
  }

  /// Takes steps until there is none. `step` gives the rule that it used, if any.
  template <typename State, typename Step>
  void iterate(State& state, Step step) {
    while (true) {
      const Snapshot before = look(state);
      const auto rule = step(state);
      if (!rule) return;
      record(nameOf(*rule), before);
    }
  }

 private:
  std::uint64_t fuel_;
  Tracer tracer_;
  std::uint64_t steps_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace pqm::reference
