// The checks that types agree, and what to tell the user when they do not.

#include <utility>

#include "semantics/languages/pqm/names/resolved_syntax.hpp"
#include "semantics/languages/pqm/types/checker.hpp"
#include "semantics/languages/pqm/types/type_text.hpp"
#include "semantics/source/text.hpp"

namespace pqm::types {

using namespace syntax;

namespace {

constexpr std::string_view kWhatWiresAre =
    "a circuit takes and gives only qubits, bits, `()`, and tuples and lists of those";

/// The first parts of two types that are of different kinds; the types themselves if none is near the top.
std::pair<Type*, Type*> firstDifference(Type* found, Type* expected) {
  constexpr int kPartsLookedAt = 100;
  std::vector<std::pair<Type*, Type*>> pending{{found, expected}};
  for (int looked = 0; looked < kPartsLookedAt && !pending.empty(); ++looked) {
    Type* one = resolved(pending.back().first);
    Type* other = resolved(pending.back().second);
    pending.pop_back();
    const auto isOpen = [](const Type* type) {
      return type->kind == Kind::Unknown && type->need != Need::Number;
    };
    if (isOpen(one) || isOpen(other)) continue;
    if (one->kind != other->kind) return {one, other};
    if (one->second != nullptr) pending.emplace_back(one->second, other->second);
    if (one->first != nullptr) pending.emplace_back(one->first, other->first);
  }
  return {resolved(found), resolved(expected)};
}

std::string_view adviceOnKinds(const Type& found, const Type& expected) {
  const Kind have = found.need == Need::Number ? Kind::Nat : found.kind;
  const Kind want = expected.kind;
  if (have == Kind::Nat && want == Kind::Real) return "convert a `Nat` with `real(...)`";
  if (have == Kind::Real && (want == Kind::Nat || want == Kind::Bool)) {
    return "a `Real` is never compared; `floor` and `ceil` turn it into a `Nat`";
  }
  if (have == Kind::Bit && (want == Kind::Bool || want == Kind::Nat)) {
    return "read a measured bit with `dynlift(b)`, or control a gate by it with `conditional`";
  }
  if (have == Kind::Qubit && want == Kind::Bool) return "measure it and read the result: `dynlift(Meas(q))`";
  if (have == Kind::Qubit && want == Kind::Bit) return "measure it with `Meas`";
  if (have == Kind::Nat && want == Kind::Bool) return "compare it, as in `n != 0`";
  if (have == Kind::List && want == Kind::Qubit)
    return "take one element, as in `H(qs[i]);`, or all with `for q in qs { H(q); }`";
  if (have == Kind::List && want == Kind::Nat) return "the length of a list is `len(xs)`";
  if (have == Kind::Circ && kindOf(found.first) == Kind::Unit && want == kindOf(found.second)) {
    return "apply the gate to get its wire, as in `Init0()`";
  }
  if (have == Kind::Circ && (want == Kind::Function || want == Kind::Bang)) {
    return "a circuit is not a function: wrap it as in `\\q. H(q)`, or use it through `apply`";
  }
  if ((have == Kind::Function || have == Kind::Bang) && want == Kind::Circ) {
    return "make a circuit of a function with `box`, as in `box[Qubit] (lift f)`";
  }
  if (want == Kind::Bang) return "put `lift` before it";
  if (have == Kind::Bang) return "put `force` before it";
  if (have == Kind::Forall) return "give it its index first, as in `f @0`";
  if (have == Kind::Variable || want == Kind::Variable) {
    return "a name in lower case is a type variable, which must work for every type; `Qubit` and `Nat` have "
           "capitals";
  }
  return {};
}

/// The expression whose value a block gives.
const Expr& valueOf(const Expr& expr) {
  const auto* block = expr.as<expr::Block>();
  return block != nullptr && block->result != nullptr ? valueOf(*block->result) : expr;
}

bool startsNewLine(const Expr& before, const Expr& expr) {
  return expr.span.file->positionOf(before.span.end).line < expr.span.start().line;
}

}  // namespace

std::string Checker::show(Type* type) const { return ticked(textOf(type, language_)); }

/// The expression, whose type is inferred, must have the expected one; `callee` takes it as its argument.
void Checker::require(const Expr& expr, Type* expected, const Expr* callee) {
  const Unification outcome = store_.unify(expr.type, expected, expr.span);
  if (outcome == Unification::Done) return;
  const Expr& culprit = valueOf(expr);
  if (outcome == Unification::Infinite) {
    fail(Code::Type, culprit.span, "the type of " + ticked(culprit.span) + " would have to contain itself",
         "for recursion, write a `def` that states its type");
  }
  std::string help =
      outcome == Unification::NotWires ? std::string(kWhatWiresAre) : adviceOnMismatch(culprit, expected);
  if (callee == nullptr) {
    fail(Code::Type, culprit.span,
         "expected " + show(expected) + ", but " + ticked(culprit.span) + " has type " + show(expr.type),
         help);
  }
  Type* result = resolved(callee->type)->second;
  const bool takesMore = result != nullptr && isCallable(result);
  if (help.empty() && takesMore && language_ == Language::Pqm) {
    help = "it takes its arguments in separate brackets: first " + show(expected) + ", then " +
           show(resolved(result)->first);
  }
  fail(Code::Type, culprit.span,
       ticked(callee->span) + " takes " + show(expected) + ", but is given " + show(expr.type), help);
}

void Checker::requireWires(Type* type, Span span) {
  if (!store_.requireWires(type, span)) failNotWires(type, span);
}

std::string Checker::adviceOnMismatch(const Expr& expr, Type* expected) const {
  if (const auto* block = expr.as<expr::Block>(); block != nullptr && block->result == nullptr) {
    return "a block's value is its last expression, with no `;` after it";
  }
  if (const auto* binary = expr.as<expr::Binary>()) {
    const bool isComparison = binary->op >= Operator::Equal && binary->op <= Operator::GreaterOrEqual;
    if (isComparison && kindOf(expected) == Kind::Nat)
      return "comparisons do not chain: write `a < b && b < c`";
  }
  if (expr.as<expr::Number>() != nullptr && kindOf(expected) == Kind::Nat)
    return "a point or an exponent makes a `Real`: write `10^6` for `1e6`, and `3*n/2` for `1.5*n`";
  const auto [found, wanted] = firstDifference(expr.type, expected);
  if (found == resolved(expr.type) && found->kind == Kind::Qubit && wanted->kind == Kind::List) {
    return "a list of one is " + ticked("[" + onOneLine(expr.span) + "]");
  }
  return std::string(adviceOnKinds(*found, *wanted));
}

void Checker::failNotCallable(const expr::Call& call) const {
  const Expr& callee = *call.function;
  const Type& type = *resolved(callee.type);
  std::string_view problem = ", and cannot be applied to an argument";
  std::string help;
  if (call.kind == expr::Call::Kind::Index) {
    problem = ", and takes no index";
    help = "a gate takes one `@` for each of its wires, after its own parameter if it has one";
  } else if (call.kind == expr::Call::Kind::Circuit) {
    problem = ", and `apply` needs a circuit";
    if (type.kind == Kind::Function)
      help = "call a function as `f(x)`, and give a gate its parameter as in `R(3)`";
  } else if (language_ == Language::Pq) {
    help = "it is given more arguments than it takes";
  } else if (startsNewLine(callee, *call.argument)) {
    help = "is a `;` or a `,` missing at the end of line " +
           std::to_string(callee.span.file->positionOf(callee.span.end).line) + "?";
  } else if (type.kind == Kind::List && call.argument->as<expr::List>() != nullptr) {
    help = "only a name can be indexed, and the `[` must touch it: `xs[i]`";
  } else if (type.kind == Kind::Nat || type.kind == Kind::Real || type.need == Need::Number) {
    help = "write a product with `*`, as in `2*n`";
  } else if (type.kind == Kind::List) {
    help = "index a list with square brackets: `xs[i]`";
  } else if (callee.as<expr::Call>() != nullptr) {
    help = "is a `;` missing before " + ticked(call.argument->span) + "?";
  }
  if (type.kind == Kind::Bang) help = "put `force` before it: " + ticked("force " + onOneLine(callee.span));
  if (type.kind == Kind::Forall) help = "give it its index first, as in `f @0`";
  fail(Code::Type, callee.span, ticked(callee.span) + " has type " + show(callee.type) + std::string(problem),
       help);
}

void Checker::failNotWires(Type* type, Span span) const {
  fail(Code::Type, span, show(type) + " is not a type of wires", std::string(kWhatWiresAre));
}

}  // namespace pqm::types
