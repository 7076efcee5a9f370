#include "analyzer/depth/wire_set.hpp"

#include <algorithm>

#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

/// An origin must be split to the end. A place is only easier to compare for it.
constexpr int kMostSplitsOfAPlace = 4;

using CaseVisitor = std::function<void(const std::vector<Address>& addresses, Cond guard)>;

const Atom* caseToSplit(const std::vector<Address>& addresses, bool inPlacesToo) {
  for (const Address& address : addresses) {
    for (const Expr heading : std::span(address).first(2)) {
      for (const Atom* atom : factorsOf(heading)) {
        if (hasCases(*atom)) return atom;
      }
    }
  }
  for (const Address& address : inPlacesToo ? addresses : std::vector<Address>()) {
    for (const Expr formula : address) {
      for (const Atom* atom : factorsOf(formula)) {
        if (atom->kind == Atom::Kind::Choice) return atom;
      }
    }
  }
  return nullptr;
}

/// With the value that a test has shown for a part of it, as for the bit of `i` in `xor(i, 2^level)`.
Expr withTestedValues(Expr formula, Cond facts) {
  for (const Cond test : formula.traits().depth > 1 ? comparisonsOf(facts) : std::vector<Cond>()) {
    if (test.traits().depth <= 1 || !test.traits().sharesSymbolWith(formula.traits())) continue;
    const Expr tested = withoutConstant(test.subject());
    const Division share = divide(formula, tested);
    if (factorsOf(share.remainder).size() >= factorsOf(formula).size()) continue;
    for (const Expr value : {tested - test.subject(), Expr(), Expr(1), Expr(-1)}) {
      const Expr plain = share.remainder + share.quotient * value;
      if (!isInteger(plain, facts) || !proves(facts, equal(tested, value))) continue;
      formula = plain;
      break;
    }
  }
  return formula;
}

void forEachCase(std::vector<Address> addresses, Cond guard, Cond facts, int splitsLeft,
                 const CaseVisitor& visit) {
  for (Address& address : addresses) {
    if (address.empty()) throw Untraceable();
    for (Expr& formula : address) formula = withTestedValues(simplify(formula, facts && guard), facts);
  }
  const Atom* atom = caseToSplit(addresses, splitsLeft > 0);
  if (atom == nullptr) return visit(addresses, guard);
  for (const Case& option : casesOf(*atom)) {
    if (proves(facts && guard, !option.condition)) continue;
    std::vector<Address> narrowed = addresses;
    Rewriter inCase = replacing(*atom, option.value);
    for (Address& address : narrowed) {
      for (Expr& formula : address) formula = inCase(formula);
    }
    forEachCase(std::move(narrowed), guard && option.condition, facts, splitsLeft - 1, visit);
  }
}

WireSet setOf(const Address& address, const std::vector<Range>& variables, Cond guard) {
  const Integer origin = address[0].integer().value_or(0);
  if (origin <= 0 || !address[1].integer()) throw Untraceable();
  const std::span<const Expr> place =
      std::span(address).subspan(2).first(address[1].integer().value().get_ui());
  return {static_cast<Origin>(origin.get_ui()), {place.begin(), place.end()}, variables, guard};
}

}  // namespace

Address addressIn(Origin origin, const std::vector<Expr>& place) {
  Address address{Expr(Integer(static_cast<std::uint32_t>(origin))), Expr(Integer(place.size()))};
  address.insert(address.end(), place.begin(), place.end());
  return address;
}

Cond changed(Cond condition, const Change& change) {
  std::vector<Cond> conjuncts = conjunctsOf(condition);
  for (Cond& conjunct : conjuncts) {
    switch (conjunct.kind()) {
      case Cond::Kind::NonNegative: conjunct = atLeast(change(conjunct.subject()), 0); break;
      case Cond::Kind::Zero: conjunct = equal(change(conjunct.subject()), 0); break;
      default: conjunct = !changed(conjunct.parts()[0], change);
    }
  }
  return all(std::move(conjuncts));
}

WireSet WireSet::changedBy(const Change& change) const {
  WireSet result{origin, place, variables, changed(guard, change)};
  for (Expr& formula : result.place) formula = change(formula);
  for (Range& variable : result.variables) variable.count = change(variable.count);
  return result;
}

WireSet WireSet::over(std::span<const Symbol> names) const {
  Substitution renaming;
  for (std::size_t at = 0; at < variables.size(); ++at) {
    if (variables[at].index != names[at]) renaming[variables[at].index] = Expr(names[at]);
  }
  if (renaming.empty()) return *this;
  Rewriter rename = substituting(std::move(renaming));
  WireSet result = changedBy(std::ref(rename));
  for (std::size_t at = 0; at < variables.size(); ++at) result.variables[at].index = names[at];
  return result;
}

WireSet WireSet::throughout(const Range& range) const {
  WireSet result = where(range.contains());
  result.variables.push_back(range);
  return result;
}

bool WireSet::placeMentions(Symbol symbol) const {
  return std::ranges::any_of(place, [&](Expr formula) { return formula.mentions(symbol); }) ||
         std::ranges::any_of(variables,
                             [&](const Range& variable) { return variable.count.mentions(symbol); });
}

bool WireSet::operator==(const WireSet& other) const {
  const auto isSame = [](const Range& a, const Range& b) { return a.index == b.index && a.count == b.count; };
  return origin == other.origin && place == other.place && guard == other.guard &&
         std::ranges::equal(variables, other.variables, isSame);
}

std::vector<WireSet> setsAt(const Address& address, const std::vector<Range>& variables, Cond guard,
                            Cond facts) {
  std::vector<WireSet> sets;
  forEachCase({address}, guard, facts, kMostSplitsOfAPlace, [&](const std::vector<Address>& one, Cond where) {
    sets.push_back(setOf(one[0], variables, where));
  });
  return sets;
}

std::vector<Transfer> transfersOf(const Address& from, const Address& to, const std::vector<Range>& variables,
                                  Cond guard, Cond facts) {
  std::vector<Transfer> transfers;
  forEachCase({from, to}, guard, facts, kMostSplitsOfAPlace,
              [&](const std::vector<Address>& ends, Cond where) {
                transfers.push_back({setOf(ends[0], variables, where), setOf(ends[1], variables, where)});
              });
  return transfers;
}

bool mentionsAny(const Traits& traits, const std::vector<Range>& variables) {
  return std::ranges::any_of(variables,
                             [&](const Range& variable) { return traits.mentions(variable.index); });
}

Cond withoutVariables(Cond condition, const std::vector<Range>& variables) {
  std::vector<Cond> kept = conjunctsOf(condition);
  std::erase_if(kept, [&](Cond conjunct) { return mentionsAny(conjunct.traits(), variables); });
  return all(std::move(kept));
}

}  // namespace pqm::depth
