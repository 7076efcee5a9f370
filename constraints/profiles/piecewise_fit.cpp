#include "constraints/profiles/piecewise_fit.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/series/linear_algebra.hpp"

namespace pqm::algebra::guess {
namespace {

using Rows = std::vector<std::uint32_t>;

constexpr std::int64_t kLargestThreshold = 7;
constexpr std::int64_t kLargestSlantedThreshold = 4;
constexpr int kMostLeaves = 28;
constexpr std::uint32_t kRowsInASample = 3;
constexpr double kDoubtOfASlant = 1.5;
constexpr std::int64_t kPrime = 2'147'483'647;

/// Three evenly spaced points on a line. Where their values are not in a line too, a boundary passes between
/// them.
struct Triple {
  std::array<std::uint32_t, 3> rows;
  bool bends;
};

struct Test {
  const Feature* boundary = nullptr;
  std::int64_t least = 0;

  bool holdsAt(std::uint32_t row) const { return boundary->values[row] >= least; }
};

bool isPlain(const Feature& boundary) {
  const std::span<const Term> terms = boundary.formula.terms();
  return terms.size() <= 2 &&
         std::all_of(terms.begin(), terms.end(), [](const Term& term) { return abs(term.coefficient) == 1; });
}

/// Finds a table's rows by their points.
class RowIndex {
 public:
  explicit RowIndex(const Table& table) {
    for (std::uint32_t row = 0; row < table.points.size(); ++row) {
      std::uint64_t key = 0;
      for (std::size_t axis = 0; axis < table.columns.size(); ++axis)
        key += keyOf(axis, table.points[row][axis]);
      keys_.push_back(key);
      rows_.emplace(key, row);
    }
  }

  /// The row that lies some steps further along an axis.
  std::optional<std::uint32_t> after(std::optional<std::uint32_t> row, std::size_t axis,
                                     std::int64_t steps = 1) const {
    const auto found = row ? rows_.find(keys_[*row] + keyOf(axis, steps)) : rows_.end();
    return found != rows_.end() ? std::optional(found->second) : std::nullopt;
  }

 private:
  static std::uint64_t keyOf(std::size_t axis, std::int64_t value) {
    return static_cast<std::uint64_t>(value) << (9 * axis);
  }

  std::vector<std::uint64_t> keys_;
  std::unordered_map<std::uint64_t, std::uint32_t> rows_;
};

/// A slanted boundary far from the origin mostly cuts off a corner of the table, and means nothing beyond it.
bool isPlausible(const Test& test) {
  return test.boundary->formula.terms().size() == 1 || std::abs(test.least) <= kLargestSlantedThreshold;
}

std::vector<Triple> triplesOf(const Table& table) {
  const RowIndex index(table);
  std::vector<Triple> triples;
  for (std::uint32_t row = 0; row < table.points.size(); ++row) {
    spend(table.columns.size() / 2);
    for (std::size_t axis = 0; axis < table.columns.size(); ++axis) {
      for (const int stride : {1, 2}) {
        const std::optional<std::uint32_t> middle = index.after(row, axis, stride);
        const std::optional<std::uint32_t> last = index.after(middle, axis, stride);
        if (!last) continue;
        triples.push_back(
            {{row, *middle, *last}, table.values[row] + table.values[*last] != 2 * table.values[*middle]});
      }
    }
  }
  return triples;
}

class Fitter {
 public:
  Fitter(Tabulator& tabulator, const Table& table, const std::vector<Feature>& terms,
         const std::vector<Feature>& boundaries)
      : tabulator_(tabulator), table_(table), terms_(terms), boundaries_(boundaries) {}

