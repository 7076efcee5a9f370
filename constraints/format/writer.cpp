#include "constraints/format/writer.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::algebra {
namespace {

using Op = Formula::Operator;

/// Past this many terms, trying other forms costs more than it could save the reader.
constexpr std::size_t kMostTermsRestated = 40;
constexpr int kLargestRestatedModulus = 6;

/// (x + r)/m summed over every r below m is x, so any one of them can be said by the others.
std::optional<Expr> byOtherResidues(const Atom& division) {
  const std::optional<Integer> modulus = division.operands[1].integer();
  if (!modulus || *modulus > kLargestRestatedModulus || !division.operands[0].isPlainlyInteger())
    return std::nullopt;
  Expr value = division.operands[0];
  for (Integer shift = 1; shift < *modulus; ++shift)
    value -= floorDivide(division.operands[0] + Expr(shift), *modulus);
  return value;
}

/// A test of something that is 0 or 1, such as `x % 2`, is that thing.
std::optional<Expr> asBit(const Atom& test, Cond facts) {
  const Expr subject = test.condition.subject();
  if (!test.isIndicator() || subject.traits().depth < 2 || !subject.isPlainlyInteger()) return std::nullopt;
  for (const Expr bit : {subject + 1, 1 - subject}) {
    if (proves(facts, equal(bit, Expr(test)))) return bit;
  }
  return std::nullopt;
}

Expr withFewestResidues(Expr value, Cond facts) {
  for (const Atom* atom : factorsOf(value)) {
    if (const std::optional<Expr> bit = asBit(*atom, facts)) value = replaceFactor(value, *atom, *bit);
  }
  for (const Atom* atom : factorsOf(value)) {
    const std::optional<Expr> others =
        atom->kind == Atom::Kind::Quotient ? byOtherResidues(*atom) : std::nullopt;
    const Expr restated = others ? replaceFactor(value, *atom, *others) : value;
    if (factorsOf(restated).size() < factorsOf(value).size() ||
        restated.terms().size() < value.terms().size())
      value = restated;
  }
  return value;
}

/// The ways to read a quotient as a division: as it stands, and a/(c*b) as (a/b)/c.
std::vector<std::pair<Expr, Expr>> readingsOf(const Atom& division, Expr context) {
  std::vector<std::pair<Expr, Expr>> readings{{division.operands[0], division.operands[1]}};
  for (const Atom* inner : factorsOf(context)) {
    if (inner->kind != Atom::Kind::Quotient || inner->operands[0] != division.operands[0]) continue;
    const Expr ratio = divide(division.operands[1], inner->operands[1]).quotient;
    if (ratio.integer().value_or(0) > 1 && floorDivide(Expr(*inner), *ratio.integer()) == Expr(division))
      readings.emplace_back(Expr(*inner), ratio);
  }
  return readings;
}

}  // namespace

Writer Writer::withoutRestating() const {
  Writer plain(truths_, taken_);
  plain.restates_ = false;
  return plain;
}

Expr Writer::standIn(const Formula& formula) {
  auto known = standInsByText_.find(formula.text());
  if (known == standInsByText_.end()) {
    known = standInsByText_.emplace(formula.text(), freshSymbol("written")).first;
    standIns_.emplace(known->second, formula);
  }
  return Expr(known->second);
}

Formula Writer::write(Expr value, Cond facts) {
  const std::pair key(value.id(), facts.id());
  if (const auto known = written_.find(key); known != written_.end()) return known->second;
  Expr current = restates_ ? withFewestResidues(value, facts) : value;
  Formula best = writePolynomial(current, facts);
  for (const Atom* atom : restates_&& current.terms().size() <= kMostTermsRestated
                              ? factorsOf(current)
                              : std::vector<const Atom*>()) {
    for (const Expr other : restatements(current, *atom, facts)) {
      const Formula candidate = writePolynomial(other, facts);
      if (!isShorter(candidate, best)) continue;
      best = candidate;
      current = other;
    }
  }
  written_.emplace(key, best);
  return best;
}

