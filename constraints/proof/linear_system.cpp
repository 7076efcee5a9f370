#include "constraints/proof/linear_system.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "constraints/algebra/workspace.hpp"

namespace pqm::algebra {
namespace {

using Row = LinearSystem::Row;

constexpr std::size_t kMostRows = 200;
/// Small enough that negating an entry cannot overflow.
constexpr std::int64_t kLargestEntry = std::int64_t{1} << 62;

std::optional<std::int64_t> combine(std::int64_t a, std::int64_t x, std::int64_t b, std::int64_t y) {
  std::int64_t ax = 0;
  std::int64_t by = 0;
  std::int64_t sum = 0;
  const bool overflows = __builtin_mul_overflow(a, x, &ax) || __builtin_mul_overflow(b, y, &by) ||
                         __builtin_add_overflow(ax, by, &sum);
  return overflows || sum > kLargestEntry || sum < -kLargestEntry ? std::nullopt : std::optional(sum);
}

class Elimination {
 public:
  Elimination(std::vector<bool> isInteger, const std::vector<Row>& rows) : isInteger_(std::move(isInteger)) {
    for (Row row : rows) {
      row.coefficients.resize(isInteger_.size());
      keep(std::move(row));
    }
  }

  /// Eliminates the first `count` columns.
  void run(std::size_t count) {
    while (!contradiction_) {
      const std::optional<std::size_t> column = cheapestColumn(count);
      if (!column) return;
      eliminate(*column);
    }
  }

  bool foundContradiction() const { return contradiction_; }
  const std::vector<Row>& rows() const { return rows_; }

 private:
  /// How a column occurs with one sign.
  struct Use {
    std::size_t rows = 0;
    bool allUnit = true;
  };

  void keep(Row row) {
    std::int64_t divisor = 0;
    bool integral = true;
    for (std::size_t column = 0; column < row.coefficients.size(); ++column) {
      if (row.coefficients[column] == 0) continue;
      divisor = divisor == 1 ? 1 : std::gcd(divisor, row.coefficients[column]);
      integral = integral && isInteger_[column];
    }
    if (integral && std::exchange(row.strict, false)) --row.constant;
    if (divisor == 0) {
      contradiction_ = contradiction_ || row.constant < 0;
      return;
    }
    if (!integral) divisor = std::gcd(divisor, row.constant);
    if (divisor > 1) {
      for (std::int64_t& coefficient : row.coefficients) coefficient /= divisor;
      row.constant = row.constant / divisor - (row.constant % divisor < 0 ? 1 : 0);
    }
    row.fingerprint = 0;
    for (const std::int64_t coefficient : row.coefficients)
      row.fingerprint = row.fingerprint * 1'000'003 + static_cast<std::uint64_t>(coefficient);
    spend(1 + (rows_.size() / 4 + row.coefficients.size()) / 24);
    for (Row& other : rows_) {
      if (other.fingerprint != row.fingerprint || other.coefficients != row.coefficients) continue;
      if (row.constant < other.constant || (row.constant == other.constant && row.strict))
        other = std::move(row);
      return;
    }
    if (rows_.size() < kMostRows) rows_.push_back(std::move(row));
  }

  /// Prefers a column that adds few rows, and one with unit coefficients, for which no integer solution is
  /// gained.
  std::optional<std::size_t> cheapestColumn(std::size_t count) {
    spend(rows_.size() * count / 128);
    uses_.assign(count, {});
    for (const Row& row : rows_) {
      for (std::size_t column = 0; column < count; ++column) {
        const std::int64_t coefficient = row.coefficients[column];
        if (coefficient == 0) continue;
        Use& use = uses_[column][coefficient > 0 ? 0 : 1];
        ++use.rows;
        use.allUnit = use.allUnit && std::abs(coefficient) == 1;
      }
    }
    std::optional<std::size_t> best;
    std::pair<bool, std::size_t> leastCost;
    for (std::size_t column = 0; column < count; ++column) {
      const auto& [lower, upper] = uses_[column];
      const std::pair cost(isInteger_[column] && !lower.allUnit && !upper.allUnit,
                           (lower.rows + 1) * upper.rows);
      if (lower.rows + upper.rows == 0 || (best && leastCost <= cost)) continue;
      best = column;
      leastCost = cost;
    }
    return best;
  }

  void eliminate(std::size_t column) {
    std::vector<Row> lower(1, {std::vector<std::int64_t>(isInteger_.size())});
    lower[0].coefficients[column] = 1;
    std::vector<Row> upper;
    std::size_t kept = 0;
    for (Row& row : rows_) {
      const std::int64_t coefficient = row.coefficients[column];
      if (coefficient != 0) (coefficient > 0 ? lower : upper).push_back(std::move(row));
      if (coefficient == 0) std::swap(rows_[kept++], row);
    }
    rows_.resize(kept);
    for (const Row& below : lower) {
      for (const Row& above : upper) {
        if (contradiction_ || rows_.size() >= kMostRows) return;
        if (std::optional<Row> row = cancel(below, above, column)) keep(std::move(*row));
      }
    }
  }

