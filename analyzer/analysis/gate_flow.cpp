#include "analyzer/analysis/gate_flow.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <unordered_map>
#include <utility>

#include "semantics/core/reachable.hpp"

namespace pqm {
namespace {

/// How far a cycle is followed, at least. `X` and `Z` take their last names well before.
constexpr std::size_t kFewestControlsFollowed = 8;
/// Up to this size of the graph, each mention of a definition has a copy of its own.
constexpr std::size_t kMostNodesCopied = 100'000;
constexpr std::size_t kMostFlowSteps = 5'000'000;

/// A graph with a node for each term, variable and function's output of gates. A pair or a list stands for
/// all that is in it, and a circuit for its gates. Functions are spread first, since each call that they
/// reach adds edges; then names.
class GateFlow {
 public:
  explicit GateFlow(const core::Term& root) { unread_.emplace_back(&newActivation(nullptr, {}), &root); }

  GateList solve() && {
    spreadFunctions();
    return spreadNames();
  }

 private:
  enum class Node : std::uint32_t {};
  enum class Renaming : std::uint8_t { None, Inverse, Control };
  /// Keeps the uses of a helper apart, so that `f(f(c))` is no cycle.
  struct Copy {
    std::size_t number = 0;
    bool isInRecursion = false;
  };
  /// All the runs of a function in one copy.
  struct Activation {
    const core::Function* function;
    Copy copy;
    Node result;
    Node applied;
    std::map<core::Slot, Node> slots;
  };
  /// A call, or without an argument a `force`.
  struct Use {
    std::optional<Node> argument;
    Node result;
    Node applied;
  };
  struct Contents {
    std::vector<std::pair<Node, Renaming>> edges;
    std::vector<Use> uses;
    /// In the order of their arrival, so that no result depends on addresses.
    std::vector<Activation*> functions;
  };

  Contents& at(Node node) { return nodes_[static_cast<std::size_t>(node)]; }
  bool hasWorkLeft() const { return steps_ <= kMostFlowSteps; }

  Node newNode() {
    nodes_.emplace_back();
    return static_cast<Node>(nodes_.size() - 1);
  }

  template <typename Map>
  Node nodeIn(Map& known, const typename Map::key_type& key) {
    const auto found = known.find(key);
    return found != known.end() ? found->second : known[key] = newNode();
  }

  Activation& newActivation(const core::Function* function, Copy copy) {
    return activations_.emplace_back(Activation{function, copy, newNode(), newNode()});
  }

  Activation& activationOf(const core::Function& function, Copy copy) {
    Activation*& known = byFunction_[{&function, copy.number}];
    if (known == nullptr) unread_.emplace_back(known = &newActivation(&function, copy), function.body);
    return *known;
  }

  Copy copyFor(const core::Definition& callee, Copy caller) {
    if (nodes_.size() > kMostNodesCopied) return {};
    return callee.recursive && caller.isInRecursion ? caller : Copy{++copies_, callee.recursive};
  }

  void send(Activation* function, Node to) {
    ++steps_;
    if (sent_.emplace(to, function).second) arriving_.emplace_back(to, function);
  }

  void connect(Node from, Node to) {
    at(from).edges.emplace_back(to, Renaming::None);
    for (Activation* function : at(from).functions) send(function, to);
  }

  void bind(Node value, const core::Pattern& whole, Activation& in) {
    namespace pattern = core::pattern;
    for (std::vector open{&whole}; !open.empty();) {
      const auto& node = open.back()->node;
      open.pop_back();
      if (const auto* name = std::get_if<pattern::Bind>(&node)) connect(value, nodeIn(in.slots, name->slot));
      if (const auto* pair = std::get_if<pattern::Pair>(&node))
        open.insert(open.end(), {pair->first, pair->second});
      if (const auto* list = std::get_if<pattern::List>(&node))
        open.insert(open.end(), list->elements.begin(), list->elements.end());
      if (const auto* peel = std::get_if<pattern::Peel>(&node))
        open.insert(open.end(), {peel->element, peel->rest});
      if (const auto* inject = std::get_if<pattern::Inject>(&node)) open.push_back(inject->payload);
      if (const auto* alias = std::get_if<pattern::Alias>(&node)) {
        connect(value, nodeIn(in.slots, alias->slot));
        open.push_back(alias->inner);
      }
    }
  }

  void enter(Activation& callee, const Use& use) {
    ++steps_;
    if (use.argument.has_value() != (callee.function->parameter != nullptr)) return;
    if (use.argument) bind(*use.argument, *callee.function->parameter, callee);
    connect(callee.result, use.result);
    connect(callee.applied, use.applied);
  }

