#include "analyzer/cli/progress.hpp"

#include <algorithm>
#include <ostream>
#include <system_error>
#include <utility>

#include <fmt/core.h>

#include "analyzer/report/terminal.hpp"

namespace pqm {
namespace {

constexpr std::chrono::milliseconds kTimeBetweenDraws{200};
constexpr std::string_view kEraseLine = "\r\x1B[K";
// A line that wrapped could not be erased.
constexpr std::string_view kWrapOff = "\x1B[?7l";
constexpr std::string_view kWrapOn = "\x1B[?7h";

}  // namespace

Progress::Progress(const Console& console, std::string activity, std::size_t total)
    : console_(console), activity_(std::move(activity)), total_(total) {
  try {
    if (console.progressAfter) clock_ = std::thread(&Progress::keepDrawing, this);
  } catch (const std::system_error&) {
    // The line is then drawn only when a part starts.
  }
}

Progress::~Progress() {
  {
    const std::lock_guard lock(mutex_);
    hasEnded_ = true;
  }
  ended_.notify_one();
  if (clock_.joinable()) clock_.join();
  if (isDrawn_) console_.err << kEraseLine << std::flush;
}

void Progress::start(const std::string& subject) {
  const std::lock_guard lock(mutex_);
  underWay_.push_back(subject);
  draw();
}

void Progress::finish(const std::string& subject) {
  const std::lock_guard lock(mutex_);
  underWay_.erase(std::find(underWay_.begin(), underWay_.end(), subject));
  ++finished_;
}

void Progress::keepDrawing() {
  std::unique_lock lock(mutex_);
  while (!ended_.wait_for(lock, kTimeBetweenDraws, [this] { return hasEnded_; })) draw();
}

void Progress::draw() {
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
