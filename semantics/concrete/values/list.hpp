#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <variant>

#include "semantics/concrete/values/value.hpp"

namespace pqm::concrete {

/// The node of a list value: a window on a buffer that other lists may share, or a rule that gives the
/// elements and takes no memory. Indices are in range.
class List final : public HeapNode {
 public:
  /// Room for elements, with spare cells at both ends.
  struct Buffer final : HeapNode {
    MeteredVector<Value> cells;
    /// No list shows a cell outside [low, high).
    std::size_t low = 0;
    std::size_t high = 0;
  };
  struct Window {
    Ref<Buffer> buffer;
    std::size_t begin = 0;
    std::size_t end = 0;
  };
  /// The numbers from `least` up to but not including `beyond`.
  struct Range {
    Natural least;
    Natural beyond;
    bool descending = false;
  };
  struct Repetition {
    Value element;
    Natural count;
  };
  using Contents = std::variant<Window, Range, Repetition>;

  explicit List(Contents contents) : contents_(std::move(contents)) {}

  /// A list of that many `()`, with cells to write.
  static Value blank(const Natural& length);
  static Value range(const Natural& from, const Natural& to);
  static Value repeat(Natural count, Value element);

  static const List& in(const Value& list) { return list.node<List>(); }
  /// The node of a value, for changes that no copy of the value will see.
  static List& edit(Value& list) {
    if (in(list).isShared()) [[unlikely]]
      unshare(list);
    return list.ownNode<List>();
  }

  Natural length() const {
    const auto* window = std::get_if<Window>(&contents_);
    return window != nullptr ? Natural(window->end - window->begin) : lengthOfRule();
  }
  Value at(const Natural& index) const;
  const Range* asRange() const { return std::get_if<Range>(&contents_); }
  const Repetition* asRepetition() const { return std::get_if<Repetition>(&contents_); }
  /// The length, once a visit to each element is paid for.
  std::size_t payForWalk() const;

  /// The elements, to be changed in place. O(1), unless they are shared or given by a rule.
  std::span<Value> cells() {
    Window& window = ownWindow();
    return std::span(window.buffer->cells).subspan(window.begin, window.end - window.begin);
  }
  Value& cell(std::size_t index) {
    Window& window = ownWindow();
    return window.buffer->cells[window.begin + index];
  }
  /// O(1) amortised, unless another list has already grown from the same end of the same elements.
  void push(core::ListEnd end, Value element);
  /// O(1).
  Value pop(core::ListEnd end);
  /// Keeps the elements [from, to). O(1).
  void narrow(const Natural& from, const Natural& to);
  void reverse();
  /// Whether `cells` is O(1).
  bool ownsCells() const {
    const auto* window = std::get_if<Window>(&contents_);
    return window != nullptr && !window->buffer->isShared();
  }

 private:
  static void unshare(Value& list);
  static Value make(Contents contents) {
    return Value::of(Value::Kind::List, Ref<List>::make(std::move(contents)));
  }

  Window& ownWindow() { return ownsCells() ? *std::get_if<Window>(&contents_) : moveToNewBuffer(0, 0); }
  Natural lengthOfRule() const;
  bool canGrowInPlace(core::ListEnd end, const Value& element) const;
  Window& moveToNewBuffer(std::size_t spareInFront, std::size_t spareBehind);

  Contents contents_;
};

}  // namespace pqm::concrete
