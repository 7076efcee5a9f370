#include "semantics/languages/pqm/names/resolved_syntax.hpp"
#include "semantics/languages/pqm/types/checker.hpp"
#include "semantics/languages/pqm/types/predefined_types.hpp"
#include "semantics/source/text.hpp"

namespace pqm::types {

using namespace syntax;

namespace {

/// The hint, if there is one of this kind.
Type* hintOf(Type* hint, Kind kind) {
  return hint != nullptr && kindOf(hint) == kind ? resolved(hint) : nullptr;
}

/// The hint for the first part of a type of this kind; may be null.
Type* innerHint(Type* hint, Kind kind) {
  Type* outer = hintOf(hint, kind);
  return outer != nullptr ? outer->first : nullptr;
}

Kind kindCalledBy(expr::Call::Kind call) {
  if (call == expr::Call::Kind::Function) return Kind::Function;
  return call == expr::Call::Kind::Circuit ? Kind::Circ : Kind::Forall;
}

}  // namespace

void Checker::check(Expr& expr, Type* expected) {
  infer(expr, expected);
  require(expr, expected);
}

Type* Checker::infer(Expr& expr, Type* hint) {
  expr.type = std::visit([&](auto& node) { return inferNode(node, expr.span, hint); }, expr.node);
  return expr.type;
}

Type* Checker::natByDefault(Need need) { return numbers_.emplace_back(store_.unknown(need)); }

Type* Checker::inferNode(expr::Name& name, Span span, Type*) {
  while (Binding** local = std::get_if<Binding*>(&name.meaning)) {
    if (!(*local)->unmatched) return (*local)->type;
    name.meaning = Meaning((*local)->shadowed);
  }
  if (Def** def = std::get_if<Def*>(&name.meaning); def != nullptr && !(*def)->failed) {
    TypeStore::Instance instance;
    Type* type = store_.instantiate((*def)->type, language_, span, instance);
    for (const auto& [variable, argument] : instance) instantiations_.push_back({variable, argument, span});
    return (*def)->language == Language::Pq ? store_.make(Kind::Bang, type) : type;
  }
  const auto* const* predefined = std::get_if<const names::Predefined*>(&name.meaning);
  if (predefined == nullptr) {
    fail(Code::Name, span,
         ticked(name.text) + " has no value: its tuple pattern has more names than the tuple has parts");
  }
  if ((*predefined)->is(core::Operation::Length)) {
    fail(Code::Type, span, "`len` is not a value of its own", "apply it to a variable: `len(xs)`");
  }
  return typeOf(**predefined, language_, store_);
}

Type* Checker::inferNode(expr::Number& number, Span, Type*) {
  return number.isReal ? store_.make(Kind::Real) : natByDefault(Need::Number);
}

Type* Checker::inferNode(expr::Boolean&, Span, Type*) { return store_.make(Kind::Bool); }

Type* Checker::inferNode(expr::Tuple& tuple, Span, Type* hint) {
  std::vector<Type*> parts;
  for (Expr* part : tuple.parts) {
    const Kind pairKind = language_ == Language::Pq && !parts.empty() ? Kind::Rest : Kind::Product;
    parts.push_back(infer(*part, part == tuple.parts.back() ? hint : innerHint(hint, pairKind)));
    const Type* pair = hintOf(hint, pairKind);
    hint = pair != nullptr ? pair->second : nullptr;
  }
  return store_.tuple(parts, language_);
}

Type* Checker::inferNode(expr::List& list, Span, Type* hint) {
  Type* elementType = nullptr;
  for (Expr* element : list.elements) {
    if (elementType == nullptr) {
      elementType = infer(*element, innerHint(hint, Kind::List));
    } else {
      check(*element, elementType);
    }
  }
  return store_.make(Kind::List, elementType != nullptr ? elementType : store_.unknown());
}

Type* Checker::inferElements(Expr& list) {
  if (Type* type = store_.asKind(infer(list), Kind::List)) return type->first;
  const bool isNumber = kindOf(list.type) == Kind::Nat || resolved(list.type)->need == Need::Number;
  fail(Code::Type, list.span, "expected a list, but " + ticked(list.span) + " has type " + show(list.type),
       isNumber ? "the numbers below it are " + ticked("0.." + onOneLine(list.span)) : "");
}

Type* Checker::inferNode(expr::Comprehension& node, Span, Type* hint) {
  bind(*node.pattern, inferElements(*node.list));
  return store_.make(Kind::List, infer(*node.body, innerHint(hint, Kind::List)));
}

Type* Checker::inferNode(expr::Index& index, Span span, Type*) {
  Type* type = infer(*index.root);
  for (std::size_t i = 0; i < index.indices.size(); ++i) {
    Type* list = store_.asKind(type, Kind::List);
    if (list == nullptr) {
      fail(Code::Type, span, "only a list can be indexed, and this indexes a value of type " + show(type),
           isCallable(type) ? "to pass a list, put a space or `(` before its `[`" : "");
    }
    if (i < index.elementSteps()) type = list->first;
    check(*index.indices[i], store_.make(Kind::Nat));
  }
  return type;
}

Type* Checker::inferNode(expr::Lambda& lambda, Span, Type* hint) {
  // `.pqm` has no `forall` of its own, and writes a `\` where an imported definition wants one.
  lambda.isForall |= language_ == Language::Pqm && hintOf(hint, Kind::Forall) != nullptr;
  if (lambda.isForall) {
    bind(*lambda.parameter, store_.make(Kind::Nat));
    return store_.make(Kind::Forall, infer(*lambda.body, innerHint(hint, Kind::Forall)));
  }
  Type* function = hintOf(hint, Kind::Function);
  bind(*lambda.parameter, function != nullptr ? function->first : store_.unknown());
  Type* result = infer(*lambda.body, function != nullptr ? function->second : nullptr);
  return store_.make(Kind::Function, lambda.parameter->type, result);
}

Type* Checker::inferNode(expr::Lift& lift, Span, Type* hint) {
  return store_.make(Kind::Bang, infer(*lift.body, innerHint(hint, Kind::Bang)));
}

Type* Checker::inferNode(expr::Force& force, Span, Type*) {
  const Expr& operand = *force.operand;
  if (Type* lifted = store_.asKind(infer(*force.operand), Kind::Bang)) return lifted->first;
  fail(Code::Type, operand.span,
       "`force` takes a lifted value, but " + ticked(operand.span) + " has type " + show(operand.type),
       names::definitionOf(operand) != nullptr ? "a `def` is used by its name alone, with no `force`"
                                               : "leave out the `force`");
}

Type* Checker::inferNode(expr::Box& box, Span span, Type*) {
  Type* input = store_.unknown();
  if (box.input != nullptr) {
    input = convert(*box.input);
    requireKnownLayout(*box.input, "`box`");
    checkSizes(*box.input);
  }
  Type* output = store_.unknown();
  check(*box.operand, store_.make(Kind::Bang, store_.make(Kind::Function, input, output)));
  requireWires(input, span);
  requireWires(output, span);
  return store_.make(Kind::Circ, input, output);
}

Type* Checker::inferNode(expr::Inject& inject, Span, Type* hint) {
  const Type* sum = hintOf(hint, Kind::Sum);
  if (inject.side == core::Side::Left) {
    return store_.make(Kind::Sum, infer(*inject.payload, sum != nullptr ? sum->first : nullptr),
                       store_.unknown());
  }
  return store_.make(Kind::Sum, store_.unknown(),
                     infer(*inject.payload, sum != nullptr ? sum->second : nullptr));
}

/// The callee's type, which is a `Function`, a `Circ` or a `Forall`.
Type* Checker::inferCallee(expr::Call& call) {
  Expr& callee = *call.function;
  if (names::isLength(callee)) {
    callee.type = typeOf(*names::predefinedOf(callee), language_, store_);
  } else {
    infer(callee);
  }
  // `.pqm` may call a definition from a `.pq` file as it calls its own, with no `force`.
  const Def* def = names::definitionOf(callee);
  if (language_ == Language::Pqm && def != nullptr && def->language == Language::Pq) {
    callee.as<expr::Name>()->impliesForce = true;
    callee.type = callee.type->first;
  }

  if (call.kind == expr::Call::Kind::Function) {
    if (kindOf(callee.type) == Kind::Circ) call.kind = expr::Call::Kind::Circuit;
    if (kindOf(callee.type) == Kind::Forall && language_ == Language::Pqm)
      call.kind = expr::Call::Kind::Index;
  }
  Type* type = store_.asKind(callee.type, kindCalledBy(call.kind));
  if (type == nullptr) failNotCallable(call);
  return type;
}

Type* Checker::inferNode(expr::Call& call, Span, Type*) {
  const Type* callee = inferCallee(call);
  const bool isForall = callee->kind == Kind::Forall;
  Type* parameter = isForall ? store_.make(Kind::Nat) : callee->first;
  infer(*call.argument, parameter);
  require(*call.argument, parameter, call.function);
  return isForall ? callee->first : callee->second;
}

Type* Checker::inferNode(expr::Unary& unary, Span, Type*) {
  Type* type = store_.make(unary.op == Operator::Not ? Kind::Bool : Kind::Real);
  if (kindOf(infer(*unary.operand)) == Kind::Nat && unary.op == Operator::Negate) {
    fail(Code::Type, unary.operand->span, "a `Nat` cannot be negated",
         "for an angle, write " + ticked("-real(" + onOneLine(unary.operand->span) + ")"));
  }
  require(*unary.operand, type);
  return type;
}

Type* Checker::inferNumber(Expr& operand, Need need) {
  Type* type = natByDefault(need);
  if (store_.unify(type, infer(operand), operand.span) == Unification::Done) return type;
  const std::string wanted =
      need == Need::Number ? "expected a number" : "`==` and `!=` compare `Nat`s or `Bool`s";
  fail(Code::Type, operand.span, wanted + ", but " + ticked(operand.span) + " has type " + show(operand.type),
       adviceOnMismatch(operand, store_.make(need == Need::Number ? Kind::Nat : Kind::Bool)));
}

Type* Checker::inferArithmetic(Expr& left, Expr& right, Type* hint) {
  inferNumber(left, Need::Number);
  infer(right);
  // In `n * pi` it is `n` that needs converting, unless the product is to be a `Nat`.
  if (hint != nullptr && kindOf(hint) == Kind::Nat) {
    require(left, hint);
  } else if (kindOf(right.type) == Kind::Real) {
    require(left, right.type);
  }
  require(right, left.type);
  return left.type;
}

Type* Checker::inferNode(expr::Binary& binary, Span, Type* hint) {
  Expr& left = *binary.left;
  Expr& right = *binary.right;
  const auto both = [&](Kind kind) {
    check(left, store_.make(kind));
    check(right, left.type);
    return left.type;
  };
  switch (binary.op) {
    case Operator::Or:
    case Operator::And: return both(Kind::Bool);
    case Operator::BitOr:
    case Operator::BitAnd:
      if (kindOf(infer(left)) == Kind::Bool)
        fail(Code::Type, left.span, "`|` and `&` work on the bits of `Nat`s",
             "join `Bool`s with `||` and `&&`");
      require(left, store_.make(Kind::Nat));
      check(right, left.type);
      return left.type;

    case Operator::ShiftLeft:
    case Operator::ShiftRight:
    case Operator::Remainder: return both(Kind::Nat);
    case Operator::Range: return store_.make(Kind::List, both(Kind::Nat));
    case Operator::Equal:
    case Operator::NotEqual:
      check(right, inferNumber(left, Need::Comparable));
      return store_.make(Kind::Bool);
    case Operator::Less:
    case Operator::LessOrEqual:
    case Operator::Greater:
    case Operator::GreaterOrEqual: both(Kind::Nat); return store_.make(Kind::Bool);
    case Operator::Cons:
      check(right, store_.make(Kind::List, infer(left, innerHint(hint, Kind::List))));
      return right.type;
    case Operator::Snoc: check(right, inferElements(left)); return store_.make(Kind::List, right.type);
    case Operator::Concat: check(right, store_.make(Kind::List, inferElements(left))); return right.type;
    case Operator::Power:
      inferNumber(left, Need::Number);
      check(right, store_.make(Kind::Nat));
      return left.type;
    default: return inferArithmetic(left, right, hint);
  }
}

Type* Checker::inferNode(expr::Conditional& node, Span, Type* hint) {
  check(*node.condition, store_.make(Kind::Bool));
  check(*node.otherwise, infer(*node.then, hint));
  return node.then->type;
}

Type* Checker::inferNode(expr::Case& node, Span, Type* hint) {
  Type* matched = infer(*node.scrutinee);
  Type* result = nullptr;
  for (const expr::Arm& arm : node.arms) {
    bind(*arm.pattern, matched);
    if (result == nullptr) {
      result = infer(*arm.body, hint);
    } else {
      check(*arm.body, result);
    }
  }
  return result;
}

Type* Checker::inferNode(expr::Contract& contract, Span, Type* hint) {
  if (contract.precondition != nullptr) check(*contract.precondition, store_.make(Kind::Bool));
  if (contract.result == nullptr) return infer(*contract.body, hint);
  Type* result = convert(*contract.result);
  checkSizes(*contract.result);
  check(*contract.body, result);
  return result;
}

Type* Checker::inferNode(expr::Fold& fold, Span, Type*) {
  Type* state = store_.unknown();
  Type* element = store_.unknown();
  Type* step = store_.make(Kind::Function, store_.make(Kind::Product, state, element), state);
  check(*fold.step, store_.make(Kind::Bang, store_.make(Kind::Forall, step)));
  check(*fold.start, state);
  check(*fold.list, store_.make(Kind::List, element));
  return state;
}

Type* Checker::inferNode(expr::Opaque& gate, Span, Type*) {
  TypeExpr& written = *gate.type;
  if (written.kind != Kind::Circ) {
    fail(Code::Type, written.span, "the type of a `gate` is a circuit",
         "write it as in `Circ(Qubit, Qubit)`");
  }
  Type* type = convert(written);
  requireKnownLayout(*written.first, "a `gate`");
  requireKnownLayout(*written.second, "a `gate`");
  checkSizes(written);
  for (const expr::Cost& cost : gate.costs) check(*cost.amount, store_.make(Kind::Nat));
  return type;
}

}  // namespace pqm::types
