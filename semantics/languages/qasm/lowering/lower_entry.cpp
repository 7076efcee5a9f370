// The inputs of a program, and the plan of its entry. The plan must give each global register its wires
// before `main` runs, so it is a function of its own that works out their sizes again, from the declarations.

#include <set>
#include <string>
#include <utility>

#include "semantics/languages/qasm/lowering/lowerer.hpp"
#include "semantics/languages/qasm/lowering/sizing_inputs.hpp"
#include "semantics/source/limits.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using core::Operation;
using statement::Declaration;
using K = TokenKind;

namespace {

constexpr std::size_t kMostParameters = 100'000;

core::DatumKind parameterKindOf(const Type& type) {
  if (type.isReal()) return core::DatumKind::Real;
  return type.kind == Type::Kind::Bool ? core::DatumKind::Bool : core::DatumKind::Nat;
}

std::string exponentText(const Expr& width, std::size_t signBits) {
  const std::string text = onOneLine(width.span, Language::Qasm);
  if (signBits > 0) return "(" + text + " - 1)";
  return width.isName() ? text : "(" + text + ")";
}

/// That a size is not negative. A difference is written as a comparison, since `-` stops at 0 in reports.
std::string requirementOn(const Expr& size) {
  if (!size.is(Expr::Kind::Binary, K::Minus))
    return onOneLine(size.span, Language::Qasm) + " is not negative";
  return onOneLine(size.parts[0].span, Language::Qasm) +
         " >= " + onOneLine(size.parts[1].span, Language::Qasm);
}

[[noreturn]] void refuseSizeOfPart(Span wires) {
  fail(Code::Unsupported, wires,
       "a register whose size depends on that of a slice or an alias is not supported",
       "make the size of literals, constants, inputs and the sizes of whole registers");
}

}  // namespace

// Inputs.

/// An array is one parameter for each element: `theta_0`, `theta_1` and so on.
Value Lowerer::inputOf(const Type& type, const std::function<Slot(const std::string&, const Type&)>& scalar,
                       const std::string& name) {
  if (!type.isArray()) {
    const Slot slot = scalar(name, type);
    if (type.kind == Type::Kind::Bool) return Value::of(Truth(slot));
    return type.isReal() ? Value{type, Real(slot)} : Value{type, Int(slot)};
  }
  const std::optional<Nat>& size = type.dimensions.front();
  if (!size || !size->isKnown())
    fail(Code::Unsupported, emit_.span(), "an `input` array needs a constant size");
  if (size->constant > kMostParameters) refuseParameters();
  Emitter::Terms elements;
  for (std::size_t i = 0; i < size->constant; ++i)
    elements.push_back(values_.pack(inputOf(type.element(), scalar, name + "_" + std::to_string(i))));
  return {type, Value::List{emit_.temporary(emit_.primitive(Operation::MakeList, std::move(elements)))}};
}

void Lowerer::refuseParameters() const {
  fail(Code::Limit, emit_.span(), "the program has more than " + std::to_string(kMostParameters) + " inputs");
}

void Lowerer::declareInput(const Declaration& declaration) {
  requireGlobalScope("an `input`");
  program_.inputs.push_back(&declaration);
  const Type type = typeOf(declaration.type);
  const auto addParameter = [&](const std::string& name, const Type& scalar) {
    if (program_.parameters.size() == kMostParameters) refuseParameters();
    if (!program_.parameterNames.insert(name).second)
      fail(Code::Name, declaration.name, "there is already a parameter " + ticked(name));
    program_.parameters.push_back({name, parameterKindOf(scalar)});
    return parameterSlots_.emplace_back(emit_.newInputSlot());
  };
  Value value = inputOf(type, addParameter, std::string(declaration.name.text()));
  // Routines see the inputs that sizes can be made of, if nothing assigns to them. Angles may be thousands.
  const bool isShared =
      !Type{type.kind}.isReal() && !program_.knowledge.of(declaration.name).has(Fact::Assigned);
  Symbol symbol = isShared ? constantFor(declaration.name, std::move(value))
                           : variableFor(declaration.name, std::move(value));
  symbol.declaration = &declaration;
  declare(std::move(symbol));
}

// The entry.

/// The value of a global, or the length of a register. The slots that its symbol names are those of `main`.
Value Lowerer::valueForSize(const Symbol& symbol, Span use) {
  const auto* fixed = std::get_if<Symbol::Fixed>(&symbol.meaning);
  if (fixed != nullptr && fixed->value.isKnown()) return fixed->value;
  const auto* wires = std::get_if<View>(&symbol.meaning);
  if (wires != nullptr && wires->length.isKnown()) return Value::of(Int(wires->length));
  if (symbol.declaration == nullptr) refuseSizeOfPart(use);
  const auto assigned = program_.firstAssigned.find(&symbol);
  if (assigned != program_.firstAssigned.end() && assigned->second <= position_) {
    fail(Code::Type, use,
         "the size of a register cannot depend on " + ticked(use.text()) + ", which has been assigned to",
         "make it of literals, constants and inputs");
  }
  if (const auto known = sizeValues_.find(&symbol); known != sizeValues_.end()) return known->second;

  const NestingGuard guard(depth_, use);
  const Declaration& declaration = *symbol.declaration;
  const Order outer = std::exchange(position_, symbol.order);
  Value value;
  if (wires != nullptr) {
    value = Value::of(Int(math_.positivePart(integerOf(*declaration.type.width))));
  } else {
    value = firstValueOf(declaration, typeOf(declaration.type));
  }
  position_ = outer;
  return sizeValues_[&symbol] = value;
}

