#include "semantics/languages/pqm/types/predefined_types.hpp"

#include <initializer_list>

namespace pqm::types {
namespace {

class Signatures {
 public:
  Signatures(Language language, TypeStore& store) : language_(language), store_(store) {}

  Type* operator()(core::Operation operation) {
    using O = core::Operation;
    const bool isOnCircuits =
        operation == O::Inverse || operation == O::Controlled || operation == O::Conditional;
    Type* a = store_.unknown(isOnCircuits ? Need::Wires : Need::Anything);
    Type* b = store_.unknown(a->need);
    switch (operation) {
      case O::PowerMod: return function(tuple({nat(), nat(), nat()}), nat());
      case O::SteppedRange: return function(tuple({nat(), nat(), nat()}), list(nat()));
      case O::TestBit: return function(tuple({nat(), nat()}), store_.make(Kind::Bool));
      case O::Floor:
      case O::Ceil: return function(real(), nat());
      case O::Flatten: return function(list(list(a)), list(a));
      case O::CeilDivide:
      case O::Gcd:
      case O::BitXor:
      case O::Min:
      case O::Max: return function(tuple({nat(), nat()}), nat());
      case O::Popcount:
      case O::FloorSqrt:
      case O::Log2:
      case O::CeilLog2: return function(nat(), nat());
      case O::Sum:
      case O::Maximum: return function(list(nat()), nat());
      case O::ToReal: return function(nat(), real());
      case O::RealPower: return function(tuple({real(), real()}), real());
      case O::Length: return function(list(a), nat());
      case O::Split: return function(tuple({nat(), list(a)}), tuple({list(a), list(a)}));
      case O::Zip: return function(tuple({list(a), list(b)}), list(tuple({a, b})));
      case O::Unzip: return function(list(tuple({a, b})), tuple({list(a), list(b)}));
      case O::Reverse: return function(list(a), list(a));
      case O::Inverse: return function(circuit(a, b), circuit(b, a));
      case O::Controlled: return function(circuit(a, a), circuit(tuple({qubit(), a}), tuple({qubit(), a})));
      case O::Conditional: return function(circuit(a, a), circuit(tuple({bit(), a}), tuple({bit(), a})));
      case O::Dynlift: return function(bit(), store_.make(Kind::Bool));
      default: return function(real(), real());
    }
  }

  Type* operator()(GateKind kind) {
    const GateInfo& gate = infoOf(kind);
    Type* type = circuit(bundle(gate.input), bundle(gate.output));
    switch (gate.parameter) {
      case GateParameter::None: break;
      case GateParameter::Nat: return function(nat(), type);
      case GateParameter::Angle: return function(real(), type);
      case GateParameter::ThreeAngles: return function(tuple({real(), real(), real()}), type);
    }
    return type;
  }

  Type* operator()(names::Special special) {
    if (special == names::Special::Pi) return real();
    if (special == names::Special::UnitList) return function(nat(), list(tuple({})));
    Type* wires = store_.unknown(Need::Wires);
    Type* taken = special == names::Special::WithControl ? tuple({qubit(), wires}) : wires;
    return function(store_.make(Kind::Bang, function(wires, wires)), function(taken, taken));
  }

 private:
  Type* bundle(Bundle wires) {
    switch (wires) {
      case Bundle::Unit: break;
      case Bundle::Qubit: return qubit();
      case Bundle::Bit: return bit();
      case Bundle::TwoQubits: return tuple({qubit(), qubit()});
      case Bundle::ThreeQubits: return tuple({qubit(), qubit(), qubit()});
      case Bundle::QubitAndBit: return tuple({qubit(), bit()});
      case Bundle::BitAndQubit: return tuple({bit(), qubit()});
      case Bundle::RegisterAndQubit: return tuple({list(qubit()), qubit()});
    }
    return tuple({});
  }

  Type* qubit() { return store_.make(Kind::Qubit); }
  Type* bit() { return store_.make(Kind::Bit); }
  Type* nat() { return store_.make(Kind::Nat); }
  Type* real() { return store_.make(Kind::Real); }
  Type* list(Type* element) { return store_.make(Kind::List, element); }
  Type* function(Type* from, Type* to) { return store_.make(Kind::Function, from, to); }
  Type* circuit(Type* from, Type* to) { return store_.make(Kind::Circ, from, to); }
  Type* tuple(std::initializer_list<Type*> parts) {
    return store_.tuple({parts.begin(), parts.size()}, language_);
  }

  Language language_;
  TypeStore& store_;
};

}  // namespace

Type* typeOf(const names::Predefined& predefined, Language language, TypeStore& store) {
  return std::visit(Signatures(language, store), predefined.meaning);
}

Type* typeOf(const core::Parameter& parameter, TypeStore& store) {
  if (parameter.kind == core::DatumKind::Nat) return store.make(Kind::Nat);
  return store.make(parameter.kind == core::DatumKind::Bool ? Kind::Bool : Kind::Real);
}

}  // namespace pqm::types
