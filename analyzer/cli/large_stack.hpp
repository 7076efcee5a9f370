#pragma once

#include <functional>

namespace pqm {

/// Does the work on a thread with a 256 MB stack, or as large a one as the system gives, and waits for it.
/// The readers and the analyzer recurse over a program, and their limits on nesting assume that much. What
/// the work throws is thrown again here.
void runOnLargeStack(const std::function<void()>& work);

}  // namespace pqm
