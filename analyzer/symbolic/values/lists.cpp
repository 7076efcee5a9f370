#include "analyzer/symbolic/values/lists.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "analyzer/symbolic/values/merge.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

constexpr std::size_t kMostItems = 4096;
/// Joining lists of constant length writes them out only this far, since each item then costs an iteration.
constexpr std::size_t kMostItemsMade = 16;
/// Each write to one element nests its list's description, until listing the elements is shorter.
constexpr std::uint32_t kDeepestDescription = 10;

Expr lengthOf(std::size_t count) { return Expr(Integer(count)); }

std::optional<std::size_t> constantIndex(Expr index, std::size_t limit) {
  const std::optional<Integer> value = index.integer();
  return value && *value >= 0 && *value <= limit ? std::optional(value->get_ui()) : std::nullopt;
}

/// Chooses by halves, so that the formulas nest shallowly.
Value chooseItem(std::span<const Value> items, Expr index) {
  if (items.size() == 1) return items[0];
  const std::size_t half = items.size() / 2;
  return merge(less(index, lengthOf(half)), chooseItem(items.first(half), index),
               chooseItem(items.subspan(half), index - lengthOf(half)), {});
}

std::optional<Value> either(Cond condition, const std::optional<Value>& then,
                            const std::optional<Value>& otherwise, Cond facts) {
  if (!then || !otherwise) return then ? then : otherwise;
  return merge(condition, *then, *otherwise, facts);
}

std::optional<std::vector<Value>> itemsToJoin(const List& list) {
  const bool isMuchWritten = list.element && list.element->traits().depth > kDeepestDescription;
  return itemsOf(list, list.items.empty() && !isMuchWritten ? kMostItemsMade : kMostItems);
}

}  // namespace

Value listOf(std::vector<Value> items) {
  List list{lengthOf(items.size())};
  const auto isLikeFirst = [&](const Value& item) { return identical(item, items.front()); };
  if (!std::all_of(items.begin(), items.end(), isLikeFirst)) {
    list.items = std::move(items);
  } else if (!items.empty()) {
    list.element = items.front();
    list.position = freshSymbol("k");
  }
  return Value::of(std::move(list));
}

Value tabulate(Expr length, const std::function<std::optional<Value>(Expr)>& element) {
  const Symbol position = freshSymbol("k");
  std::optional<Value> general = element(Expr(position));
  return Value::of(general ? List{length, std::move(general), position} : List{});
}

std::optional<Value> findElement(const List& list, Expr index) {
  if (list.element) return substituted(*list.element, list.position, index);
  if (list.items.empty()) return std::nullopt;
  if (const auto at = constantIndex(index, list.items.size() - 1)) return list.items[*at];
  return chooseItem(list.items, index);
}

std::optional<std::vector<Value>> itemsOf(const List& list, std::size_t most) {
  if (!list.element) return list.items.size() <= most ? std::optional(list.items) : std::nullopt;
  const std::optional<std::size_t> length = constantIndex(list.length, most);
  if (!length) return std::nullopt;
  std::vector<Value> items;
  for (std::size_t at = 0; at < *length; ++at) items.push_back(*findElement(list, lengthOf(at)));
  return items;
}

Value sliceOf(const List& list, Expr from, Expr length) {
  const auto begin = constantIndex(from, list.items.size());
  const auto end = constantIndex(from + length, list.items.size());
  if (!list.items.empty() && begin && end && *begin <= *end) {
    const auto part = std::span(list.items).subspan(*begin, *end - *begin);
    return listOf({part.begin(), part.end()});
  }
  return tabulate(length, [&](Expr position) { return findElement(list, from + position); });
}

Value concatenation(const List& front, const List& back, Cond facts) {
  std::optional<std::vector<Value>> items = itemsToJoin(front);
  const std::optional<std::vector<Value>> more = items ? itemsToJoin(back) : std::nullopt;
  if (more) {
    items->insert(items->end(), more->begin(), more->end());
    return listOf(std::move(*items));
  }
  return tabulate(front.length + back.length, [&](Expr position) {
    return either(less(position, front.length), findElement(front, position),
                  findElement(back, position - front.length), facts);
  });
}

Value withSlice(const List& list, Expr from, const List& part, Cond facts) {
  if (identical(sliceOf(list, from, part.length), Value::of(part))) return Value::of(list);
  std::optional<std::vector<Value>> items = from.isConstant() ? itemsToJoin(list) : std::nullopt;
  const std::optional<std::vector<Value>> written = items ? itemsToJoin(part) : std::nullopt;
  if (const auto end = written ? constantIndex(from + part.length, items->size()) : std::nullopt;
      end && *end >= written->size()) {
    std::copy_backward(written->begin(), written->end(), items->begin() + static_cast<std::ptrdiff_t>(*end));
    return listOf(std::move(*items));
  }
  return tabulate(list.length, [&](Expr position) {
    const bool isOne = part.length == 1;
    const Cond inside =
        isOne ? equal(position, from) : atLeast(position, from) && less(position, from + part.length);
    return either(inside, findElement(part, isOne ? Expr() : position - from), findElement(list, position),
                  facts);
  });
}

Value mapped(const List& list, const std::function<Value(const Value&)>& change) {
  if (list.element) return Value::of(List{list.length, change(*list.element), list.position});
  std::vector<Value> items(list.items.size());
  std::transform(list.items.begin(), list.items.end(), items.begin(), change);
  return listOf(std::move(items));
}

Value reversed(const List& list) {
  if (!list.element) return listOf({list.items.rbegin(), list.items.rend()});
  List backwards = tabulate(list.length, [&](Expr position) {
                     return findElement(list, list.length - 1 - position);
                   }).as<List>();
  if (list.rows) {
    backwards.rows = reversed(
        mapped(list.rows->as<List>(), [](const Value& row) { return reversed(row.as<List>()); }).as<List>());
  }
  return Value::of(std::move(backwards));
}

Value zipped(const List& left, const List& right) {
  const auto pairAt = [&](Expr position) -> std::optional<Value> {
    const std::optional<Value> first = findElement(left, position);
    const std::optional<Value> second = findElement(right, position);
    return first && second ? std::optional(Value::of(Pair{*first, *second})) : std::nullopt;
  };
  std::vector<Value> items;
  for (std::size_t at = 0; at < std::max(left.items.size(), right.items.size()); ++at) {
    if (const std::optional<Value> pair = pairAt(lengthOf(at))) items.push_back(*pair);
  }
  return items.empty() ? tabulate(left.length, pairAt) : listOf(std::move(items));
}

Value unzipped(const List& pairs) {
  return Value::of(Pair{mapped(pairs, [](const Value& pair) { return pair.as<Pair>().first; }),
                        mapped(pairs, [](const Value& pair) { return pair.as<Pair>().second; })});
}

}  // namespace pqm::symbolic
