#include "analyzer/explain/peak.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "analyzer/explain/peak_moments.hpp"

namespace pqm::explain {
namespace {

/// The calls of the run, followed by those of the box that it is applying, and so on.
std::vector<Activation> chainOf(std::vector<Scene> scenes, const std::vector<Summit>& summits) {
  std::vector<Activation> chain;
  for (std::size_t level = 0; level < scenes.size(); ++level) {
    Scene& scene = scenes[level];
    if (scene.application != nullptr && !scene.activations.empty()) {
      Activation& last = scene.activations.back();
      const Span& span = last.call.span = scene.application->span;
      last.call.appliesBox = level + 1 < scenes.size();
      // Of a box, only the controls are not found inside it.
      const mpz_class wires = scene.applied - (last.call.appliesBox ? summits[level + 1].wires : 0);
      if (wires > 0)
        last.registers.push_back(
            {Register::Kind::Expression, registerNameAt(span), last.call.definition, span, wires});
    }
    std::move(scene.activations.begin(), scene.activations.end(), std::back_inserter(chain));
  }
  return chain;
}

bool isUsersLine(const Activation& activation) {
  return !activation.call.isBuiltIn && activation.call.span.file != nullptr;
}

/// What the library holds under a user's call goes by the name of that call: `zeros(n)`.
void gatherUnder(std::vector<Activation>::iterator caller, std::vector<Activation>::iterator end) {
  mpz_class wires;
  for (auto inner = std::next(caller); inner != end; ++inner) {
    if (!inner->call.isBuiltIn) continue;
    for (const Register& held : std::exchange(inner->registers, {})) wires += held.wires;
  }
  const Call& call = caller->call;
  if (wires > 0)
    caller->registers.push_back(
        {Register::Kind::Expression, registerNameAt(call.span), call.definition, call.span, wires});
}

using SpanKey = std::tuple<const SourceFile*, std::uint32_t, std::uint32_t>;

SpanKey keyOf(const Span& span) { return {span.file, span.begin, span.end}; }

/// A recursion passes the same places again and again, and each is listed once.
std::vector<Call> callsIn(const std::vector<Activation>& chain) {
  std::vector<Call> calls;
  std::map<SpanKey, std::size_t> positions;
  for (const Activation& activation : chain) {
    const Call& call = activation.call;
    if (call.span.file == nullptr || call.definition.empty()) continue;
    const auto [known, isNew] = positions.try_emplace(keyOf(call.span), calls.size());
    if (isNew) {
      calls.push_back(call);
    } else {
      ++calls[known->second].repeats;
    }
  }
  return calls;
}

std::vector<Register> registersIn(const std::vector<Activation>& chain, const mpz_class& wires) {
  std::vector<Register> registers;
  struct Seen {
    std::size_t position;
    /// The last call that was found to have it.
    const Activation* holder;
  };
  // By file, definition and name.
  std::map<std::tuple<const SourceFile*, std::string, std::string>, Seen> seen;
  mpz_class rest = wires;
  for (const Activation& activation : chain) {
    for (const Register& held : activation.registers) {
      rest -= held.wires;
      const auto [known, isNew] =
          seen.try_emplace({held.span.file, held.definition, held.name}, Seen{registers.size(), &activation});
      if (isNew) {
        registers.push_back(held);
        continue;
      }
      Register& first = registers[known->second.position];
      first.wires += held.wires;
      if (std::exchange(known->second.holder, &activation) != &activation) ++first.copies;
    }
  }
  if (rest > 0) registers.push_back({.kind = Register::Kind::Rest, .wires = rest});
  std::stable_sort(registers.begin(), registers.end(),
                   [](const Register& a, const Register& b) { return a.wires > b.wires; });
  return registers;
}

}  // namespace

std::optional<Peak> findPeak(const core::Definition& entry, const RunInputs& inputs, const Sites& sites,
                             Metric metric, const std::optional<mpz_class>& height) {
  const std::optional<std::vector<Summit>> summits = findSummits(*entry.entry, inputs, metric, height);
  if (!summits) return std::nullopt;
  Peak peak{.metric = metric, .isAtInputs = true, .span = entry.span, .definition = entry.name};
  if (summits->empty()) return peak;
  peak.wires = summits->front().wires;

  std::optional<std::vector<Scene>> visited = visitSummits(*entry.entry, inputs, sites, metric, *summits);
  if (!visited) return std::nullopt;
  std::vector<Scene> scenes = std::move(*visited);
  // An entry that returns a circuit applies it from no call.
  const auto isInACall = [](const Scene& scene) {
    return scene.application != nullptr && !scene.activations.empty();
  };
  peak.isAtInputs =
      scenes.back().application == nullptr && std::none_of(scenes.begin(), scenes.end(), isInACall);
  std::vector<Activation> chain = chainOf(std::move(scenes), *summits);
  const auto line = std::find_if(chain.rbegin(), chain.rend(), isUsersLine);
  if (!peak.isAtInputs) peak.calls = callsIn(chain);
  if (!peak.isAtInputs && line != chain.rend()) {
    peak.span = line->call.span;
    peak.definition = line->call.definition;
    gatherUnder(std::prev(line.base()), chain.end());
  }
  peak.registers = registersIn(chain, peak.wires);
  return peak;
}

}  // namespace pqm::explain
