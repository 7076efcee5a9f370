#include "analyzer/symbolic/tracing/tracer.hpp"

#include <algorithm>

#include "analyzer/depth/chains.hpp"
#include "analyzer/depth/comparing.hpp"
#include "analyzer/depth/meeting.hpp"
#include "analyzer/depth/schedule.hpp"
#include "analyzer/symbolic/domain.hpp"
#include "analyzer/symbolic/tracing/traced_calls.hpp"
#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/on_exit.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::symbolic {

using namespace algebra;
using depth::Origin;
using depth::WireSet;

namespace {

constexpr std::array kThreads{Tally::FirstThread, Tally::SecondThread};

/// The wire at this position of the value's first register, where it is one address.
std::optional<WireSet> wireAt(const Value& value, std::size_t position, Cond facts) {
  const std::vector<Leaf> leaves = leavesOf(value);
  if (leaves.empty() || leaves[0].positions.size() > 1 || (leaves[0].positions.empty() && position > 0))
    return std::nullopt;
  Substitution where;
  for (const Range& each : leaves[0].positions) where[each.index] = Expr(Integer(position));
  Rewriter there = substituting(std::move(where));
  depth::Address address = leaves[0].address;
  for (Expr& formula : address) formula = there(formula);
  const std::vector<WireSet> sets = depth::setsAt(address, {}, there(leaves[0].guard), facts);
  return sets.size() == 1 ? std::optional(sets[0]) : std::nullopt;
}

std::vector<WireSet> united(std::vector<WireSet> sets, const std::vector<WireSet>& more) {
  for (const WireSet& set : more) {
    if (!contains(sets, set)) sets.push_back(set);
  }
  return sets;
}

depth::Block holding(const std::vector<WireSet>& wires, Expr length) {
  depth::Block block{{length}};
  for (const WireSet& set : wires) block.timetable.uses.push_back({set, Expr(), length});
  return block;
}

bool isQubit(const Value& value) {
  return value.tryAs<Wire>() != nullptr && value.as<Wire>().kind == WireKind::Qubit;
}

}  // namespace

Tracer::Tracer(Domain& domain, DepthMeasure measure, Boxes boxes)
    : domain_(domain),
      path_(domain.path()),
      measure_(std::move(measure)),
      boxes_(boxes),
      calls_(std::make_unique<TracedCalls>(domain, *this)) {}

Tracer::~Tracer() = default;

bool Tracer::isOn() const { return boxesAround_ == domain_.machine().openBoxes(); }

Outcome Tracer::untraced(const std::function<Value()>& run) {
  const OnExit leave([this, outer = std::exchange(boxesAround_, std::nullopt)] { boxesAround_ = outer; });
  return path_.explore(run);
}

/// Whether a circuit is as deep as its inverse, wherever it is applied.
bool Tracer::isSymmetric() const {
  const auto countsInversesToo = [](const GateWeights::Addend& addend) {
    const auto* metric = std::get_if<Metric>(&addend.counted);
    return metric != nullptr && *metric != Metric::ToffoliCount && *metric != Metric::Measurements;
  };
  return !measure_.isScheduled && std::ranges::all_of(measure_.weights.addends, countsInversesToo);
}

Expr Tracer::lengthInARow(const Circuit& circuit) const {
  // An unknown circuit may reuse its own qubits, and so take longer than its depth says.
  const Expr waiting = measure_.isScheduled ? circuit.counts[Unnamed{Metric::Gates}] : Expr();
  return blockLength(circuit, measure_.weights, direction_, {}) + waiting;
}

void Tracer::record(depth::Part part) { path_.charge({.trace = {std::move(part)}}); }

Value Tracer::input(const Value& argument) { return addresser_.fresh(argument, {}); }

Value Tracer::call(const Value& input, const core::Term& term) { return calls_->call(input, term); }

Value Tracer::apply(const Circuit& circuit, const Value& argument, const core::Term& term) {
  using enum Timing::Kind;
  const Timing& timing = circuit.timing;
  hasMetHiddenBox_ = hasMetHiddenBox_ || timing.kind == Hidden;
  // A control puts all gates in a row, so there is nothing to gain from looking inside.
  if (!timing.controls.empty() || timing.kind == OneGate || timing.kind == Hidden)
    return applyAsBlock(circuit, argument);
  return timing.kind == AsWritten ? runSource(circuit, argument, term)
                                  : applyBackwards(circuit, argument, term);
}

Value Tracer::runSource(const Circuit& circuit, const Value& argument, const core::Term& term) {
  return domain_.call(domain_.call(circuit.timing.source, {}, term), argument, term);
}

