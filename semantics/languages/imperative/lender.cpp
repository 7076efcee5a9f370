#include "semantics/languages/imperative/lender.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "semantics/source/diagnostic.hpp"
#include "semantics/source/text.hpp"

namespace pqm::imperative {

using core::Operation;
using core::term::Place;
using Wire = core::GateBatch::Wire;

namespace {

bool isExclusive(const Loan& loan) { return loan.use == Loan::Use::Exclusive; }

bool isAllOfItsSlot(const View& view) {
  return view.root() != nullptr && (view.root()->isScalar || !view.isSingle);
}

bool mayRepeat(const View& view) {
  if (view.isSingle || view.root() != nullptr) return false;
  if (const View::Joined* joined = view.asJoined())
    return joined->front.sharesRootWith(joined->back) || mayRepeat(joined->front) || mayRepeat(joined->back);
  const Selection& selection = view.asPart()->selection;
  return !selection.picks.empty() || selection.start.mayBeNegative() || selection.step.mayBeNegative() ||
         mayRepeat(view.asPart()->base);
}

[[noreturn]] void refuseRepeat(const View& view) {
  fail(Code::Linearity, view.span,
       "this statement is given the qubit " + ticked(view.span.text()) + " twice");
}

}  // namespace

std::optional<std::vector<Wire>> Lender::rowOf(std::span<const Loan> loans) {
  std::vector<Wire> wires;
  std::vector<Wire> exclusive;
  wires.reserve(loans.size());
  exclusive.reserve(loans.size());
  for (const Loan& loan : loans) {
    const std::optional<Wire> wire = loan.view.constantWire();
    if (!wire || (isExclusive(loan) && !loan.view.isSingle)) return std::nullopt;
    wires.push_back(*wire);
    if (isExclusive(loan)) exclusive.push_back(*wire);
  }
  std::sort(exclusive.begin(), exclusive.end());
  if (std::adjacent_find(exclusive.begin(), exclusive.end()) != exclusive.end()) return std::nullopt;
  return wires;
}

/// A loan is its register's own slot if it can be; else a place, which the machine checks; else a copy.
void Lender::lend(std::span<const Loan> loans, const std::function<void(std::span<const Slot>)>& body) {
  std::map<const Register*, std::size_t> exclusiveUses;
  for (const Loan& loan : loans) {
    if (!isExclusive(loan)) continue;
    for (const Register* root : loan.view.roots()) ++exclusiveUses[root];
  }
  std::vector<Slot> holders;
  std::vector<Place> places;
  std::vector<std::size_t> copies;
  for (const Loan& loan : loans) {
    const View& view = loan.view;
    if (isExclusive(loan) && isAllOfItsSlot(view) && exclusiveUses.at(view.root()) == 1) {
      holders.push_back(view.root()->wires);
    } else if (std::optional<Place> place = isExclusive(loan) ? placeOf(view) : std::nullopt) {
      holders.push_back(place->holder);
      places.push_back(std::move(*place));
    } else {
      copies.push_back(holders.size());
      holders.push_back(copyOut(view));
    }
  }
  for (const std::size_t copy : copies) {
    if (!isExclusive(loans[copy])) continue;
    requireNoRepeat(loans[copy].view);
    for (std::size_t other = 0; other < loans.size(); ++other) {
      const bool comesLater = other >= copy && std::binary_search(copies.begin(), copies.end(), other);
      if (isExclusive(loans[other]) && !comesLater) requireApart(loans[other].view, loans[copy].view);
    }
  }
  emit_.borrow(std::move(places), [&] { body(holders); });
  for (const std::size_t copy : copies) copyBack(loans[copy].view, holders[copy]);
}

std::optional<Place> Lender::placeOf(const View& view) {
  const auto slice = [&](const Register& root, const Nat& from) {
    const Nat to = math_.compute(Operation::Add, from, view.length);
    return Place{root.wires, {emit_.of(from), emit_.of(to)}, true, emit_.newSlot(), view.span};
  };
  if (const Register* root = view.root()) {
    if (root->isScalar) return std::nullopt;
    if (!view.isSingle) return slice(*root, count(0));
    return Place{
        root->wires, {emit_.of(std::get<View::Element>(view.node).index)}, false, emit_.newSlot(), view.span};
  }
  const View::Part* part = view.asPart();
  if (part == nullptr || part->base.root() == nullptr || mayRepeat(view) || !part->selection.step.is(1))
    return std::nullopt;
  // An empty range may start anywhere, and a slice may not.
  return slice(*part->base.root(),
               math_.compute(Operation::Min, part->selection.start.plus, part->base.length));
}

const Term* Lender::read(const Register& root, const Nat& index) {
  const Term* wires = emit_.read(root.wires);
  return root.isScalar ? wires : emit_.primitive(Operation::Index, {wires, emit_.of(index)});
}

void Lender::update(const Register& root, const Nat& index, const std::function<const Term*(Slot)>& change) {
  root.isScalar ? emit_.store(root.wires, change(root.wires)) : emit_.update(root.wires, index, change);
}

Slot Lender::copyOut(const View& view) {
  if (isAllOfItsSlot(view)) return emit_.temporary(emit_.read(view.root()->wires));
  const auto copyOf = [&](const View& single) {
    return views_.fetch(single, [&](const Register& root, const Nat& index) { return read(root, index); });
  };
  if (view.isSingle) return copyOf(view);
  return emit_.tabulate(view.length,
                        [&](const Nat& index) { return emit_.move(copyOf(views_.element(view, index))); });
}

void Lender::copyBack(const View& view, Slot holder) {
  if (isAllOfItsSlot(view)) return emit_.store(view.root()->wires, emit_.move(holder));
  views_.forEach(view, [&](const View& single, const Nat& position) {
    views_.locate(single, [&](const Register& root, const Nat& index) {
      update(root, index, [&](Slot /*old*/) {
        const Term* wires = emit_.read(holder);
        return view.isSingle ? wires : emit_.primitive(Operation::Index, {wires, emit_.of(position)});
      });
    });
  });
}

void Lender::requireApart(const View& one, const View& other) {
  if (!one.sharesRootWith(other)) return;
  if (isAllOfItsSlot(one) && isAllOfItsSlot(other) && one.isSingle) refuseRepeat(other);
  views_.forEach(one, [&](const View& first, const Nat& /*index*/) {
    views_.forEach(other, [&](const View& second, const Nat& /*index*/) { requireDistinct(first, second); });
  });
}

void Lender::requireNoRepeat(const View& view) {
  if (!mayRepeat(view)) return;
  views_.forEach(view, [&](const View& later, const Nat& index) {
    emit_.repeat(index, [&](const Nat& earlier) { requireDistinct(views_.element(view, earlier), later); });
  });
}

/// Borrows both for nothing, so that the machine makes the check.
void Lender::requireDistinct(const View& single, const View& other) {
  views_.locate(single, [&](const Register& root, const Nat& index) {
    views_.locate(other, [&](const Register& otherRoot, const Nat& otherIndex) {
      if (&root != &otherRoot) return;
      const Slot list =
          root.isScalar ? emit_.temporary(emit_.primitive(Operation::MakeList, {emit_.unit()})) : root.wires;
      emit_.borrow({{list, {emit_.of(index)}, false, emit_.newSlot(), single.span},
                    {list, {emit_.of(otherIndex)}, false, emit_.newSlot(), other.span}},
                   {});
    });
  });
}

}  // namespace pqm::imperative
