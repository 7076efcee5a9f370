#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <variant>

#include "semantics/concrete/circuits/gate_table.hpp"
#include "semantics/concrete/circuits/path_length.hpp"
#include "semantics/concrete/values/layout.hpp"

namespace pqm::concrete {

class CircuitBody;

/// A circuit value: a body, and the way in which it is to be run. `inverse`, `controlled` and `conditional`
/// commute, so each takes O(1), and all forms of a circuit share its body and what is known about it.
class Circuit final : public HeapNode {
 public:
  struct Form {
    bool inverted = false;
    std::uint32_t qubitControls = 0;
    std::uint32_t bitControls = 0;
    /// Sets of controls, in binary with the first as the lowest bit: those that must be 0 rather than 1, and
    /// those that join the gates whatever they hold.
    Natural zeroControls;
    Natural idleControls;
    /// A condition asks for a value that its bits cannot spell.
    bool neverActs = false;
  };

  /// `parameter` is that of a predefined gate: `()`, a number, or a triple of angles.
  Circuit(Ref<const CircuitBody> body, Value input, Value output, Value parameter);
  ~Circuit() override;

  static const Circuit& in(const Value& circuit) { return circuit.node<Circuit>(); }
  static Value make(Ref<const CircuitBody> body, Value input, Value output, Value parameter = {});
  static Value barrier(const Value& layout);

  const CircuitBody& body() const { return *body_; }
  const Form& form() const { return form_; }
  /// How many of the first wires, on either side, are controls that the body knows nothing of.
  std::size_t controlCount() const { return std::size_t{form_.qubitControls} + form_.bitControls; }
  const Value& input() const { return input_; }
  const Value& output() const { return output_; }
  const Value& parameter() const { return parameter_; }
  bool isReversible() const;

  Value inverse() const;
  Value withControl(WireKind kind) const;
  /// With a layout of bits as controls, which must spell `value` if there is one.
  Value withCondition(const Value& bits, const std::optional<Natural>& value) const;

 private:
  Value derive(Form form, Value input, Value output) const;

  Ref<const CircuitBody> body_;
  Form form_;
  Value input_;
  Value output_;
  Value parameter_;
};

/// A circuit on particular wires. Its controls keep their ids; any other output may have an input's.
struct Application {
  const Circuit* circuit = nullptr;
  std::span<const WireId> inputs;
  std::span<const WireId> outputs;
};

/// The operations of a boxed circuit, in order. Other boxes are there by reference.
class Recording {
 public:
  void append(const Application& application);
  /// Completes it. Every id is below `wireCount`.
  void close(MeteredVector<WireId> inputs, MeteredVector<WireId> outputs, std::size_t wireCount);

  std::size_t size() const { return operations_.size(); }
  Application operator[](std::size_t index) const;
  std::span<const WireId> inputs() const { return inputs_; }
  std::span<const WireId> outputs() const { return outputs_; }
  std::size_t wireCount() const { return wireCount_; }
  /// Valid until the next call.
  DepthMemo& depthMemo(MeterId meter, const Manner& manner) const;

 private:
  /// Its wires run from where the last one's end: first the inputs, then the outputs.
  struct Operation {
    Ref<const Circuit> circuit;
    std::uint32_t inputsEnd;
    std::uint32_t outputsEnd;
  };
  struct KeptMemo {
    MeterId meter;
    Manner manner;
    DepthMemo memo;
  };

  MeteredVector<Operation> operations_;
  MeteredVector<WireId> wires_;
  MeteredVector<WireId> inputs_;
  MeteredVector<WireId> outputs_;
  std::size_t wireCount_ = 0;
  mutable MeteredVector<KeptMemo> depthMemos_;
};

/// A circuit that is not looked into: every output is `depth` beyond the deepest input.
struct Block {
  /// Absent for a `gate` item and an unknown circuit.
  std::optional<GateKind> gate;
  /// Its `depth` and its `t_depth`.
  PathLength depth;
  /// The same when a bit joins all its gates, and so puts them in a row.
  PathLength serialDepth;
  /// Where a `gate` item or an unknown circuit is declared.
  Span origin;
  bool isBarrier = false;
};

struct GateCount {
  GateId gate;
  Natural count;
};

/// All that applying a circuit adds to the costs, depth aside.
struct CircuitCosts {
  /// Without gates that never occur.
  MeteredVector<GateCount> gates;
  /// How far its peaks are above its inputs, and above its outputs.
  WireCounts aboveInputs;
  WireCounts aboveOutputs;
  bool reusesQubits = false;
  bool reversible = true;
};

class CircuitBody final : public HeapNode {
 public:
  CircuitBody(CircuitCosts costs, std::variant<Block, Recording> contents, bool keepsLayout)
      : costs_(std::move(costs)), contents_(std::move(contents)), keepsLayout_(keepsLayout) {}

  const CircuitCosts& costs() const { return costs_; }
  bool hasCountedGates() const { return !costs_.gates.empty(); }
  const Block* asBlock() const { return std::get_if<Block>(&contents_); }
  const Recording* asRecording() const { return std::get_if<Recording>(&contents_); }
  /// Whether its outputs are laid out like its inputs, so that an argument can serve as the result.
  bool keepsLayout() const { return keepsLayout_; }

 private:
  CircuitCosts costs_;
  std::variant<Block, Recording> contents_;
  bool keepsLayout_;
};

}  // namespace pqm::concrete
