#include "semantics/languages/pqm/names/foreign_names.hpp"

#include <algorithm>
#include <array>
#include <span>

namespace pqm::names {
namespace {

struct Advice {
  /// Those left over are empty.
  std::array<std::string_view, 4> names;
  std::string_view text;
};

constexpr auto kOnGates = std::to_array<Advice>({
    {{"CX", "cx"}, "did you mean `CNOT`?"},
    {{"CCX", "ccx", "CCNOT"}, "did you mean `Toffoli`?"},
    {{"Hadamard", "hadamard"}, "did you mean `H`?"},
    {{"Measure", "measure", "M"}, "did you mean `Meas`?"},
    {{"Fredkin"}, "did you mean `CSwap`?"},
});

constexpr auto kOnOtherNames = std::to_array<Advice>({
    {{"Qubit", "QInit0", "qinit0"}, "a new qubit is `Init0()`"},
    {{"CH", "CY", "CS", "CT"}, "give a gate a control as in `controlled(H)`"},
    {{"CRx", "CRy", "CRz"}, "give a gate a control as in `controlled(Rz(angle))`"},
    {{"True", "False"}, "the `Bool`s are `true` and `false`"},
    {{"and", "or"}, "write `&&` for \"and\", and `||` for \"or\""},
    {{"mod", "div"}, "write `%` for the remainder, and `/` to divide"},
    {{"π"}, "did you mean `pi`?"},
    {{"log"}, "did you mean `log2` or `clog2` of a `Nat`, or `lg` or `ln` of a `Real`?"},
    {{"ceiling", "round"}, "did you mean `ceil` or `floor`? Of two `Nat`s, `cdiv(a, b)` is `a/b` rounded up"},
    {{"ceil_div", "div_ceil", "ceildiv"}, "did you mean `cdiv`?"},
    {{"step", "by"}, "a range with a step is written `range(a, b, step)`"},
    {{"length"}, "did you mean `len`?"},

    {{"enumerate"}, "write `for (i, x) in zip(0..len(xs), xs)`"},
    {{"return"}, "there is no `return`: a block's value is its last expression, with no `;` after it"},
    {{"break", "continue"}, "skip the rest of the body with an `if`, or stop early with `while`"},
    {{"elif"}, "write `else if`"},
    {{"_"}, "`_` stands in patterns only"},
});

std::string_view adviceIn(std::span<const Advice> table, std::string_view name) {
  if (name.empty()) return {};
  for (const Advice& advice : table) {
    if (std::find(advice.names.begin(), advice.names.end(), name) != advice.names.end()) return advice.text;
  }
  return {};
}

}  // namespace

std::string_view adviceOnForeignGate(std::string_view name) { return adviceIn(kOnGates, name); }

std::string_view adviceOnForeignName(std::string_view name) {
  const std::string_view onGate = adviceOnForeignGate(name);
  return onGate.empty() ? adviceIn(kOnOtherNames, name) : onGate;
}

}  // namespace pqm::names