/// Other ways to say the same, with the atom as a `min`, a `-`, a `%` or an `if`.
std::vector<Expr> Writer::restatements(Expr value, const Atom& atom, Cond facts) {
  const std::optional<Linear> parts = linearIn(value, atom);
  if (atom.kind == Atom::Kind::Variable || (parts && parts->slope.isZero()) || atom.traits.fractional)
    return {};
  std::vector<Expr> equals;
  std::vector<Expr> products;
  if (atom.kind == Atom::Kind::Max && atom.operands.size() == 2) {
    const Expr a = atom.operands[0];
    const Expr b = atom.operands[1];
    equals = {b + standIn(writeTruncated(a - b, facts)), a + standIn(writeTruncated(b - a, facts)),
              a + b - standIn({Op::Min, {write(a, facts), write(b, facts)}})};
  }
  if (atom.kind == Atom::Kind::Quotient &&
      proves(facts, atLeast(atom.operands[0], 0) && atLeast(atom.operands[1], 1)) &&
      atom.operands[0].isPlainlyInteger() && atom.operands[1].isPlainlyInteger()) {
    const Expr dividend = atom.operands[0];
    const Expr divisor = atom.operands[1];
    if (const auto others = byOtherResidues(atom)) equals.push_back(*others);
    // A truncated dividend is harmless where the true one is not negative.
    Expr rounded;
    for (const Term& term :
         divisor.isConstant() ? withoutConstant(dividend).terms() : std::span<const Term>())
      rounded += Expr(Term{term.monomial, ceilingOf(term.coefficient / divisor.constantTerm())});
    for (const Expr part : {divisor, divisor * rounded}) {
      const Expr lower = part == divisor ? dividend - part : part - dividend + divisor - 1;
      if (!divisor.isConstant() || !proves(facts, atLeast(lower, 0))) continue;
      const Expr written = standIn({Op::Divide, {write(lower, facts), write(divisor, facts)}});
      equals.push_back(part == divisor ? written + 1 : rounded - written);
    }
    for (const auto& [whole, modulus] : readingsOf(atom, value)) {
      const Division share = parts ? divide(parts->slope, modulus) : Division{{}, 1};
      if (!share.remainder.isZero()) continue;
      products.push_back(share.quotient *
                         (whole - standIn({Op::Remainder, {write(whole, facts), write(modulus, facts)}})));
    }
  }
  if (atom.isIndicator() && parts) restateIndicator(atom, parts->slope, facts, products);

  std::vector<Expr> others;
  others.reserve(products.size() + equals.size());
  for (const Expr product : products) others.push_back(parts->intercept + product);
  for (const Expr same : equals) others.push_back(replaceFactor(value, atom, same));
  return others;
}

/// Adds formulas equal to `slope` times the indicator.
void Writer::restateIndicator(const Atom& atom, Expr slope, Cond facts, std::vector<Expr>& products) {
  const Cond condition = atom.condition;
  const auto guarded = [&](Cond guard, Expr value) {
    return standIn({Op::If, {write(guard, facts), write(value, facts && guard), Formula::number(0)}});
  };
  if (isIntegerValued(slope) && proves(facts && condition, atLeast(slope, 0)))
    products.push_back(guarded(condition, slope));
  if (isIntegerValued(slope) && proves(facts && !condition, atMost(slope, 0)))
    products.push_back(slope + guarded(!condition, -slope));

  const Expr subject = condition.subject();
  if (subject.isZero() || subject.traits().fractional ||
      std::any_of(truths_.begin(), truths_.end(), [&](Symbol truth) { return subject.mentions(truth); }))
    return;
  if (condition.kind() == Cond::Kind::NonNegative) {
    products.push_back(slope * standIn({Op::Min, {writeTruncated(subject + 1, facts), Formula::number(1)}}));
  }
}

