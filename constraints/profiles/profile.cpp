#include "constraints/profiles/profile.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "constraints/algebra/contains.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/rewrite.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/certificates/log.hpp"
#include "constraints/profiles/landmarks.hpp"
#include "constraints/profiles/piecewise_fit.hpp"
#include "constraints/profiles/tabulator.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/proof/smt.hpp"
#include "constraints/series/series.hpp"

namespace pqm::algebra {
namespace {

constexpr Work kWorkForOneFit{500'000};

class System {
 public:
  explicit System(const std::vector<const Profile*>& profiles) : tabulator_(profiles), landmarks_(profiles) {}

  /// Guesses a closed form, which `isProved` must then confirm.
  bool guess(const Profile& profile) {
    const std::optional<Table> table = tabulator_.tabulate(profile);
    if (!table || table->hasGaps) return false;
    const std::vector<Feature> boundaries = featuresOf(landmarks_.boundariesFor(*table), *table);
    for (const Pieces pieces : {Pieces::Plain, Pieces::Curved}) {
      const auto fit = [&] {
        return fitPiecewise(tabulator_, *table, featuresOf(landmarks_.termsFor(*table, pieces), *table),
                            boundaries);
      };
      const std::optional<Expr> form = attempt(kWorkForOneFit, fit);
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
      std::vector<Expr> arguments;
      for (const Expr operand : atom.operands) arguments.push_back(self(operand));
      return substituting(form->second.profile->variables, arguments)(form->second.value);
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

  std::vector<Feature> featuresOf(const std::vector<Expr>& formulas, const Table& table) {
    std::vector<Feature> features;
    features.reserve(formulas.size());
    for (const Expr formula : formulas) features.push_back({formula, tabulator_.column(formula, table)});
    return features;
  }

  Tabulator tabulator_;
  Landmarks landmarks_;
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
      if (used.mentions(profile.function) && !contains(needed, &profile)) needed.push_back(&profile);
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
