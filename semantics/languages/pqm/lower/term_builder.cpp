#include "semantics/languages/pqm/lower/term_builder.hpp"

#include <algorithm>

namespace pqm::lower {

using core::Slot;
using core::Term;
namespace term = core::term;

void TermBuilder::Activation::assign(const syntax::Binding& variable, Slot slot) {
  slots.emplace(&variable, slot);
  if (variable.linear) names.push_back({slot, variable.name.span});
}

Slot TermBuilder::Activation::capture(Activation& outer, term::Variable variable) {
  outer.noteRead(variable.slot, nullptr);
  captures.push_back(variable);
  return captured.emplace_back(Slot{slotCount++});
}

void TermBuilder::Activation::noteRead(Slot slot, term::Variable* read) {
  const auto found = watches.find(slot);
  if (found == watches.end()) return;
  Watch& watch = found->second;
  ++watch.reads;
  watch.last = watch.loopDepth == loopDepth ? read : nullptr;
}

Slot TermBuilder::newSlot() { return Slot{activations_.back().slotCount++}; }

std::uint32_t TermBuilder::slotCount() const { return activations_.back().slotCount; }

Slot TermBuilder::slotOf(const syntax::Binding& variable) {
  std::size_t owner = activations_.size() - 1;
  for (; !activations_[owner].slots.contains(&variable); --owner) {
    if (owner == 0) throw UnboundVariable(variable);
  }
  Slot slot = activations_[owner].slots.at(&variable);
  for (std::size_t inner = owner + 1; inner < activations_.size(); ++inner) {
    slot = activations_[inner].capture(activations_[inner - 1], {slot, variable.linear});
    activations_[inner].assign(variable, slot);
  }
  return slot;
}

Slot TermBuilder::declare(const syntax::Binding& variable) {
  const Slot slot = newSlot();
  rebind(variable, slot);
  return slot;
}

std::optional<Slot> TermBuilder::rebind(const syntax::Binding& variable, std::optional<Slot> slot) {
  const auto old = activations_.back().slots.extract(&variable);
  if (slot) activations_.back().assign(variable, *slot);
  return old.empty() ? std::nullopt : std::optional(old.mapped());
}

Slot TermBuilder::capture(Slot outer) {
  return activations_.back().capture(activations_[activations_.size() - 2], {outer});
}

const Term* TermBuilder::closeFunction(core::Function function) {
  const Span span = function.span;
  std::vector<term::Variable> captures = std::move(activations_.back().captures);
  const core::Function* finished = finish(std::move(function));
  activations_.pop_back();
  return term(term::Closure{finished, std::move(captures)}, span);
}

void TermBuilder::closeLoop(const Term* goesOn, Statements body, const std::vector<Slot>& changed, Span span,
                            Statements& statements) {
  // The slots of one side of a call: the function's own, or those of the code around it.
  struct Side {
    std::vector<term::Variable> captures;
    std::vector<const Term*> state;
    std::vector<const core::Pattern*> patterns;
  };
  Side inner;
  Side outer;
  Activation& own = activations_.back();
  const std::vector<Slot> used = std::exchange(own.captured, {});
  for (std::size_t at = 0; at < used.size(); ++at) {
    const bool isPassed = own.captures[at].lastUse || std::ranges::count(changed, used[at]) > 0;
    if (!isPassed) own.captured.push_back(used[at]);
    for (const auto& [side, slot] : {std::pair(&inner, used[at]), std::pair(&outer, own.captures[at].slot)}) {
      if (isPassed) {
        side->state.push_back(move(slot, span));
        side->patterns.push_back(bindTo(slot, span));
      } else {
        side->captures.push_back({slot});
      }
    }
  }
  core::Function* function = output_.arena.function();
  const auto callFrom = [&](const Side& side) {
    return term(term::Call{term(term::Closure{function, side.captures}, span), tuple(side.state, span)},
                span);
  };
  core::Definition* definition = output_.arena.definition();
  *definition = {.name = "while", .span = span, .function = function, .recursive = true, .isLoop = true};
  *function = {.parameter = tuple(inner.patterns, span),
               .body = term(term::If{goesOn, sequence(std::move(body), callFrom(inner), span),
                                     tuple(inner.state, span), changed},
                            span),
               .slotCount = own.slotCount,
               .captured = std::move(own.captured),
               .completes = definition,
               .span = span,
               .names = std::move(own.names)};
  activations_.pop_back();
  statements.push_back({term::Statement::Kind::Let, tuple(outer.patterns, span), callFrom(outer)});
}

const core::Function* TermBuilder::finish(core::Function function) {
  function.slotCount = slotCount();
  function.captured = std::move(activations_.back().captured);
  function.names = std::move(activations_.back().names);
  return &(*output_.arena.function() = std::move(function));
}

const Term* TermBuilder::read(Slot slot, Span span) {
  Term* made = output_.arena.term(term::Variable{slot}, span);
  activations_.back().noteRead(slot, std::get_if<term::Variable>(&made->node));
  return made;
}

const Term* TermBuilder::move(Slot slot, Span span) {
  return term(term::Variable{.slot = slot, .lastUse = true}, span);
}

const Term* TermBuilder::use(const syntax::Binding& variable, Span span) {
  const Slot slot = slotOf(variable);
  return variable.linear ? move(slot, span) : read(slot, span);
}

const Term* TermBuilder::pair(const Term* first, const Term* second, Span span) {
  return term(term::Pair{first, second, isValue(*first) && isValue(*second)}, span);
}

const Term* TermBuilder::tuple(const std::vector<const Term*>& parts, Span span) {
  if (parts.empty()) return unit(span);
  const Term* rest = parts.back();
  for (std::size_t i = parts.size() - 1; i-- > 0;) rest = pair(parts[i], rest, span);
  return rest;
}

const core::Pattern* TermBuilder::tuple(const std::vector<const core::Pattern*>& parts, Span span) {
  if (parts.empty()) return pattern(core::pattern::Ignore{}, span);
  const core::Pattern* rest = parts.back();
  for (std::size_t i = parts.size() - 1; i-- > 0;) rest = pattern(core::pattern::Pair{parts[i], rest}, span);
  return rest;
}

const Term* TermBuilder::primitive(core::Operation operation, std::vector<const Term*> operands, Span span) {
  return term(term::Primitive{operation, std::move(operands)}, span);
}

const Term* TermBuilder::inject(core::Side side, const Term* payload, Span span) {
  return primitive(side == core::Side::Left ? core::Operation::Left : core::Operation::Right, {payload},
                   span);
}

const Term* TermBuilder::sequence(Statements statements, const Term* result, Span span) {
  return statements.empty() ? result : term(term::Sequence{std::move(statements), result}, span);
}

const Term* TermBuilder::tabulate(const Term* length, Slot position, const Term* element, Span span) {
  const Term* positions = primitive(core::Operation::Range, {nat(0, span), length}, span);
  return term(
      term::Loop{.pattern = bindTo(position, span), .list = positions, .body = element, .collects = true},
      span);
}

bool TermBuilder::isValue(const Term& term) const {
  const auto& node = term.node;
  if (const auto* pair = std::get_if<term::Pair>(&node)) return pair->isValue;
  if (const auto* gate = std::get_if<term::Gate>(&node)) return gate->operands.empty();
  if (const auto* global = std::get_if<term::Global>(&node))
    return output_.values.contains(global->definition);
  return std::holds_alternative<term::Variable>(node) || std::holds_alternative<term::Closure>(node) ||
         std::holds_alternative<term::Unit>(node) || std::holds_alternative<term::Bool>(node) ||
         std::holds_alternative<term::Nat>(node) || std::holds_alternative<term::Real>(node) ||
         std::holds_alternative<term::Placeholder>(node);
}

void TermBuilder::run(const Term* value, Statements& statements) {
  statements.push_back({term::Statement::Kind::Run, nullptr, value});
}

void TermBuilder::store(Slot slot, const Term* value, Statements& statements) {
  statements.push_back({term::Statement::Kind::Silent, bindTo(slot, value->span), value});
}

Slot TermBuilder::temporary(const Term* value, Statements& statements) {
  const Slot slot = newSlot();
  store(slot, value, statements);
  return slot;
}

std::vector<Slot> TermBuilder::unpack(const Term* value, std::size_t parts, Span span,
                                      Statements& statements) {
  std::vector<Slot> slots;
  std::vector<const core::Pattern*> patterns;
  while (slots.size() < parts) patterns.push_back(bindTo(slots.emplace_back(newSlot()), span));
  statements.push_back({term::Statement::Kind::Silent, tuple(patterns, span), value});
  return slots;
}

void TermBuilder::watch(Slot slot) {
  Activation& activation = activations_.back();
  activation.watches[slot] = {.loopDepth = activation.loopDepth};
}

void TermBuilder::moveIfReadOnce(Slot slot) {
  const auto watch = activations_.back().watches.extract(slot);
  if (!watch.empty() && watch.mapped().reads == 1 && watch.mapped().last != nullptr)
    watch.mapped().last->lastUse = true;
}

}  // namespace pqm::lower
