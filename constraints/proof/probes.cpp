#include "constraints/proof/probes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <vector>

#include "constraints/algebra/store.hpp"
#include "constraints/algebra/workspace.hpp"

namespace pqm::algebra {
namespace {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();
/// Below this, a double holds an integer exactly.
constexpr double kLargestExact = 1e14;
/// Small values meet edge cases; and indices need larger sizes to fit in.
constexpr std::array<double, 16> kValues{0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5, 6, 8, 9, 13};

double draw(std::uint64_t seed) {
  seed = (seed ^ (seed >> 30U)) * 0xBF58476D1CE4E5B9ULL;
  seed = (seed ^ (seed >> 27U)) * 0x94D049BB133111EBULL;
  return kValues[(seed ^ (seed >> 31U)) % kValues.size()];
}

double valueAt(const Atom& atom, std::size_t probe, const std::vector<double>& operands) {
  std::uint64_t seed = static_cast<std::uint64_t>(atom.symbol) * 1021 + probe + 1;
  switch (atom.kind) {
    case Atom::Kind::Variable: return draw(seed);
    case Atom::Kind::Unknown:
      for (std::size_t at = 0; at + (atom.bounded ? 1 : 0) < operands.size(); ++at) {
        seed = seed * 1'000'003 + static_cast<std::uint64_t>(std::llround(operands[at]));
      }
      return atom.bounded ? std::min(draw(seed), std::floor(std::max(operands.back(), 0.0))) : draw(seed);
    case Atom::Kind::Quotient: return std::floor(std::max(operands[0], 0.0) / std::max(operands[1], 1.0));
    case Atom::Kind::Power:
      return std::pow(std::max(operands[0], 0.0),
                      atom.isPowerOfConstant() ? operands[1] : std::max(operands[1], 0.0));
    case Atom::Kind::Call: return estimateOf(atom.builtin, operands);
    case Atom::Kind::Log2: return std::ilogb(std::max(operands[0], 1.0));
    default: return *std::max_element(operands.begin(), operands.end());
  }
}

}  // namespace

Probes& probes() {
  if (!store().probes) store().probes = std::make_shared<Probes>();
  return *store().probes;
}

std::optional<Point> Probes::pointWhere(Cond condition) {
  const std::bitset<kCount> holds = truthOf(condition).holds;
  for (std::size_t probe = 0; probe < kCount; ++probe) {
    if (!holds[probe]) continue;
    Point point;
    for (const Symbol symbol : condition.traits().symbols)
      point[symbol] = valuesOf(*Expr(symbol).atom())[probe];
    return point;
  }
  return std::nullopt;
}

Probes::Values Probes::valuesOf(Expr value) {
  spend(value.terms().size());
  Values total{};
  for (const Term& term : value.terms()) {
    Values product;
    product.fill(term.coefficient.approximately());
    for (const Factor& factor : term.monomial->factors) {
      const Values& base = valuesOf(*factor.atom);
      for (std::uint32_t times = 0; times < factor.power; ++times) {
        for (std::size_t probe = 0; probe < kCount; ++probe) product[probe] *= base[probe];
      }
    }
    for (std::size_t probe = 0; probe < kCount; ++probe)
      total[probe] += std::abs(product[probe]) < kLargestExact ? product[probe] : kNoValue;
  }
  if (value.isPlainlyInteger()) return total;
  // Thirds and the like must add up to whole numbers.
  for (double& each : total)
    each = std::abs(each - std::nearbyint(each)) < 1e-9 ? std::nearbyint(each) : each;
  return total;
}

const Probes::Values& Probes::valuesOf(const Atom& atom) {
  const auto known = atoms_.find(&atom);
  return known != atoms_.end() ? known->second : atoms_.emplace(&atom, compute(atom)).first->second;
}

Probes::Values Probes::compute(const Atom& atom) {
  spend(4);
  Values result;
  result.fill(kNoValue);
  std::vector<Values> parts;
  for (const Expr operand : std::span(atom.operands).first(atom.isBinder() ? 1 : atom.operands.size()))
    parts.push_back(valuesOf(operand));
  const Truths taken = truthOf(atom.condition);
  std::vector<double> operands(parts.size());
  for (std::size_t probe = 0; probe < kCount; ++probe) {
    for (std::size_t at = 0; at < parts.size(); ++at) operands[at] = parts[at][probe];
    if (atom.kind == Atom::Kind::Choice) {
      if (taken.holds[probe] || taken.fails[probe]) result[probe] = operands[taken.holds[probe] ? 0 : 1];
    } else if (atom.isBinder()) {
      if (operands[0] <= 0) result[probe] = 0;
    } else if (std::none_of(operands.begin(), operands.end(),
                            [](double operand) { return std::isnan(operand); })) {
      result[probe] = valueAt(atom, probe, operands);
    }
  }
  return result;
}

const Probes::Truths& Probes::truthOf(Cond condition) {
  if (const auto known = conditions_.find(condition); known != conditions_.end()) return known->second;
  Truths truths;
  if (condition.subject().isZero()) {
    truths.holds.set();
    for (const Cond part : condition.parts()) {
      truths.holds &= truthOf(part).holds;
      truths.fails |= truthOf(part).fails;
    }
    if (condition.kind() == Cond::Kind::Not) std::swap(truths.holds, truths.fails);
  } else {
    const Values values = valuesOf(condition.subject());
    for (std::size_t probe = 0; probe < kCount; ++probe) {
      const bool holds = condition.kind() == Cond::Kind::Zero ? values[probe] == 0 : values[probe] >= 0;
      truths.holds[probe] = holds;
      truths.fails[probe] = !holds && !std::isnan(values[probe]);
    }
  }
  return conditions_.emplace(condition, truths).first->second;
}

}  // namespace pqm::algebra
