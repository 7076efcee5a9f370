#include "analyzer/symbolic/depth/timer.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/symbolic/depth/block_length.hpp"
#include "analyzer/symbolic/domain.hpp"
#include "analyzer/symbolic/values/merge.hpp"
#include "analyzer/symbolic/values/wires.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/on_exit.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::symbolic {

using namespace algebra;

void Timer::reach(Expr depth) { domain_.path().charge({.deepest = depth}); }

void Timer::end(const Value& wires) {
  if (watch_ == Watch::Ends) reach(depthOf(wires, domain_.path().facts()));
}

Value Timer::apply(const Circuit& circuit, const Value& argument, const core::Term& term) {
  return applyUnder({}, circuit, argument, term);
}

Value Timer::applyUnder(const std::vector<WireKind>& peeled, const Circuit& circuit, const Value& argument,
                        const core::Term& term) {
  if (!circuit.timing.controls.empty()) return applyControlled(peeled, circuit, argument, term);
  if (circuit.isChain() || circuit.timing.kind == Timing::Kind::OneGate)
    return applyAsOneGate(circuit, argument);

  if (circuit.timing.kind != Timing::Kind::AsWritten) {
    throw Stuck(
        {term.span,
         "depths are not followed through a box that is inverted, or built up by a loop or a recursion"});
  }
  const OnExit leave([this, outer = enclosingControls_.size()] { enclosingControls_.resize(outer); });
  enclosingControls_.insert(enclosingControls_.end(), peeled.begin(), peeled.end());
  return domain_.call(domain_.call(circuit.timing.source, {}, term), argument, term);
}

Value Timer::applyControlled(std::vector<WireKind> peeled, const Circuit& circuit, const Value& argument,
                             const core::Term& term) {
  Circuit inner = circuit;
  inner.input = circuit.input.as<Pair>().second;
  inner.output = circuit.output.as<Pair>().second;
  peeled.push_back(inner.timing.controls.back());
  inner.timing.controls.pop_back();

  controls_ = Value::of(Pair{argument.as<Pair>().first, controls_});
  const OnExit leave([this] { controls_ = Value(controls_.as<Pair>().second); });
  Value result = applyUnder(peeled, inner, argument.as<Pair>().second, term);
  return Value::of(Pair{controls_.as<Pair>().first, std::move(result)});
}

Value Timer::applyAsOneGate(const Circuit& circuit, const Value& argument) {
  Path& path = domain_.path();
  const Cond facts = path.facts();

  const Expr gates = circuit.counts[Tally::Gates];
  const Expr length = blockLength(circuit, weights_, Direction::Forwards, enclosingControls_);
  Expr depth = depthOf(argument, facts);
  if (controls_.isUnit()) {
    depth += length;
  } else {
    const Cond joins = simplify(atLeast(gates, 1), facts);
    const Expr joined = max(depth, depthOf(controls_, facts)) + length;
    controls_ = merge(joins, withDepth(controls_, joined), controls_, facts);
    depth = choose(joins, joined, depth);
  }
  if (!depth.traits().hasUnknown) depth = simplify(depth, facts);

  const Wires outputs = wiresOf(circuit.output, facts);
  const bool goesOn = proves(facts, atLeast(outputs.width, 1));
  Effect effect{.net = outputs - wiresOf(circuit.input, facts)};
  if (!goesOn || watch_ == Watch::Gates) effect.deepest = depth;
  path.charge(effect);
  return withDepth(circuit.output, depth);
}

}  // namespace pqm::symbolic
