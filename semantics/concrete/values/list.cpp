#include "semantics/concrete/values/list.hpp"

#include <algorithm>

namespace pqm::concrete {
namespace {

constexpr std::size_t kLeastSpareCells = 4;

std::size_t payToStore(const Natural& length) {
  if (length > Natural(kMemoryLimit / sizeof(Value))) Allowance::exceed(Limit::Memory);
  Allowance::spend(length.small());
  return length.small();
}

List::Window blankWindow(std::size_t spareInFront, std::size_t length, std::size_t spareBehind) {
  auto buffer = Ref<List::Buffer>::make();
  buffer->cells.resize(spareInFront + length + spareBehind);
  buffer->low = spareInFront;
  buffer->high = spareInFront + length;
  return {std::move(buffer), spareInFront, spareInFront + length};
}

}  // namespace

Value List::blank(const Natural& length) { return make(blankWindow(0, payToStore(length), 0)); }

Value List::range(const Natural& from, const Natural& to) { return make(Range{from, std::max(from, to)}); }

Value List::repeat(Natural count, Value element) {
  return make(Repetition{std::move(element), std::move(count)});
}

void List::unshare(Value& list) { list = make(in(list).contents_); }

Natural List::lengthOfRule() const {
  const Range* range = asRange();
  return range != nullptr ? range->beyond - range->least : asRepetition()->count;
}

Value List::at(const Natural& index) const {
  if (const auto* window = std::get_if<Window>(&contents_))
    return window->buffer->cells[window->begin + index.small()];
  if (const Range* range = asRange()) {
    return Value::natural(range->descending ? range->beyond - index - Natural(1) : range->least + index);
  }
  return asRepetition()->element;
}

std::size_t List::payForWalk() const {
  const Natural count = length();
  if (!count.isSmall()) Allowance::exceed(Limit::Fuel);
  Allowance::spend(count.small());
  return count.small();
}

bool List::canGrowInPlace(core::ListEnd end, const Value& element) const {
  const auto* window = std::get_if<Window>(&contents_);
  if (window == nullptr) return false;
  const Buffer& buffer = *window->buffer;
  const bool atFront = end == core::ListEnd::Front;
  if (atFront ? window->begin == 0 : window->end == buffer.cells.size()) return false;
  if (!buffer.isShared()) return true;
  // A shared buffer can lend a cell that no list shows, though not to a node, which might hold the buffer.
  return !element.hasNode() && (atFront ? window->begin == buffer.low : window->end == buffer.high);
}

void List::push(core::ListEnd end, Value element) {
  const bool atFront = end == core::ListEnd::Front;
  if (!canGrowInPlace(end, element)) {
    // Some room at the other end too, or pushing at each end in turn would move the list every time.
    const std::size_t spare = payToStore(length()) / 2 + kLeastSpareCells;
    moveToNewBuffer(atFront ? spare : spare / 4, atFront ? spare / 4 : spare);
  }
  auto& window = std::get<Window>(contents_);
  Buffer& buffer = *window.buffer;
  if (atFront) {
    buffer.low = --window.begin;
    buffer.cells[window.begin] = std::move(element);
  } else {
    buffer.cells[window.end] = std::move(element);
    buffer.high = ++window.end;
  }
}

Value List::pop(core::ListEnd end) {
  const bool atFront = end == core::ListEnd::Front;
  if (auto* window = std::get_if<Window>(&contents_)) {
    Value& cell = window->buffer->cells[atFront ? window->begin++ : --window->end];
    if (window->buffer->isShared()) return cell;
    return std::move(cell);
  }
  if (auto* range = std::get_if<Range>(&contents_)) {
    if (atFront == range->descending) return Value::natural(range->beyond = range->beyond - Natural(1));
    return Value::natural(std::exchange(range->least, range->least + Natural(1)));
  }
  auto& repetition = std::get<Repetition>(contents_);
  repetition.count = repetition.count - Natural(1);
  return repetition.element;
}

void List::narrow(const Natural& from, const Natural& to) {
  if (auto* window = std::get_if<Window>(&contents_)) {
    window->end = window->begin + to.small();
    window->begin += from.small();
  } else if (auto* range = std::get_if<Range>(&contents_)) {
    *range = range->descending ? Range{range->beyond - to, range->beyond - from, true}
                               : Range{range->least + from, range->least + to, false};
  } else {
    std::get<Repetition>(contents_).count = to - from;
  }
}

void List::reverse() {
  if (auto* range = std::get_if<Range>(&contents_)) {
    range->descending = !range->descending;
  } else if (asRepetition() == nullptr) {
    payForWalk();
    const std::span<Value> elements = cells();
    std::reverse(elements.begin(), elements.end());
  }
}

List::Window& List::moveToNewBuffer(std::size_t spareInFront, std::size_t spareBehind) {
  const std::size_t count = payToStore(length());
  Window moved = blankWindow(spareInFront, count, spareBehind);
  for (std::size_t i = moved.begin; i < moved.end; ++i) moved.buffer->cells[i] = pop(core::ListEnd::Front);
  return contents_.emplace<Window>(std::move(moved));
}

}  // namespace pqm::concrete
