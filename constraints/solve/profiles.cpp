#include "constraints/solve/profiles.hpp"

#include <algorithm>
#include <span>

#include "constraints/algebra/contains.hpp"
#include "constraints/profiles/profile.hpp"
#include "constraints/solve/audit.hpp"
#include "constraints/solve/series.hpp"

namespace pqm::algebra {
namespace {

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

bool meetsItsCases(const Profile& profile, Expr form, const std::vector<Candidate>& forms) {
  Rewriter expand = expanding(forms);
  return std::all_of(profile.cases.begin(), profile.cases.end(), [&](const Case& option) {
    const Cond facts = expand(profile.domain && option.condition);
    Expr value = expand(option.value);
    if (value.traits().binderDepth > 0) value = closeSeries(value, facts);
    return passesCheck([&](Checker& checker) {
      checker.require({"a case of the depth of each wire in a loop or a recursion",
                       {facts, value, Comparison::Relation::Equal, form}});
    });
  });
}

}  // namespace

std::optional<Expr> withoutProfiles(Expr value, const std::vector<Profile>& profiles, Cond facts) {
  // The value is one more profile, since a form fitted to it is far shorter than what substitution gives.
  const Profile whole{freshSymbol("whole"), {}, facts, {{{}, value}}};
  const std::vector<const Profile*> needed = neededBy(whole, profiles);
  if (needed.size() == 1) return value;
  guess::ProfileFitter fitter(needed);
  std::vector<Candidate> forms;
  for (const Profile* profile : std::span(needed).first(needed.size() - 1)) {
    const std::optional<Expr> form = fitter.formOf(*profile);
    if (!form) return std::nullopt;
    forms.push_back({profile->function, profile->variables, *form});
  }
  for (std::size_t at = 0; at < forms.size(); ++at) {
    if (!meetsItsCases(*needed[at], forms[at].value, forms)) return std::nullopt;
  }
  const Expr substituted = expanding(forms)(value);
  const std::optional<Expr> fitted = substituted.traits().hasUnknown ? std::nullopt : fitter.formOf(whole);
  return fitted && meetsItsCases(whole, *fitted, forms) ? *fitted : closeSeries(substituted, facts);
}

}  // namespace pqm::algebra
