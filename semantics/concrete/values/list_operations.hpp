#pragma once

// The language's operations on whole lists. Their operands are in range.

#include <span>

#include "semantics/concrete/values/list.hpp"

namespace pqm::concrete {

/// Moves from `elements`.
Value listOf(std::span<Value> elements);
/// In time proportional to the shorter list.
Value concatenate(Value front, Value back);
Value flatten(Value lists);
/// The step is not 0.
Value steppedRange(const Natural& from, const Natural& to, const Natural& step);
/// The pair of the first `count` elements and the rest, in time proportional to the shorter part.
Value split(const Natural& count, Value list);
Value zip(Value firsts, Value seconds);
Value unzip(Value pairs);
Natural sumOf(const List& numbers);
Natural maximumOf(const List& numbers);

/// Moves the elements [from, to) to a list of their own, and leaves a gap.
Value takeSlice(Value& list, const Natural& from, const Natural& to);
void putSlice(Value& list, const Natural& from, Value slice);

}  // namespace pqm::concrete
