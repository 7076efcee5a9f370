#include "semantics/reference/term.hpp"

#include <algorithm>
#include <initializer_list>
#include <iterator>
#include <string>

#include "semantics/reference/cases.hpp"

namespace pqm::reference {

void refuseDepth() {
  fail(Code::Limit, {}, "the run nests more than " + std::to_string(kDeepestTerm) + " levels deep");
}

/// A node, and what would otherwise take a walk over it to find out.
struct Term::Cell final : concrete::HeapNode {
  explicit Cell(Node&& form) : node(std::move(form)) {
    match(
        node, [&](const Variable& variable) { free.push_back(variable.id); },
        [&](const Lambda& lambda) {
          isValue = true;
          include(lambda.body, {lambda.parameter.id});
        },
        [&](const App& app) { includeBoth(app.function, app.argument); },
        [&](const Tuple& tuple) {
          isValue = tuple.first.isValue() && tuple.second.isValue();
          includeBoth(tuple.first, tuple.second);
        },
        [&](const Let& let) {
          include(let.tuple);
          include(let.body, {let.first.id, let.second.id});
        },
        [&](const Lift& lift) {
          isValue = true;
          include(lift.body);
        },
        [&](const Force& force) { include(force.operand); }, [&](const Box& box) { include(box.operand); },
        [&](const Apply& apply) { includeBoth(apply.circuit, apply.argument); },
        [&](const auto& /*constant*/) { isValue = true; });
    concrete::Allowance::spend(kWorkForANode + free.size());
    if (depth > kDeepestTerm) refuseDepth();
  }

  void include(const Term& part, std::initializer_list<VariableId> bound = {}) {
    depth = std::max(depth, part.depth() + 1);
    const auto known = static_cast<std::ptrdiff_t>(free.size());
    for (const VariableId id : part.freeVariables()) {
      if (std::find(bound.begin(), bound.end(), id) == bound.end()) free.push_back(id);
    }
    std::inplace_merge(free.begin(), free.begin() + known, free.end());
    free.erase(std::unique(free.begin(), free.end()), free.end());
  }

  void includeBoth(const Term& one, const Term& other) {
    include(one);
    include(other);
  }

  /// Making one takes about as long as this many steps of the fast machine.
  static constexpr std::size_t kWorkForANode = 8;

  Node node;
  bool isValue = false;
  std::size_t depth = 1;
  concrete::MeteredVector<VariableId> free;
};

Term::Term(Node node) : cell_(*concrete::Ref<const Cell>::make(std::move(node))) {}

const Term::Cell& Term::cell() const { return static_cast<const Cell&>(*cell_); }
const Term::Node& Term::node() const { return cell().node; }
bool Term::isValue() const { return cell().isValue; }
std::span<const VariableId> Term::freeVariables() const { return cell().free; }
std::size_t Term::depth() const { return cell().depth; }

bool Term::operator==(const Term& other) const { return &cell() == &other.cell() || node() == other.node(); }

Term substitute(const Term& term, const Term& value, const Variable& variable) {
  const std::span<const VariableId> free = term.freeVariables();
  if (!std::binary_search(free.begin(), free.end(), variable.id)) return term;
  const auto in = [&](const Term& part) { return substitute(part, value, variable); };
  return match(
      term.node(),
      [&](const Lambda& lambda) {
        return Term(Lambda{lambda.parameter, in(lambda.body)});
      },
      [&](const App& app) {
        return Term(App{in(app.function), in(app.argument)});
      },
      [&](const Tuple& tuple) {
        return Term(Tuple{in(tuple.first), in(tuple.second)});
      },
      [&](const Let& let) {
        const bool shadows = let.first == variable || let.second == variable;
        return Term(Let{let.first, let.second, in(let.tuple), shadows ? let.body : in(let.body)});
      },
      [&](const Lift& lift) { return Term(Lift{in(lift.body)}); },
      [&](const Force& force) { return Term(Force{in(force.operand)}); },
      [&](const Box& box) {
        return Term(Box{box.layout, in(box.operand)});
      },
      [&](const Apply& apply) {
        return Term(Apply{in(apply.circuit), in(apply.argument)});
      },
      // No other form has a free variable, so this is the variable itself.
      [&](const auto& /*variable*/) { return value; });
}

}  // namespace pqm::reference
