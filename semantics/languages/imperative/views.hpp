#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <utility>
#include <variant>
#include <vector>

#include "semantics/languages/imperative/arithmetic.hpp"
#include "semantics/languages/imperative/usage.hpp"

namespace pqm::imperative {

/// Qubits or bits that have slots of their own. Bits have wires if measurements reach them, and values if the
/// program computes with them: either, both or neither.
struct Register {
  WireKind kind = WireKind::Qubit;
  Nat length = count(1);
  /// `wires` holds one wire, and not a list.
  bool isScalar = false;
  Slot wires{};
  /// A list of `Bool`s.
  Slot values{};
  /// Null for qubits.
  Usage* usage = nullptr;
  /// Its wires are inputs of the program, there even if nothing uses them.
  bool isGlobal = false;

  bool usesWires() const {
    return usage == nullptr || (isGlobal && !usage->has(Fact::Assigned)) || usage->has(Fact::Measured);
  }
  bool keepsValues() const { return usage->has(Fact::Read); }
};

/// The positions that one subscript picks from a list.
struct Selection {
  Nat length = count(1);
  bool isSingle = false;
  /// Those of a single index or an index set; empty for a range.
  std::vector<Nat> picks;
  Int start;
  Int step;
  /// The length of the list, from which negative positions count back.
  Nat within;
};

/// What a name, a slice or an alias refers to.
struct View {
  struct Whole {
    const Register* root;
  };
  struct Element {
    const Register* root;
    Nat index;
  };
  struct Part;
  struct Joined;

  std::variant<Whole, Element, std::shared_ptr<const Part>, std::shared_ptr<const Joined>> node;
  WireKind kind = WireKind::Qubit;
  Nat length = count(1);
  /// One wire, as opposed to a register, which may have length 1.
  bool isSingle = false;
  Span span;
  /// Its nodes, counted as a tree.
  std::size_t size = 1;

  static View whole(const Register& root, Span span) {
    return {Whole{&root}, root.kind, root.length, false, span};
  }
  static View element(const Register& root, Nat index, Span span) {
    return {Element{&root, std::move(index)}, root.kind, count(1), true, span};
  }
  static View allOf(const Register& root, Span span) {
    return root.isScalar ? element(root, count(0), span) : whole(root, span);
  }
  const Part* asPart() const;
  const Joined* asJoined() const;
  /// Null unless it is a whole register, or an element of one.
  const Register* root() const;
  std::vector<const Register*> roots() const;
  bool sharesRootWith(const View& other) const;
  bool usesWires() const;
  void learn(Fact fact) const;
  /// Set if it is a whole register, or a constant element that is in range.
  std::optional<core::GateBatch::Wire> constantWire() const;
};

struct View::Part {
  View base;
  Selection selection;
};
struct View::Joined {
  View front;
  View back;
};

/// Follows views to the registers under them.
class Views {
 public:
  using Visitor = std::function<void(const Register&, const Nat&)>;

  explicit Views(Emitter& emitter) : emit_(emitter), math_(emitter) {}

  /// An index as a position; a negative one counts from the end.
  Nat fromEnd(const Int& index, const Nat& length);
  void requireInRange(const Nat& position, const Nat& length);
  /// How many numbers `start:step:stop` has.
  Nat lengthOfRange(const Int& start, const Int& step, const Int& stop);
  Nat position(const Selection& selection, const Nat& index);

  View select(const View& base, const Selection& selection);
  View join(const View& front, const View& back);
  /// A single wire stands for itself at every index.
  View element(const View& view, const Nat& index);
  /// Emits what `visit` does, for the register and the position of a single wire.
  void locate(const View& single, const Visitor& visit);
  /// The value of the term that `read` makes for them.
  Slot fetch(const View& single, const std::function<const Term*(const Register&, const Nat&)>& read);
  /// Visits every wire of a view, with its index in the view.
  void forEach(const View& view, const std::function<void(const View&, const Nat&)>& visit);
  /// False only if they plainly have no wire in common.
  bool mayOverlap(const View& one, const View& other);

 private:
  using Positions = std::set<std::pair<const Register*, mpz_class>>;

  std::optional<Positions> constantPositionsOf(const View& view);
  View derived(View view) const;

  Emitter& emit_;
  Arithmetic math_;
};

}  // namespace pqm::imperative
