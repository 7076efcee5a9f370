#include "analyzer/symbolic/values/template.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/symbolic/values/overlay.hpp"
#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

bool variesAlong(Expr formula, const std::vector<Symbol>& positions) {
  return std::any_of(positions.begin(), positions.end(),
                     [&](Symbol position) { return formula.mentions(position); });
}

/// Inside a list, a formula matters only at positions that exist.
Expr whereItMatters(Expr formula, const Overlay::Site& site, Cond facts) {
  return !site.isDepth && variesAlong(formula, site.positions) ? simplify(formula, facts && site.presence)
                                                               : formula;
}

class ShapeComparison final : public Overlay {
  Expr formulas(std::optional<Expr> /*first*/, std::optional<Expr> /*second*/,
                const Site& /*site*/) override {
    return {};
  }
  bool skipsSharedParts() const override { return true; }
  bool keepsItems() const override { return false; }
};

}  // namespace

class Template::Widening final : public Overlay {
 public:
  Widening(Template& owner, Cond facts) : owner_(owner), facts_(facts) {}
  bool changed() const { return changed_ || grew(); }

 private:
  Expr formulas(std::optional<Expr> first, std::optional<Expr> second, const Site& site) override {
    if (second) second = whereItMatters(*second, site, facts_);
    const bool varies = second && variesAlong(*second, site.positions);
    if (const Hole* hole = first ? owner_.holeIn(*first) : nullptr) {
      if (hole->isExponent && second && !naturalExponentOf(*second, facts_ && site.presence))
        return newHole(varies, site);
      return varies && !hole->positional ? newHole(true, site) : *first;
    }
    if (owner_.policy_ == Holes::WhereValuesDiffer && !(first && mentionsHole(*first))) {
      if (first && (!second || first == second ||
                    (!site.isDepth && proves(facts_ && site.presence, equal(*first, *second)))))
        return *first;
      // No earlier value had this part, so any formula describes them all.
      if (!first && isSharedByAllValues(second->traits(), site)) return *second;
    }
    if (second && !site.isDepth && !site.isTruth) {
      if (owner_.keeps_ == Structure::Kind::Powers && !varies && naturalExponentOf(*second, facts_))
        return newExponent();
      if (owner_.keeps_ == Structure::Kind::Tables && varies && site.positions.size() == 1)
        return newTable(site.positions[0]);
    }
    return newHole(varies || (first && variesAlong(*first, site.positions)), site);
  }

  bool mentionsHole(Expr formula) const {
    const std::vector<Symbol>& symbols = formula.traits().symbols;
    return std::any_of(symbols.begin(), symbols.end(),
                       [&](Symbol symbol) { return owner_.holes_.contains(symbol); });
  }

  bool isSharedByAllValues(const Traits& traits, const Site& site) const {
    return std::all_of(traits.symbols.begin(), traits.symbols.end(), [&](Symbol symbol) {
      return symbol < owner_.firstNewer_ || contains(site.positions, symbol);
    });
  }

  Expr newExponent() {
    const Symbol symbol = freshSymbol("exponent");
    owner_.holes_.emplace(symbol, Hole{.symbol = symbol, .isExponent = true});
    return power(2, Expr(symbol));
  }

  Expr newTable(Symbol position) {
    const Symbol table = owner_.newFunction_();
    const Symbol offset = freshSymbol("offset");
    owner_.holes_.emplace(table, Hole{.symbol = table, .positional = true, .offset = offset});
    return unknown(table, {Expr(position) + Expr(offset)});
  }

  Expr newHole(bool positional, const Site& site) {
    changed_ = true;
    const bool isDepth = owner_.functions_ == Functions::Depths && site.isDepth;
    positional = positional || isDepth || owner_.functions_ == Functions::All;
    const Symbol symbol = positional && !isDepth ? owner_.newFunction_() : freshSymbol("state");
    owner_.holes_.emplace(symbol, Hole{symbol, positional, isDepth});
    std::vector<Expr> arguments = owner_.scope_;
    for (const Symbol position : site.positions) arguments.emplace_back(position);
    return positional ? unknown(symbol, std::move(arguments)) : Expr(symbol);
  }

  bool keepsItems() const override { return owner_.items_ == Items::Keep; }

  bool keepsSource(const Value& source, const Site& site) const override {
    return owner_.policy_ == Holes::WhereValuesDiffer && isSharedByAllValues(source.traits(), site);
  }

  Template& owner_;
  Cond facts_;
  bool changed_ = false;
};

class Template::Matching final : public Overlay {
 public:
  Matching(const Template& owner, Cond facts) : owner_(owner), facts_(facts) {}
  std::vector<Filling> fillings() { return std::move(fillings_); }

 private:
  Expr formulas(std::optional<Expr> first, std::optional<Expr> second, const Site& site) override {
    if (const Hole* hole = first ? owner_.holeIn(*first) : nullptr) {
      if (second) second = whereItMatters(*second, site, facts_);
      if (second && hole->isExponent) second = exponentOf(*second);
      if (hole->offset) fillOffset(*hole, second, site);
      // A variable stands for a natural, and the formula of a part that is absent may be anything.
      const bool mayBeAbsent = second && !hole->positional && !site.presence.isTrue();
      if (mayBeAbsent && !proves(facts_, atLeast(*second, 0))) second = max(*second, Expr());
      fillings_.push_back({*hole, second, site.positions, site.presence, site.isTruth});
    }
    return {};
  }

