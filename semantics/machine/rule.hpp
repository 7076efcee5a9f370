#pragma once

#include <cstdint>
#include <string_view>

namespace pqm {

/// The transitions of the machine. Each one is a step of the `steps` metric.
// clang-format off
enum class Rule : std::uint8_t {
  // The sixteen rules of the core calculus.
  AppSplit, AppShift, AppJoin,
  ApplySplit, ApplyShift, ApplyJoin,
  TupleSplit, TupleShift, TupleJoin,
  BoxOpen, BoxSub, BoxClose,
  LetSplit, LetJoin,
  ForceOpen, ForceClose,
  // The rest of the language.
  OpSplit, OpShift, OpJoin,
  SeqSplit, SeqJoin,
  IfSplit, IfJoin,
  CaseSplit, CaseJoin,
  LoopOpen, LoopNext, LoopClose,
  PutBack,
};
// clang-format on

inline constexpr std::size_t kRuleCount = static_cast<std::size_t>(Rule::PutBack) + 1;

std::string_view nameOf(Rule rule);

}  // namespace pqm
