// Takes    the timetables of parts that follow each other.
// Gives    a start s for each, such that s + needed >= released wherever one of its wires is one that an
// earlier
//          part released.
// Sound    since a path enters a part by a wire that an earlier one left it on. The end of all earlier parts
//          will always do for s.

#include "analyzer/depth/board.hpp"

#include <algorithm>

#include "analyzer/depth/comparing.hpp"
#include "analyzer/depth/meeting.hpp"
#include "constraints/algebra/backwards.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

/// Past this, a family is taken to be used as a whole.
constexpr std::size_t kMostUsesOfAFamily = 64;
constexpr std::size_t kMostTermsOfAStart = 60;

std::optional<std::vector<NodeId>> constantPlaceOf(const WireSet& set) {
  if (!set.variables.empty() || !set.guard.isTrue() || set.place.empty()) return std::nullopt;
  std::vector<NodeId> key;
  for (const Expr formula : set.place) {
    if (!formula.isConstant()) return std::nullopt;
    key.push_back(formula.id());
  }
  return key;
}

/// A time that follows the digits of a number is of no use to a pipeline.
bool followsDigits(Expr time) {
  const auto isShift = [](const Atom* part) {
    return part->kind == Atom::Kind::Quotient && !part->operands[1].isConstant() &&
           exponentOf(part->operands[1]);
  };
  return std::ranges::any_of(atomsOf(time), [&](const Atom* atom) {
    return atom->kind == Atom::Kind::Choice && atom->condition.kind() == Cond::Kind::Zero &&
           std::ranges::any_of(atomsOf(atom->condition), isShift);
  });
}

void absorb(Use& into, const Use& use, Cond facts) {
  facts = facts && into.wires.guard;
  if (use.needed) into.needed = into.needed ? smaller(*into.needed, *use.needed, facts) : *use.needed;
  if (use.released)
    into.released = into.released ? larger(*into.released, *use.released, facts) : *use.released;
}

}  // namespace

Use VariableNames::renamed(const Use& use, Side side) {
  const std::vector<Range>& variables = use.wires.variables;
  if (variables.empty()) return use;
  std::vector<Symbol>& names = names_[static_cast<std::size_t>(side)];
  while (names.size() < variables.size()) names.push_back(freshSymbol("k"));
  Substitution renaming;
  for (std::size_t at = 0; at < variables.size(); ++at) renaming[variables[at].index] = Expr(names[at]);
  Rewriter rename = substituting(std::move(renaming));
  return {use.wires.over(names), use.needed ? std::optional(rename(*use.needed)) : std::nullopt,
          use.released ? std::optional(rename(*use.released)) : std::nullopt};
}

Expr Board::startFor(const Timetable& part) const {
  Expr start;
  for (const Use& use : part.uses) {
    const std::optional<Expr> later =
        use.needed ? startFor(names_.renamed(use, VariableNames::Side::Other), start) : start;
    if (!later || termsWithin(*later) > kMostTermsOfAStart + termsWithin(length_)) return length_;
    start = *later;
  }
  if (grain_ == Grain::Coarse && !start.isZero() && !(length_ - start).isConstant()) return length_;
  // The parts before may be shorter than their uses say, where a loop is empty or a branch is not taken.
  if ((length_ - start).isPlainlyNonNegative() || followsDigits(length_)) return start;
  if (start.traits().hasUnknown || length_.traits().hasUnknown)
    return proves(facts_, atLeast(start, length_)) ? length_ : start;
  return smaller(start, length_, facts_);
}

