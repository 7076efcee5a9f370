#include "semantics/concrete/values/layout.hpp"

#include "semantics/concrete/values/list.hpp"

namespace pqm::concrete {
namespace {

using Kind = Value::Kind;

/// How far a walk is inside a value. Polymorphic recursion can nest values without end, and can share parts
/// so that a small value has a long walk.
class Nesting {
 public:
  Nesting deeper() const {
    if (depth_ == kDeepestNesting) Allowance::exceed(Limit::Nesting);
    if (depth_ > kFreeDepth) Allowance::spend(1);
    Nesting inner;
    inner.depth_ = depth_ + 1;
    return inner;
  }

 private:
  /// The step that applies a gate pays for its few wires.
  static constexpr std::size_t kFreeDepth = 2;
  std::size_t depth_ = 0;
};

void addWires(const Value& layout, const Natural& copies, WireCounts& counts, Nesting nesting) {
  if (layout.isWire()) {
    (layout.kind() == Kind::Qubit ? counts.qubits : counts.bits) += copies;
    counts.width += copies;
  } else if (layout.kind() == Kind::Pair) {
    addWires(layout.first(), copies, counts, nesting.deeper());
    addWires(layout.second(), copies, counts, nesting.deeper());
  } else if (layout.kind() == Kind::List) {
    const List& list = List::in(layout);
    if (const List::Repetition* repetition = list.asRepetition()) {
      return addWires(repetition->element, copies * repetition->count, counts, nesting.deeper());
    }
    const std::size_t length = list.payForWalk();
    for (std::size_t i = 0; i < length; ++i) addWires(list.at(Natural(i)), copies, counts, nesting.deeper());
  }
}

std::optional<LengthMismatch> gather(const Value& value, const Value& layout, MeteredVector<WireId>& wires,
                                     Nesting nesting) {
  if (value.isWire()) {
    wires.push_back(value.wireId());
  } else if (value.kind() == Kind::Pair) {
    if (auto mismatch = gather(value.first(), layout.first(), wires, nesting.deeper())) return mismatch;
    return gather(value.second(), layout.second(), wires, nesting.deeper());
  } else if (value.kind() == Kind::List) {
    const List& found = List::in(value);
    const List& expected = List::in(layout);
    if (found.length() != expected.length()) return LengthMismatch{found.length(), expected.length()};
    const std::size_t length = found.payForWalk();
    for (std::size_t i = 0; i < length; ++i) {
      if (auto mismatch = gather(found.at(Natural(i)), expected.at(Natural(i)), wires, nesting.deeper())) {
        return mismatch;
      }
    }
  }
  return std::nullopt;
}

bool areAlike(const Value& one, const Value& other, Nesting nesting) {
  if (one.kind() != other.kind()) return false;
  if (one.kind() == Kind::Pair) {
    return areAlike(one.first(), other.first(), nesting.deeper()) &&
           areAlike(one.second(), other.second(), nesting.deeper());
  }
  if (one.kind() != Kind::List) return true;
  const List& ones = List::in(one);
  const List& others = List::in(other);
  if (ones.length() != others.length()) return false;
  if (ones.length().isZero()) return true;
  const bool bothRepeat = ones.asRepetition() != nullptr && others.asRepetition() != nullptr;
  const std::size_t compared = bothRepeat ? 1 : ones.payForWalk();
  for (std::size_t i = 0; i < compared; ++i) {
    if (!areAlike(ones.at(Natural(i)), others.at(Natural(i)), nesting.deeper())) return false;
  }
  return true;
}

Value replace(const Value& layout, const std::function<WireId(WireKind)>& makeWire, Nesting nesting) {
  switch (layout.kind()) {
    case Kind::Qubit:
    case Kind::Bit: return Value::wire(layout.wireKind(), makeWire(layout.wireKind()));
    case Kind::Pair: {
      Value first = replace(layout.first(), makeWire, nesting.deeper());
      return Value::pair(std::move(first), replace(layout.second(), makeWire, nesting.deeper()));
    }
    case Kind::List: {
      if (List::in(layout).asRepetition() != nullptr && countWires(layout).width.isZero()) return layout;
      Value list = layout;
      for (Value& cell : List::edit(list).cells()) cell = replace(cell, makeWire, nesting.deeper());
      return list;
    }
    default: return layout;
  }
}

}  // namespace

WireCounts countWires(const Value& layout) {
  WireCounts counts;
  addWires(layout, Natural(1), counts, {});
  return counts;
}

std::optional<LengthMismatch> gatherWires(const Value& value, const Value& layout,
                                          MeteredVector<WireId>& wires) {
  // Most gates take two wires, and need no walk.
  if (value.kind() != Kind::Pair || !value.first().isWire() || !value.second().isWire())
    return gather(value, layout, wires, {});
  for (const WireId wire : {value.first().wireId(), value.second().wireId()}) wires.push_back(wire);
  return std::nullopt;
}

MeteredVector<Value> wiresIn(const Value& whole, std::size_t most) {
  MeteredVector<Value> wires;
  MeteredVector<Value> pending{whole};
  while (!pending.empty() && wires.size() < most) {
    Allowance::spend(1);
    const Value value = std::move(pending.back());
    pending.pop_back();
    if (value.isWire()) {
      wires.push_back(value);
    } else if (value.kind() == Kind::Pair) {
      pending.insert(pending.end(), {value.second(), value.first()});
    } else if (value.kind() == Kind::Left || value.kind() == Kind::Right) {
      pending.push_back(value.payload());
    } else if (value.kind() == Kind::List) {
      // Ranges and repetitions may be far too long to walk, and hold no wires.
      const List& list = List::in(value);
      if (list.length().isZero() || list.asRepetition() != nullptr) continue;
      const Kind element = list.at(Natural()).kind();
      if (element == Kind::SmallNat || element == Kind::BigNat) continue;
      for (std::size_t i = list.payForWalk(); i-- > 0;) pending.push_back(list.at(Natural(i)));
    }
  }
  return wires;
}

bool haveSameLayout(const Value& one, const Value& other) { return areAlike(one, other, {}); }

Value replaceWires(const Value& layout, const std::function<WireId(WireKind)>& makeWire) {
  return replace(layout, makeWire, {});
}

}  // namespace pqm::concrete
