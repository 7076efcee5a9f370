#include "constraints/format/parts.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/workspace.hpp"

namespace pqm::algebra {
namespace {

constexpr std::size_t kLongestLeftWhole = 80;
constexpr std::size_t kMostParts = 12;
/// The characters that `let x = ... in` adds.
constexpr long kCostOfAName = 12;

struct Occurrences {
  Formula part;
  long count = 0;
  /// It is worked out whatever the conditions are, so working it out first cannot fault.
  bool isAlwaysNeeded = false;
};
using Census = std::map<std::string, Occurrences>;

bool isNatural(const Formula& formula) {
  using Op = Formula::Operator;
  return formula.op() == Op::If || formula.op() >= Op::Add;
}

void count(const Formula& formula, bool isNeeded, Census& census) {
  using Op = Formula::Operator;
  spend(1);
  if (isNatural(formula)) {
    Occurrences& seen = census.try_emplace(formula.text(), Occurrences{formula}).first->second;
    ++seen.count;
    seen.isAlwaysNeeded = seen.isAlwaysNeeded || isNeeded;
  }
  const Op op = formula.op();
  if (op == Op::Sum || op == Op::Maximum) return count(formula.operands()[1], isNeeded, census);
  if (op == Op::Call && !isOnNaturals(formula.builtin())) return;
  for (const Formula& operand : formula.operands()) {
    count(operand, isNeeded, census);
    isNeeded = isNeeded && op != Op::If && op != Op::And && op != Op::Or;
  }
}

Formula replaced(const Formula& formula, const Formula& part, const Formula& name) {
  if (formula.text() == part.text()) return name;
  const bool isOnReals = formula.op() == Formula::Operator::Call && !isOnNaturals(formula.builtin());
  if (isOnReals || formula.text().find(part.text()) == std::string::npos) return formula;
  std::vector<Formula> operands = formula.operands();
  for (Formula& operand : operands) operand = replaced(operand, part, name);
  return operands.empty() ? formula : formula.withOperands(std::move(operands));
}

void addNamesIn(const Formula& formula, std::set<std::string>& names) {
  if (formula.op() == Formula::Operator::Name) names.insert(formula.text());
  for (const Formula& operand : formula.operands()) addNamesIn(operand, names);
}

std::string madeUpName(const std::set<std::string>& taken) {
  for (int round = 1;; ++round) {
    for (const char letter : std::string_view("uvxyz")) {
      std::string name = letter + (round > 1 ? std::to_string(round) : std::string());
      if (!taken.contains(name)) return name;
    }
  }
}

/// Moves the parts that the formula mentions to `ordered`, each after its own.
void order(const Formula& formula, std::map<std::string, Formula>& open,
           std::vector<NamedParts::Part>& ordered) {
  if (auto part = open.extract(formula.text()); !part.empty()) {
    order(part.mapped(), open, ordered);
    ordered.push_back({part.key(), part.mapped()});
  }
  for (const Formula& operand : formula.operands()) order(operand, open, ordered);
}

}  // namespace

std::string NamedParts::text() const {
  std::string all;
  for (const Part& part : parts) all += "let " + part.name + " = " + part.value.text() + " in ";
  return all + body.text();
}

bool isWorthNaming(const Formula& formula) { return formula.text().size() > kLongestLeftWhole; }

NamedParts withPartsNamed(const Formula& formula, const std::map<std::string, std::string>& known,
                          std::set<std::string> taken) {
  addNamesIn(formula, taken);
  Formula body = formula;
  std::map<std::string, Formula> parts;
  const auto isKnown = [&](const std::string& text) {
    return known.contains(text) && !taken.contains(known.at(text));
  };
  while (parts.size() < kMostParts) {
    Census census;
    count(body, true, census);
    for (const auto& part : parts) count(part.second, true, census);
    const auto worthOf = [&](const Census::value_type& entry) {
      const auto& [text, seen] = entry;
      const long saved = (seen.count - 1) * static_cast<long>(text.size()) - seen.count - kCostOfAName;
      // The program's own names come first, while their values are still spelt as it has them.
      return std::pair(seen.isAlwaysNeeded && seen.count > 1 && (saved > 0 || isKnown(text)),
                       std::pair(isKnown(text), saved));
    };
    const auto best = std::ranges::max_element(census, {}, worthOf);
    if (best == census.end() || !worthOf(*best).first) break;
    const Formula name = Formula::name(isKnown(best->first) ? known.at(best->first) : madeUpName(taken));
    taken.insert(name.text());
    body = replaced(body, best->second.part, name);
    for (auto& part : parts) part.second = replaced(part.second, best->second.part, name);
    parts.emplace(name.text(), best->second.part);
  }
  NamedParts named{{}, body};
  order(body, parts, named.parts);
  return named;
}

}  // namespace pqm::algebra
