// The qubits or bits that an expression names or gives.

#include <charconv>
#include <string>
#include <utility>

#include "semantics/languages/qasm/lowering/literals.hpp"
#include "semantics/languages/qasm/lowering/lowerer.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using K = TokenKind;
using Kind = Expr::Kind;

namespace {

std::uint32_t numberOfPhysicalQubit(Span name) {
  const std::string_view digits = name.text().substr(1);
  std::uint32_t number = 0;
  if (std::from_chars(digits.begin(), digits.end(), number).ec != std::errc())
    fail(Code::Limit, name, "the number of this physical qubit is too large");
  return number;
}

}  // namespace

bool Lowerer::namesWires(const Expr& expr) const {
  if (expr.is(Kind::Binary, K::Concat)) return namesWires(expr.parts[0]) && namesWires(expr.parts[1]);
  if (expr.kind == Kind::Index) return namesWires(expr.parts[0]);
  if (!expr.isName()) return expr.is(Kind::Leaf, K::PhysicalQubit);
  const Symbol* symbol = findSymbol(expr.span.text());
  return symbol != nullptr && std::holds_alternative<View>(symbol->meaning);
}

bool Lowerer::givesWires(const Expr& expr) const {
  if (expr.kind == Kind::Index) return givesWires(expr.parts[0]);
  if (expr.kind != Kind::Call) return expr.kind == Kind::Measure || namesWires(expr);
  const Routine* routine = findRoutine(expr.parts[0].span.text());
  return routine != nullptr && routine->syntax->kind == K::Def && routine->returnsBits();
}

/// A short cut for `q[3]`, of which a flat file has millions.
std::optional<View> Lowerer::plainElementOf(const Expr& indexed) const {
  if (indexed.parts.size() != 2 || !indexed.parts[0].isName() || !indexed.parts[1].is(Kind::Leaf, K::Integer))
    return std::nullopt;
  const View* base = std::get_if<View>(&useSymbol(indexed.parts[0].span).meaning);
  if (base == nullptr || base->isSingle || base->root() == nullptr) return std::nullopt;
  return View::element(*base->root(), integerLiteral(indexed.parts[1].span), indexed.span);
}

View Lowerer::viewOf(const Expr& expr, IndexCheck check) {
  const Emitter::At at(emit_, expr.span);
  if (expr.is(Kind::Binary, K::Concat)) {
    const View front = viewOf(expr.parts[0]);
    return views_.join(front, viewOf(expr.parts[1]));
  }
  if (expr.kind == Kind::Index) {
    if (std::optional<View> element = check == IndexCheck::AtUse ? plainElementOf(expr) : std::nullopt)
      return std::move(*element);
    const View base = viewOf(expr.parts[0]);
    if (base.isSingle) {
      fail(Code::Type, expr.span,
           ticked(base.span.text()) + " is a single " + (base.kind == WireKind::Qubit ? "qubit" : "bit") +
               ", and has no index",
           isInGate() && program_.version == Version::Three
               ? "the operands of a `gate` are single qubits; a `def` can take a register"
               : "");
    }
    if (expr.parts.size() > 2)
      fail(Code::Type, expr.span, "a register has one index", "write an index set as `{0, 1}`");
    return views_.select(
        base, selectionOf(expr.parts[1], base.length, base.root() != nullptr ? check : IndexCheck::Now));
  }
  if (expr.kind == Kind::Measure) {
    const View qubits = measuredQubitsOf(expr);
    Usage& usage = program_.knowledge.of(expr.span);
    usage.learn(Fact::Measured);
    View outcome = temporaryBits(qubits.isSingle ? std::nullopt : std::optional(qubits.length), usage);
    measure(qubits, outcome);
    return outcome;
  }
  if (expr.kind == Kind::Call && givesWires(expr))
    return std::get<View>(call(*findRoutine(expr.parts[0].span.text()), argumentsOf(expr)));
  if (expr.is(Kind::Leaf, K::PhysicalQubit)) {
    if (routine_ != nullptr) {
      fail(Code::Unsupported, expr.span, "a physical qubit inside a gate or a subroutine is not supported",
           "pass it as an argument");
    }
    return View::element(physicalQubit(numberOfPhysicalQubit(expr.span)), count(0), expr.span);
  }
  const View* named = expr.isName() ? std::get_if<View>(&useSymbol(expr.span).meaning) : nullptr;
  if (named == nullptr) values_.refuse(evaluate(expr), "a register");
  View view = *named;
  view.span = expr.span;
  return view;
}

View Lowerer::qubitsOf(const Expr& expr, IndexCheck check) {
  View view = viewOf(expr, check);
  if (view.kind != WireKind::Qubit)
    fail(Code::Type, expr.span, "expected qubits, found the bits " + ticked(expr.span.text()));
  return view;
}

View Lowerer::measuredQubitsOf(const Expr& measurement) {
  const Span name = measurement.parts.back().span;
  if (measurement.parts.size() > 1 && findRoutine(name.text()) != nullptr) {
    fail(Code::Unsupported, name,
         ticked(name.text()) + " is defined here, and is called like a device's own measurement",
         "put a subroutine's qubits in parentheses");
  }
  return qubitsOf(measurement.parts[0], IndexCheck::AtUse);
}

View Lowerer::temporaryBits(const std::optional<Nat>& width, Usage& usage) {
  refuseInGate("bits");
  const Register& root = newBits(width.value_or(count(1)), usage);
  bits_.begin(root);
  temporaries_.push_back(&root);
  return width ? View::whole(root, emit_.span()) : View::element(root, count(0), emit_.span());
}

}  // namespace pqm::qasm
