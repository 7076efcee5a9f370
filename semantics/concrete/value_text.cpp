#include "semantics/concrete/value_text.hpp"

#include <fmt/format.h>

#include "semantics/concrete/circuits/circuit.hpp"
#include "semantics/concrete/values/list.hpp"
#include "semantics/core/definition.hpp"

namespace pqm::concrete {
namespace {

/// It makes no big number and walks no whole list, so a traced run has the fuel of any other.
class ValueWriter {
 public:
  explicit ValueWriter(std::size_t longest) : longest_(longest) {}
  std::string text() && { return std::move(text_); }

  void write(const Value& value) {
    using enum Value::Kind;
    if (isFull()) return add("…");
    switch (value.kind()) {
      case Unit: return add("()");
      case Bool: return add(value.asBool() ? "true" : "false");
      case SmallNat:
      case UnstatedCost:
      case BigNat: return add(inShort(value.asNat()));
      case Real: return add(fmt::format("{:#}", value.asReal()));
      case Qubit:
      case Bit: return add(fmt::format("ℓ{}", static_cast<std::uint32_t>(value.wireId())));
      case BareFunction:
      case Closure: return writeFunction(value.function());
      case Pair: return writeTuple(value);
      case Left:
      case Right: add(value.kind() == Left ? "Left " : "Right "); return write(value.payload());
      case List: return writeList(List::in(value));
      case Circuit: return writeCircuit(Circuit::in(value));
    }
  }

 private:
  bool isFull() const { return text_.size() >= longest_; }
  void add(std::string_view text) { text_ += text; }

  void writeFunction(const core::Function& function) {
    if (function.completes != nullptr) return add("<" + function.completes->name + ">");
    add(fmt::format("<{} of line {}>", function.parameter != nullptr ? "λ" : "lift",
                    function.span.start().line));
  }

  void writeTuple(const Value& tuple) {
    add("(");
    const Value* rest = &tuple;
    for (; rest->kind() == Value::Kind::Pair && !isFull(); rest = &rest->second()) {
      write(rest->first());
      add(", ");
    }
    write(*rest);
    add(")");
  }

  void writeList(const List& list) {
    if (const List::Range* range = list.asRange()) {
      const std::string ends = inShort(range->least) + ".." + inShort(range->beyond);
      return add(range->descending ? "reverse(" + ends + ")" : ends);
    }
    add("[");
    for (std::size_t index = 0; Natural(index) < list.length(); ++index) {
      if (index > 0) add(", ");
      if (isFull()) return add("…]");
      write(list.at(Natural(index)));
    }
    add("]");
  }

  void writeCircuit(const Circuit& circuit) {
    const Block* block = circuit.body().asBlock();
    if (block == nullptr || !block->gate || circuit.form().inverted || circuit.controlCount() > 0)
      return add("<circuit>");
    add(infoOf(*block->gate).spelling);
    const Value& parameter = circuit.parameter();
    if (parameter.kind() == Value::Kind::Unit) return;
    if (parameter.kind() == Value::Kind::Pair) return write(parameter);
    add("(");
    write(parameter);
    add(")");
  }

  std::size_t longest_;
  std::string text_;
};

}  // namespace

std::string textOf(const Value& value, std::size_t longest) {
  ValueWriter writer(longest);
  writer.write(value);
  return std::move(writer).text();
}

std::string inShort(const Natural& number) {
  constexpr std::uint64_t kMostBitsShown = 200;
  if (number.bitLength() <= kMostBitsShown) return number.toMpz().get_str();
  return "2^" + std::to_string(number.bitLength() - 1) + " or more";
}

}  // namespace pqm::concrete
