#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <utility>

#include "semantics/concrete/values/natural.hpp"
#include "semantics/core/term.hpp"

namespace pqm::concrete {

/// A position in the wire table of the circuit that is being built. It is used again once its wire has ended.
enum class WireId : std::uint32_t {};

/// A value of a concrete run, in two words. Copying one shares its node, and a shared node never changes.
/// Programs are well typed, so the accessors do not check the kind.
class Value {
 public:
  // clang-format off
  enum class Kind : std::uint8_t {
    Unit, Bool, SmallNat, UnstatedCost, Real, Qubit, Bit, BareFunction,
    // These have a node.
    BigNat, Pair, Left, Right, Closure, List, Circuit,
  };
  // clang-format on

  Value() = default;
  Value(const Value& other) : kind_(other.kind_), word_(other.word_) {
    if (hasNode()) node<HeapNode>().retain();
  }
  Value(Value&& other) noexcept : kind_(std::exchange(other.kind_, Kind::Unit)), word_(other.word_) {}
  Value& operator=(const Value& other) { return *this = Value(other); }
  Value& operator=(Value&& other) noexcept {
    // `other` may live inside this value's node, so the node goes last.
    const Kind kind = std::exchange(other.kind_, Kind::Unit);
    const Value old(std::exchange(kind_, kind), std::exchange(word_, other.word_));
    return *this;
  }
  ~Value() {
    if (hasNode()) [[unlikely]]
      node<HeapNode>().release();
  }

  static Value boolean(bool truth) { return {Kind::Bool, truth ? 1U : 0U}; }
  static Value real(double number) { return {Kind::Real, std::bit_cast<std::uint64_t>(number)}; }
  static Value natural(const Natural& number) {
    if (number.isSmall()) return {Kind::SmallNat, number.small()};
    return of(Kind::BigNat, Ref(number.big()));
  }
  /// A cost of an unknown circuit that is left to the run. Anywhere else it is the `Nat` 0.
  static Value unstatedCost() { return {Kind::UnstatedCost, 0}; }
  /// Without an id, a prototype's stand-in for a wire.
  static Value wire(WireKind kind, WireId id = {}) {
    return {kind == WireKind::Qubit ? Kind::Qubit : Kind::Bit, static_cast<std::uint64_t>(id)};
  }
  static Value pair(Value first, Value second);
  static Value injection(core::Side side, Value payload);
  /// Moves from `captures`.
  static Value closure(const core::Function& function, std::span<Value> captures);
  template <typename Node>
  static Value of(Kind kind, Ref<Node> node) {
    return {kind, std::bit_cast<std::uint64_t>(static_cast<const HeapNode*>(node.detach()))};
  }

  Kind kind() const { return kind_; }
  bool hasNode() const { return kind_ >= Kind::BigNat; }
  bool isWire() const { return kind_ == Kind::Qubit || kind_ == Kind::Bit; }
  bool isOn(core::Side side) const { return kind_ == (side == core::Side::Left ? Kind::Left : Kind::Right); }

  bool asBool() const { return word_ != 0; }
  double asReal() const { return std::bit_cast<double>(word_); }
  Natural asNat() const {
    if (kind_ == Kind::BigNat) [[unlikely]]
      return Natural(node<Natural::Big>());
    return Natural::adopt(word_ << 1U);
  }
  WireId wireId() const { return static_cast<WireId>(word_); }
  WireKind wireKind() const { return kind_ == Kind::Qubit ? WireKind::Qubit : WireKind::Bit; }
  const Value& first() const;
  const Value& second() const;
  const Value& payload() const;
  const core::Function& function() const;
  std::span<const Value> captures() const;

  std::pair<Value, Value> unpair() &&;
  /// Writes a closure's values to the `captured` slots of an activation.
  void loadCaptures(std::span<Value> slots) &&;

  template <typename Node>
  const Node& node() const {
    return static_cast<const Node&>(*std::bit_cast<const HeapNode*>(word_));
  }
  /// The node, which no other value may share.
  template <typename Node>
  Node& ownNode() {
    return static_cast<Node&>(*std::bit_cast<HeapNode*>(word_));
  }

 private:
  struct PairNode;
  struct InjectionNode;
  struct ClosureNode;

  Value(Kind kind, std::uint64_t word) : kind_(kind), word_(word) {}

  Kind kind_ = Kind::Unit;
  std::uint64_t word_ = 0;
};

struct Value::PairNode final : HeapNode {
  PairNode(Value&& left, Value&& right) : first(std::move(left)), second(std::move(right)) {}
  Value first;
  Value second;
};

inline Value Value::pair(Value first, Value second) {
  return of(Kind::Pair, Ref<PairNode>::make(std::move(first), std::move(second)));
}
inline const Value& Value::first() const { return node<PairNode>().first; }
inline const Value& Value::second() const { return node<PairNode>().second; }

}  // namespace pqm::concrete
