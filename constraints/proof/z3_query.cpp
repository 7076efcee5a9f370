#include "constraints/proof/z3_query.hpp"

#include <algorithm>
#include <map>
#include <memory>
#include <string>

#include <z3++.h>

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"
#include "constraints/algebra/store.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/laws.hpp"
#include "constraints/proof/products.hpp"

namespace pqm::algebra {

class SmtContext {
 public:
  z3::context context;
};

namespace {

/// Z3 does not count all of its work, so the clock is a backstop against a hang.
constexpr unsigned kBackstopMilliseconds = 3'000;

/// A tangent far out says little, and its coefficients slow every later step.
constexpr std::size_t kMostWordsOfATangent = 4;
/// Z3 reads a numeral in quadratic time, and under no limit.
constexpr std::size_t kMostWordsOfANumeral = 512;
constexpr int kLargestInstantiatedExponent = 4096;
constexpr std::size_t kMostPairedPowers = 12;
constexpr std::size_t kWorkOfAnAnswer = 5'000;
constexpr std::size_t kWorkOfAResource = 4;

/// One question. Each atom is a constant for Z3, tied to its operands by laws. Where a model breaks what a
/// power or a product means, a law that rules it out is added, and Z3 is asked again.
class Query {
 public:
  Query(z3::context& context, Cond condition, QueryLimits allowed)
      : context_(context),
        allowed_(allowed),
        solver_(allowed.products == Products::AsVariables ? z3::solver(context, z3::solver::simple())
                                                          : z3::tactic(context, "qfnra-nlsat").mk_solver()),
        condition_(condition),
        theory_(theoryOf({condition})) {
    z3::params limits(context);
    limits.set("rlimit", allowed.resources);
    limits.set("timeout", kBackstopMilliseconds);
    // Else each check swaps the handler of SIGINT, which threads share.
    limits.set("ctrl_c", false);
    solver_.set(limits);
    assume(Law{{}, condition});
    for (const Law& law : theory_.laws) assume(law);
    for (const Atom* atom : theory_.atoms) define(*atom);
    relateProducts();
  }

  Search run() {
    const std::uint64_t start = resourcesUsed();
    for (int round = 0; round < allowed_.refinements && resourcesUsed() - start < allowed_.resources;
         ++round) {
      const std::uint64_t before = resourcesUsed();
      const z3::check_result result = solver_.check();
      spend(kWorkOfAnAnswer + kWorkOfAResource * (resourcesUsed() - before));
      if (result != z3::sat)
        return {result == z3::unsat ? Search::Outcome::Impossible : Search::Outcome::Undecided};
      const z3::model model = solver_.get_model();
      const Point point = pointOf(model);
      const std::optional<bool> holds = evaluate(condition_, point);
      if (holds == true) return {Search::Outcome::Found, point};
      const bool hadWrongPower = refinePowers(model, round);
      if (!refineProducts(model) && !hadWrongPower)
        return {holds ? Search::Outcome::Undecided : Search::Outcome::Suspected, point};
    }
    return {};
  }

 private:
  /// By Z3's own count, since its context was made.
  std::uint64_t resourcesUsed() const {
    const z3::stats statistics = solver_.statistics();
    for (unsigned at = 0; at < statistics.size(); ++at) {
      if (statistics.key(at) == "rlimit count")
        return statistics.is_uint(at) ? statistics.uint_value(at)
                                      : static_cast<std::uint64_t>(statistics.double_value(at));
    }
    return 0;
  }

  void assume(const Law& law) { solver_.add(z3::implies(translate(law.premise), translate(law.conclusion))); }

  void assume(const std::vector<Law>& laws) {
    for (const Law& law : laws) assume(law);
  }

  void define(const Atom& atom) {
    if (hasCases(atom)) {
      for (const Case& option : casesOf(atom)) assume(Law{option.condition, equal(Expr(atom), option.value)});
    }
    if (!atom.isPowerOfConstant()) return;
    const Expr base = atom.operands[0];
    const Expr exponent = atom.operands[1];
    solver_.add(constantFor(atom) > 0);
    assume(powerIsMultiple(atom));
    const auto relate = [&](Expr other) {
      for (const int gap : {-1, 0, 1}) {
        assume(powerGap(base, exponent, other, gap));
        assume(powerGap(base, other, exponent, gap));
      }
    };
    relate({});
    if (powers_.size() == kMostPairedPowers) return;
    for (const Atom* other : powers_) {
      if (other->operands[0] == base) relate(other->operands[1]);
    }
    powers_.push_back(&atom);
  }

  /// Rules out the model's wrong powers. Returns whether it had any.
  bool refinePowers(const z3::model& model, int round) {
    bool refined = false;
    for (const Atom* atom : powers_) {
      const Expr base = atom->operands[0];
      const std::optional<Rational> exponent = valueIn(model, translate(atom->operands[1]));
      if (!exponent) continue;
      const Integer at = std::clamp<Integer>(exponent->numerator(), -kLargestInstantiatedExponent,
                                             kLargestInstantiatedExponent);
      if (at == *exponent && valueIn(model, constantFor(*atom)) == power(base, Expr(at)).constantTerm())
        continue;
      if (round == 1) assume(powerOutgrowsPolynomial(*atom, highestDegree() + 1));
      assume(powerGap(base, atom->operands[1], {}, at));
      assume(powerGap(base, {}, atom->operands[1], -at));
      refined = refined || at == *exponent || round < 2;
    }
    return refined;
  }

