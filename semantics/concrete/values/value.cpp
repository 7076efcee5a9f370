#include "semantics/concrete/values/value.hpp"

#include <iterator>

namespace pqm::concrete {

struct Value::InjectionNode final : HeapNode {
  explicit InjectionNode(Value&& value) : payload(std::move(value)) {}
  Value payload;
};

struct Value::ClosureNode final : HeapNode {
  ClosureNode(const core::Function& code, std::span<Value> values)
      : function(code),
        captures(std::make_move_iterator(values.begin()), std::make_move_iterator(values.end())) {}
  const core::Function& function;
  MeteredVector<Value> captures;
};

Value Value::injection(core::Side side, Value payload) {
  return of(side == core::Side::Left ? Kind::Left : Kind::Right,
            Ref<InjectionNode>::make(std::move(payload)));
}

Value Value::closure(const core::Function& function, std::span<Value> captures) {
  if (captures.empty()) return {Kind::BareFunction, std::bit_cast<std::uint64_t>(&function)};
  return of(Kind::Closure, Ref<ClosureNode>::make(function, captures));
}

const Value& Value::payload() const { return node<InjectionNode>().payload; }

const core::Function& Value::function() const {
  return kind_ == Kind::Closure ? node<ClosureNode>().function : *std::bit_cast<const core::Function*>(word_);
}

std::span<const Value> Value::captures() const {
  return kind_ == Kind::Closure ? node<ClosureNode>().captures : std::span<const Value>();
}

std::pair<Value, Value> Value::unpair() && {
  Value whole = std::move(*this);
  if (whole.node<PairNode>().isShared()) return {whole.first(), whole.second()};
  auto& parts = whole.ownNode<PairNode>();
  return {std::move(parts.first), std::move(parts.second)};
}

void Value::loadCaptures(std::span<Value> slots) && {
  if (kind_ == Kind::BareFunction) return;
  Value whole = std::move(*this);
  const auto& closure = whole.node<ClosureNode>();
  for (std::size_t i = 0; i < closure.captures.size(); ++i) {
    Value& slot = slots[static_cast<std::size_t>(closure.function.captured[i])];
    if (closure.isShared()) {
      slot = closure.captures[i];
    } else {
      slot = std::move(whole.ownNode<ClosureNode>().captures[i]);
    }
  }
}

}  // namespace pqm::concrete