Value Tracer::applyBackwards(const Circuit& circuit, const Value& argument, const core::Term& term) {
  const auto turn = [this] {
    direction_ = direction_ == Direction::Forwards ? Direction::Backwards : Direction::Forwards;
  };
  turn();
  const OnExit leave(turn);
  Value result = addresser_.like(circuit.output, argument, path_.scope(), path_.facts());
  const Outcome forwards = path_.explore([&] {
    move(runSource(circuit, result, term), argument);
    return Value();
  });
  if (!forwards.value) throw PathEnds();
  record(depth::reversed(depth::sequenceOf(forwards.effect.trace)));
  return result;
}

Value Tracer::applyAsBlock(const Circuit& circuit, const Value& argument) {
  const Cond facts = path_.facts();
  const bool keepsLayout = identical(circuit.input, circuit.output);
  Value result = keepsLayout ? argument : addresser_.like(circuit.output, argument, path_.scope(), facts);
  const Expr length = lengthInARow(circuit) - circuit.counts[Tally::Overlap];
  const std::vector<WireSet> inputs = wireSetsOf(argument, facts);
  depth::Block block =
      holding(keepsLayout ? inputs : united(inputs, wireSetsOf(result, facts)), simplify(length, facts));
  block.links = linksThrough(circuit, argument, result, block.timetable.length);
  // A box that is not looked into may permute or replace any wire but its control.
  if (circuit.timing.kind != Timing::Kind::OneGate) {
    const auto targetsOf = [&](const Value& wires) {
      return wireSetsOf(circuit.timing.controls.empty() ? wires : wires.as<Pair>().second, facts);
    };
    block.exchanged = united(targetsOf(argument), targetsOf(result));
  }

  const std::vector<depth::Use>& uses = block.timetable.uses;
  const bool joinsWires = uses.size() > 1 || (!uses.empty() && !uses[0].wires.variables.empty());
  if (measure_.isScheduled) {
    recordReuse(circuit, argument, result, std::move(block));
  } else if (joinsWires || !length.isZero() || !block.exchanged.empty()) {
    record(depth::partOf(std::move(block)));
  }
  return result;
}

std::vector<depth::Link> Tracer::linksThrough(const Circuit& circuit, const Value& argument,
                                              const Value& result, Expr length) const {
  const Cond facts = path_.facts();
  // An unknown circuit may be done with some wires early.
  if (!circuit.counts[Unnamed{Metric::Gates}].isZero()) return {};
  const bool isControlled = !circuit.timing.controls.empty();
  if (circuit.timing.kind == Timing::Kind::OneGate) {
    const std::vector<WireSet> inputs = wireSetsOf(argument, facts);
    return {{inputs, result.isSameNodeAs(argument) ? inputs : wireSetsOf(result, facts), length,
             isControlled ? atLeast(circuit.counts[Tally::Gates], 1) : Cond()}};
  }
  if (isControlled) {
    const std::vector<WireSet> control = wireSetsOf(argument.as<Pair>().first, facts);
    const bool isOneWire = argument.as<Pair>().first.tryAs<Wire>() != nullptr;
    return isOneWire ? std::vector<depth::Link>{{control, wireSetsOf(result.as<Pair>().first, facts), length}}
                     : std::vector<depth::Link>();
  }
  std::vector<depth::Link> links;
  for (std::size_t position = 0; position < kThreads.size(); ++position) {
    const Cond isKnown = less(Expr(Integer(position)), circuit.counts[Tally::Threads]);
    const std::optional<WireSet> from = isKnown.isFalse() ? std::nullopt : wireAt(argument, position, facts);

    const std::optional<WireSet> to = from ? wireAt(result, position, facts) : std::nullopt;
    if (to)
      links.push_back(
          {{*from}, {*to}, circuit.counts[kThreads[position]], isKnown && from->guard && to->guard});
  }
  return links;
}

/// Records a block on a machine that reuses its qubits, and waits for every answer.
void Tracer::recordReuse(const Circuit& circuit, const Value& argument, const Value& result,
                         depth::Block block) {
  const Cond facts = path_.facts();
  const Expr gates = circuit.counts[Tally::Gates];
  if (!block.timetable.length.isZero()) {
    block.timetable.uses.push_back({{Origin::Answers}, Expr(), std::nullopt});
    for (depth::Link& link : block.links) {
      if (circuit.timing.kind == Timing::Kind::OneGate && gates == 1) link.from.push_back({Origin::Answers});
    }
  }
  const Value freed = Value::of(Wire{WireKind::Qubit, {}, depth::addressIn(Origin::Freed, {})});
  const Expr given = wiresOf(argument, facts).qubits;
  const Expr returned = wiresOf(result, facts).qubits;
  const bool isOneGate = circuit.timing.kind == Timing::Kind::OneGate && circuit.peak.qubits == 1;
  const bool takesNoTime = gates.isZero() && block.timetable.length.isZero();
  if (isOneGate && takesNoTime && argument.isUnit() && isQubit(result)) return move(freed, result);

  const bool freesItsQubit = isOneGate && isQubit(argument) && returned.isZero() &&
                             (gates.isZero() || circuit.counts[GateName("Meas")] == gates);
  if (!freesItsQubit && (circuit.peak.qubits != given || circuit.peak.qubits != returned)) {
    block.timetable.uses.push_back({{Origin::Freed}, Expr(), block.timetable.length});
    block.exchanged.push_back({Origin::Freed});
  }
  if (freesItsQubit && !block.links.empty())
    block.links[0].to = united(block.links[0].to, wireSetsOf(argument, facts));
  record(depth::partOf(std::move(block)));
  if (freesItsQubit) move(argument, freed);
}