Nat Lowerer::lengthForSize(const Expr& wires) {
  if (!wires.isName()) refuseSizeOfPart(wires.span);
  return values_.integer(valueForSize(useSymbol(wires.span), wires.span)).plus;
}

/// A value is worked out once, so that must not happen in an operand that a run may skip.
void Lowerer::workOutNamesIn(const Expr& expr) {
  if (const Symbol* symbol = expr.isName() ? findSymbol(expr.span.text()) : nullptr)
    valueForSize(*symbol, expr.span);
  const NestingGuard guard(depth_, expr.span);
  for (const Expr& part : std::span(expr.parts).subspan(expr.kind == Expr::Kind::Call ? 1 : 0))
    workOutNamesIn(part);
}

core::EntryPlan Lowerer::planInputs(const core::Definition& entry,
                                    std::span<const Declarations::Wires> registers) {
  core::EntryPlan plan;
  std::set<std::string> stated;
  const auto state = [&](std::string text) {
    if (stated.insert(text).second) plan.requirements.push_back(std::move(text));
  };
  const auto require = [&](const Truth& holds, std::string text) {
    emit_.require(holds, core::term::Require::Rule::Stated, &entry);
    state(std::move(text));
  };
  // The entry does not take parameters at which a size faults, and the report must say so.
  const auto workOut = [&](Span size, const auto& compute) {
    const std::size_t hazards = emit_.hazards();
    auto result = compute();
    if (emit_.hazards() > hazards) state(onOneLine(size, Language::Qasm) + " is computed without a fault");
    return result;
  };
  while (emit_.slotCount() < program_.parameters.size()) emit_.newSlot();
  // A parameter is never negative. The report must say so of an `int` that the program would take negative.
  SizingInputs sizing(program_.globals);
  for (const Declaration* input : program_.inputs) sizing.addSizeOf(*input);
  for (const Declarations::Wires& each : registers) {
    if (each.declaration != nullptr) sizing.addSizeOf(*each.declaration);
  }
  std::uint32_t next = 0;
  for (const Declaration* input : program_.inputs) {
    const Emitter::At at(emit_, input->name);
    const Symbol* symbol = &program_.globals.at(input->name.text());
    position_ = symbol->order;
    const bool couldBeNegative = input->type.base == K::Int && !sizing.contains(*symbol) &&
                                 program_.knowledge.of(input->name).has(Fact::Read);
    const auto limitParameter = [&](const std::string& name, const Type& type) {
      const Slot slot{next++};
      if (couldBeNegative) state(name + " >= 0");
      if (!type.width || type.isReal()) return slot;
      const std::size_t signBits = type.kind == Type::Kind::Int ? 1 : 0;
      const Nat digits = math_.compute(Operation::Subtract, *type.width, count(signBits));
      const std::string exponent =
          digits.isKnown() ? digits.constant.get_str() : exponentText(*input->type.width, signBits);
      require(math_.compare(Operation::Less, Nat(slot), math_.twoTo(digits)), name + " < 2^" + exponent);
      return slot;
    };
    const Type type = workOut(input->type.span, [&] { return typeOf(input->type); });
    sizeValues_[symbol] = inputOf(type, limitParameter, std::string(input->name.text()));
  }
  for (const auto& [root, declaration, order] : registers) {
    position_ = order;
    const Term* prototype = emit_.make(core::term::Placeholder{root->kind});
    if (!root->isScalar) {
      const Expr& size = *declaration->type.width;
      const Emitter::At at(emit_, size.span);
      const Int length =
          root->length.isKnown() ? root->length : workOut(size.span, [&] { return integerOf(size); });
      if (length.mayBeNegative()) require(math_.negation(math_.isNegative(length)), requirementOn(size));
      prototype = emit_.primitive(Operation::Replicate, {emit_.of(math_.positivePart(length)), prototype});
    }
    plan.arguments.push_back(emit_.temporary(prototype));
  }
  plan.prepare = emit_.finish(nullptr);
  plan.slotCount = emit_.slotCount();
  return plan;
}

const core::Function* Lowerer::finishMain(const core::Definition& entry,
                                          std::span<const Declarations::Wires> registers) {
  closeSequels(outermostSequels_);
  std::vector<Slot> wires;
  for (const Declarations::Wires& each : registers) wires.push_back(each.root->wires);
  core::Function* function = program_.arena.function();
  *function = {.parameter = emit_.pattern(wires),
               .body = emit_.finish(emit_.moveAll(wires)),
               .slotCount = emit_.slotCount(),
               .captured = parameterSlots_,
               .completes = &entry,
               .span = entry.span};
  for (const Declarations::Wires& each : registers) {
    if (each.declaration != nullptr) function->names.push_back({each.root->wires, each.declaration->name});
  }
  return function;
}

}  // namespace pqm::qasm
