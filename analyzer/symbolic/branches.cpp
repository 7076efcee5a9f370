// Running both arms of a branch from one state, and joining them.

#include "analyzer/symbolic/domain.hpp"
#include "analyzer/symbolic/values/merge.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::symbolic {

Value Domain::save(std::span<const core::Slot> slots) {
  return timer_ ? pair(saveSlots(slots), timer_->controls()) : saveSlots(slots);
}

void Domain::restore(std::span<const core::Slot> slots, const Value& saved) {
  restoreSlots(slots, timer_ ? first(saved) : saved);
  if (timer_) timer_->controls() = second(saved);
}

Value Domain::saveSlots(std::span<const core::Slot> slots) {
  if (slots.size() <= 1) return slots.empty() ? Value() : machine_.slot(slots[0]);
  return pair(saveSlots(slots.first(slots.size() / 2)), saveSlots(slots.subspan(slots.size() / 2)));
}

void Domain::restoreSlots(std::span<const core::Slot> slots, const Value& saved) {
  if (slots.size() == 1) machine_.slot(slots[0]) = saved;
  if (slots.size() <= 1) return;
  restoreSlots(slots.first(slots.size() / 2), first(saved));
  restoreSlots(slots.subspan(slots.size() / 2), second(saved));
}

Value Domain::branch(Cond condition, std::span<const core::Slot> assigned, const std::function<Value()>& then,
                     const std::function<Value()>& otherwise) {
  const Cond facts = path_.facts();
  condition = simplify(condition, facts);
  if (condition.isTrue() || condition.isFalse()) return condition.isTrue() ? then() : otherwise();
  const Value before = save(assigned);
  const auto follow = [&](Cond taken, const std::function<Value()>& arm) {
    restore(assigned, before);
    return path_.explore(facts && taken, path_.scope(), [&] {
      Value value = arm();
      return pair(std::move(value), save(assigned));
    });
  };
  const Outcome yes = follow(condition, then);
  const Outcome no = follow(!condition, otherwise);
  const Value joined = join(condition, yes, no);
  restore(assigned, second(joined));
  return first(joined);
}

Value Domain::join(Cond condition, const Outcome& yes, const Outcome& no) {
  if (!yes.value || !no.value) {
    path_.inherit(yes.value ? no : yes);
    return path_.continueWith(yes.value ? yes : no);
  }
  const Cond facts = path_.facts();
  path_.inherit(yes);
  path_.inherit(no);
  path_.charge(eitherEffect(condition, yes.effect, no.effect, facts));
  path_.assume(implies(condition, learnt(facts && condition, yes.facts)) &&
               implies(!condition, learnt(facts && !condition, no.facts)));
  return merge(condition, *yes.value, *no.value, facts);
}

}  // namespace pqm::symbolic