  /// Multiplies each comparison by each atom that brings in no new product.
  void relateProducts() {
    std::vector<Expr> factors;
    for (std::size_t next = 0; next < products_.size();) {
      const Monomial& product = *products_[next++];
      for (const Split& split : splitsOf(product)) {
        for (const int value : {0, 1}) assume(tangentsAt(split, value, value));
      }
      for (const Factor& factor : product.factors) {
        if (!contains(factors, Expr(*factor.atom))) factors.emplace_back(*factor.atom);
      }
    }
    const auto isKnown = [&](const Term& term) {
      return term.monomial->degree() < 2 || constants_.contains(term.monomial->id);
    };
    for (const Cond comparison : std::vector(comparisons_)) {
      for (const Expr factor : factors) {
        const std::span<const Term> terms = (comparison.subject() * factor).terms();
        if (std::all_of(terms.begin(), terms.end(), isKnown)) assume(multiplesOf(comparison, factor));
      }
    }
  }

  /// Rules out the model's wrong products. Returns whether it had any.
  bool refineProducts(const z3::model& model) {
    bool refined = false;
    for (const Monomial* product : std::vector(products_)) {
      for (const Split& split : splitsOf(*product)) {
        const Rational factor = valueIn(model, translate(split.factor)).value_or(0);
        const Rational rest = valueIn(model, translate(split.rest)).value_or(0);
        if (valueIn(model, constantFor(*product)) == factor * rest) continue;
        if ((factor * rest).words() <= kMostWordsOfATangent) assume(tangentsAt(split, factor, rest));
        refined = true;
      }
    }
    return refined;
  }

  int highestDegree() const {
    std::uint32_t degree = 1;
    for (const Cond comparison : comparisonsOf(condition_)) {
      for (const Term& term : comparison.subject().terms())
        degree = std::max(degree, term.monomial->degree());
    }
    return static_cast<int>(degree);
  }

  static std::optional<Rational> valueIn(const z3::model& model, const z3::expr& value) {
    std::string digits;
    if (!model.eval(value, true).is_numeral(digits)) return std::nullopt;
    return Rational(mpq_class(digits));
  }

  Point pointOf(const z3::model& model) {
    Point point;
    for (const Symbol symbol : condition_.traits().symbols) {
      point[symbol] = valueIn(model, constantFor(*Expr(symbol).atom())).value_or(0).numerator();
    }
    return point;
  }

  /// For an atom or a monomial.
  template <typename Node>
  z3::expr constantFor(const Node& node) {
    if (const auto known = constants_.find(node.id); known != constants_.end()) return known->second;
    const z3::symbol name = context_.int_symbol(static_cast<int>(constants_.size()));
    z3::expr constant =
        context_.constant(name, node.traits.fractional ? context_.real_sort() : context_.int_sort());
    solver_.add(constant >= 0);
    constants_.emplace(node.id, constant);
    if constexpr (std::is_same_v<Node, Monomial>) products_.push_back(&node);
    return constant;
  }

  /// The coefficients are integers.
  z3::expr translate(Expr value) {
    const auto sorted = [&](const z3::expr& part) {
      return value.traits().fractional && part.is_int() ? z3::to_real(part) : part;
    };
    z3::expr_vector addends(context_);
    addends.push_back(sorted(context_.int_val(0)));
    for (const Term& term : value.terms()) {
      if (term.coefficient.words() > kMostWordsOfANumeral) throw TooLarge();
      z3::expr product = sorted(context_.int_val(term.coefficient.text().c_str()));
      z3::expr_vector guards(context_);
      std::vector<Factor> factors;
      for (const Factor& factor : term.monomial->factors) {
        // An indicator chooses rather than multiplies, which keeps a piecewise linear formula linear.
        if (factor.atom->isIndicator()) guards.push_back(constantFor(*factor.atom) >= 1);
        if (!factor.atom->isIndicator()) factors.push_back(factor);
      }
      const Monomial& rest = guards.empty() ? *term.monomial : *internMonomial(factors);
      if (rest.degree() > 1 && allowed_.products == Products::AsVariables) {
        product = product * sorted(constantFor(rest));
        factors.clear();
      }
      for (const Factor& factor : factors) {
        for (std::uint32_t times = 0; times < factor.power; ++times)
          product = product * sorted(constantFor(*factor.atom));
      }
      addends.push_back(guards.empty() ? product : z3::ite(z3::mk_and(guards), product, addends[0]));
    }
    return z3::sum(addends);
  }

  z3::expr translate(Cond condition) {
    if (const auto known = translated_.find(condition); known != translated_.end()) return known->second;
    if (!condition.subject().isZero()) comparisons_.push_back(condition);
    return translated_.emplace(condition, translateAfresh(condition)).first->second;
  }

  z3::expr translateAfresh(Cond condition) {
    z3::expr_vector parts(context_);
    for (const Cond part : condition.parts()) parts.push_back(translate(part));
    switch (condition.kind()) {
      case Cond::Kind::NonNegative: return translate(condition.subject()) >= 0;
      case Cond::Kind::Zero: return translate(condition.subject()) == 0;
      case Cond::Kind::Not: return !parts[0];
      default: return z3::mk_and(parts);
    }
  }

  z3::context& context_;
  QueryLimits allowed_;
  z3::solver solver_;
  Cond condition_;
  Theory theory_;
  std::map<NodeId, z3::expr> constants_;
  std::unordered_map<Cond, z3::expr> translated_;
  std::vector<Cond> comparisons_;
  std::vector<const Atom*> powers_;
  std::vector<const Monomial*> products_;
};

}  // namespace

Search askZ3(Cond condition, QueryLimits limits) {
  std::shared_ptr<SmtContext>& smt = store().smt;
  if (!smt) smt = std::make_shared<SmtContext>();
  try {
    return Query(smt->context, condition, limits).run();
  } catch (const z3::exception&) {
    return {};
  } catch (const TooLarge&) {
    return {};
  }
}

}  // namespace pqm::algebra
