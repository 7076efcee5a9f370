#pragma once

#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <utility>
#include <vector>

#include "semantics/languages/pqm/syntax/ast.hpp"

namespace pqm::types {

/// Which variables hold a value as a definition is read from start to end. It keeps a journal, so comparing
/// two moments costs what happened between them, however many variables there are.
class Ownership {
 public:
  enum class Status : std::uint8_t {
    Available,
    Used,
    /// A `for` is walking it.
    Walked,
  };
  /// Grows with each variable that is declared or written.
  using Time = std::size_t;
  struct State {
    Status status = Status::Available;
    /// Where it came to have this status.
    Span site;
    /// When it got its value.
    Time since = 0;

    bool isAvailable() const { return status == Status::Available; }
  };
  struct Moment {
    Time time = 0;
    std::size_t changes = 0;
    std::size_t writes = 0;
  };
  struct Change {
    const syntax::Binding* variable;
    State before;
    State after;
  };

  Moment now() const { return {clock_, changes_.size(), writes_.size()}; }
  const State& stateOf(const syntax::Binding& variable) const { return variables_.at(&variable).state; }

  void declare(const syntax::Binding& variable);
  void set(const syntax::Binding& variable, const State& state);
  /// Gives it a new value.
  void write(const syntax::Binding& variable, Span site);

  // These three look at the variables that existed at the moment, each once, in the order first met.
  std::vector<Change> changesSince(const Moment& moment) const;
  std::vector<const syntax::Binding*> writesSince(const Moment& moment) const;
  /// Puts every state back as it was. The record of writes stays.
  std::vector<Change> rewind(const Moment& moment);

  void forgetWritesSince(const Moment& moment) { writes_.resize(moment.writes); }

 private:
  struct Variable {
    Time declared;
    State state;
  };

  Time clock_ = 0;
  std::unordered_map<const syntax::Binding*, Variable> variables_;
  /// Each with the state that it replaced.
  std::vector<std::pair<const syntax::Binding*, State>> changes_;
  std::vector<const syntax::Binding*> writes_;
};

}  // namespace pqm::types
