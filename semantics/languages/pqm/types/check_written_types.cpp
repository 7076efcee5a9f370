// Types as they are written, and the sizes in them.

#include <string>

#include "semantics/languages/pqm/names/resolved_syntax.hpp"
#include "semantics/languages/pqm/types/checker.hpp"
#include "semantics/source/text.hpp"

namespace pqm::types {

using namespace syntax;

Type* Checker::convert(const TypeExpr& written) {
  if (written.kind == Kind::Variable) {
    Type*& variable = typeVariables_[written.span.text()];
    if (variable == nullptr) variable = store_.variable(std::string(written.span.text()));
    return variable;
  }
  Type* first = written.first != nullptr ? convert(*written.first) : nullptr;
  Type* second = written.second != nullptr ? convert(*written.second) : nullptr;
  if (written.kind == Kind::Circ) {
    requireWires(first, written.first->span);
    requireWires(second, written.second->span);
  }
  const bool hidesSizes =
      written.kind == Kind::Function || written.kind == Kind::Bang || written.kind == Kind::Sum;
  if (hidesSizes && written.statesSizes && language_ == Language::Pqm) {
    fail(Code::Type, written.span, "a size cannot stand under `-o`, `!` or `+`, where nothing could check it",
         "write `List Qubit` in place of `Qubit[n]`");
  }
  Type* type = store_.make(written.kind, first, second);
  type->statedEmpty =
      language_ == Language::Pq && written.size != nullptr && written.size->span.text() == "0";
  return type;
}

void Checker::checkSizes(TypeExpr& written) {
  for (Binding* introduced : {written.bindsSize, written.index}) {
    if (introduced != nullptr) introduced->type = store_.make(Kind::Nat);
  }
  if (Expr* size = written.size) {
    if (kindOf(infer(*size)) != Kind::Nat && names::definitionOf(*size) != nullptr) {
      fail(Code::Type, size->span,
           "the size " + ticked(size->span) + " names a definition of type " + show(size->type),
           "a size binds only a name that is not in use; choose another");
    }
    require(*size, store_.make(Kind::Nat));
  }
  if (written.first != nullptr) checkSizes(*written.first);
  if (written.second != nullptr) checkSizes(*written.second);
}

/// Fresh wires can be made for a type only if it says just how many there are.
void Checker::requireKnownLayout(const TypeExpr& written, std::string_view owner) {
  switch (written.kind) {
    case Kind::Qubit:
    case Kind::Bit:
    case Kind::Unit: return;
    case Kind::Product:
      requireKnownLayout(*written.first, owner);
      requireKnownLayout(*written.second, owner);
      return;
    case Kind::List:
      if (written.size == nullptr) {
        fail(Code::Type, written.span, std::string(owner) + " needs a size on every list",
             "write `Qubit[n]` in place of `List Qubit`");
      }
      requireKnownLayout(*written.first, owner);
      return;
    case Kind::Variable:
      fail(Code::Type, written.span,
           std::string(owner) + " needs to know its wires, and " + ticked(written.span) + " could be any",
           "`adjoint(f)` and `with_control(f)` box `f` at the sizes of their argument");
    default: failNotWires(convert(written), written.span);
  }
}

}  // namespace pqm::types
