#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "semantics/reference/configuration.hpp"
#include "semantics/reference/monitor.hpp"

namespace pqm::reference {

/// A term as `E[focus]`, with E as deep as the grammar of evaluation contexts allows. If the term can take a
/// step, the focus is the redex.
class Decomposition {
 public:
  explicit Decomposition(Term term);

  const Term& focus() const { return focus_; }
  /// `E[term]`
  Term plug(Term term) const;

 private:
  template <typename Form, typename... Parts>
  bool enterFirstNonValue(Term Form::*part, Parts... later);

  /// Outermost first.
  std::vector<std::function<Term(Term)>> context_;
  Term focus_;
};

enum class Reduction : std::uint8_t { Beta, Let, Force, Apply, Box };
std::string_view nameOf(Reduction reduction);

/// `(C, redex) → (D, N)` by any rule but that for `box`. It changes nothing if none applies.
std::optional<Reduction> contract(Circuit& circuit, Term& redex);

/// `(id_Q, M ℓs)` and ℓs, if the term is `box_T (lift M)`.
struct BoxBody {
  Configuration configuration;
  Term inputs;

  bool operator==(const BoxBody&) const = default;
};
std::optional<BoxBody> openBox(const Circuit& outer, const Term& redex);

/// `(C, M) → (D, N)`. The monitor counts the steps inside a box.
std::optional<Reduction> smallStep(Configuration& configuration, Monitor& monitor);

/// Nothing if it deadlocks.
std::optional<Configuration> runSmallStep(Configuration start, Monitor& monitor);

}  // namespace pqm::reference
