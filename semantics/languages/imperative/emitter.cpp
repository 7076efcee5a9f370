#include "semantics/languages/imperative/emitter.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace pqm::imperative {

using core::Operation;
namespace term = core::term;

namespace {

std::size_t partsInFirst(std::size_t parts) { return parts > Emitter::kLongestFlatTuple ? parts / 2 : 1; }

std::vector<Slot> unionOf(const std::vector<Slot>& one, const std::vector<Slot>& other) {
  std::vector<Slot> both;
  std::set_union(one.begin(), one.end(), other.begin(), other.end(), std::back_inserter(both));
  return both;
}

void extend(std::vector<Slot>& holders, const std::vector<Slot>& all, std::size_t size) {
  while (holders.size() < size) holders.push_back(all[holders.size()]);
}

}  // namespace

Slot Emitter::newInputSlot() { return *inputs_.insert(newSlot()).first; }

void Emitter::note(std::set<Slot> Block::*uses, Slot slot) {
  if (blocks_.size() < 2) return;
  Block& block = blocks_.back();
  if (static_cast<std::uint32_t>(slot) < block.firstSlot || inputs_.contains(slot))
    (block.*uses).insert(slot);
}

// Terms.

const Term* Emitter::read(Slot slot) {
  note(&Block::read, slot);
  return make(term::Variable{slot});
}

const Term* Emitter::move(Slot slot) {
  note(&Block::read, slot);
  return make(term::Variable{slot, true});
}

const Term* Emitter::of(const Nat& number) {
  return number.slot ? read(*number.slot) : make(term::Nat{number.constant});
}

const Term* Emitter::of(const Truth& truth) {
  return truth.slot ? read(*truth.slot) : make(term::Bool{truth.constant});
}

const Term* Emitter::of(const Real& number) {
  return number.slot ? read(*number.slot) : make(term::Real{number.constant});
}

const Term* Emitter::primitive(Operation operation, Terms operands) {
  return make(term::Primitive{operation, std::move(operands)});
}

const Term* Emitter::apply(GateKind gate, const Term* argument) {
  return make(term::Apply{make(term::Gate{gate, {}}), argument});
}

const Term* Emitter::tuple(std::span<const Term* const> parts) {
  if (parts.size() <= 1) return parts.empty() ? unit() : parts.front();
  const std::size_t split = partsInFirst(parts.size());
  return pair(tuple(parts.first(split)), tuple(parts.subspan(split)));
}

const Term* Emitter::readAll(std::span<const Slot> slots) {
  Terms parts;
  for (const Slot slot : slots) parts.push_back(read(slot));
  return tuple(parts);
}

const Term* Emitter::moveAll(std::span<const Slot> slots) {
  Terms parts;
  for (const Slot slot : slots) parts.push_back(move(slot));
  return tuple(parts);
}

const Term* Emitter::closure(const core::Function* function, std::span<const Slot> captures) {
  term::Closure made{function, {}};
  for (const Slot slot : captures) {
    note(&Block::read, slot);
    made.captures.push_back({slot});
  }
  return make(std::move(made));
}

const core::Pattern* Emitter::pattern(std::span<const Slot> slots) {
  if (slots.empty()) return arena_.pattern(core::pattern::Ignore{}, span_);
  if (slots.size() == 1) {
    note(&Block::written, slots.front());
    return arena_.pattern(core::pattern::Bind{slots.front()}, span_);
  }
  const std::size_t split = partsInFirst(slots.size());
  return pattern(pattern(slots.first(split)), pattern(slots.subspan(split)));
}

const core::Pattern* Emitter::pattern(const core::Pattern* first, const core::Pattern* second) {
  return arena_.pattern(core::pattern::Pair{first, second}, span_);
}

// Statements.

void Emitter::run(const Term* value) {
  blocks_.back().statements.push_back({term::Statement::Kind::Run, nullptr, value});
  blocks_.back().batch = nullptr;
}

void Emitter::bind(const core::Pattern* pattern, const Term* value) {
  blocks_.back().statements.push_back({term::Statement::Kind::Silent, pattern, value});
  blocks_.back().batch = nullptr;
}

Slot Emitter::temporary(const Term* value) {
  const Slot slot = newSlot();
  store(slot, value);
  return slot;
}

Slot Emitter::pureTemporary(const Term* value) {
  core::GateBatch* batch = blocks_.back().batch;
  const Slot slot = temporary(value);
  Block& block = blocks_.back();
  block.batch = batch;
  if (batch != nullptr) std::iter_swap(block.statements.rbegin(), std::next(block.statements.rbegin()));
  return slot;
}

void Emitter::require(const Truth& condition, term::Require::Rule rule, const core::Definition* statedBy) {
  if (condition.is(true)) return;
  noteHazard();
  run(make(term::Require{of(condition), statedBy, rule}));
}

void Emitter::borrow(std::vector<term::Place> places, const Action& body) {
  if (places.empty()) return body();
  for (const term::Place& place : places) note(&Block::written, place.root);
  run(make(term::Borrow{std::move(places), fragment(body).term}));
}

void Emitter::update(Slot list, const Nat& index, const std::function<const Term*(Slot)>& change) {
  const Slot holder = newSlot();
  borrow({{list, {of(index)}, false, holder, span_}}, [&] { store(holder, change(holder)); });
}

