// Taking the places of a statement out of their variables, and putting them back.

#include <algorithm>
#include <utility>

#include "semantics/languages/pqm/lower/lowerer.hpp"
#include "semantics/languages/pqm/names/resolved_syntax.hpp"

namespace pqm::lower {

using namespace syntax;
using core::Operation;
using core::Slot;
using core::Term;
namespace term = core::term;

/// A whole variable stands for itself, and an element or a slice gets a holder.
Lowerer::Loans Lowerer::borrow(const std::vector<Expr*>& places) {
  Loans loans;
  for (const Expr* place : places) {
    Slot slot = build_.slotOf(*names::rootOf(*place));
    if (const auto* index = place->as<expr::Index>()) {
      loans.indexed.push_back(
          {slot, lowerAll(index->indices), index->endsInSlice, build_.newSlot(), place->span});
      slot = loans.indexed.back().holder;
    }
    loans.slots.emplace(place, slot);
  }
  return loans;
}

void Lowerer::whileBorrowed(Loans loans, Statements body, Span span, Statements& statements) {
  if (loans.indexed.empty()) {
    statements.insert(statements.end(), body.begin(), body.end());
    return;
  }
  const Term* inner = build_.sequence(std::move(body), build_.unit(span), span);
  TermBuilder::run(build_.term(term::Borrow{std::move(loans.indexed), inner}, span), statements);
}

const Term* Lowerer::takePlaces(const Expr& places, Loans& loans, Statements& first) {
  if (const expr::Binary* join = names::joinOf(places)) {
    const Term* front = takePlaces(*join->left, loans, first);
    return takeJoined(places, front, takePlaces(*join->right, loans, first), loans, first);
  }
  const std::vector<Expr*>* parts = names::partsOf(places);
  if (parts == nullptr) return build_.move(loans.slots.at(&places), places.span);
  std::vector<const Term*> taken;
  for (const Expr* part : *parts) taken.push_back(takePlaces(*part, loans, first));
  if (places.as<expr::Tuple>() != nullptr) return build_.tuple(taken, places.span);
  return build_.primitive(Operation::MakeList, std::move(taken), places.span);
}

void Lowerer::refill(const Expr& places, const Term* value, const Loans& loans, Statements& statements) {
  Statements after;
  statements.push_back({term::Statement::Kind::Let, refillPlaces(places, loans, after), value});
  statements.insert(statements.end(), after.begin(), after.end());
}

const core::Pattern* Lowerer::refillPlaces(const Expr& places, const Loans& loans, Statements& after) {
  if (const expr::Binary* join = names::joinOf(places)) {
    const Slot whole = build_.newSlot();
    const Term* halves = splitJoined(places, whole, loans, after);
    Statements inner;
    const core::Pattern* both = build_.tuple(
        std::vector{refillPlaces(*join->left, loans, inner), refillPlaces(*join->right, loans, inner)},
        places.span);
    after.push_back({term::Statement::Kind::Silent, both, halves});
    after.insert(after.end(), inner.begin(), inner.end());
    return build_.bindTo(whole, places.span);
  }
  const std::vector<Expr*>* parts = names::partsOf(places);
  if (parts == nullptr) return build_.bindTo(loans.slots.at(&places), places.span);
  std::vector<const core::Pattern*> refilled;
  for (const Expr* part : *parts) refilled.push_back(refillPlaces(*part, loans, after));
  if (places.as<expr::Tuple>() != nullptr) return build_.tuple(refilled, places.span);
  return build_.pattern(core::pattern::List{std::move(refilled)}, places.span);
}

/// Keeps the lengths of both parts, by which the result is split again.
const Term* Lowerer::takeJoined(const Expr& join, const Term* front, const Term* back, Loans& loans,
                                Statements& first) {
  const Span span = join.span;
  const Slot frontSlot = build_.temporary(front, first);
  const Slot backSlot = build_.temporary(back, first);
  const auto lengthOf = [&](Slot list) {
    return build_.temporary(build_.term(term::SizeOf{list, {}}, span), first);
  };
  loans.seams[&join] = {lengthOf(frontSlot), lengthOf(backSlot)};
  return build_.primitive(Operation::Concat, {build_.move(frontSlot, span), build_.move(backSlot, span)},
                          span);
}

/// A pair of the two parts.
const Term* Lowerer::splitJoined(const Expr& join, Slot whole, const Loans& loans, Statements& before) {
  const Span span = join.span;
  const auto [front, back] = loans.seams.at(&join);
  const Term* length =
      build_.primitive(Operation::Add, {build_.read(front, span), build_.read(back, span)}, span);
  TermBuilder::run(build_.term(term::CheckSize{whole, {}, length}, span), before);
  return build_.primitive(Operation::Split, {build_.read(front, span), build_.move(whole, span)}, span);
}

/// The list of a loop over places. Lists of parameters in it are worked out `before` any place is taken.
/// `first` is null unless the loop puts its wires back.
const Term* Lowerer::takeWalked(const Expr& list, Loans& loans, Statements& before, Statements* first) {
  if (const auto place = loans.slots.find(&list); place != loans.slots.end())
    return build_.move(place->second, list.span);
  std::vector<const Term*> operands;
  const auto isTaken = [&](const auto& loan) {
    return list.span.begin <= loan.first->span.begin && loan.first->span.end <= list.span.end;
  };
  const bool isData = names::joinOf(list) != nullptr && std::ranges::none_of(loans.slots, isTaken);
  for (const Expr* operand : isData ? std::vector<Expr*>() : names::rearrangedLists(list))
    operands.push_back(takeWalked(*operand, loans, before, first));
  if (operands.empty()) return build_.move(build_.temporary(lower(list), before), list.span);
  if (names::joinOf(list) != nullptr) {
    return first != nullptr ? takeJoined(list, operands[0], operands[1], loans, *first)
                            : build_.primitive(Operation::Concat, std::move(operands), list.span);
  }
  const Operation operation = operands.size() == 1 ? Operation::Reverse : Operation::Zip;
  return build_.primitive(operation, std::move(operands), list.span);
}

/// Undoes each `zip`, `reverse` and `++`, and writes the parts to their places.
void Lowerer::refillWalked(const Expr& list, const Term* value, const Loans& loans, Statements& statements) {
  const Span span = list.span;
  const std::vector<Expr*> operands = names::rearrangedLists(list);
  if (const auto place = loans.slots.find(&list); place != loans.slots.end()) {
    build_.store(place->second, value, statements);
  } else if (operands.size() == 1) {
    refillWalked(*operands.front(), build_.primitive(Operation::Reverse, {value}, span), loans, statements);
  } else if (operands.size() == 2 && (names::joinOf(list) == nullptr || loans.seams.contains(&list))) {
    const Term* both = loans.seams.contains(&list)
                           ? splitJoined(list, build_.temporary(value, statements), loans, statements)
                           : build_.primitive(Operation::Unzip, {value}, span);
    const std::vector<Slot> halves = build_.unpack(both, 2, span, statements);
    refillWalked(*operands.front(), build_.move(halves.front(), span), loans, statements);
    refillWalked(*operands.back(), build_.move(halves.back(), span), loans, statements);
  }
}

}  // namespace pqm::lower
