#pragma once

// When an operation faults. These conditions are stated once, so a run and a proof of safety mean the same by
// them.

#include <span>

#include "semantics/machine/domain.hpp"

namespace pqm {

template <MachineDomain D>
void ensureAtMost(D& domain, const typename D::Nat& found, const typename D::Nat& allowed,
                  const Check& check) {
  domain.ensure(domain.negation(domain.less(allowed, found)), check, found, allowed);
}

template <MachineDomain D>
void ensureEqual(D& domain, const typename D::Nat& found, const typename D::Nat& allowed,
                 const Check& check) {
  domain.ensure(domain.equal(found, allowed), check, found, allowed);
}

template <MachineDomain D>
void guardIndex(D& domain, const typename D::Value& list, const typename D::Nat& index, const Span& span) {
  const typename D::Nat length = domain.length(list);
  domain.ensure(domain.less(index, length), {Hazard::IndexOutOfRange, span}, index, length);
}

template <MachineDomain D>
void guardSlice(D& domain, const typename D::Value& list, const typename D::Nat& from,
                const typename D::Nat& to, const Span& span) {
  ensureAtMost(domain, from, to, {Hazard::SliceReversed, span});
  ensureAtMost(domain, to, domain.length(list), {Hazard::SliceOutOfRange, span});
}

template <MachineDomain D>
void guardOperation(D& domain, core::Operation operation, std::span<const typename D::Value> operands,
                    const Span& span, bool insideBox) {
  using enum core::Operation;
  const auto isPositive = [&](const typename D::Value& value) {
    return domain.less(domain.count(0), domain.asNat(value));
  };
  switch (operation) {
    case Floor:
    case Ceil: return domain.ensure(domain.isFinite(operands[0], span), {Hazard::NotFinite, span});
    case SteppedRange: return domain.ensure(isPositive(operands[2]), {Hazard::ZeroStep, span});
    case PowerMod: return domain.ensure(isPositive(operands[2]), {Hazard::DivisionByZero, span});
    case CeilDivide:
    case Divide:
    case Remainder: return domain.ensure(isPositive(operands[1]), {Hazard::DivisionByZero, span});
    case Log2:
    case CeilLog2: return domain.ensure(isPositive(operands[0]), {Hazard::LogarithmOfZero, span});
    case Index: return guardIndex(domain, operands[0], domain.asNat(operands[1]), span);
    case Slice:
      return guardSlice(domain, operands[0], domain.asNat(operands[1]), domain.asNat(operands[2]), span);
    case Split:
      return ensureAtMost(domain, domain.asNat(operands[0]), domain.length(operands[1]),
                          {Hazard::SplitOutOfRange, span});
    case Zip:
      return ensureEqual(domain, domain.length(operands[0]), domain.length(operands[1]),
                         {Hazard::UnequalZip, span});
    case Inverse:
    case Controlled: return domain.ensure(domain.isReversible(operands[0]), {Hazard::Irreversible, span});
    case ReadBit:
    case Dynlift: return domain.ensure(domain.truth(!insideBox), {Hazard::LiftInBox, span});
    default: return;
  }
}

}  // namespace pqm