  /// Adds the edges of a body. No function has reached its terms yet, so a use need not look for any.
  void read(Activation& in, const core::Term& body) {
    namespace term = core::term;
    std::unordered_map<const core::Term*, Node> values;
    const auto of = [&](const core::Term* part) { return nodeIn(values, part); };
    const auto slot = [&](core::Slot variable) { return nodeIn(in.slots, variable); };
    connect(of(&body), in.result);
    for (const core::Term* each : core::termsOfActivation(body)) {
      const Node value = of(each);
      const auto takes = [&](const core::Term* part) { connect(of(part), value); };
      for (const GateName& gate : gatesMadeBy(*each)) made_.emplace_back(value, gate);
      const auto visit = [&]<typename Form>(const Form& node) {
        if constexpr (std::is_same_v<Form, term::Variable>) {
          connect(slot(node.slot), value);
        } else if constexpr (std::is_same_v<Form, term::Global>) {
          enter(activationOf(*node.definition->function, copyFor(*node.definition, in.copy)),
                {std::nullopt, value, in.applied});
        } else if constexpr (std::is_same_v<Form, term::Closure>) {
          Activation& inner = activationOf(*node.function, in.copy);
          for (std::size_t i = 0; i < node.captures.size(); ++i)
            connect(slot(node.captures[i].slot), nodeIn(inner.slots, node.function->captured[i]));
          send(&inner, value);
        } else if constexpr (std::is_same_v<Form, term::Call>) {
          at(of(node.function)).uses.push_back({of(node.argument), value, in.applied});
        } else if constexpr (std::is_same_v<Form, term::Force>) {
          at(of(node.operand)).uses.push_back({std::nullopt, value, in.applied});
        } else if constexpr (std::is_same_v<Form, term::Box>) {
          const Node forced = newNode();
          at(of(node.operand)).uses.push_back({std::nullopt, forced, value});
          at(forced).uses.push_back({newNode(), newNode(), value});
        } else if constexpr (std::is_same_v<Form, term::Apply>) {
          connect(of(node.circuit), in.applied);
        } else if constexpr (std::is_same_v<Form, term::Pair>) {
          takes(node.first);
          takes(node.second);
        } else if constexpr (std::is_same_v<Form, term::Primitive>) {
          const bool isControl = node.operation == core::Operation::Controlled;
          if (isControl) ++controls_;
          if (isControl || node.operation == core::Operation::Inverse) {
            at(of(node.operands[0]))
                .edges.emplace_back(value, isControl ? Renaming::Control : Renaming::Inverse);
          } else {
            std::for_each(node.operands.begin(), node.operands.end(), takes);
          }
        } else if constexpr (std::is_same_v<Form, term::Sequence>) {
          for (const term::Statement& statement : node.statements) {
            if (statement.pattern != nullptr) bind(of(statement.value), *statement.pattern, in);
          }
          takes(node.result);
        } else if constexpr (std::is_same_v<Form, term::If>) {
          takes(node.then);
          takes(node.otherwise);
        } else if constexpr (std::is_same_v<Form, term::Case>) {
          for (const term::Arm& arm : node.arms) {
            bind(of(node.scrutinee), *arm.pattern, in);
            takes(arm.body);
          }
        } else if constexpr (std::is_same_v<Form, term::Loop>) {
          bind(of(node.list), *node.pattern, in);
          takes(node.body);
        } else if constexpr (std::is_same_v<Form, term::Borrow>) {
          for (const term::Place& place : node.places) {
            connect(slot(place.root), slot(place.holder));
            connect(slot(place.holder), slot(place.root));
          }
        }
      };
      std::visit(visit, each->node);
    }
  }

  void spreadFunctions() {
    while (hasWorkLeft() && !(unread_.empty() && arriving_.empty())) {
      if (!unread_.empty()) {
        const auto [activation, body] = unread_.front();
        unread_.pop_front();
        read(*activation, *body);
        continue;
      }
      const auto [node, function] = arriving_.front();
      arriving_.pop_front();
      Contents& contents = at(node);
      contents.functions.push_back(function);
      for (const auto& [to, renaming] : contents.edges) {
        if (renaming == Renaming::None) send(function, to);
      }
      for (const Use& use : contents.uses) enter(*function, use);
    }
  }

  GateList spreadNames() {
    struct Arrival {
      Node node;
      GateName name;
      std::size_t controls;
    };
    // A gate that passes more controls than the graph has is going round a cycle.
    const std::size_t mostControls = std::max(controls_, kFewestControlsFollowed);
    GateList list;
    std::set<std::pair<Node, GateName>> seen;
    std::deque<Arrival> queue;
    for (const auto& [node, name] : made_) queue.push_back({node, name, 0});
    for (; !queue.empty() && hasWorkLeft(); queue.pop_front()) {
      const auto& [node, name, controls] = queue.front();
      if (!seen.emplace(node, name).second) continue;
      if (controls > mostControls) {
        list.isComplete = false;
        continue;
      }
      list.names.insert(name);
      for (const auto& [to, renaming] : at(node).edges) {
        ++steps_;
        if (renaming == Renaming::None) {
          queue.push_back({to, name, controls});
        } else if (!name.isIrreversible()) {
          queue.push_back(renaming == Renaming::Inverse ? Arrival{to, name.inverse(), controls}
                                                        : Arrival{to, name.controlled(), controls + 1});
        }
      }
    }
    list.isComplete = list.isComplete && hasWorkLeft();
    return list;
  }

  std::deque<Contents> nodes_;
  std::deque<Activation> activations_;
  std::map<std::pair<const core::Function*, std::size_t>, Activation*> byFunction_;
  std::deque<std::pair<Activation*, const core::Term*>> unread_;
  std::set<std::pair<Node, Activation*>> sent_;
  std::deque<std::pair<Node, Activation*>> arriving_;
  std::vector<std::pair<Node, GateName>> made_;
  std::size_t copies_ = 0;
  std::size_t controls_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace

std::vector<GateName> gatesMadeBy(const core::Term& term) {
  std::vector<GateName> names;
  if (const auto* gate = std::get_if<core::term::Gate>(&term.node);
      gate != nullptr && infoOf(gate->kind).countedAs) {
    names.push_back(*infoOf(gate->kind).countedAs);
  }
  if (const auto* opaque = std::get_if<core::term::OpaqueCircuit>(&term.node)) {
    for (const core::term::StatedCost& cost : opaque->costs) {
      if (const auto* name = std::get_if<GateName>(&cost)) names.push_back(*name);
    }
  }
  return names;
}

GateList gatesThatFlowIn(const core::Term& root) { return GateFlow(root).solve(); }

}  // namespace pqm