  std::optional<Expr> fit(const Rows& rows, const std::vector<Triple>& triples) {
    if (const std::optional<Rows> spanning = spanningRows(rows))
      return --leavesLeft_ >= 0 ? combinationFor(*spanning) : std::nullopt;
    std::optional<Test> test = sharpestTest(triples);
    if (!test) test = testWithLinearSide(rows);
    if (!test || leavesLeft_ < 2) return std::nullopt;
    std::array<std::optional<Expr>, 2> sides;
    for (const bool holds : {true, false}) {
      const auto isOnSide = [&](std::uint32_t row) { return test->holdsAt(row) == holds; };
      Rows sideRows;
      std::vector<Triple> sideTriples;
      std::copy_if(rows.begin(), rows.end(), std::back_inserter(sideRows), isOnSide);
      std::copy_if(triples.begin(), triples.end(), std::back_inserter(sideTriples),
                   [&](const Triple& triple) {
                     return std::all_of(triple.rows.begin(), triple.rows.end(), isOnSide);
                   });
      std::optional<Expr>& side = sides[holds ? 0 : 1] = fit(sideRows, sideTriples);
      if (!side) return std::nullopt;
      // The test may have been needless.
      if (tabulator_.agrees(*side, table_, rows)) return side;
    }
    return chooseAsAtom(atLeast(test->boundary->formula, Expr(Integer(test->least))), *sides[0], *sides[1]);
  }

 private:
  std::vector<std::int64_t> entriesOf(std::uint32_t row) const {
    std::vector<std::int64_t> entries{1};
    for (const Feature& term : terms_) entries.push_back(term.values[row]);
    entries.push_back(table_.values[row]);
    return entries;
  }

  /// If the values are a combination of the terms, rows that determine it. This is decided modulo a prime.
  std::optional<Rows> spanningRows(const Rows& rows) const {
    std::vector<std::pair<std::size_t, std::vector<std::int64_t>>> pivots;
    Rows spanning;
    // Neighbours mostly agree, so a stride through the rows finds a disagreement sooner.
    std::size_t stride = 1 + rows.size() * 5 / 8;
    while (std::gcd(stride, rows.size()) > 1) ++stride;
    for (std::size_t visited = 0; visited < rows.size(); ++visited) {
      const std::uint32_t row = rows[visited * stride % rows.size()];
      std::vector<std::int64_t> entries = entriesOf(row);
      for (std::int64_t& entry : entries) entry %= kPrime;
      for (const auto& [column, pivot] : pivots) {
        const std::int64_t factor = entries[column];
        for (std::size_t at = 0; at < entries.size() && factor != 0; ++at)
          entries[at] = (entries[at] * pivot[column] - pivot[at] * factor) % kPrime;
      }
      spend(1 + pivots.size() * entries.size() / 32);
      const auto leading =
          std::find_if(entries.begin(), entries.end(), [](std::int64_t entry) { return entry != 0; });
      if (leading == entries.end()) continue;
      if (leading + 1 == entries.end()) return std::nullopt;
      pivots.emplace_back(leading - entries.begin(), entries);
      spanning.push_back(row);
    }
    return spanning;
  }

  std::optional<Expr> combinationFor(const Rows& spanning) const {
    if (spanning.empty()) return Expr();
    std::vector<Expr> basis{1};
    for (const Feature& term : terms_) basis.push_back(term.formula);
    Matrix matrix;
    Vector values;
    for (const std::uint32_t row : spanning) {
      const std::vector<std::int64_t> entries = entriesOf(row);
      matrix.emplace_back(entries.begin(), entries.end() - 1);
      values.emplace_back(entries.back());
    }
    return combinationGiving(std::move(basis), std::move(matrix), values);
  }