  /// A stretch of the template's own table is that table at an offset. Any other list is a new one, at 0.
  void fillOffset(const Hole& table, std::optional<Expr>& element, const Site& site) {
    const Expr position(site.positions[0]);
    const Atom* read = element ? element->atom() : nullptr;
    Expr offset;
    if (read != nullptr && read->kind == Atom::Kind::Unknown && read->symbol == table.symbol) {
      const Expr distance = read->operands[0] - position;
      if (!distance.mentions(site.positions[0]) && proves(facts_, atLeast(distance, 0))) {
        offset = distance;
        element = unknown(table.symbol, {position});
      }
    }
    fillings_.push_back({{*table.offset}, offset});
  }

  bool keepsItems() const override { return owner_.items_ == Items::Keep; }

  const Template& owner_;
  Cond facts_;
  std::vector<Filling> fillings_;
};

Template::Template(const Value& first, Holes holes, Items items, std::vector<Expr> scope,
                   std::function<Symbol()> newFunction, Functions functions, Structure structure)
    : value_(first),
      policy_(holes),
      items_(items),
      functions_(functions),
      scope_(std::move(scope)),
      newFunction_(std::move(newFunction)),
      keeps_(structure.kind),
      firstNewer_(scope_.empty() ? freshSymbol("template") : scope_.back().atom()->symbol) {
  if (holes == Holes::Everywhere) widen(first, structure.facts);
  keeps_ = Structure::Kind::None;
}

bool Template::Filling::isOwnTable() const { return formula == unknown(hole.symbol, {Expr(positions[0])}); }

std::optional<Expr> Template::Filling::at(const std::vector<Symbol>& others) const {
  Substitution renaming;
  for (std::size_t k = 0; k < positions.size(); ++k) renaming[positions[k]] = Expr(others[k]);
  return formula ? std::optional(substituting(std::move(renaming))(*formula)) : std::nullopt;
}

Profile Template::Filling::profile(Cond facts, std::vector<Case> cases) const {
  Profile result{hole.symbol, {}, facts && presence, std::move(cases)};
  for (const Atom* atom : atomsOf(*formula)) {
    if (atom->kind != Atom::Kind::Unknown) continue;
    for (const Expr argument : atom->operands) result.variables.push_back(argument.atom()->symbol);
  }
  return result;
}

/// A hole is its variable or function itself, a test of that for being positive, or 2 to the power of it.
const Template::Hole* Template::holeIn(Expr formula) const {
  const Atom* atom = formula.atom();
  const bool isPower = atom != nullptr && atom->isPowerOfTwo();
  if (isPower) atom = atom->operands[1].atom();
  if (!isPower && atom != nullptr && atom->isIndicator()) atom = (atom->condition.subject() + 1).atom();
  if (atom == nullptr || (atom->kind != Atom::Kind::Variable && atom->kind != Atom::Kind::Unknown))
    return nullptr;
  const auto found = holes_.find(atom->symbol);
  return found != holes_.end() && found->second.isExponent == isPower ? &found->second : nullptr;
}

bool Template::widen(const Value& other, Cond facts) {
  if (holes_.empty() && policy_ == Holes::WhereValuesDiffer && identical(value_, other)) return false;
  Widening widening(*this, facts);
  value_ = widening.overlay(value_, other);
  timesGainedCode_ += widening.gainedCode() ? 1 : 0;
  return widening.changed();
}

bool Template::keepsGainingCode() const {
  // Twice may be no more than a choice between a few functions.
  return timesGainedCode_ > 2;
}

std::vector<Template::Filling> Template::match(const Value& other, Cond facts) const {
  if (holes_.empty()) return {};
  Matching matching(*this, facts);
  matching.overlay(value_, other);
  return matching.fillings();
}

std::vector<Symbol> Template::variables() const {
  std::vector<Symbol> symbols;
  for (const Filling& filling : match(value_, {})) {
    if (!filling.hole.positional) symbols.push_back(filling.hole.symbol);
  }
  return symbols;
}

std::vector<Expr> Template::sizes() const {
  std::vector<Expr> all;
  for (const Symbol variable : variables()) {
    const auto hole = holes_.find(variable);
    all.push_back(hole != holes_.end() && hole->second.isExponent ? power(2, Expr(variable))
                                                                  : Expr(variable));
  }
  return all;
}

bool Template::describes(const Value& other, Cond facts) const {
  try {
    return !Template(*this).widen(other, facts);
  } catch (const ShapeClash&) {
    return false;
  }
}

std::optional<Expr> naturalExponentOf(Expr value, Cond facts) {
  const std::optional<Expr> exponent = exponentOf(value);
  return exponent && proves(facts, atLeast(*exponent, 0)) ? exponent : std::nullopt;
}

bool resembles(const Value& outer, const Value& inner) {
  try {
    ShapeComparison comparison;
    comparison.overlay(outer, inner);
    return !comparison.gainedCode();
  } catch (const ShapeClash&) {
    return false;
  }
}

}  // namespace pqm::symbolic
