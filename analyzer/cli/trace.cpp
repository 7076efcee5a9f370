#include "analyzer/cli/trace.hpp"

#include <algorithm>
#include <ostream>
#include <utility>

#include <fmt/format.h>

#include "analyzer/wording/excerpt.hpp"
#include "analyzer/wording/terminal.hpp"
#include "semantics/concrete/value_text.hpp"

namespace pqm {
namespace {

namespace term = core::term;

constexpr std::size_t kLongestTerm = 100;
constexpr std::size_t kLongestInAFrame = 32;
constexpr std::size_t kMostFramesShown = 6;
constexpr std::size_t kDeepestIndent = 20;

/// The frame's name, with the code that it has yet to run or that pushed it.
std::string describe(const Frame& frame) {
  using enum Frame::Kind;
  const auto with = [](std::string_view name, const Span& span) {
    return fmt::format("{}({})", name, startOf(span, kLongestInAFrame));
  };
  const auto& node = frame.term->node;
  switch (frame.kind) {
    case FArg: return with("FArg", std::get<term::Call>(node).argument->span);
    case FApp: return with("FApp", std::get<term::Call>(node).function->span);
    case ALabel: return with("ALabel", std::get<term::Apply>(node).argument->span);
    case ACirc: return with("ACirc", std::get<term::Apply>(node).circuit->span);
    case TRight: return with("TRight", std::get<term::Pair>(node).second->span);
    case TLeft: return with("TLeft", std::get<term::Pair>(node).first->span);
    case Force: return "Force";
    case BoxSizes:
    case Box: return "Box";
    case BoxFunction: return "FArg(inputs) . Sub";
    case Sub: return "Sub";
    case Let: {
      const core::Pattern* pattern = std::get<term::Sequence>(node).statements[frame.index].pattern;
      return pattern != nullptr ? with("Let", pattern->span) : "Seq";
    }
    case Operand: return with("Op", frame.term->span);
    case If: return "If";
    case Case: return "Case";
    case PutBack: return "PutBack";
    case Return: return with("Return", frame.term->span);
    default: return "Loop";
  }
}

std::string describe(std::span<const Frame> frames) {
  std::string text;
  const std::size_t shown = std::min(frames.size(), kMostFramesShown);
  for (std::size_t i = 1; i <= shown; ++i) text += describe(frames[frames.size() - i]) + " . ";
  return text + (shown == frames.size() ? "∅" : fmt::format("… {} more", frames.size() - shown));
}

}  // namespace

void Trace::step(const MachineStep& step) {
  // A reader that has seen enough should not wait for the rest to be formatted.
  if (!out_) return;
  const std::string subject = step.control != nullptr ? startOf(step.control->span, kLongestTerm)
                                                      : concrete::textOf(*step.value, kLongestTerm);
  write(nameOf(step.rule), {subject, describe(step.frames)}, 0);
}

void Trace::write(std::string_view rule, const reference::Snapshot& state, std::size_t premiseDepth) {
  const std::string indent(2 * std::min(premiseDepth, kDeepestIndent), ' ');
  std::string line = fmt::format("{:>5}  {}{:<11}  {}", ++lines_, indent, rule, state.term);
  if (!state.stack.empty()) line += "  |  " + state.stack;
  out_ << printable(line) + '\n';
}

void Trace::endRun() {
  if (std::exchange(lines_, 0) > 0) out_ << '\n';
}

}  // namespace pqm
