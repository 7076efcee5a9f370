#include "constraints/algebra/inspect.hpp"
#include "constraints/format/writer.hpp"
#include "constraints/proof/prover.hpp"

namespace pqm::algebra {

namespace {

using Op = Formula::Operator;

}  // namespace

Formula Writer::write(Cond condition, Cond facts) {
  const bool negated = condition.kind() == Cond::Kind::Not;
  const Cond inner = negated ? condition.parts()[0] : condition;
  if (inner.isTrue()) return Formula::name(negated ? "false" : "true");
  if (inner.kind() != Cond::Kind::All) return writeComparison(inner, negated, facts);
  std::optional<Formula> joined;
  for (const Cond part : inner.parts()) {
    Formula next = write(negated ? !part : part, facts);
    joined = joined ? Formula(negated ? Op::Or : Op::And, {*joined, next}) : next;
    facts = facts && part;
  }
  return *joined;
}

Formula Writer::writeComparison(Cond comparison, bool negated, Cond facts) {
  const Expr subject = comparison.subject();
  const bool isEquation = comparison.kind() == Cond::Kind::Zero;
  for (const Symbol truth : truths_) {
    const Formula name = Formula::name(nameOf(truth));
    if (comparison == atLeast(Expr(truth), 1)) return name;
    if (comparison == atMost(Expr(truth), 0)) return {Op::Not, {name}};
  }
  const auto relation = [&](Expr left, Expr right) {
    Op op = isEquation ? (negated ? Op::NotEqual : Op::Equal) : (negated ? Op::Less : Op::GreaterOrEqual);
    if (op == Op::GreaterOrEqual && !right.isConstant() && right.constantTerm() == 1) {
      op = Op::Greater;
      right -= 1;
    }
    if (!left.isConstant()) return Formula(op, {writeExactly(left, facts), writeExactly(right, facts)});
    if (op == Op::GreaterOrEqual)
      op = left.isZero() ? Op::Equal : Op::LessOrEqual;
    else if (op == Op::Greater)
      op = Op::Less;
    else if (op == Op::Less)
      op = Op::Greater;
    return Formula(op, {writeExactly(right, facts), writeExactly(left, facts)});
  };
  const Expr positive = termsWhere(subject, [](const Term& term) { return term.coefficient > 0; });
  Formula best = relation(positive, positive - subject);
  // With a constant on one side, the other may be a remainder.
  for (const int sign : {1, -1}) {
    const Expr varying = sign * withoutConstant(subject);
    const Expr constant = varying - sign * subject;
    if (!constant.isPlainlyNonNegative() || !proves(facts, atLeast(varying, 0))) continue;
    const Formula other = sign > 0 ? relation(varying, constant) : relation(constant, varying);
    if (isShorter(other, best)) best = other;
  }
  return best;
}

}  // namespace pqm::algebra
