#include "analyzer/depth/trace.hpp"

#include <algorithm>

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"

namespace pqm::depth {

using namespace algebra;

namespace {

template <typename Kind>
Part nodeOf(Kind kind, std::size_t size = 1) {
  spend(1);
  return std::make_shared<const PartNode>(PartNode{std::move(kind), size});
}

std::vector<WireSet> changed(const std::vector<WireSet>& sets, const Change& change) {
  std::vector<WireSet> result;
  for (const WireSet& set : sets) {
    if (WireSet other = set.changedBy(change); !other.guard.isFalse()) result.push_back(std::move(other));
  }
  return result;
}

std::vector<Transfer> changed(std::vector<Transfer> transfers, const Change& change) {
  for (Transfer& transfer : transfers)
    transfer = {transfer.from.changedBy(change), transfer.to.changedBy(change)};
  std::erase_if(transfers, [](const Transfer& transfer) { return transfer.from.guard.isFalse(); });
  return transfers;
}

/// The same tree, with another part for each of its own.
Part withEachPart(const Part& part, const std::function<Part(const Part&)>& replace) {
  if (const auto* branch = std::get_if<Branch>(&part->kind))
    return branchOf(branch->condition, replace(branch->then), replace(branch->otherwise));
  if (const auto* loop = std::get_if<Loop>(&part->kind)) return loopOf(loop->range, replace(loop->body));
  const auto* sequence = std::get_if<Sequence>(&part->kind);
  if (sequence == nullptr) return part;
  std::vector<Part> parts = sequence->parts;
  for (Part& each : parts) each = replace(each);
  return sequenceOf(parts);
}

/// The caller's wires for a set of the callee's.
std::vector<WireSet> onPorts(const WireSet& set, const std::vector<Transfer>& ports) {
  if (set.origin < Origin::FirstMade) return {set};
  std::vector<WireSet> sets;
  for (const auto& [port, actual] : ports) {
    if (port.origin != set.origin) continue;
    Substitution place;
    for (std::size_t at = 0; at < port.place.size(); ++at)
      place[port.place[at].atom()->symbol] = set.place.at(at);
    Rewriter there = substituting(std::move(place));
    WireSet bound = actual.changedBy(std::ref(there)).where(set.guard);
    bound.variables = set.variables;
    if (!bound.guard.isFalse()) sets.push_back(std::move(bound));
  }
  return sets;
}

std::vector<WireSet> onPorts(const std::vector<WireSet>& sets, const std::vector<Transfer>& ports) {
  std::vector<WireSet> all;
  for (const WireSet& set : sets) std::ranges::move(onPorts(set, ports), std::back_inserter(all));
  return all;
}

void visitLeaves(const Part& part, const std::vector<Range>& loops, Cond guard, const LeafVisitor& visit) {
  spend(1);
  if (const auto* sequence = std::get_if<Sequence>(&part->kind)) {
    for (const Part& each : sequence->parts) visitLeaves(each, loops, guard, visit);
  } else if (const auto* branch = std::get_if<Branch>(&part->kind)) {
    visitLeaves(branch->then, loops, guard && branch->condition, visit);
    visitLeaves(branch->otherwise, loops, guard && !branch->condition, visit);
  } else if (const auto* loop = std::get_if<Loop>(&part->kind)) {
    std::vector<Range> inner{loop->range};
    inner.insert(inner.end(), loops.begin(), loops.end());
    visitLeaves(loop->body, inner, guard && loop->range.contains(), visit);
  } else {
    visit(*part, loops, guard);
  }
}

/// Some sets of each block, and both ends of every move.
std::vector<WireSet> wiresOfLeaves(const Part& part,
                                   const std::function<std::vector<WireSet>(const Block&)>& setsOf) {
  std::vector<WireSet> found;
  forEachLeaf(part, [&](const PartNode& leaf, const std::vector<Range>& loops, Cond guard) {
    const auto add = [&](const WireSet& set) {
      WireSet everywhere = set.where(guard);
      everywhere.variables.insert(everywhere.variables.end(), loops.begin(), loops.end());
      spend(found.size() / 16);
      if (!contains(found, everywhere)) found.push_back(std::move(everywhere));
    };
    if (const auto* block = std::get_if<Block>(&leaf.kind)) std::ranges::for_each(setsOf(*block), add);
    if (const auto* moves = std::get_if<Moves>(&leaf.kind)) {
      for (const Transfer& transfer : moves->transfers)
        std::ranges::for_each(std::array{transfer.from, transfer.to}, add);
    }
  });
  return found;
}

}  // namespace

Part partOf(Block block) { return nodeOf(std::move(block)); }

Part partOf(Moves moves) { return moves.transfers.empty() ? sequenceOf({}) : nodeOf(std::move(moves)); }

Part partOf(Call call) { return nodeOf(std::move(call)); }

Part sequenceOf(const std::vector<Part>& parts) {
  Sequence flat;
  std::size_t size = 0;
  for (const Part& part : parts) {
    std::ranges::move(stepsOf(part), std::back_inserter(flat.parts));
    size += part->size;
  }
  spend(flat.parts.size() / 8);
  return flat.parts.size() == 1 ? flat.parts[0] : nodeOf(std::move(flat), size);
}

Part branchOf(Cond condition, Part then, Part otherwise) {
  const std::size_t size = then->size + otherwise->size;
  if (size == 0 || condition.isTrue()) return then;
  return condition.isFalse() ? otherwise
                             : nodeOf(Branch{condition, std::move(then), std::move(otherwise)}, size);
}

Part loopOf(const Range& range, Part body) {
  const std::size_t size = body->size;
  return size == 0 || atLeast(range.count, 1).isFalse() ? sequenceOf({})
                                                        : nodeOf(Loop{range, std::move(body)}, size);
}

std::vector<Part> stepsOf(const Part& part) {
  const auto* sequence = std::get_if<Sequence>(&part->kind);
  return sequence != nullptr ? sequence->parts : std::vector{part};
}

Block changed(Block block, const Change& change) {
  block.timetable.length = change(block.timetable.length);
  for (Use& use : block.timetable.uses) {
    use.wires = use.wires.changedBy(change);
    if (use.needed) use.needed = change(*use.needed);
    if (use.released) use.released = change(*use.released);
  }
  std::erase_if(block.timetable.uses, [](const Use& use) { return use.wires.guard.isFalse(); });
  for (Link& link : block.links)
    link = {changed(link.from, change), changed(link.to, change), change(link.length),
            changed(link.guard, change)};
  block.exchanged = changed(block.exchanged, change);
  return block;
}

Part changed(const Part& part, const Change& change) {
  if (const auto* block = std::get_if<Block>(&part->kind)) return partOf(changed(*block, change));
  if (const auto* moves = std::get_if<Moves>(&part->kind))
    return partOf(Moves{changed(moves->transfers, change)});
  if (const auto* loop = std::get_if<Loop>(&part->kind))
    return loopOf({loop->range.index, change(loop->range.count)}, changed(loop->body, change));
  if (const auto* branch = std::get_if<Branch>(&part->kind)) {
    const Cond condition = changed(branch->condition, change);
    if (condition.isTrue() || condition.isFalse())
      return changed(condition.isTrue() ? branch->then : branch->otherwise, change);
    return branchOf(condition, changed(branch->then, change), changed(branch->otherwise, change));
  }
  if (const auto* call = std::get_if<Call>(&part->kind)) {
    Call other{call->arguments, changed(call->ports, change), call->isReversed};
    for (Expr& argument : other.arguments) argument = change(argument);
    return partOf(std::move(other));
  }
  return withEachPart(part, [&](const Part& each) { return changed(each, change); });
}

Part iterationOf(const Loop& loop, Expr index) {
  Rewriter there = substituting({{loop.range.index, index}});
  return changed(loop.body, std::ref(there));
}

Block reversed(Block block) {
  const Expr length = block.timetable.length;
  for (Use& use : block.timetable.uses) {
    // No inverse has a `dynlift` in it, so it waits for the same answers.
    if (use.wires.origin == Origin::Answers) {
      use.needed = Expr();
      continue;
    }
    std::swap(use.needed, use.released);
    if (use.needed) use.needed = monus(length, *use.needed);
    if (use.released) use.released = length - *use.released;
  }
  for (Link& link : block.links) {
    std::swap(link.from, link.to);
    std::erase_if(link.to, [](const WireSet& set) { return set.origin == Origin::Answers; });
  }
  return block;
}

Part reversed(const Part& part) {
  if (const auto* block = std::get_if<Block>(&part->kind)) return partOf(reversed(*block));
  if (const auto* call = std::get_if<Call>(&part->kind))
    return partOf(Call{call->arguments, call->ports, !call->isReversed});
  if (const auto* moves = std::get_if<Moves>(&part->kind)) {
    Moves back = *moves;
    for (Transfer& transfer : back.transfers) std::swap(transfer.from, transfer.to);
    return partOf(std::move(back));
  }
  if (const auto* loop = std::get_if<Loop>(&part->kind))
    return loopOf(loop->range, reversed(iterationOf(*loop, loop->range.count - 1 - Expr(loop->range.index))));
  const Part inner = withEachPart(part, [](const Part& each) { return reversed(each); });
  const std::vector<Part> steps = stepsOf(inner);
  return sequenceOf({steps.rbegin(), steps.rend()});
}

Block onPorts(const Block& block, const std::vector<Transfer>& ports) {
  Block result{{block.timetable.length}, {}, onPorts(block.exchanged, ports)};
  for (const Use& use : block.timetable.uses) {
    for (WireSet& set : onPorts(use.wires, ports))
      result.timetable.uses.push_back({std::move(set), use.needed, use.released});
  }
  for (const Link& link : block.links)
    result.links.push_back({onPorts(link.from, ports), onPorts(link.to, ports), link.length, link.guard});
  return result;
}

Part withCallsAs(const Part& part, const std::function<Block(const Call&)>& blockOf) {
  const auto* call = std::get_if<Call>(&part->kind);
  if (call == nullptr)
    return withEachPart(part, [&](const Part& each) { return withCallsAs(each, blockOf); });
  Block block = onPorts(blockOf(*call), call->ports);
  return partOf(call->isReversed ? reversed(std::move(block)) : std::move(block));
}

void forEachLeaf(const Part& part, const LeafVisitor& visit) { visitLeaves(part, {}, {}, visit); }

std::vector<Use> usesOf(const PartNode& leaf) {
  if (const auto* block = std::get_if<Block>(&leaf.kind)) return block->timetable.uses;
  std::vector<Use> uses;
  if (const auto* moves = std::get_if<Moves>(&leaf.kind)) {
    for (const auto& [from, to] : moves->transfers)
      uses.insert(uses.end(), {{from, Expr(), std::nullopt}, {to, std::nullopt, Expr()}});
  }
  return uses;
}

std::vector<WireSet> wiresUsedBy(const Part& part) {
  return wiresOfLeaves(part, [](const Block& block) {
    std::vector<WireSet> sets;
    sets.reserve(block.timetable.uses.size());
    for (const Use& use : block.timetable.uses) sets.push_back(use.wires);
    return sets;
  });
}

std::vector<WireSet> wiresExchangedBy(const Part& part) {
  return wiresOfLeaves(part, [](const Block& block) { return block.exchanged; });
}

}  // namespace pqm::depth
