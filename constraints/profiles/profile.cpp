#include "constraints/profiles/profile.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/certificates/log.hpp"
#include "constraints/profiles/piecewise_fit.hpp"
#include "constraints/profiles/tabulator.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/proof/smt.hpp"
#include "constraints/series/series.hpp"

namespace pqm::algebra {
namespace {

constexpr int kLargestModulus = 8;
constexpr Work kWorkForOneFit{500'000};

enum class Pieces : std::uint8_t { Plain, Curved };

void addNew(std::vector<Expr>& formulas, Expr formula) {
  const bool isNew = std::none_of(formulas.begin(), formulas.end(),
                                  [&](Expr other) { return other == formula || other == -formula; });
  if (isNew && !formula.isConstant()) formulas.push_back(formula);
}

class System {
 public:
  explicit System(const std::vector<const Profile*>& profiles) : tabulator_(profiles) {
    for (const Profile* profile : profiles) {
      for (const Case& option : profile->cases) {
        for (const Atom* atom :
             atomsOf(atLeast(option.value, Expr(profile->function)) && option.condition && profile->domain)) {
          if (atom->kind != Atom::Kind::Variable && !atom->traits.hasUnknown) landmarks_.push_back(atom);
        }
      }
    }
  }

  /// Guesses a closed form, which `isProved` must then confirm.
  bool guess(const Profile& profile) {
    const std::optional<Table> table = tabulator_.tabulate(profile);
    if (!table || table->hasGaps) return false;
    const std::vector<Feature> boundaries = featuresOf(boundariesFor(*table), *table);
    for (const Pieces pieces : {Pieces::Plain, Pieces::Curved}) {
      const auto fit = [&] {
        return fitPiecewise(tabulator_, *table, featuresOf(termsFor(*table, pieces), *table), boundaries);
      };
      const std::optional<Expr> form = attempt(kWorkForOneFit, fit, [] { return std::optional<Expr>(); });
      if (!form) continue;
      const auto known = forms_.find(profile.function);
      if (known == forms_.end() || atomsOf(*form).size() < atomsOf(known->second.value).size())
        forms_[profile.function] = {&profile, *form};
      // Many plain pieces are more likely a curve than the truth.
      if (piecesIn(*form) <= kFewPieces * table->columns.size()) break;
    }
    return forms_.contains(profile.function);
  }

  bool isProved(const Profile& profile) const {
    const Purpose purpose(
        [] { return "the depth of each wire, at the base or the step of a loop or a recursion"; });
    Rewriter resolve = resolver();
    const Cond domain = resolve(profile.domain);
    return std::all_of(profile.cases.begin(), profile.cases.end(), [&](const Case& option) {
      const Cond facts = domain && resolve(option.condition);
      Expr value = resolve(option.value);
      if (value.traits().binderDepth > 0) value = closeSeries(value, facts);
      return findPoint(facts && !equal(forms_.at(profile.function).value, value), Effort::ForAGuess)
                 .outcome == Search::Outcome::Impossible;
    });
  }

  Rewriter resolver() const {
    const auto rule = [this](const Atom& atom, Rewriter& self) -> std::optional<Expr> {
      const auto form = atom.kind == Atom::Kind::Unknown ? forms_.find(atom.symbol) : forms_.end();
      if (form == forms_.end()) return std::nullopt;
      Substitution arguments;
      for (std::size_t at = 0; at < atom.operands.size(); ++at)
        arguments[form->second.profile->variables[at]] = self(atom.operands[at]);
      return substituting(std::move(arguments))(form->second.value);
    };
    return {[](const Traits& traits) { return traits.hasUnknown; }, rule};
  }

 private:
  struct Form {
    const Profile* profile;
    Expr value;
  };
  static constexpr std::size_t kFewPieces = 3;

  static std::size_t piecesIn(Expr form) {
    const std::vector<const Atom*> atoms = atomsOf(form);
    return 1 + static_cast<std::size_t>(std::count_if(atoms.begin(), atoms.end(),
                                                      [](const Atom* atom) { return hasCases(*atom); }));
  }

  static bool isOver(const Traits& traits, const Table& table) {
    return std::all_of(traits.symbols.begin(), traits.symbols.end(), [&](Symbol symbol) {
      return std::find(table.columns.begin(), table.columns.end(), symbol) != table.columns.end();
    });
  }

  std::vector<Feature> featuresOf(const std::vector<Expr>& formulas, const Table& table) {
    std::vector<Feature> features;
    features.reserve(formulas.size());
    for (const Expr formula : formulas) features.push_back({formula, tabulator_.column(formula, table)});
    return features;
  }

  std::vector<Expr> termsFor(const Table& table, Pieces pieces) const {
    std::vector<Expr> terms(table.columns.begin(), table.columns.end());
    for (const Expr product : productsShownBy(table)) terms.push_back(product);
    if (pieces == Pieces::Plain) return terms;
    std::vector<Expr> curves;
    for (const Atom* atom : landmarks_) {
      if (hasCases(*atom) || atom->isBinder() || atom->traits.fractional) continue;
      if (atom->kind != Atom::Kind::Quotient && isOver(atom->traits, table)) addNew(curves, Expr(*atom));
      for (const Symbol column : atom->isPowerOfConstant() ? table.columns : std::vector<Symbol>())
        addNew(curves, power(atom->operands[0], Expr(column)));
    }
    for (const Symbol first : table.columns) {
      for (const Symbol second : table.columns) addNew(terms, Expr(first) * Expr(second));
    }
    for (const Expr curve : curves) {
      addNew(terms, curve);
      for (const Symbol column : table.columns.size() <= 2 ? table.columns : std::vector<Symbol>())
        addNew(terms, curve * Expr(column));
    }
    return terms;
  }

  /// Simplest first, since the first of equally good tests is taken.
  std::vector<Expr> boundariesFor(const Table& table) const {
    const std::vector<Expr> columns(table.columns.begin(), table.columns.end());
    std::vector<Expr> boundaries = columns;
    const auto forPairs = [&](const auto& make) {
      for (const Expr a : columns) {
        for (const Expr b : columns) addNew(boundaries, a != b ? make(a, b) : Expr());
      }
    };
    forPairs([](Expr a, Expr b) { return a - b; });
    forPairs([](Expr a, Expr b) { return a - 2 * b; });
    for (const Expr c : columns)
      forPairs([&](Expr a, Expr b) { return a != c && b != c ? a + b - c : Expr(); });
    std::set<Integer> moduli;
    for (const Atom* atom : landmarks_) {
      if (atom->kind == Atom::Kind::Quotient &&
          atom->operands[1].integer().value_or(kLargestModulus + 1) <= kLargestModulus)
        moduli.insert(*atom->operands[1].integer());
      for (const Cond comparison : hasCases(*atom) && isOver(atom->traits, table)
                                       ? comparisonsOf(casesOf(*atom)[0].condition)
                                       : std::vector<Cond>()) {
        if (comparison.subject().isPlainlyInteger())
          addNew(boundaries, withoutConstant(comparison.subject()));
      }
    }
    moduli.insert(2);
    for (const Integer& modulus : moduli) {
      for (const Expr column : columns) addNew(boundaries, remainder(column, Expr(modulus)));
      if (modulus > 2) forPairs([&](Expr a, Expr b) { return a - Expr(modulus) * b; });
    }
    forPairs([](Expr a, Expr b) { return remainder(a + b, 2); });
    return boundaries;
  }

  Tabulator tabulator_;
  /// The atoms of the recurrences, which hint at where pieces meet and how they curve.
  std::vector<const Atom*> landmarks_;
  std::map<Symbol, Form> forms_;
};

/// The profiles that `root` needs, and `root` last.
std::vector<const Profile*> neededBy(const Profile& root, const std::vector<Profile>& profiles) {
  std::vector<const Profile*> needed{&root};
  for (std::size_t at = 0; at < needed.size(); ++at) {
    Traits used = needed[at]->domain.traits();
    for (const Case& option : needed[at]->cases) {
      used.absorb(option.condition.traits());
      used.absorb(option.value.traits());
    }
    for (const Profile& profile : profiles) {
      if (used.mentions(profile.function) &&
          std::find(needed.begin(), needed.end(), &profile) == needed.end())
        needed.push_back(&profile);
    }
  }
  std::reverse(needed.begin(), needed.end());
  return needed;
}

}  // namespace

std::optional<Expr> withoutProfiles(Expr value, const std::vector<Profile>& profiles, Cond facts) {
  // The value is one more profile, since a form fitted to it is far shorter than what substitution gives.
  const Profile whole{freshSymbol("whole"), {}, facts, {{{}, value}}};
  const std::vector<const Profile*> needed = neededBy(whole, profiles);
  if (needed.size() == 1) return value;
  System system(needed);
  const auto parts = std::span(needed).first(needed.size() - 1);
  if (!std::all_of(parts.begin(), parts.end(),
                   [&](const Profile* profile) { return system.guess(*profile); }))
    return std::nullopt;
  if (!std::all_of(parts.begin(), parts.end(),
                   [&](const Profile* profile) { return system.isProved(*profile); }))
    return std::nullopt;
  const Expr substituted = system.resolver()(value);
  if (!substituted.traits().hasUnknown && system.guess(whole) && system.isProved(whole))
    return system.resolver()(unknown(whole.function, {}));
  return closeSeries(substituted, facts);
}

}  // namespace pqm::algebra
