#include "analyzer/cli/progress_line.hpp"

#include <algorithm>
#include <ostream>
#include <system_error>
#include <utility>

#include <fmt/format.h>

#include "analyzer/wording/terminal.hpp"

namespace pqm {
namespace {

constexpr std::chrono::milliseconds kTimeBetweenDraws{200};
constexpr std::string_view kEraseLine = "\r\x1B[K";
// A line that wrapped could not be erased.
constexpr std::string_view kWrapOff = "\x1B[?7l";
constexpr std::string_view kWrapOn = "\x1B[?7h";

}  // namespace

ProgressLine::ProgressLine(const Console& console, std::string activity, std::size_t total)
    : console_(console), activity_(std::move(activity)), total_(total) {
  try {
    if (console.progressAfter) clock_ = std::thread(&ProgressLine::keepDrawing, this);
  } catch (const std::system_error&) {
    // The line is then drawn only when a part starts.
  }
}

ProgressLine::~ProgressLine() {
  {
    const std::lock_guard lock(mutex_);
    hasEnded_ = true;
  }
  ended_.notify_one();
  if (clock_.joinable()) clock_.join();
  if (isDrawn_) console_.err << kEraseLine << std::flush;
}

void ProgressLine::start(const std::string& subject) {
  const std::lock_guard lock(mutex_);
  underWay_.push_back(subject);
  draw();
}

void ProgressLine::finish(const std::string& subject) {
  const std::lock_guard lock(mutex_);
  underWay_.erase(std::find(underWay_.begin(), underWay_.end(), subject));
  ++finished_;
}

void ProgressLine::keepDrawing() {
  std::unique_lock lock(mutex_);
  while (!ended_.wait_for(lock, kTimeBetweenDraws, [this] { return hasEnded_; })) draw();
}

void ProgressLine::draw() {
  const auto elapsed = std::chrono::steady_clock::now() - began_;
  if (!console_.progressAfter || elapsed < *console_.progressAfter || underWay_.empty()) return;
  const std::string count = total_ > 1 ? fmt::format("{} of {} done, ", finished_, total_) : "";
  console_.err << fmt::format("{}{}[{}{} s] {} {}{}", kEraseLine, kWrapOff, count,
                              std::chrono::duration_cast<std::chrono::seconds>(elapsed).count(), activity_,
                              printable(underWay_.front()), kWrapOn)
               << std::flush;
  isDrawn_ = true;
}

}  // namespace pqm