Formula Writer::writeTruncated(Expr value, Cond facts) {
  // `n - 1` is read rightly with little thought, and `n - k` with more.
  constexpr int kForAConstant = 3;
  constexpr int kForMore = 9;
  if (proves(facts, atLeast(value, 0))) return write(value, facts);
  return write(value, facts)
      .harderBy(withoutConstant(value).isPlainlyNonNegative() ? kForAConstant : kForMore);
}

/// For an operand, which unlike a whole formula may be a fraction.
Formula Writer::writeExactly(Expr value, Cond facts) {
  if (!isInteger(value, facts)) throw Unwritable();
  return write(value, facts);
}

Formula Writer::writeAtLeast(Expr value, int least, Cond facts) {
  Formula written = writeExactly(value, facts);
  if (proves(facts, atLeast(value, least))) return written;
  return {Op::Max, {std::move(written), Formula::number(least)}};
}

Formula Writer::writeAtom(const Atom& atom, Cond facts) {
  const std::vector<Expr>& operands = atom.operands;
  switch (atom.kind) {
    case Atom::Kind::Variable: {
      if (const auto known = standIns_.find(atom.symbol); known != standIns_.end()) return known->second;
      Formula name = Formula::name(nameOf(atom.symbol));
      if (!truths_.contains(atom.symbol)) return name;
      return {Op::If, {std::move(name), Formula::number(1), Formula::number(0)}};
    }
    case Atom::Kind::Unknown: throw Unwritable();
    // Rounding the dividend down first changes neither a quotient nor a logarithm.
    case Atom::Kind::Quotient:
      return {Op::Divide, {write(operands[0], facts), writeAtLeast(operands[1], 1, facts)}};
    case Atom::Kind::Log2: {
      const Expr half = scaled(operands[0] + 1, ratio(1, 2));
      const Formula floor(Op::Log2, {writeAtLeast(operands[0], 1, facts)});
      if (!isInteger(half, facts)) return floor;
      return {Op::CeilLog2, {writeAtLeast(half, 1, facts)}};
    }
    case Atom::Kind::Power: {
      // 2^(2*k) reads better as 4^k.
      const Rational times = contentOf(operands[1].terms());
      const bool folds = atom.isPowerOfConstant() && times <= 4;
      const Expr base = folds ? Expr(raised(operands[0].constantTerm(), times.numerator())) : operands[0];
      return {
          Op::Power,
          {writeExactly(base, facts), write(folds ? scaled(operands[1], 1 / times) : operands[1], facts)}};
    }
    case Atom::Kind::Max: {
      std::vector<Expr> constantLast = operands;
      std::stable_partition(constantLast.begin(), constantLast.end(),
                            [](Expr operand) { return !operand.isConstant(); });
      Formula largest = writeExactly(constantLast[0], facts);
      for (const Expr operand : std::span(constantLast).subspan(1))
        largest = {Op::Max, {largest, writeExactly(operand, facts)}};
      return largest;
    }
    case Atom::Kind::Choice:
      return {Op::If,
              {write(atom.condition, facts), writeExactly(operands[0], facts && atom.condition),
               writeExactly(operands[1], facts && !atom.condition)}};
    default: {
      const OpenBinder binder = open(atom);
      return writeBinder(atom.kind == Atom::Kind::Sum ? Op::Sum : Op::Maximum, binder.index, binder.count,
                         binder.body, facts);
    }
  }
}

Formula Writer::writeBinder(Op op, Symbol index, Expr count, Expr body, Cond facts) {
  std::string name = "i";
  for (int tried = 0; taken_.contains(name); ++tried) {
    name = tried < 3 ? std::string(1, "jkl"[tried]) : "i" + std::to_string(tried - 2);
  }
  standIns_.emplace(index, Formula::name(name));
  taken_.insert(name);
  const Formula written = writeExactly(body, facts && less(Expr(index), count));
  taken_.erase(name);
  return {op, {Formula::name(name), writeExactly(count, facts), written}};
}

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
