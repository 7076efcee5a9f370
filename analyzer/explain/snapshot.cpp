#include "analyzer/explain/snapshot.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "analyzer/wording/excerpt.hpp"
#include "semantics/concrete/domain.hpp"
#include "semantics/machine/operands.hpp"

namespace pqm::explain {
namespace {

/// Counts each wire once, for the first value that is found to hold it.
class WireCensus {
 public:
  explicit WireCensus(Metric metric) : metric_(metric) {}

  std::size_t claim(const concrete::Value& whole) {
    const std::size_t before = claimed_;
    for (add(whole); !pending_.empty();) {
      const concrete::Value value = std::move(pending_.back());
      pending_.pop_back();
      addPartsOf(value);
    }
    return claimed_ - before;
  }

 private:
  bool isCounted(WireKind kind) const {
    return metric_ == Metric::Width || (metric_ == Metric::Qubits) == (kind == WireKind::Qubit);
  }

  void add(const concrete::Value& value) {
    if (value.hasNode()) {
      const auto& node = value.node<concrete::HeapNode>();
      if (!node.isShared() || sharedNodes_.insert(&node).second) pending_.push_back(value);
    } else if (value.isWire() && isCounted(value.wireKind())) {
      const auto wire = static_cast<std::size_t>(value.wireId());
      if (wire >= isClaimed_.size()) isClaimed_.resize(wire + 1);
      claimed_ += isClaimed_[wire] ? 0 : 1;
      isClaimed_[wire] = true;
    }
  }

  void addPartsOf(const concrete::Value& value) {
    using Kind = concrete::Value::Kind;
    if (value.kind() == Kind::Pair) {
      add(value.first());
      add(value.second());
    } else if (value.kind() == Kind::Left || value.kind() == Kind::Right) {
      add(value.payload());
    } else if (value.kind() == Kind::Closure) {
      for (const concrete::Value& capture : value.captures()) add(capture);
    } else if (value.kind() == Kind::List) {
      // A list that a rule gives holds no wire, and may be of any length.
      const concrete::List& list = concrete::List::in(value);
      if (list.asRange() != nullptr || list.asRepetition() != nullptr) return;
      for (std::size_t index = 0; index < list.length().small(); ++index)
        add(list.at(concrete::Natural(index)));
    }
  }

  Metric metric_;
  std::vector<concrete::Value> pending_;
  /// By `WireId`.
  std::vector<bool> isClaimed_;
  std::size_t claimed_ = 0;
  /// A value that shares its parts may be small in memory and huge as a tree.
  std::unordered_set<const concrete::HeapNode*> sharedNodes_;
};

/// A `fold` walks the reverse of the list that the user wrote.
const core::Term* walkedBy(const core::term::Loop& loop) {
  const auto* primitive = std::get_if<core::term::Primitive>(&loop.list->node);
  const bool isReversed = primitive != nullptr && primitive->operation == core::Operation::Reverse;
  return isReversed ? primitive->operands.front() : loop.list;
}

/// For each value that a frame keeps on the operand stack, the term that gave it; null if its wires are only
/// stand-ins, or it has none.
std::vector<const core::Term*> sourcesOfOperands(const Frame& frame) {
  using enum Frame::Kind;
  const auto& node = frame.term->node;
  switch (frame.kind) {
    case FApp: return {std::get<core::term::Call>(node).function};
    case TLeft: return {std::get<core::term::Pair>(node).first};
    case ACirc:
    case Box:
    case BoxFunction: return {nullptr};
    case PutBack: return std::vector<const core::Term*>(frame.index);
    case LoopBody: {
      const auto& loop = std::get<core::term::Loop>(node);
      return {walkedBy(loop), loop.putsBack ? walkedBy(loop) : frame.term};
    }
    case Operand: {
      std::vector<const core::Term*> operands(frame.index);
      for (std::size_t at = 0; at < operands.size(); ++at) operands[at] = operandAt(*frame.term, at);
      return operands;
    }
    default: return {};
  }
}

class Snapshot {
 public:
  Snapshot(const Machine<concrete::Domain>& machine, const Sites& sites, Metric metric)
      : machine_(machine), sites_(sites), census_(metric) {}

  /// From the innermost call outwards, so that a wire goes by the name that it has there.
  std::vector<Activation> take(std::span<const core::Function* const> functions) && {
    const std::span<const Frame> frames = machine_.frames();
    std::size_t base = machine_.base();
    std::size_t operands = machine_.operands().size();
    std::vector<Activation> activations;
    Activation current;
    for (auto frame = frames.rbegin(); frame != frames.rend() && !startsBox(*frame); ++frame) {
      const std::vector<const core::Term*> sources = sourcesOfOperands(*frame);
      operands -= sources.size();
      for (std::size_t at = 0; at < sources.size(); ++at) {
        if (sources[at] != nullptr) hold(current, *sources[at], machine_.operands()[operands + at]);
      }
      if (frame->kind != Frame::Kind::Return) continue;
      finish(current, *functions[functions.size() - 1 - activations.size()], base);
      activations.push_back(std::exchange(current, {.call = {.span = frame->term->span}}));
      base = frame->index;
    }
    std::reverse(activations.begin(), activations.end());
    return activations;
  }

 private:
  static bool startsBox(const Frame& frame) {
    return frame.kind == Frame::Kind::Sub || frame.kind == Frame::Kind::BoxFunction;
  }

  void hold(Activation& activation, Register::Kind kind, const Span& span, const concrete::Value& value) {
    const std::size_t wires = span.file != nullptr ? census_.claim(value) : 0;
    if (wires == 0) return;
    const std::string name = registerNameAt(span);
    const auto [position, isNew] = positions_.try_emplace(name, activation.registers.size());
    if (isNew) activation.registers.push_back({.kind = kind, .name = name, .span = span});
    activation.registers[position->second].wires += wires;
  }

  void hold(Activation& activation, const core::Term& source, const concrete::Value& value) {
    const bool isVariable = std::holds_alternative<core::term::Variable>(source.node);
    hold(activation, isVariable ? Register::Kind::Variable : Register::Kind::Expression, source.span, value);
  }

  void finish(Activation& activation, const core::Function& function, std::size_t base) {
    for (const core::SlotName& variable : function.names) {
      hold(activation, Register::Kind::Variable, variable.name,
           machine_.slots()[base + static_cast<std::size_t>(variable.slot)]);
    }
    positions_ = {};
    const std::optional<SiteId> site = sites_.ofBody(*function.body);
    activation.call.isBuiltIn = !site || sites_[*site].isBuiltIn;
    if (site) activation.call.definition = sites_[*site].definition;
    for (Register& held : activation.registers) held.definition = activation.call.definition;
  }

  const Machine<concrete::Domain>& machine_;
  const Sites& sites_;
  WireCensus census_;
  /// Of the current activation's registers, by name.
  std::unordered_map<std::string, std::size_t> positions_;
};

}  // namespace

std::string registerNameAt(const Span& span) {
  constexpr std::size_t kLongestName = 40;
  return startOf(span, kLongestName);
}

std::vector<Activation> takeSnapshot(const Machine<concrete::Domain>& machine,
                                     std::span<const core::Function* const> functions, const Sites& sites,
                                     Metric metric) {
  return Snapshot(machine, sites, metric).take(functions);
}

}  // namespace pqm::explain