  static std::optional<Row> cancel(const Row& below, const Row& above, std::size_t column) {
    const std::int64_t a = -above.coefficients[column];
    const std::int64_t b = below.coefficients[column];
    const std::optional<std::int64_t> constant = combine(a, below.constant, b, above.constant);
    if (!constant) return std::nullopt;
    Row row{std::vector<std::int64_t>(below.coefficients.size()), *constant, below.strict || above.strict};
    for (std::size_t other = 0; other < row.coefficients.size(); ++other) {
      const std::optional<std::int64_t> entry =
          combine(a, below.coefficients[other], b, above.coefficients[other]);
      if (!entry) return std::nullopt;
      row.coefficients[other] = *entry;
    }
    return row;
  }

  std::vector<bool> isInteger_;
  std::vector<Row> rows_;
  std::vector<std::array<Use, 2>> uses_;
  bool contradiction_ = false;
};

std::vector<bool> integerColumns(const std::vector<const Monomial*>& columns) {
  std::vector<bool> isInteger;
  isInteger.reserve(columns.size() + 1);
  for (const Monomial* column : columns) isInteger.push_back(!column->traits.fractional);
  return isInteger;
}

Row negated(Row row) {
  for (std::int64_t& coefficient : row.coefficients) coefficient = -coefficient;
  row.constant = -row.constant;
  return row;
}

}  // namespace

std::optional<Row> LinearSystem::rowOf(Expr subject) {
  Row row;
  for (const Term& term : subject.terms()) {
    const std::optional<std::int64_t> entry = term.coefficient.asWord();
    if (!entry) return std::nullopt;
    if (term.monomial->factors.empty()) {
      row.constant = *entry;
      continue;
    }
    const auto column = static_cast<std::size_t>(std::find(columns_.begin(), columns_.end(), term.monomial) -
                                                 columns_.begin());
    if (column == columns_.size()) columns_.push_back(term.monomial);
    row.coefficients.resize(columns_.size());
    row.coefficients[column] = *entry;
  }
  return row;
}

void LinearSystem::add(Cond comparison) {
  if (comparison.isFalse()) return rows_.push_back({.constant = -1});
  const bool isNegation = comparison.kind() == Cond::Kind::Not;
  if (isNegation) comparison = comparison.parts()[0];
  const bool isEquality = comparison.kind() == Cond::Kind::Zero && !isNegation;
  if (comparison.kind() != Cond::Kind::NonNegative && !isEquality) return;
  std::optional<Row> row = rowOf(comparison.subject());
  if (!row) return;
  row->strict = isNegation;
  if (isNegation || isEquality) rows_.push_back(negated(*row));
  if (!isNegation) rows_.push_back(std::move(*row));
}

bool LinearSystem::isInfeasible() const {
  Elimination elimination(integerColumns(columns_), rows_);
  elimination.run(columns_.size());
  return elimination.foundContradiction();
}

bool LinearSystem::entails(Cond condition) const {
  const std::vector<Cond> conjuncts = conjunctsOf(condition);
  return std::all_of(conjuncts.begin(), conjuncts.end(), [&](Cond conjunct) {
    if (conjunct.isFalse()) return false;
    if (conjunct.kind() == Cond::Kind::Zero) {
      return entails(atLeast(conjunct.subject(), 0) && atMost(conjunct.subject(), 0));
    }
    LinearSystem contrary = *this;
    contrary.add(!conjunct);
    return contrary.isInfeasible();
  });
}

Interval LinearSystem::rangeOf(Expr value) const {
  LinearSystem system = *this;
  std::optional<Row> definition = system.rowOf(value);
  if (!definition) return {};
  // One more column stands for the value. It is never eliminated, so it may be negative.
  const std::size_t target = system.columns_.size();
  definition->coefficients.resize(target);
  definition->coefficients.push_back(-1);
  system.rows_.push_back(negated(*definition));
  system.rows_.push_back(std::move(*definition));
  std::vector<bool> isInteger = integerColumns(system.columns_);
  isInteger.push_back(true);
  Elimination elimination(std::move(isInteger), system.rows_);
  elimination.run(target);
  Interval range;
  if (elimination.foundContradiction()) return range;
  for (const Row& row : elimination.rows()) {
    if (row.coefficients[target] > 0) range.least = -row.constant;
    if (row.coefficients[target] < 0) range.most = row.constant;
  }
  return range;
}

}  // namespace pqm::algebra
