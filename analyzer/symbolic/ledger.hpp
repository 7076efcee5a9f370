#pragma once

#include <functional>

#include "analyzer/symbolic/path.hpp"

namespace pqm::symbolic {

/// Keeps the `Placed` counters of a domain, which say where costs arise. Summaries are used again in other
/// places, so what it charges while a function runs must not depend on who called it.
class Ledger {
 public:
  Ledger() = default;
  Ledger(const Ledger&) = delete;
  Ledger& operator=(const Ledger&) = delete;
  virtual ~Ledger() = default;

  virtual void step(Path& path) = 0;
  /// Each gives the circuit to go on with.
  virtual Circuit made(Circuit gate, const Span& origin) = 0;
  virtual Circuit boxed(Circuit box, Path& path) = 0;
  virtual Circuit applied(Circuit circuit) = 0;
  /// Runs the function or the loop that has this body.
  virtual Value within(const core::Term& body, Path& path, const std::function<Value()>& run) = 0;
};

}  // namespace pqm::symbolic
