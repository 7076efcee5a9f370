#pragma once

// Operations on symbolic lists. Indices are taken to be in range.

#include <functional>
#include <optional>
#include <vector>

#include "analyzer/symbolic/values/value.hpp"

namespace pqm::symbolic {

Value listOf(std::vector<Value> items);
/// The list whose element at each position is what `element` makes of it.
Value tabulate(Expr length, const std::function<std::optional<Value>(Expr)>& element);

/// Nothing if the list is plainly empty.
std::optional<Value> findElement(const List& list, Expr index);
/// The elements of a list whose length is a constant, if there are at most `most`.
std::optional<std::vector<Value>> itemsOf(const List& list, std::size_t most);

Value sliceOf(const List& list, Expr from, Expr length);
Value concatenation(const List& front, const List& back, Cond facts);
/// The list with `part` written over it, from `from` on.
Value withSlice(const List& list, Expr from, const List& part, Cond facts);
Value mapped(const List& list, const std::function<Value(const Value&)>& change);
Value reversed(const List& list);
Value zipped(const List& left, const List& right);
Value unzipped(const List& pairs);

}  // namespace pqm::symbolic
