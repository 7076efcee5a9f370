#include "semantics/languages/imperative/views.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "semantics/source/limits.hpp"

namespace pqm::imperative {

using core::Operation;
using Rule = core::term::Require::Rule;

namespace {

/// Each use of a view emits code in proportion to its size, and each pair of operands to their product.
constexpr std::size_t kLargestView = 256;
constexpr std::size_t kMostWiresCompared = 4096;

}  // namespace

const View::Part* View::asPart() const {
  const auto* part = std::get_if<std::shared_ptr<const Part>>(&node);
  return part != nullptr ? part->get() : nullptr;
}

const View::Joined* View::asJoined() const {
  const auto* joined = std::get_if<std::shared_ptr<const Joined>>(&node);
  return joined != nullptr ? joined->get() : nullptr;
}

const Register* View::root() const {
  if (const auto* one = std::get_if<Element>(&node)) return one->root;
  return std::holds_alternative<Whole>(node) ? std::get<Whole>(node).root : nullptr;
}

std::vector<const Register*> View::roots() const {
  if (root() != nullptr) return {root()};
  if (const Part* part = asPart()) return part->base.roots();
  std::vector<const Register*> all = asJoined()->front.roots();
  for (const Register* other : asJoined()->back.roots()) {
    if (std::find(all.begin(), all.end(), other) == all.end()) all.push_back(other);
  }
  return all;
}

bool View::sharesRootWith(const View& other) const {
  if (root() != nullptr && other.root() != nullptr) return root() == other.root();
  const std::vector<const Register*> own = roots();
  const std::vector<const Register*> others = other.roots();
  return std::find_first_of(own.begin(), own.end(), others.begin(), others.end()) != own.end();
}

bool View::usesWires() const {
  const std::vector<const Register*> all = roots();
  return std::all_of(all.begin(), all.end(), std::mem_fn(&Register::usesWires));
}

void View::learn(Fact fact) const {
  for (const Register* each : roots()) each->usage->learn(fact);
}

std::optional<core::GateBatch::Wire> View::constantWire() const {
  using Wire = core::GateBatch::Wire;
  const Register* base = root();
  if (base == nullptr) return std::nullopt;
  if (base->isScalar || !isSingle) return Wire{base->wires};
  const Nat& index = std::get<Element>(node).index;
  if (!index.isKnown() || !base->length.isKnown() || index.constant >= base->length.constant ||
      index.constant >= Wire::kWhole)
    return std::nullopt;
  return Wire{base->wires, static_cast<std::uint32_t>(index.constant.get_ui())};
}

// Positions.

Nat Views::fromEnd(const Int& index, const Nat& length) {
  if (!index.mayBeNegative()) return index.plus;
  const auto countedBack = [&] { return math_.natural(math_.add(index, length), Rule::IndexFromEnd); };
  const Truth isNegative = math_.isNegative(index);
  if (isNegative.isKnown()) return isNegative.constant ? countedBack() : math_.positivePart(index);
  return emit_.choose(
      isNegative, [&] { return emit_.of(countedBack()); },
      [&] { return emit_.of(math_.positivePart(index)); });
}

void Views::requireInRange(const Nat& position, const Nat& length) {
  if (position.isKnown() && length.isKnown() && position.constant < length.constant) return;
  emit_.noteHazard();
  const Term* positions = emit_.primitive(Operation::Range, {emit_.of(count(0)), emit_.of(length)});
  emit_.temporary(emit_.primitive(Operation::Index, {positions, emit_.of(position)}));
}

Nat Views::lengthOfRange(const Int& start, const Int& step, const Int& stop) {
  emit_.require(math_.compare(Operation::NotEqual, step, Int()), Rule::NonZeroStep);
  const Int distance = math_.subtract(stop, start);
  const Int ahead = math_.choose(math_.isNegative(step), -distance, distance);
  const Nat stride = math_.magnitude(step);
  return math_.compute(Operation::Divide, math_.positivePart(math_.add(ahead, stride)), stride);
}

Nat Views::position(const Selection& selection, const Nat& index) {
  const std::vector<Nat>& picks = selection.picks;
  if (picks.empty())
    return fromEnd(math_.add(selection.start, math_.multiply(selection.step, index)), selection.within);
  if (index.isKnown() && index.constant < picks.size()) return picks[index.constant.get_ui()];
  Emitter::Terms all;
  for (const Nat& pick : picks) all.push_back(emit_.of(pick));
  return emit_.temporary(emit_.primitive(
      Operation::Index, {emit_.primitive(Operation::MakeList, std::move(all)), emit_.of(index)}));
}

// Views.

View Views::derived(View view) const {
  if (view.size > kLargestView) {
    fail(Code::Limit, emit_.span(),
         "this is made of more than " + std::to_string(kLargestView) + " slices and concatenations",
         "declare one register, and slice that");
  }
  view.span = emit_.span();
  return view;
}

View Views::select(const View& base, const Selection& selection) {
  if (selection.isSingle) return derived(element(base, selection.picks.front()));
  return derived({std::make_shared<const View::Part>(View::Part{base, selection}),
                  base.kind,
                  selection.length,
                  false,
                  {},
                  base.size + 1});
}

View Views::join(const View& front, const View& back) {
  if (front.kind != back.kind) fail(Code::Type, emit_.span(), "`++` cannot join qubits and bits");
  return derived({std::make_shared<const View::Joined>(View::Joined{front, back}),
                  front.kind,
                  math_.compute(Operation::Add, front.length, back.length),
                  false,
                  {},
                  front.size + back.size + 1});
}

/// Gives an `Element`, or else one pick from a concatenation, where only the run can tell the side.
View Views::element(const View& view, const Nat& index) {
  if (view.isSingle) return view;
  if (view.root() != nullptr) return View::element(*view.root(), index, view.span);
  View found;
  if (const View::Part* part = view.asPart()) {
    found = element(part->base, position(part->selection, index));
  } else if (const View::Joined& joined = *view.asJoined();
             index.isKnown() && joined.front.length.isKnown()) {
    found = index.constant < joined.front.length.constant
                ? element(joined.front, index)
                : element(joined.back, math_.compute(Operation::Subtract, index, joined.front.length));
  } else {
    found = {std::make_shared<const View::Part>(View::Part{view, {.isSingle = true, .picks = {index}}}),
             view.kind,
             count(1),
             true,
             {},
             view.size};
  }
  found.span = view.span;
  return found;
}

void Views::locate(const View& single, const Visitor& visit) {
  const Emitter::At at(emit_, single.span);
  if (const auto* one = std::get_if<View::Element>(&single.node)) return visit(*one->root, one->index);
  const View::Joined& joined = *single.asPart()->base.asJoined();
  const Nat& index = single.asPart()->selection.picks.front();
  const auto within = [&](const View& side, const Nat& position) {
    View found = element(side, position);
    found.span = single.span;
    locate(found, visit);
  };
  emit_.branch(
      math_.compare(Operation::Less, index, joined.front.length), [&] { within(joined.front, index); },
      [&] { within(joined.back, math_.compute(Operation::Subtract, index, joined.front.length)); });
}

Slot Views::fetch(const View& single, const std::function<const Term*(const Register&, const Nat&)>& read) {
  const Slot result = emit_.newSlot();
  locate(single, [&](const Register& root, const Nat& index) { emit_.store(result, read(root, index)); });
  return result;
}

void Views::forEach(const View& view, const std::function<void(const View&, const Nat&)>& visit) {
  emit_.repeat(view.length, [&](const Nat& index) { visit(element(view, index), index); });
}

std::optional<Views::Positions> Views::constantPositionsOf(const View& view) {
  if (!view.length.isKnown() || view.length.constant > kMostWiresCompared) return std::nullopt;
  Positions positions;
  for (std::size_t index = 0; index < view.length.constant; ++index) {
    const View single = element(view, count(index));
    const auto* found = std::get_if<View::Element>(&single.node);
    if (found == nullptr || !found->index.isKnown()) return std::nullopt;
    positions.emplace(found->root, found->index.constant);
  }
  return positions;
}

bool Views::mayOverlap(const View& one, const View& other) {
  if (!one.sharesRootWith(other)) return false;
  const std::optional<Positions> own = constantPositionsOf(one);
  const std::optional<Positions> others = constantPositionsOf(other);
  return !own || !others ||
         std::any_of(own->begin(), own->end(), [&](const auto& wire) { return others->contains(wire); });
}

}  // namespace pqm::imperative
