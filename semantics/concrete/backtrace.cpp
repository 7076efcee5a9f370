#include "semantics/concrete/backtrace.hpp"

#include <algorithm>

namespace pqm::concrete {

void addBacktrace(Diagnostic& diagnostic, const core::Term* current, std::span<const Frame> frames) {
  constexpr std::size_t kMostCallsShown = 3;
  if (diagnostic.span.file == nullptr && current != nullptr) diagnostic.span = current->span;
  // The outermost call is the entry's own, which the user did not write.
  const auto isCall = [](const Frame& frame) { return frame.kind == Frame::Kind::Return; };
  const auto outermostCall = std::find_if(frames.begin(), frames.end(), isCall);
  for (auto frame = frames.end(); frame != frames.begin() && diagnostic.notes.size() < kMostCallsShown;) {
    const Span& span = (--frame)->term->span;
    if (diagnostic.span.file == nullptr) diagnostic.span = span;
    const bool isShown =
        span == diagnostic.span || std::any_of(diagnostic.notes.begin(), diagnostic.notes.end(),
                                               [&](const Note& note) { return note.span == span; });
    if (isCall(*frame) && frame != outermostCall && span.file != nullptr && !isShown) {
      diagnostic.notes.push_back({span, "inside this call"});
    }
  }
}

}  // namespace pqm::concrete
