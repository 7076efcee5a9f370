// Which measured bits a classical value comes from. Those that a test comes from guard the gates under it:
// they join each gate, which so comes after the measurement in depth.

#include <algorithm>
#include <utility>

#include "semantics/languages/qasm/lowering/lowerer.hpp"

namespace pqm::qasm {

void Lowerer::noteSource(const View& bits) {
  if (sources_ == nullptr) return;
  // An index that `&&` or `||` skips has no value, so there the whole register stands for its bit.
  if (bits.usesWires() && (shortCircuits_ == 0 || bits.constantWire())) return addSource(bits);
  for (const Register* root : bits.roots()) {
    if (!root->usesWires()) continue;
    addSource(View::allOf(*root, bits.span));
  }
}

void Lowerer::addSource(const View& bits) {
  const auto wire = bits.constantWire();
  const auto isSame = [&](const View& other) { return other.constantWire() == wire; };
  if (!wire || std::none_of(sources_->begin(), sources_->end(), isSame)) sources_->push_back(bits);
}

void Lowerer::noteOrigins(Usage& variable, const Sources& sources) {
  for (const View& bits : sources) {
    for (const Register* root : bits.roots()) variable.learnOrigin(*root->usage);
  }
}

/// A variable stands for the registers that it was computed from, as long as they live.
void Lowerer::noteOriginsOf(const Symbol& variable) {
  if (sources_ == nullptr) return;
  for (const Usage* origin : program_.knowledge.of(variable.name).origins()) {
    if (const auto alive = namedBits_.find(origin); alive != namedBits_.end())
      noteSource(View::allOf(*alive->second, emit_.span()));
  }
}

Lowerer::Sources Lowerer::sourcesOf(const Emitter::Action& action) {
  Sources found;
  Sources* outer = std::exchange(sources_, &found);
  action();
  sources_ = outer;
  if (outer != nullptr) outer->insert(outer->end(), found.begin(), found.end());
  return found;
}

std::size_t Lowerer::addGuards(const Sources& guards) {
  const std::size_t outer = conditions_.size();
  for (const View& bits : guards) conditions_.push_back({bits, std::nullopt});
  return outer;
}

}  // namespace pqm::qasm
