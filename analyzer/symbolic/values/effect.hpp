#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <utility>
#include <variant>

#include "analyzer/depth/trace.hpp"
#include "constraints/equations/range.hpp"
#include "semantics/circuit/gate.hpp"
#include "semantics/circuit/metric.hpp"

namespace pqm::symbolic {

using algebra::Cond;
using algebra::Expr;
using algebra::Symbol;

/// What adds up over a run, besides gates by name.
enum class Tally : std::uint8_t {
  Steps,
  /// All counted gates, those of unknown circuits included.
  Gates,
  /// Bounds on the depths, which take the gates of a circuit to run one after another.
  SerialDepth,
  SerialTDepth,
  /// By how much the stated depths of `gate` items exceed their gates. Nearly always 0.
  ExcessDepth,
  ExcessTDepth,
  /// Positive if the circuit has no inverse.
  Irreversible,
  /// Positive if a box may have more than one wire at some point. It is kept only while depths are followed.
  Branching,
  /// Of a box that a `Tracer` has measured: by how much its depth is below that of its gates in a row.
  Overlap,
  /// How many of the next two are known: the length of a path from its first wire to its first, and from its
  /// second to its second.
  Threads,

  FirstThread,
  SecondThread,
};

constexpr Tally serialTallyOf(Metric depth) {
  return depth == Metric::Depth ? Tally::SerialDepth : Tally::SerialTDepth;
}

/// Gates that count towards a metric, and not by their names: those of unknown circuits, and all that are in
/// `TwoQubitGates`.
struct Unnamed {
  Metric metric;
  auto operator<=>(const Unnamed&) const = default;
};

enum class SiteId : std::uint32_t {};

/// The part of a count that is charged to one piece of the program. Only a `Ledger` makes these.
struct Placed {
  enum class Share : std::uint8_t {
    /// In a gate that has not been applied yet, and so has no site.
    Unclaimed,
    Own,
    /// With the loops and calls of the site.
    Total,
  };
  /// The only `Tally` is `Steps`.
  using Counted = std::variant<Tally, GateName, Unnamed>;

  Share share;
  SiteId site;
  Counted counted;

  Placed of(Counted other) const { return {share, site, std::move(other)}; }
  auto operator<=>(const Placed&) const = default;
};

using Counter = std::variant<Tally, GateName, Unnamed, Placed>;

/// Whether a counting metric is the sum of this counter and others.
bool countsTowards(Metric metric, const Counter& counter);

/// A counter that is absent is 0.
class Counts {
 public:
  Expr operator[](const Counter& counter) const;
  void set(const Counter& counter, Expr value);
  void add(const Counter& counter, Expr amount) { set(counter, (*this)[counter] + amount); }
  /// The value of a counting metric.
  Expr total(Metric metric) const;
  /// `Depth` or `TDepth`, where one wire joins every gate and so puts them in a row.
  Expr inARow(Metric depth) const;

  auto begin() const { return values_.begin(); }
  auto end() const { return values_.end(); }
  bool operator==(const Counts&) const = default;

 private:
  std::map<Counter, Expr> values_;
};

/// Combines two sets of counts, counter by counter.
Counts combine(const Counts& left, const Counts& right, const std::function<Expr(Expr, Expr)>& how);

inline constexpr std::array kWireMetrics{Metric::Qubits, Metric::Bits, Metric::Width};

/// A formula for each of the metrics that count wires.
struct Wires {
  Expr qubits;
  Expr bits;
  Expr width;

  static Wires of(WireKind kind, Expr count = 1) {
    return kind == WireKind::Qubit ? Wires{count, {}, count} : Wires{{}, count, count};
  }
  Expr& operator[](Metric metric) {
    return metric == Metric::Qubits ? qubits : metric == Metric::Bits ? bits : width;
  }
  Expr operator[](Metric metric) const { return Wires(*this)[metric]; }
  Wires operator+(const Wires& other) const {
    return {qubits + other.qubits, bits + other.bits, width + other.width};
  }
  Wires operator-(const Wires& other) const {
    return {qubits - other.qubits, bits - other.bits, width - other.width};
  }
  Wires& operator+=(const Wires& other) { return *this = *this + other; }
  Wires transformed(const std::function<Expr(Expr)>& how) const {
    return {how(qubits), how(bits), how(width)};
  }
  bool isZero() const { return *this == Wires{}; }
  bool operator==(const Wires&) const = default;
};

/// What running some code does to the circuit, whatever came before it.
struct Effect {
  Counts counts;
  /// Live wires after, less those before. It may be negative.
  Wires net;
  /// The most that live wires ever exceed those before: at least 0, and at least `net`.
  Wires rise;

  /// While depths are followed: the greatest that a wire was seen to reach.
  Expr deepest;
  /// While a circuit is traced.
  std::vector<depth::Part> trace{};

  void append(const Effect& next, Cond facts);

  std::uint32_t binderDepth() const;
  bool isConstant() const;
};

Effect eitherEffect(Cond condition, const Effect& then, const Effect& otherwise, Cond facts);

}  // namespace pqm::symbolic