  /// The test that parts the most triples that bend, and the fewest that do not.
  std::optional<Test> sharpestTest(const std::vector<Triple>& triples) const {
    std::optional<Test> best;
    double bestScore = 0;
    for (const Feature& boundary : boundaries_) {
      // By threshold, as differences from the threshold before.
      std::array<std::array<int, 2 * kLargestThreshold + 2>, 2> parted{};
      for (const Triple& triple : triples) {
        const auto [low, high] =
            std::minmax({boundary.values[triple.rows[0]], boundary.values[triple.rows[1]],
                         boundary.values[triple.rows[2]]});
        const std::int64_t first = std::max(low + 1, -kLargestThreshold);
        const std::int64_t last = std::min(high, kLargestThreshold);
        if (first > last) continue;
        ++parted[triple.bends ? 1 : 0][static_cast<std::size_t>(first + kLargestThreshold)];
        --parted[triple.bends ? 1 : 0][static_cast<std::size_t>(last + 1 + kLargestThreshold)];
      }
      spend(triples.size() / 32);
      double straight = 0;
      double bent = 0;
      for (std::int64_t least = -kLargestThreshold; least <= kLargestThreshold; ++least) {
        straight += parted[0][static_cast<std::size_t>(least + kLargestThreshold)];
        bent += parted[1][static_cast<std::size_t>(least + kLargestThreshold)];
        if (!isPlausible({&boundary, least})) continue;
        const double share = bent > 0 ? bent / (bent + straight) : 0;
        // A boundary of many terms fits by chance more often than a plain one.
        const double score = bent * share * share * share / (isPlain(boundary) ? 1 : kDoubtOfASlant);
        if (score <= bestScore) continue;
        bestScore = score;
        best = Test{&boundary, least};
      }
    }
    return best;
  }

  /// Where the points are too scattered for triples: the test with the most points on a side that is linear.
  std::optional<Test> testWithLinearSide(const Rows& rows) const {
    std::optional<Test> best;
    std::size_t most = 0;
    for (const Feature& boundary : boundaries_) {
      for (std::int64_t least = -kLargestThreshold; least <= kLargestThreshold; ++least) {
        const Test test{&boundary, least};
        if (!isPlausible(test)) continue;
        std::array<Rows, 2> sides;
        for (const std::uint32_t row : rows) sides[test.holdsAt(row) ? 1 : 0].push_back(row);
        spend(rows.size() / 32);
        if (sides[0].empty() || sides[1].empty()) continue;
        const std::size_t covered =
            (spanningRows(sides[0]) ? sides[0].size() : 0) + (spanningRows(sides[1]) ? sides[1].size() : 0);
        if (covered > most) best = test;
        most = std::max(most, covered);
      }
    }
    return best;
  }

  Tabulator& tabulator_;
  const Table& table_;
  const std::vector<Feature>& terms_;
  const std::vector<Feature>& boundaries_;
  int leavesLeft_ = kMostLeaves;
};

}  // namespace

std::vector<Expr> productsShownBy(const Table& table) {
  const RowIndex index(table);
  std::vector<Expr> products;
  for (std::size_t first = 0; first < table.columns.size(); ++first) {
    for (std::size_t second = first; second < table.columns.size(); ++second) {
      std::size_t squares = 0;
      std::size_t twisted = 0;
      for (std::uint32_t row = 0; row < table.points.size(); row += kRowsInASample) {
        const auto right = index.after(row, first);
        const auto above = index.after(row, second);
        const auto across = index.after(right, second);
        if (!above || !across) continue;
        ++squares;
        twisted +=
            table.values[row] + table.values[*across] != table.values[*right] + table.values[*above] ? 1 : 0;
      }
      spend(table.points.size() / 16);
      // A boundary twists only the squares that it passes through.
      if (2 * twisted > squares) products.push_back(Expr(table.columns[first]) * Expr(table.columns[second]));
    }
  }
  return products;
}

std::optional<Expr> fitPiecewise(Tabulator& tabulator, const Table& table, const std::vector<Feature>& terms,
                                 const std::vector<Feature>& boundaries) {
  Rows rows(table.points.size());
  std::iota(rows.begin(), rows.end(), 0);
  return Fitter(tabulator, table, terms, boundaries).fit(rows, triplesOf(table));
}

}  // namespace pqm::algebra::guess
