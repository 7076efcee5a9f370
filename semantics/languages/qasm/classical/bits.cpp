#include "semantics/languages/qasm/classical/bits.hpp"

#include <algorithm>

namespace pqm::qasm {

using core::Operation;

bool keepsAnyValues(const View& bits) {
  const std::vector<const Register*> roots = bits.roots();
  return std::any_of(roots.begin(), roots.end(), std::mem_fn(&Register::keepsValues));
}

void Bits::begin(const Register& bits) {
  if (bits.keepsValues()) emit_.store(bits.values, listOf(values_.zero({Type::Kind::Bits, bits.length})));
  if (bits.isGlobal || !bits.usesWires()) return;
  const Slot wires = emit_.tabulate(
      bits.length, [&](const Nat& /*index*/) { return emit_.apply(GateKind::CInit0, emit_.unit()); });
  emit_.store(bits.wires, emit_.move(wires));
}

void Bits::end(const Register& bits) {
  if (!bits.usesWires()) return;
  emit_.forEach(emit_.move(bits.wires),
                [&](Slot wire) { emit_.run(emit_.apply(GateKind::CDiscard, emit_.move(wire))); });
}

Value Bits::read(const View& bits) {
  bits.learn(Fact::Read);
  const auto valueOf = [&](const View& single) {
    return Value::of(Truth(views_.fetch(single, [&](const Register& root, const Nat& index) {
      return emit_.primitive(Operation::Index, {emit_.read(root.values), emit_.of(index)});
    })));
  };
  if (bits.isSingle) return valueOf(bits);
  const Type type{Type::Kind::Bits, bits.length};
  if (bits.root() != nullptr) return {type, Value::List{bits.root()->values}};
  return {
      type,
      values_.tabulate(bits.length, [&](const Nat& index) { return valueOf(views_.element(bits, index)); })
          .data};
}

const Term* Bits::listOf(const Value& value) {
  const Term* packed = values_.pack(value);
  return value.type.kind == Type::Kind::Bool ? emit_.primitive(Operation::MakeList, {packed}) : packed;
}

Truth Bits::bitAt(const Value& value, const Nat& position) {
  return values_.truth(value.type.kind == Type::Kind::Bool ? value : values_.element(value, position));
}

void Bits::writeValues(const View& target, const Value& value) {
  if (!keepsAnyValues(target)) return;
  if (target.root() != nullptr && !target.isSingle) return emit_.store(target.root()->values, listOf(value));
  views_.forEach(target, [&](const View& single, const Nat& position) {
    const Truth bit = bitAt(value, position);
    views_.locate(single, [&](const Register& root, const Nat& index) {
      if (root.keepsValues()) emit_.update(root.values, index, [&](Slot /*old*/) { return emit_.of(bit); });
    });
  });
}

void Bits::write(const View& target, const Value& value) {
  // The value may be the target's own list.
  Value snapshot = value;
  if (auto* list = std::get_if<Value::List>(&snapshot.data))
    list->slot = emit_.temporary(emit_.read(list->slot));
  writeValues(target, snapshot);
  const std::vector<const Register*> roots = target.roots();
  if (std::none_of(roots.begin(), roots.end(), std::mem_fn(&Register::usesWires))) return;
  views_.forEach(target, [&](const View& single, const Nat& position) {
    const Truth bit = bitAt(snapshot, position);
    views_.locate(single, [&](const Register& root, const Nat& index) {
      if (!root.usesWires()) return;
      lender_.update(root, index, [&](Slot wire) {
        const auto set = [&](GateKind gate) { return emit_.apply(gate, emit_.move(wire)); };
        return emit_.make(core::term::If{emit_.of(bit), set(GateKind::CSet1), set(GateKind::CSet0), {}});
      });
    });
  });
}

void Bits::takeOver(const View& target, const View& dying) {
  if (keepsAnyValues(target)) writeValues(target, read(dying));
  views_.forEach(target, [&](const View& single, const Nat& position) {
    views_.locate(single, [&](const Register& root, const Nat& index) {
      lender_.update(root, index, [&](Slot old) {
        const Slot taken = emit_.temporary(lender_.read(*dying.root(), position));
        lender_.update(*dying.root(), position, [&](Slot /*taken*/) { return emit_.move(old); });
        return emit_.move(taken);
      });
    });
  });
}

void Bits::noteOutcomes(const View& target) {
  if (!keepsAnyValues(target)) return;
  views_.forEach(target, [&](const View& single, const Nat& /*position*/) {
    views_.locate(single, [&](const Register& root, const Nat& index) {
      if (!root.keepsValues()) return;
      emit_.update(root.values, index, [&](Slot /*old*/) {
        return emit_.primitive(Operation::ReadBit, {lender_.read(root, index)});
      });
    });
  });
}

}  // namespace pqm::qasm
