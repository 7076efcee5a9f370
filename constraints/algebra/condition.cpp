#include <algorithm>
#include <utility>

#include "constraints/algebra/expr.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/algebra/store.hpp"

namespace pqm::algebra {
namespace {

bool byId(Cond left, Cond right) { return left.id() < right.id(); }

/// Without a common factor; over integers, 2x >= 3 also tightens to x >= 2.
Cond nonNegative(Expr subject) {
  if (subject.isPlainlyNonNegative()) return truth(true);
  const Expr varying = withoutConstant(subject);
  const Rational constant = subject.constantTerm();
  if (constant < 0 && (-varying).isPlainlyNonNegative()) return truth(false);
  if (subject.traits().fractional) {
    return internCondition(Cond::Kind::NonNegative, scaled(subject, 1 / contentOf(subject.terms())), {});
  }
  const Rational content = contentOf(varying.terms());
  return internCondition(Cond::Kind::NonNegative,
                         scaled(varying, 1 / content) + Expr(floorOf(constant / content)), {});
}

Cond negate(Cond condition) {
  if (condition.kind() == Cond::Kind::Not) return condition.parts()[0];
  if (condition.kind() == Cond::Kind::NonNegative && !condition.traits().fractional) {
    return nonNegative(-condition.subject() - 1);
  }
  return internCondition(Cond::Kind::Not, {}, {condition});
}

}  // namespace

Cond::Kind Cond::kind() const { return isTrue() ? Kind::True : node_->kind; }
Expr Cond::subject() const { return isTrue() ? Expr() : node_->subject; }
std::span<const Cond> Cond::parts() const { return isTrue() ? std::span<const Cond>() : node_->parts; }
const Traits& Cond::traits() const { return isTrue() ? Expr().traits() : node_->traits; }
NodeId Cond::id() const { return isTrue() ? NodeId{} : node_->id; }
bool Cond::isFalse() const { return kind() == Kind::Not && parts()[0].isTrue(); }

Cond truth(bool value) { return value ? Cond() : !Cond(); }

Cond atLeast(Expr left, Expr right) { return nonNegative(left - right); }

Cond equal(Expr left, Expr right) {
  Expr subject = left - right;
  if (subject.isConstant()) return truth(subject.isZero());
  if (subject.terms().back().coefficient < 0) subject = -subject;
  if (subject.isPlainlyNonNegative()) return nonNegative(-subject);
  subject = scaled(subject, 1 / contentOf(subject.terms()));
  if (!subject.traits().fractional && contentOf(withoutConstant(subject).terms()) != 1) return truth(false);
  return internCondition(Cond::Kind::Zero, subject, {});
}

Cond operator!(Cond condition) {
  auto& known = store().negations;
  if (const auto found = known.find(condition); found != known.end()) return found->second;
  const Cond negation = negate(condition);
  known.emplace(condition, negation);
  return negation;
}

Cond all(std::vector<Cond> conditions) {
  std::vector<Cond> parts;
  for (const Cond condition : conditions) {
    if (condition.isFalse()) return condition;
    if (condition.kind() == Cond::Kind::All) {
      parts.insert(parts.end(), condition.parts().begin(), condition.parts().end());
    } else if (!condition.isTrue()) {
      parts.push_back(condition);
    }
  }
  std::sort(parts.begin(), parts.end(), byId);
  parts.erase(std::unique(parts.begin(), parts.end()), parts.end());
  for (const Cond condition : conditions) {
    if (condition.kind() != Cond::Kind::All &&
        std::binary_search(parts.begin(), parts.end(), !condition, byId)) {
      return truth(false);
    }
  }
  if (parts.size() <= 1) return parts.empty() ? Cond() : parts[0];
  return internCondition(Cond::Kind::All, {}, std::move(parts));
}

Cond operator&&(Cond left, Cond right) {
  if (left.isTrue() || left == right) return right;
  return right.isTrue() ? left : all({left, right});
}

std::vector<Cond> conjunctsOf(Cond condition) {
  if (condition.kind() == Cond::Kind::All) return {condition.parts().begin(), condition.parts().end()};
  if (condition.isTrue()) return {};
  return {condition};
}

Cond conjunctsOver(Cond condition, std::span<const Symbol> symbols) {
  std::vector<Cond> kept = conjunctsOf(condition);
  std::erase_if(kept, [&](Cond conjunct) { return !conjunct.traits().isOver(symbols); });
  return all(std::move(kept));
}

}  // namespace pqm::algebra
