#pragma once

// The readers and the analyzer recurse over a program, and their limits on nesting assume a 256 MB stack.
// What the work throws is thrown again by these functions.

#include <cstddef>
#include <functional>

namespace pqm {

/// Does the work on a thread with such a stack, or as large a one as the system gives, and waits for it.
void runOnLargeStack(const std::function<void()>& work);

/// Does the work on this thread and, at once, on `others` with such a stack, or as many as the system gives.
void runAlsoOnLargeStacks(std::size_t others, const std::function<void()>& work);

}  // namespace pqm
