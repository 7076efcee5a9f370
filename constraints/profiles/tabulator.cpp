#include "constraints/profiles/tabulator.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <set>
#include <utility>

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::algebra::guess {
namespace {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();
/// How many values each parameter takes, by the number of parameters.
constexpr std::array kSideOfGrid{1, 14, 9, 6, 5, 4};
constexpr int kFewestValuesOfAVariable = 7;
constexpr int kUsualValuesOfAVariable = 14;
constexpr int kMostValuesOfAVariable = 32;
/// Many variables leave no room in a table for the parameters to grow, unless each takes few values.
constexpr std::size_t kFewVariables = 3;
constexpr int kValuesOfEachOfMany = 4;
constexpr int kLongestGap = 4;
constexpr std::size_t kMostColumns = 7;
constexpr std::size_t kEnoughPoints = 2500;
constexpr int kDeepestCall = 400;
constexpr double kLongestRange = 300;
constexpr double kLargestValue = 1e15;
constexpr std::size_t kEvaluationsInAUnit = 4;

/// Steps through the points of a cube. Returns false after the last.
bool advance(std::vector<int>& offsets, int side) {
  for (int& offset : offsets) {
    if (++offset < side) return true;
    offset = 0;
  }
  return false;
}

}  // namespace

Tabulator::Tabulator(const std::vector<const Profile*>& profiles) {
  for (const Profile* profile : profiles) functions_.emplace(profile->function, Function{profile});
  findParameters();
  for (auto& entry : functions_) {
    Function& function = entry.second;
    const auto isKnown = [&](Symbol symbol) {
      return functions_.contains(symbol) || contains(function.parameters, symbol) ||
             contains(function.profile->variables, symbol);
    };
    for (const Cond fact : conjunctsOf(function.profile->domain)) {
      if (std::all_of(fact.traits().symbols.begin(), fact.traits().symbols.end(), isKnown))
        function.domain.push_back(fact);
    }
  }
}

/// A parameter that only bounds a range changes no value, so it gets no column, and its bound is dropped.
void Tabulator::findParameters() {
  for (bool grew = true; std::exchange(grew, false);) {
    for (auto& entry : functions_) {
      Function& function = entry.second;
      std::set<Symbol> found(function.parameters.begin(), function.parameters.end());
      const auto meet = [&](const Traits& traits, bool variablesCount) {
        for (const Symbol symbol : traits.symbols) {
          const auto callee = functions_.find(symbol);
          if (callee != functions_.end())
            found.insert(callee->second.parameters.begin(), callee->second.parameters.end());
          if (callee == functions_.end() && variablesCount && !contains(function.profile->variables, symbol))
            found.insert(symbol);
        }
      };
      meet(function.profile->domain.traits(), false);
      for (const Case& option : function.profile->cases) {
        meet(option.condition.traits(), true);
        meet(option.value.traits(), true);
      }
      grew = grew || found.size() > function.parameters.size();
      function.parameters.assign(found.begin(), found.end());
    }
  }
}

std::optional<Table> Tabulator::tabulate(const Profile& profile) {
  const Function& function = functions_.at(profile.function);
  Table table{function.parameters};
  table.columns.insert(table.columns.end(), profile.variables.begin(), profile.variables.end());
  if (function.parameters.size() >= kSideOfGrid.size() || table.columns.size() > kMostColumns)
    return std::nullopt;
  std::vector<Cond> plain = function.domain;
  std::erase_if(plain, [](Cond fact) { return fact.traits().depth > 1; });
  std::vector<double> least;
  for (const Symbol parameter : function.parameters)
    least.push_back(rangeOf(all(plain), Expr(parameter)).least.value_or(0).get_d());

  // The cube of parameters grows a shell at a time, until there are enough points.
  for (int side = 1; side <= kSideOfGrid[least.size()] && table.points.size() < kEnoughPoints && !metUnknown_;
       ++side) {
    std::vector<int> offsets(least.size());
    do {
      if (!offsets.empty() && *std::max_element(offsets.begin(), offsets.end()) + 1 < side) continue;
      for (std::size_t at = 0; at < least.size(); ++at)
        valueOf(function.parameters[at]) = least[at] + offsets[at];
      if (isInDomain(function, 0)) addRows(function, 0, table);
    } while (advance(offsets, side));
  }
  table.hasGaps = metUnknown_;
  return table;
}

/// Tests the conjuncts that the first variables are enough for, and that need the last of them.
bool Tabulator::isInDomain(const Function& function, std::size_t variablesSet) {
  const std::span<const Symbol> variables(function.profile->variables);
  return std::all_of(function.domain.begin(), function.domain.end(), [&](Cond fact) {
    const auto isMentioned = [&](Symbol variable) { return fact.traits().mentions(variable); };
    const auto later = variables.subspan(variablesSet);
    const bool isDue = std::none_of(later.begin(), later.end(), isMentioned) &&
                       (variablesSet == 0 || isMentioned(variables[variablesSet - 1]));
    return !isDue || holds(fact);
  });
}

void Tabulator::addRows(const Function& function, std::size_t variable, Table& table) {
  const std::vector<Symbol>& variables = function.profile->variables;
  if (variable == variables.size()) {
    std::vector<double> arguments;
    arguments.reserve(variables.size());
    for (const Symbol each : variables) arguments.push_back(valueOf(each));
    const double value = call(functions_.at(function.profile->function), arguments);
    if (!(std::abs(value) < kLargestValue)) return;
    table.values.push_back(std::llround(value));
    std::vector<std::int64_t>& point = table.points.emplace_back();
    for (const Symbol column : table.columns) point.push_back(std::llround(valueOf(column)));
    return;
  }

  // A range that a parameter bounds must be seen to its end.
  double most = kFewestValuesOfAVariable;
  for (const Symbol parameter : function.parameters) {
    const auto bounds = [&](Cond fact) {
      return fact.traits().mentions(parameter) && fact.traits().mentions(variables[variable]);
    };
    if (std::any_of(function.domain.begin(), function.domain.end(), bounds)) most = kMostValuesOfAVariable;
  }
  if (function.parameters.empty() || variable > 0) most = std::max<double>(most, kUsualValuesOfAVariable);
  if (variables.size() > kFewVariables && most < kMostValuesOfAVariable) most = kValuesOfEachOfMany;
  for (int value = 0, gap = -kLongestGap; value < most && gap < kLongestGap; ++value, ++gap) {
    valueOf(variables[variable]) = value;
    if (!isInDomain(function, variable + 1)) continue;
    gap = 0;
    addRows(function, variable + 1, table);
  }
}

std::vector<std::int64_t> Tabulator::column(Expr formula, const Table& table) {
  std::vector<std::int64_t> values;
  values.reserve(table.points.size());
  for (std::size_t row = 0; row < table.points.size(); ++row) {
    const double value = evaluateAt(formula, table, row);
    values.push_back(std::abs(value) < kLargestValue ? std::llround(value) : 0);
  }
  return values;
}

bool Tabulator::agrees(Expr formula, const Table& table, const std::vector<std::uint32_t>& rows) {
  return std::all_of(rows.rbegin(), rows.rend(), [&](std::uint32_t row) {
    return evaluateAt(formula, table, row) == static_cast<double>(table.values[row]);
  });
}

double Tabulator::evaluateAt(Expr formula, const Table& table, std::size_t row) {
  for (std::size_t at = 0; at < table.columns.size(); ++at)
    valueOf(table.columns[at]) = static_cast<double>(table.points[row][at]);
  return evaluate(formula);
}

double& Tabulator::valueOf(Symbol variable) {
  const auto index = static_cast<std::size_t>(variable);
  if (index >= values_.size()) values_.resize(index + 1);
  return values_[index];
}

double Tabulator::evaluate(Expr value) {
  if (++evaluations_ % kEvaluationsInAUnit == 0) spend(1);
  double total = 0;
  for (const Term& term : value.terms()) {
    double product = term.coefficient.approximately();
    for (const Factor& factor : term.monomial->factors) {
      const double base = product == 0 ? 0 : evaluate(*factor.atom);
      for (std::uint32_t times = 0; times < factor.power; ++times) product *= base;
    }
    total += product;
  }
  // Thirds and the like must add up to whole numbers.
  const double nearest = std::nearbyint(total);
  return std::abs(total - nearest) < 1e-7 ? nearest : total;
}

double Tabulator::evaluate(const Atom& atom) {
  const auto operand = [&](std::size_t at) { return evaluate(atom.operands[at]); };
  switch (atom.kind) {
    case Atom::Kind::Variable: return valueOf(atom.symbol);
    case Atom::Kind::Quotient: return std::floor(std::max(operand(0), 0.0) / std::max(operand(1), 1.0));
    case Atom::Kind::Power: return std::pow(operand(0), operand(1));
    case Atom::Kind::Log2: return std::ilogb(std::max(operand(0), 1.0));
    case Atom::Kind::Call: {
      std::vector<double> operands;
      operands.reserve(atom.operands.size());
      for (const Expr each : atom.operands) operands.push_back(evaluate(each));
      return estimateOf(atom.builtin, operands);
    }
    case Atom::Kind::Choice: return operand(holds(atom.condition) ? 0 : 1);
    case Atom::Kind::Max: {
      double largest = operand(0);
      for (std::size_t at = 1; at < atom.operands.size(); ++at) {
        const double other = operand(at);
        largest = std::isnan(other) ? other : std::max(largest, other);
      }
      return largest;
    }
    case Atom::Kind::Unknown: {
      std::vector<double> arguments;
      for (const Expr argument : argumentsOf(atom)) arguments.push_back(evaluate(argument));
      const auto function = functions_.find(atom.symbol);
      metUnknown_ = metUnknown_ || function == functions_.end();
      return function != functions_.end() ? call(function->second, arguments) : kNoValue;
    }
    default: return iterate(atom);
  }
}

bool Tabulator::holds(Cond condition) {
  const auto parts = condition.parts();
  switch (condition.kind()) {
    case Cond::Kind::NonNegative: return evaluate(condition.subject()) >= 0;
    case Cond::Kind::Zero: return evaluate(condition.subject()) == 0;
    case Cond::Kind::Not: return !holds(parts[0]);
    default: return std::all_of(parts.begin(), parts.end(), [&](Cond part) { return holds(part); });
  }
}

double Tabulator::iterate(const Atom& binder) {
  const double count = evaluate(binder.operands[0]);
  if (!(count < kLongestRange)) return kNoValue;
  const double outer = valueOf(binder.symbol);
  double total = 0;
  for (int index = 0; index < count && !std::isnan(total); ++index) {
    valueOf(binder.symbol) = index;
    const double value = evaluate(binder.operands[1]);
    total = binder.kind == Atom::Kind::Sum || std::isnan(value) ? total + value : std::max(total, value);
  }
  valueOf(binder.symbol) = outer;
  return total;
}

double Tabulator::call(Function& function, const std::vector<double>& arguments) {
  std::uint64_t key = 0;
  const auto mix = [&](double value) {
    key = (key + static_cast<std::uint64_t>(value) + 1) * 0x9E3779B97F4A7C15ULL;
    key ^= key >> 31U;
  };
  for (const double argument : arguments) {
    if (!(argument < kLongestRange)) return kNoValue;
    if (argument < 0) return 0;
    mix(argument);
  }
  for (const Symbol parameter : function.parameters) mix(valueOf(parameter));
  if (const auto known = function.known.find(key); known != function.known.end()) return known->second;
  if (depth_ == kDeepestCall) return kNoValue;

  const std::vector<Symbol>& variables = function.profile->variables;
  std::vector<double> outer = arguments;
  const auto swapVariables = [&] {
    for (std::size_t at = 0; at < variables.size(); ++at) std::swap(outer[at], valueOf(variables[at]));
  };
  swapVariables();
  ++depth_;
  spend(2);
  function.known[key] = 0;
  double value = 0;
  if (std::all_of(function.domain.begin(), function.domain.end(), [&](Cond fact) { return holds(fact); })) {
    const std::vector<Case>& cases = function.profile->cases;
    const auto taken =
        std::find_if(cases.begin(), cases.end(), [&](const Case& option) { return holds(option.condition); });
    value = taken != cases.end() ? evaluate(taken->value) : 0;
  }
  --depth_;
  swapVariables();
  return function.known[key] = value;
}

}  // namespace pqm::algebra::guess
