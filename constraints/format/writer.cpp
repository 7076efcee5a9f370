#include "constraints/format/writer.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/numbers.hpp"
#include "constraints/algebra/on_exit.hpp"
#include "constraints/format/guards.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::algebra {
namespace {

using Op = Formula::Operator;

/// Past this many terms, trying other forms costs more than it could save the reader.
constexpr std::size_t kMostTermsRestated = 40;

}  // namespace

Writer Writer::withoutRestating() const {
  Writer plain(truths_, taken_, variables_);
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
  Expr current = restates_ ? withCeilings(withFewestResidues(value, facts), facts) : value;
  Formula best = writePolynomial(current, facts);
  const bool triesOthers = restates_ && current.terms().size() <= kMostTermsRestated;
  for (const Atom* atom : triesOthers ? factorsOf(current) : std::vector<const Atom*>()) {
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
  return largerOf(written, Formula::number(least));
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
    case Atom::Kind::Call: return writeCall(atom, facts);
    case Atom::Kind::Log2: return writeLogarithm(operands[0], facts);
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
        largest = largerOf(largest, writeExactly(operand, facts));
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

Formula Writer::writeCall(const Atom& call, Cond facts) {
  using enum Builtin;
  const Builtin function = call.builtin;
  const bool isTaken = taken_.contains(std::string(nameOf(function)));
  if (function == Popcount && isTaken) {
    const Symbol place = freshSymbol("i");
    const Expr digit = remainder(quotient(call.operands[0], power(2, Expr(place))), 2);
    return writeBinder(Op::Sum, place, log2(call.operands[0]) + 1, digit, facts);
  }
  if (isTaken || function == IsFinite || function == RealFloor || function == RealCeil) throw Unwritable();
  std::vector<Formula> operands;
  for (const Expr operand : call.operands) {
    const std::size_t at = operands.size();
    const bool isModulus = function == PowerMod && at == 2;
    operands.push_back(takesReal(function, at) ? writeReal(operand, facts)
                       : isModulus             ? writeAtLeast(operand, 1, facts)
                                               : write(operand, facts));
  }
  return {function, std::move(operands)};
}

Formula Writer::writeReal(Expr code, Cond facts) {
  if (const std::optional<Integer> constant = code.integer()) {
    const double real = realOf(*constant);
    const bool hidesPi =
        std::abs(real) == std::numbers::pi && (taken_.contains("pi") || variables_.contains("pi"));
    if (*constant < 0 || !std::isfinite(real) || hidesPi) throw Unwritable();
    return Formula::real(real);
  }
  const Atom* atom = code.atom();
  if (atom != nullptr && atom->kind == Atom::Kind::Variable && !standIns_.contains(atom->symbol))
    return Formula::name(nameOf(atom->symbol));
  if (atom != nullptr && atom->kind == Atom::Kind::Call && givesReal(atom->builtin))
    return writeCall(*atom, facts);
  for (const Atom* test : factorsOf(code)) {
    if (test->kind != Atom::Kind::Choice) continue;
    const auto arm = [&](std::size_t at) {
      return writeReal(replaceFactor(code, *test, test->operands[at]), facts);
    };
    return {Op::If, {write(test->condition, facts), arm(0), arm(1)}};
  }
  throw Unwritable();
}

Formula Writer::writeLogarithm(Expr operand, Cond facts) {
  const Expr half = scaled(operand + 1, ratio(1, 2));
  const Formula positive = writeAtLeast(operand, 1, facts);
  if (isInteger(half, facts) && !taken_.contains("clog2"))
    return {Op::CeilLog2, {writeAtLeast(half, 1, facts)}};
  if (!taken_.contains("log2")) return {Op::Log2, {positive}};
  const Formula one = Formula::number(1);
  return {Op::Subtract, {{Op::CeilLog2, {{Op::Add, {positive, one}}}}, one}};
}

Formula Writer::largerOf(const Formula& a, const Formula& b) const {
  return taken_.contains("max") ? Formula(Op::Add, {a, {Op::Subtract, {b, a}}}) : Formula(Op::Max, {a, b});
}

Formula Writer::smallerOf(const Formula& a, const Formula& b) const {
  return taken_.contains("min") ? Formula(Op::Subtract, {a, {Op::Subtract, {a, b}}})
                                : Formula(Op::Min, {a, b});
}

Formula Writer::writeBinder(Op op, Symbol index, Expr count, Expr body, Cond facts) {
  std::string name = "i";
  for (int tried = 0; taken_.contains(name) || variables_.contains(name); ++tried) {
    name = tried < 3 ? std::string(1, "jkl"[tried]) : "i" + std::to_string(tried - 2);
  }
  standIns_.emplace(index, Formula::name(name));
  const Formula written = [&] {
    taken_.insert(name);
    // Also when the work runs out, or later indices would be named by how much work there was.
    const OnExit release([&] { taken_.erase(name); });
    const Cond inside = facts && less(Expr(index), count);
    const std::optional<LostGuard> guard = lostGuardIn(body, inside);
    if (!guard) return writeExactly(body, inside);
    return Formula(Op::If,
                   {write(guard->isZero, inside), writeExactly(guard->valueAtZero, inside && guard->isZero),
                    writeExactly(body, inside && guard->isPositive)});
  }();
  return {op, {Formula::name(name), writeExactly(count, facts), written}};
}

}  // namespace pqm::algebra
