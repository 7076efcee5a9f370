#pragma once

#include <cstddef>
#include <cstdint>

#include "semantics/core/term.hpp"

namespace pqm {

/// One entry of the continuation stack. The values that a frame has gathered wait on the machine's operand
/// stack.
struct Frame {
  /// Each kind is shown as its term, with `·` for the value that it awaits.
  enum class Kind : std::uint8_t {
    /// `· N`: keeps the function and evaluates N (app-shift).
    FArg,
    /// `V ·`: enters the function (app-join).
    FApp,
    /// `apply(·, N)`: keeps the circuit and evaluates N (apply-shift).
    ALabel,
    /// `apply(V, ·)`: appends the circuit (apply-join).
    ACirc,
    /// `(·, N)`: keeps the first part and evaluates N (tuple-shift).
    TRight,
    /// `(V, ·)`: makes the pair (tuple-join).
    TLeft,
    /// `force ·`: enters the lifted term (force-close).
    Force,
    /// `box[·] M`: keeps the layout of the inputs and evaluates M (box-open).
    BoxSizes,
    /// `box[T] ·`: starts an empty circuit and runs the lifted term (box-sub, app-split).
    Box,
    /// `· ℓs`, inside a box: makes the inputs and enters the function (app-shift, app-join).
    BoxFunction,
    /// The body of a box: packs its circuit (box-close).
    Sub,
    /// `let p = ·; …` or `·; …`, at statement `index`: binds, and goes on (app-join, let-join or seq-join).
    Let,
    /// `op(V, …, ·, …, N)`, at operand `index`: evaluates the next (op-shift), or does the operation
    /// (op-join).
    Operand,
    /// `if · then M else N`: evaluates an arm (if-join).
    If,
    /// `case · { … }`: evaluates the first arm that matches (case-join).
    Case,
    /// `for p in · { M }`: starts the first iteration (loop-next) or ends (loop-close).
    LoopList,
    /// `for p in V { · }`: starts the next iteration (loop-next) or ends (loop-close).
    LoopBody,
    /// An in-place statement with its places out: moves them back (put-back).
    PutBack,
    /// Row `index` of a batch: writes its wires back, and starts the next (loop-next) or ends (loop-close).
    Row,
    /// The end of a function: returns to the activation at `index`. It takes no step.
    Return,
  };

  Frame() = default;
  Frame(Kind awaiting, std::size_t position, const core::Term* pusher)
      : kind(awaiting), index(static_cast<std::uint32_t>(position)), term(pusher) {}

  Kind kind = Kind::Return;
  std::uint32_t index = 0;
  /// The term that pushed the frame; for `Return`, the call.
  const core::Term* term = nullptr;
};

}  // namespace pqm
