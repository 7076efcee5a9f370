#include "semantics/concrete/values/list_operations.hpp"

#include <algorithm>
#include <tuple>

namespace pqm::concrete {

using enum core::ListEnd;

Value listOf(std::span<Value> elements) {
  Value list = List::blank(Natural(elements.size()));
  std::move(elements.begin(), elements.end(), List::edit(list).cells().begin());
  return list;
}

Value concatenate(Value front, Value back) {
  const bool frontIsLonger = List::in(front).length() >= List::in(back).length();
  Value& longer = frontIsLonger ? front : back;
  List& target = List::edit(longer);
  List& source = List::edit(frontIsLonger ? back : front);
  for (std::size_t left = source.payForWalk(); left > 0; --left) {
    target.push(frontIsLonger ? Back : Front, source.pop(frontIsLonger ? Front : Back));
  }
  return std::move(longer);
}

Value flatten(Value lists) {
  Value all = listOf({});
  List& rest = List::edit(lists);
  for (std::size_t left = rest.payForWalk(); left > 0; --left)
    all = concatenate(std::move(all), rest.pop(Front));
  return all;
}

Value steppedRange(const Natural& from, const Natural& to, const Natural& step) {
  if (step == Natural(1)) return List::range(from, to);
  Value list = List::blank((to - from + step - Natural(1)) / step);
  Natural next = from;
  for (Value& cell : List::edit(list).cells()) cell = Value::natural(std::exchange(next, next + step));
  return list;
}

Value split(const Natural& count, Value list) {
  const Natural length = List::in(list).length();
  const bool frontIsShorter = count < length - count;
  // If the parts shared a buffer, the first update of each would copy it. So the shorter one moves out.
  const bool ownsCells = List::edit(list).ownsCells();
  const auto part = [&](const Natural& from, const Natural& to, bool movesOut) {
    if (movesOut) return takeSlice(list, from, to);
    Value window = list;
    List::edit(window).narrow(from, to);
    return window;
  };
  if (frontIsShorter) {
    Value front = part(Natural(), count, ownsCells);
    return Value::pair(std::move(front), part(count, length, false));
  }
  Value back = part(count, length, ownsCells);
  return Value::pair(part(Natural(), count, false), std::move(back));
}

Value zip(Value firsts, Value seconds) {
  List& others = List::edit(seconds);
  others.payForWalk();
  for (Value& cell : List::edit(firsts).cells()) cell = Value::pair(std::move(cell), others.pop(Front));
  return firsts;
}

Value unzip(Value pairs) {
  Value seconds = List::blank(List::in(pairs).length());
  auto second = List::edit(seconds).cells().begin();
  for (Value& cell : List::edit(pairs).cells()) std::tie(cell, *second++) = std::move(cell).unpair();
  return Value::pair(std::move(pairs), std::move(seconds));
}

Natural sumOf(const List& numbers) {
  if (const List::Range* range = numbers.asRange()) {
    return numbers.length() * (range->least + range->beyond - Natural(1)) / Natural(2);
  }
  Natural sum;
  const std::size_t length = numbers.payForWalk();
  for (std::size_t i = 0; i < length; ++i) sum += numbers.at(Natural(i)).asNat();
  return sum;
}

Natural maximumOf(const List& numbers) {
  if (numbers.length().isZero()) return {};
  if (const List::Range* range = numbers.asRange()) return range->beyond - Natural(1);
  Natural maximum;
  const std::size_t length = numbers.payForWalk();
  for (std::size_t i = 0; i < length; ++i) maximum.raiseTo(numbers.at(Natural(i)).asNat());
  return maximum;
}

Value takeSlice(Value& list, const Natural& from, const Natural& to) {
  const std::span<Value> cells = List::edit(list).cells();
  return listOf(cells.subspan(from.small(), to.small() - from.small()));
}

void putSlice(Value& list, const Natural& from, Value slice) {
  const std::span<Value> elements = List::edit(slice).cells();
  std::move(elements.begin(), elements.end(), List::edit(list).cells().subspan(from.small()).begin());
}

}  // namespace pqm::concrete
