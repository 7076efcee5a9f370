#include <numbers>
#include <utility>

#include "semantics/languages/pqm/lower/lowerer.hpp"

namespace pqm::lower {

using core::Operation;
using core::Slot;
using core::Term;
using names::Special;
namespace term = core::term;

/// A predefined name that is not applied. A function becomes `\x. f x`.
const Term* Lowerer::predefinedValue(const names::Predefined& predefined, Span span) {
  if (predefined.arity == 0) {
    const auto* gate = std::get_if<GateKind>(&predefined.meaning);
    return gate != nullptr ? build_.term(term::Gate{*gate, {}}, span)
                           : build_.term(term::Real{std::numbers::pi}, span);
  }
  build_.openFunction();
  const Slot argument = build_.newSlot();
  const Term* body = callPredefined(predefined, build_.move(argument, span), span);
  return build_.closeFunction({.parameter = build_.bindTo(argument, span), .body = body, .span = span});
}

const Term* Lowerer::callPredefined(const names::Predefined& predefined, const Term* argument, Span span) {
  if (const auto* special = std::get_if<Special>(&predefined.meaning)) {
    if (*special != Special::UnitList) return boxAtArgument(*special, argument, span);
    return build_.primitive(Operation::Replicate, {argument, build_.unit(span)}, span);
  }

  // The operands are the parts of the tuple, as far as it is written out; a pattern takes the rest apart.
  std::vector<const Term*> operands;
  for (const auto* pair = std::get_if<term::Pair>(&argument->node);
       pair != nullptr && operands.size() + 1 < predefined.arity;
       pair = std::get_if<term::Pair>(&argument->node)) {
    operands.push_back(pair->first);
    argument = pair->second;
  }
  Statements statements;
  if (operands.size() + 1 == predefined.arity) {
    operands.push_back(argument);
  } else {
    for (const Term*& operand : operands) operand = build_.move(build_.temporary(operand, statements), span);
    for (const Slot part : build_.unpack(argument, predefined.arity - operands.size(), span, statements))
      operands.push_back(build_.move(part, span));
  }

  const auto* gate = std::get_if<GateKind>(&predefined.meaning);
  const Term* result =
      gate != nullptr ? build_.term(term::Gate{*gate, std::move(operands)}, span)
                      : build_.primitive(std::get<Operation>(predefined.meaning), std::move(operands), span);
  return build_.sequence(std::move(statements), result, span);
}

// adjoint(f)      = \x. apply(inverse(box f at the layout of x), x)
// with_control(f) = \(c, x). apply(controlled(box f at the layout of x), (c, x))
const Term* Lowerer::boxAtArgument(Special special, const Term* function, Span span) {
  const bool hasControl = special == Special::WithControl;
  Statements statements;
  const Slot lifted = build_.temporary(function, statements);

  build_.openFunction();
  const Slot captured = build_.capture(lifted);
  const Slot wires = build_.newSlot();
  const core::Pattern* parameter = build_.bindTo(wires, span);
  const Term* argument = build_.move(wires, span);
  if (hasControl) {
    const Slot control = build_.newSlot();
    parameter = build_.pattern(core::pattern::Pair{build_.bindTo(control, span), parameter}, span);
    argument = build_.pair(build_.move(control, span), argument, span);
  }
  const Term* boxed = build_.term(term::Box{build_.read(wires, span), build_.read(captured, span)}, span);
  const Term* circuit =
      build_.primitive(hasControl ? Operation::Controlled : Operation::Inverse, {boxed}, span);
  const Term* body = build_.term(term::Apply{circuit, argument}, span);
  const Term* closure = build_.closeFunction({.parameter = parameter, .body = body, .span = span});
  return build_.sequence(std::move(statements), closure, span);
}

}  // namespace pqm::lower