void Emitter::branch(const Truth& condition, const Action& then, const Action& otherwise) {
  const Fragment yes = fragment(then);
  const Fragment no = fragment(otherwise);
  run(make(term::If{of(condition), yes.term, no.term, unionOf(yes.written, no.written)}));
}

Slot Emitter::choose(const Truth& condition, const std::function<const Term*()>& then,
                     const std::function<const Term*()>& otherwise) {
  open();
  const Fragment yes = close(then());
  open();
  const Fragment no = close(otherwise());
  return temporary(make(term::If{of(condition), yes.term, no.term, unionOf(yes.written, no.written)}));
}

void Emitter::forEach(const Term* list, const std::function<void(Slot)>& body) {
  open();
  const Slot element = newSlot();
  body(element);
  Fragment each = close();
  run(make(term::Loop{pattern({&element, 1}), list, each.term, std::move(each.written)}));
}

void Emitter::repeat(const Nat& times, const std::function<void(const Nat&)>& body) {
  if (times.is(1)) return body(count(0));
  forEach(primitive(Operation::Range, {of(count(0)), of(times)}), body);
}

Slot Emitter::tabulate(const Nat& length, const std::function<const Term*(const Nat&)>& element) {
  const Term* positions = primitive(Operation::Range, {of(count(0)), of(length)});
  open();
  const Slot position = newSlot();
  Fragment each = close(element(position));
  return temporary(
      make(term::Loop{pattern({&position, 1}), positions, each.term, std::move(each.written), true}));
}

/// The function numbers its slots as this one does. It takes and returns those that it writes, and captures
/// the others that it reads.
void Emitter::iterate(std::span<const Slot> kept, const std::function<Truth()>& iteration) {
  open();
  const Term* goesOn = of(iteration());
  std::set<Slot> unchanged = blocks_.back().read;
  unchanged.insert(kept.begin(), kept.end());
  const std::vector<Slot> state(blocks_.back().written.begin(), blocks_.back().written.end());
  for (const Slot slot : state) unchanged.erase(slot);

  core::Function* function = arena_.function();
  function->captured.assign(unchanged.begin(), unchanged.end());
  const auto call = [&] { return make(term::Call{closure(function, function->captured), moveAll(state)}); };
  function->body = close(make(term::If{goesOn, call(), moveAll(state), {}})).term;
  function->parameter = pattern(state);
  function->slotCount = slotCount_;
  function->span = span_;
  function->completes =
      &(*arena_.definition() = {
            .name = "while", .span = span_, .function = function, .recursive = true, .isLoop = true});
  bind(pattern(state), call());
}

// Blocks.

void Emitter::open() { blocks_.push_back({.firstSlot = slotCount_}); }

const Term* Emitter::termOf(Block block, const Term* result) {
  if (result == nullptr) result = unit();
  return block.statements.empty() ? result : make(term::Sequence{std::move(block.statements), result});
}

Emitter::Fragment Emitter::close(const Term* result) {
  Block block = std::move(blocks_.back());
  blocks_.pop_back();
  for (const Slot slot : block.read) note(&Block::read, slot);
  for (const Slot slot : block.written) note(&Block::written, slot);
  std::vector<Slot> written(block.written.begin(), block.written.end());
  return {termOf(std::move(block), result), std::move(written)};
}

Emitter::Fragment Emitter::fragment(const Action& body) {
  open();
  if (body) body();
  return close();
}

/// A batch from before the mark may have been moved past it.
void Emitter::rewind(std::size_t mark) {
  std::vector<term::Statement>& statements = blocks_.back().statements;
  const auto isNew = [](const term::Statement& each) {
    return !std::holds_alternative<term::Batch>(each.value->node);
  };
  statements.erase(
      std::remove_if(statements.begin() + static_cast<std::ptrdiff_t>(mark), statements.end(), isNew),
      statements.end());
}

void Emitter::runIf(const Truth& condition, Fragment fragment) {
  run(condition.is(true) ? fragment.term
                         : make(term::If{of(condition), fragment.term, unit(), std::move(fragment.written)}));
}

// Batches.

const Term* Emitter::rowBody(std::size_t wires, std::size_t angles,
                             const std::function<void(std::span<const Slot>, std::span<const Slot>)>& write) {
  while (wireHolders_.size() < wires) wireHolders_.push_back(newSlot());
  while (angleHolders_.size() < angles) angleHolders_.push_back(newSlot());
  open();
  write(std::span(wireHolders_).first(wires), std::span(angleHolders_).first(angles));
  // Holders mean nothing outside a row, so the blocks around it are not told of them.
  Block block = std::move(blocks_.back());
  blocks_.pop_back();
  return termOf(std::move(block), nullptr);
}

void Emitter::append(const core::GateBatch::Row& row) {
  if (blocks_.back().batch == nullptr) {
    core::GateBatch* batch = arena_.batch();
    run(make(term::Batch{batch}));
    blocks_.back().batch = batch;
  }
  core::GateBatch& batch = *blocks_.back().batch;
  extend(batch.wireHolders, wireHolders_, row.wires.size());
  extend(batch.angleHolders, angleHolders_, row.angles.size());
  batch.append(row);
  for (const core::GateBatch::Wire& wire : row.wires) note(&Block::written, wire.root);
  for (const core::GateBatch::Angle& angle : row.angles) {
    if (angle.slot) note(&Block::read, *angle.slot);
  }
}

}  // namespace pqm::imperative
