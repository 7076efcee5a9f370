// What a written type says at run time: the lengths to check, and the layout of the wires to make.

#include "semantics/languages/pqm/lower/lowerer.hpp"

namespace pqm::lower {

using namespace syntax;
using core::Operation;
using core::PathStep;
using core::Slot;
using core::Term;
namespace term = core::term;

namespace {

bool isWires(const TypeExpr& type) {
  switch (type.kind) {
    case TypeKind::Qubit:
    case TypeKind::Bit:
    case TypeKind::Unit: return true;
    case TypeKind::List: return isWires(*type.first);
    case TypeKind::Product:
    case TypeKind::Rest: return isWires(*type.first) && isWires(*type.second);
    default: return false;
  }
}

}  // namespace

bool sizesVary(const TypeExpr& type) {
  return type.sizeVaries || (type.first != nullptr && sizesVary(*type.first)) ||
         (type.second != nullptr && sizesVary(*type.second));
}

/// The sizes that can be checked on a value, from left to right, and those of a list before its elements'.
std::vector<Lowerer::StatedSize> Lowerer::sizesIn(const TypeExpr& type) {
  std::vector<StatedSize> sizes;
  std::vector<PathStep> path;
  const auto collect = [&](const auto& self, const TypeExpr& part) -> void {
    const auto descend = [&](PathStep step, const TypeExpr& inner) {
      path.push_back(step);
      self(self, inner);
      path.pop_back();
    };
    if (part.size != nullptr && !part.sizeVaries) sizes.push_back({&part, path});
    if (part.kind == TypeKind::List) {
      descend(PathStep::EachElement, *part.first);
    } else if (isPair(part.kind)) {
      descend(PathStep::First, *part.first);
      descend(PathStep::Second, *part.second);
    } else if (part.kind == TypeKind::Circ) {
      descend(PathStep::CircuitInput, *part.first);
      descend(PathStep::CircuitOutput, *part.second);
    }
  };
  collect(collect, type);
  return sizes;
}

const Term* Lowerer::checkSize(Slot subject, const StatedSize& size, const Term* expected) {
  return build_.term(term::CheckSize{subject, size.path, expected}, size.list->span);
}

/// For a type of wires with a size on every list.
const Term* Lowerer::prototype(const TypeExpr& type) {
  switch (type.kind) {
    case TypeKind::Qubit: return build_.term(term::Placeholder{WireKind::Qubit}, type.span);
    case TypeKind::Bit: return build_.term(term::Placeholder{WireKind::Bit}, type.span);
    case TypeKind::Unit: return build_.unit(type.span);
    case TypeKind::List: {
      const Term* length = lower(*type.size);
      if (!sizesVary(*type.first))
        return build_.primitive(Operation::Replicate, {length, prototype(*type.first)}, type.span);
      const Slot position = build_.declare(*type.index);
      return build_.tabulate(length, position, prototype(*type.first), type.span);
    }
    default: {
      const Term* first = prototype(*type.first);
      return build_.pair(first, prototype(*type.second), type.span);
    }
  }
}

/// Null unless the `.pq` function could be boxed.
const Term* Lowerer::prototypeOfParameter(const Pattern& parameter) {
  const auto* annotated = parameter.as<pattern::Annotated>();
  return annotated != nullptr && isWires(*annotated->type) ? prototype(*annotated->type) : nullptr;
}

}  // namespace pqm::lower
