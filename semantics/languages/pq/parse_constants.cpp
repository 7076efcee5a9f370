// QuRA's constants, as our predefined names.

#include <algorithm>
#include <array>
#include <string>

#include "semantics/languages/pq/parser.hpp"
#include "semantics/languages/pqm/names/predefined.hpp"
#include "semantics/source/text.hpp"

namespace pqm::pq {

using namespace syntax;

namespace {

struct Constant {
  std::string_view spelling;
  std::string_view predefined;
  /// The `@` arguments that give the depths of its wires. They follow its own parameter, if it has one.
  int depths;
};

// clang-format off
constexpr auto kConstants = std::to_array<Constant>({
    {"QInit0", "Init0", 0}, {"QInit1", "Init1", 0}, {"QDiscard", "Discard", 1}, {"Meas", "Meas", 1},
    {"CInit0", "CInit0", 0}, {"CInit1", "CInit1", 0}, {"CDiscard", "CDiscard", 1},
    {"Hadamard", "H", 1}, {"PauliX", "X", 1}, {"PauliY", "Y", 1}, {"PauliZ", "Z", 1}, {"T", "T", 1},
    {"CNot", "CNOT", 2}, {"CZ", "CZ", 2}, {"CCNot", "IfX", 2}, {"CCZ", "IfZ", 2}, {"Toffoli", "Toffoli", 3},
    {"MakeRGate", "R", 1}, {"MakeRinvGate", "Rdg", 1}, {"MakeCRGate", "CR", 2}, {"MakeCRinvGate", "CRdg", 2},
    {"MakeMCNot", "MCX", 2}, {"MakeUnitList", names::kUnitListName, 0},
});
// clang-format on

const Constant& constantNamed(const Token& name) {
  const auto* found = std::find_if(kConstants.begin(), kConstants.end(), [&](const Constant& constant) {
    return constant.spelling == name.text();
  });
  if (found != kConstants.end()) return *found;
  std::vector<std::string> known;
  for (const Constant& constant : kConstants) {
    if (constant.predefined == name.text()) {
      fail(Code::Name, name.span, "unknown constant " + ticked(name.text()),
           "QuRA calls it " + ticked(constant.spelling));
    }
    known.emplace_back(constant.spelling);
  }
  fail(Code::Name, name.span, "unknown constant " + ticked(name.text()), suggestion(name.text(), known));
}

}  // namespace

// `MakeCRGate` is `forall k. forall _. forall _. CR(k)`.
Expr* Parser::constant() {
  const Token name = tokens_.take();
  const Span span = name.span;
  const Constant& constant = constantNamed(name);
  constexpr std::string_view kOwnParameter = "k";
  const bool hasParameter = names::predefinedNamed(constant.predefined)->arity > 0;
  Expr* result = hasParameter ? tree_.predefinedCall(
                                    constant.predefined,
                                    tree_.expr(expr::Name{kOwnParameter, Namespace::Indices}, span), span)
                              : tree_.expr(expr::Name{constant.predefined, Namespace::Constants}, span);
  for (int i = 0; i < constant.depths; ++i) {
    Pattern* ignored = tree_.pattern(pattern::Wildcard{}, span);
    result = tree_.expr(expr::Lambda{.parameter = ignored, .body = result, .isForall = true}, span);
  }
  return hasParameter ? forall(tree_.binding({kOwnParameter, span}, Namespace::Indices), result, span)
                      : result;
}

}  // namespace pqm::pq