std::optional<Expr> Board::startFor(const Use& use, Expr start) const {
  const auto family = families_.find(use.wires.origin);
  if (family == families_.end()) return start;
  const auto waitFor = [&](const Use& earlier) {
    if (!earlier.released) return true;
    const Expr gap = *earlier.released - *use.needed;
    const std::optional<Meeting> meeting =
        (start - gap).isPlainlyNonNegative() ? std::nullopt : meetingOf(earlier.wires, use.wires, facts_);
    if (!meeting) return true;
    std::optional<Expr> most = mostOf(meeting->at(gap), meeting->free, meeting->when, facts_);
    // A recursion's equation must not name a call that is not made.
    if (most && most->traits().hasUnknown)
      most =
          simplify(choose(withoutVariables(earlier.wires.guard, earlier.wires.variables), *most, {}), facts_);
    if (const Cond rare = rareAmong(withoutVariables(meeting->when, meeting->free), facts_);
        most && !rare.isTrue())
      most = simplify(choose(rare, *most, {}), facts_);
    if (most) start = larger(start, *most, facts_);
    return most.has_value();
  };
  const auto& [constant, others] = family->second;
  if (!std::all_of(others.rbegin(), others.rend(), waitFor)) return std::nullopt;
  const std::optional<std::vector<NodeId>> key = constantPlaceOf(use.wires);
  const auto from = key ? constant.find(*key) : constant.begin();
  const auto to = key && from != constant.end() ? std::next(from) : constant.end();
  return std::all_of(from, to, [&](const auto& entry) { return waitFor(entry.second); })
             ? std::optional(start)
             : std::nullopt;
}

void Board::add(const Timetable& part, Expr start) {
  length_ = start == length_ ? length_ + part.length : larger(length_, start + part.length, facts_);
  for (Use use : part.uses) {
    if (use.needed) *use.needed += start;
    if (use.released) *use.released += start;
    add(names_.renamed(use, VariableNames::Side::Own));
  }
}

void Board::add(Use use) {
  auto& [constant, others] = families_[use.wires.origin];
  if (const std::optional<std::vector<NodeId>> key = constantPlaceOf(use.wires)) {
    if (const auto [known, isNew] = constant.try_emplace(*key, use); !isNew)
      absorb(known->second, use, facts_);
    return;
  }
  if (const auto same = std::ranges::find(others, use.wires, &Use::wires); same != others.end()) {
    Use earlier = std::move(*same);
    others.erase(same);
    absorb(earlier, use, facts_);
    use = std::move(earlier);
  }
  others.push_back(std::move(use));
  if (others.size() > kMostUsesOfAFamily) others = {{{others[0].wires.origin}, Expr(), length_}};
}

void Board::vacate(const WireSet& wires) {
  // Every qubit that was freed is still there, under the last.
  if (wires.origin == Origin::Freed) return;
  const WireSet same = names_.renamed({wires}, VariableNames::Side::Own).wires;
  auto& [constant, others] = families_[wires.origin];
  const auto forget = [&](Use& use) { use.released = use.wires == same ? std::nullopt : use.released; };
  if (const std::optional<std::vector<NodeId>> key = constantPlaceOf(wires); key && constant.contains(*key))
    forget(constant.at(*key));
  std::ranges::for_each(others, forget);
}

std::optional<Expr> Board::paceFor(const Timetable& iteration, Symbol index) const {
  const auto slopeOf = [](Expr formula, Symbol variable) {
    return linearIn(formula, variable).value_or(Linear()).slope;
  };
  for (const Use& use : iteration.uses) {
    const auto family = families_.find(use.wires.origin);
    if (family == families_.end()) continue;
    for (const Use& earlier : Backwards(family->second.others)) {
      if (!earlier.released) continue;
      for (const Range& variable : earlier.wires.variables) {
        const Expr pace = slopeOf(*earlier.released, variable.index);
        for (std::size_t at = 0;
             !pace.isZero() && at < std::min(use.wires.place.size(), earlier.wires.place.size()); ++at) {
          const Expr stride = slopeOf(earlier.wires.place[at], variable.index);
          const Expr ownStride = slopeOf(use.wires.place[at], index);
          if (stride.isZero() || ownStride.isZero()) continue;
          const Division own = divide(pace * ownStride, stride);
          if (own.remainder.isZero() && own.quotient.integer()) return own.quotient;
        }
      }
    }
  }
  return std::nullopt;
}

Timetable Board::timetable() const {
  Timetable result{length_};
  for (const auto& [origin, family] : families_) {
    for (const auto& entry : family.constant) result.uses.push_back(entry.second);
    result.uses.insert(result.uses.end(), family.others.begin(), family.others.end());
  }
  return result;
}

}  // namespace pqm::depth
