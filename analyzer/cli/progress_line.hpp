#pragma once

#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "analyzer/cli/command_line.hpp"
#include "analyzer/driver/observers.hpp"

namespace pqm {

/// One line on a terminal that says what a long wait is for, and is gone afterwards. Nothing else may write
/// to the console while it lives. Any thread may call it.
class ProgressLine final : public Progress {
 public:
  /// `activity` is a word such as "analysing".
  ProgressLine(const Console& console, std::string activity, std::size_t total);
  ~ProgressLine() override;

  void start(const std::string& subject) override;
  void finish(const std::string& subject) override;

 private:
  void keepDrawing();
  void draw();

  const Console console_;
  const std::string activity_;
  const std::size_t total_;
  const std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();

  std::mutex mutex_;
  std::condition_variable ended_;
  /// Oldest first.
  std::vector<std::string> underWay_;
  std::size_t finished_ = 0;
  bool isDrawn_ = false;
  bool hasEnded_ = false;
  std::thread clock_;
};

}  // namespace pqm
