#include "constraints/algebra/store.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/workspace.hpp"

namespace pqm::algebra {
namespace {

constexpr std::size_t kMostTerms = 4000;
constexpr std::size_t kMostCoefficientBits = std::size_t{1} << 20U;
constexpr std::uint32_t kHighestDegree = 64;
constexpr std::uint32_t kDeepestNesting = 200;

std::size_t mix(std::size_t hash, std::size_t value) {
  return (hash ^ value) * 0x9E3779B97F4A7C15ULL + (hash >> 29U);
}
std::size_t mix(std::size_t hash, NodeId id) { return mix(hash, static_cast<std::size_t>(id)); }

/// Finds the node that `same` accepts, or stores `node` once `describe` has filled in its traits.
template <typename Node, typename Same, typename Describe>
const Node* intern(NodeTable<Node>& table, Node&& node, std::size_t hash, Same same, Describe describe) {
  if (const Node* known = table.find(hash, [&](const Node& other) { return same(other, node); }))
    return known;
  describe(node);
  spend(1 + node.traits.symbols.size() / 8);
  node.id = NodeId{++store().nodeCount};
  return table.add(hash, std::forward<Node>(node));
}

void describeAtom(Atom& atom) {
  using enum Atom::Kind;
  Traits& traits = atom.traits;
  for (const Expr operand : atom.operands) traits.absorb(operand.traits());
  const bool fractionalOperand = traits.fractional;
  traits.absorb(atom.condition.traits());
  if (atom.kind == Variable || atom.kind == Unknown) traits.absorb({.symbols = {atom.symbol}});
  if (atom.isBinder()) {
    std::erase(traits.symbols, atom.symbol);
    ++traits.binderDepth;
  }
  if (++traits.depth > kDeepestNesting) throw TooLarge();
  traits.hasUnknown |= atom.kind == Unknown;
  traits.hasCases |= atom.kind == Max || atom.kind == Choice;
  if (atom.isPowerOfConstant()) {
    traits.fractional = !atom.operands[1].isPlainlyNonNegative();
  } else if (atom.kind == Power) {
    traits.fractional = !atom.operands[0].isPlainlyInteger();
  } else {
    traits.fractional = fractionalOperand && atom.kind != Unknown && atom.kind != Quotient &&
                        atom.kind != Log2 && atom.kind != Call;
  }
}

}  // namespace

Symbol freshSymbol(std::string name) {
  store().names.push_back(std::move(name));
  return Symbol{static_cast<std::uint32_t>(store().names.size() - 1)};
}

const std::string& nameOf(Symbol symbol) { return store().names[static_cast<std::size_t>(symbol)]; }

const Atom& internAtom(Atom atom) {
  std::size_t hash =
      mix(mix(static_cast<std::size_t>(atom.kind), static_cast<std::size_t>(atom.symbol) << 8U),
          atom.condition.id());
  for (const Expr operand : atom.operands) hash = mix(hash, operand.id());
  const auto same = [](const Atom& a, const Atom& b) {
    return a.kind == b.kind && a.symbol == b.symbol && a.operands == b.operands &&
           a.condition == b.condition && a.bounded == b.bounded && a.builtin == b.builtin;
  };
  return *intern(store().atoms, std::move(atom), hash, same, describeAtom);
}

const Monomial* internMonomial(std::vector<Factor> factors) {
  std::size_t hash = 0;
  for (const Factor& factor : factors) hash = mix(mix(hash, factor.atom->id), factor.power);
  const auto same = [](const Monomial& a, const Monomial& b) { return a.factors == b.factors; };
  return intern(store().monomials, Monomial{std::move(factors)}, hash, same, [](Monomial& monomial) {
    if (monomial.degree() > kHighestDegree) throw TooLarge();
    for (const Factor& factor : monomial.factors) monomial.traits.absorb(factor.atom->traits);
  });
}

const PolynomialNode* internPolynomial(std::vector<Term> terms) {
  if (terms.size() > kMostTerms) throw TooLarge();
  std::size_t hash = 0;
  std::size_t limbs = 0;
  for (const Term& term : terms) {
    hash = mix(mix(hash, term.monomial->id), term.coefficient.hash());
    limbs += term.coefficient.words();
  }
  if (limbs * GMP_NUMB_BITS > kMostCoefficientBits) throw TooLarge();
  spend(limbs / 2);
  const auto same = [](const PolynomialNode& a, const PolynomialNode& b) { return a.terms == b.terms; };
  return intern(store().polynomials, PolynomialNode{std::move(terms)}, hash, same,
                [](PolynomialNode& polynomial) {
                  for (const Term& term : polynomial.terms) polynomial.traits.absorb(term.monomial->traits);
                });
}

Cond internCondition(Cond::Kind kind, Expr subject, std::vector<Cond> parts) {
  std::size_t hash = mix(static_cast<std::size_t>(kind) << 32U, subject.id());
  for (const Cond part : parts) hash = mix(hash, part.id());
  spend(parts.size() / 4);
  const auto same = [](const ConditionNode& a, const ConditionNode& b) {
    return a.kind == b.kind && a.subject == b.subject && a.parts == b.parts;
  };
  return Cond(intern(store().conditions, ConditionNode{kind, subject, std::move(parts)}, hash, same,
                     [](ConditionNode& condition) {
                       condition.traits.absorb(condition.subject.traits());
                       for (const Cond part : condition.parts) condition.traits.absorb(part.traits());
                       if (!condition.parts.empty() && ++condition.traits.depth > kDeepestNesting)
                         throw TooLarge();
                     }));
}

}  // namespace pqm::algebra