void Tracer::read(const Value& bit) {
  if (!measure_.isScheduled) return;
  const std::vector<WireSet> wire = wireSetsOf(bit, path_.facts());
  depth::Block block{{{}, {{{Origin::Answers}, std::nullopt, Expr()}}}, {{wire, {{Origin::Answers}}, {}}}};
  for (const WireSet& set : wire) block.timetable.uses.push_back({set, Expr(), std::nullopt});
  record(depth::partOf(std::move(block)));
}

void Tracer::move(const Value& actual, const Value& pattern) {
  const Cond facts = path_.facts();
  std::vector<depth::Transfer> transfers =
      identical(actual, pattern) ? std::vector<depth::Transfer>() : transfersBetween(actual, pattern, facts);
  std::erase_if(transfers, [&](const depth::Transfer& each) {
    return proves(facts, !each.from.guard) ||
           depth::haveSamePlace(each.from, each.to, facts && each.from.guard);
  });
  record(depth::partOf(depth::Moves{std::move(transfers)}));
}

Value Tracer::endIteration(const Value& result, const Value& next, const Value& state) {
  const Cond facts = path_.facts();
  const std::vector<WireSet> taken = result.hasWires() ? wireSetsOf(state, facts) : std::vector<WireSet>();
  const auto isInTheWay = [&](const WireSet& set) {
    return std::ranges::count(taken, set.origin, &WireSet::origin) > 0;
  };
  Value settled = std::ranges::any_of(wireSetsOf(result, facts), isInTheWay)
                      ? addresser_.fresh(result, path_.scope())
                      : result;
  move(pairOf(result, next), pairOf(settled, state));
  return settled;
}

Value Tracer::asOneBlock(const Value& inputs, const Outcome& counted) {
  const Cond facts = path_.facts();
  Value result = addresser_.like(*counted.value, inputs, path_.scope(), facts);
  std::vector<WireSet> wires = united(wireSetsOf(inputs, facts), wireSetsOf(result, facts));
  if (measure_.isScheduled) wires.insert(wires.end(), {{Origin::Answers}, {Origin::Freed}});
  depth::Block block = holding(wires, lengthInARow({.counts = counted.effect.counts}));
  block.exchanged = wires;
  record(depth::partOf(std::move(block)));
  return result;
}

Value Tracer::unmeasured(const Value& box) {
  Circuit circuit = box.as<Circuit>();
  for (const Tally tally : {Tally::Overlap, Tally::Threads, Tally::FirstThread, Tally::SecondThread})
    circuit.counts.set(tally, {});
  return Value::of(std::move(circuit));
}

Value Tracer::measured(const Value& box) {
  if (boxes_ == Boxes::Unmeasured) return box;
  Circuit circuit = unmeasured(box).as<Circuit>();
  const Cond facts = path_.facts();
  const OnExit leave([this, boxes = std::exchange(boxesAround_, domain_.machine().openBoxes()),
                      direction = std::exchange(direction_, Direction::Forwards)] {
    boxesAround_ = boxes;
    direction_ = direction;
  });
  const Value inputs = addresser_.fresh(circuit.input, {});
  const Outcome inside = calls_->apart([&] { return runSource(circuit, inputs, core::Term()); });
  if (!inside.value) return Value::of(std::move(circuit));

  const depth::Part trace = depth::sequenceOf(inside.effect.trace);
  const Expr length = depth::scheduleOf(trace, facts).length;
  circuit.counts.set(Tally::Overlap, simplify(monus(lengthInARow(circuit), length), facts));
  for (std::size_t position = 0; position < kThreads.size(); ++position) {
    const std::optional<WireSet> from = wireAt(inputs, position, facts);
    const std::optional<WireSet> to = from ? wireAt(*inside.value, position, facts) : std::nullopt;
    if (!to) break;
    const Cond exist = from->guard && to->guard;
    const depth::Frontier reached =
        depth::chainsThrough(trace, depth::Frontier::from({from->origin, from->place}), facts && exist);
    const std::optional<Expr> path = reached.lengthAt(*to, facts && exist);
    if (!path) break;
    const Expr along = depth::larger(*path, {}, facts && exist);
    circuit.counts.add(Tally::Threads, 1);

    circuit.counts.set(kThreads[position], simplify(choose(exist, along, {}), facts));
  }
  return Value::of(std::move(circuit));
}

}  // namespace pqm::symbolic
