#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "constraints/equations/profile.hpp"

namespace pqm::algebra::guess {

/// Values of one function, at small points.
struct Table {
  /// The parameters that it depends on, then its own variables.
  std::vector<Symbol> columns;
  std::vector<std::vector<std::int64_t>> points;
  std::vector<std::int64_t> values;
  /// It met an unknown that is no profile.
  bool hasGaps = false;
};

/// Evaluates a system of profiles at small points. It works in floating point, for speed: its tables only
/// suggest.
class Tabulator {
 public:
  /// Every function that the profiles use is among them.
  explicit Tabulator(const std::vector<const Profile*>& profiles);

  /// Nothing if it has too many dimensions.
  std::optional<Table> tabulate(const Profile& profile);
  /// A formula over a table's columns, at each of its points.
  std::vector<std::int64_t> column(Expr formula, const Table& table);

  /// Whether a formula has the table's values in some rows.
  bool agrees(Expr formula, const Table& table, const std::vector<std::uint32_t>& rows);

 private:
  struct Function {
    const Profile* profile;
    std::vector<Symbol> parameters;
    /// The conjuncts of its domain that are about its variables and parameters alone.
    std::vector<Cond> domain;
    std::unordered_map<std::uint64_t, double> known;
  };

  void findParameters();
  void addRows(const Function& function, std::size_t variable, Table& table);
  bool isInDomain(const Function& function, std::size_t variablesSet);

  double& valueOf(Symbol variable);
  double evaluateAt(Expr formula, const Table& table, std::size_t row);
  double evaluate(Expr value);
  double evaluate(const Atom& atom);
  bool holds(Cond condition);
  double iterate(const Atom& binder);
  double call(Function& function, const std::vector<double>& arguments);

  std::map<Symbol, Function> functions_;
  std::vector<double> values_;
  bool metUnknown_ = false;
  int depth_ = 0;
  std::size_t evaluations_ = 0;
};

}  // namespace pqm::algebra::guess
