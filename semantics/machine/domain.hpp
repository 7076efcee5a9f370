#pragma once

#include <concepts>
#include <span>
#include <utility>

#include "semantics/core/term.hpp"
#include "semantics/machine/hazard.hpp"
#include "semantics/machine/rule.hpp"

namespace pqm {

/// What the machine leaves open: what values are, and what a gate does.
///
/// The machine checks every hazard that lengths and numbers decide before it asks for an operation, so an
/// operation may take its operands to be in range. Operands in a `std::span` are the domain's to move from.
///
/// A domain with `kSymbolic` set cannot always tell which way a run goes, so it also takes over branches,
/// loops and calls (`branch`, `loop` and `call`), and runs their parts on the machine as it sees fit. It is
/// also told what is being boxed (`boxing`). Any other domain may
/// ask (`watchesCalls`) to be told of each function that is `entered` and has `returned`.
template <typename D>
concept MachineDomain = requires(D domain, typename D::Value value, const typename D::Value& seen,
                                 const typename D::Nat& number, const typename D::Truth& truth,
                                 std::span<typename D::Value> operands, const core::Term& term,
                                 const Check& check, std::span<const core::PathStep> path,
                                 const core::Function& function) {
  { D::kSymbolic } -> std::convertible_to<bool>;
  domain.step(Rule{});
  // Told the size of the machine's stacks, so that it can stop a runaway recursion, even one that takes no
  // step.
  domain.enteringFunction(std::size_t{});

  // Numbers and truths.
  { domain.count(std::size_t{}) } -> std::same_as<typename D::Nat>;
  { domain.asNat(seen) } -> std::convertible_to<typename D::Nat>;
  { domain.asTruth(seen) } -> std::convertible_to<typename D::Truth>;
  { domain.truth(true) } -> std::same_as<typename D::Truth>;
  { domain.plus(number, number) } -> std::same_as<typename D::Nat>;
  { domain.less(number, number) } -> std::same_as<typename D::Truth>;
  { domain.equal(number, number) } -> std::same_as<typename D::Truth>;
  { domain.both(truth, truth) } -> std::same_as<typename D::Truth>;
  { domain.negation(truth) } -> std::same_as<typename D::Truth>;
  { domain.isPlainlyFalse(truth) } -> std::same_as<bool>;
  // The run goes on only if `truth` holds. The numbers, where given, are those that `describeFailure` shows.
  domain.ensure(truth, check);
  domain.ensure(truth, check, number, number);

  // Building values. A default-constructed value is `()`.
  { domain.boolean(true) } -> std::same_as<typename D::Value>;
  { domain.literal(mpz_class{}) } -> std::same_as<typename D::Value>;
  { domain.natural(number) } -> std::same_as<typename D::Value>;
  { domain.real(0.0) } -> std::same_as<typename D::Value>;
  { domain.pair(std::move(value), std::move(value)) } -> std::same_as<typename D::Value>;
  { domain.closure(function, operands) } -> std::same_as<typename D::Value>;
  { domain.placeholder(WireKind{}) } -> std::same_as<typename D::Value>;
  { domain.arbitrary(core::term::Arbitrary{}, term) } -> std::same_as<typename D::Value>;
  { domain.gate(GateKind{}, operands) } -> std::same_as<typename D::Value>;
  { domain.opaqueCircuit(core::term::OpaqueCircuit{}, operands, term) } -> std::same_as<typename D::Value>;
  { domain.compute(core::Operation{}, operands, term) } -> std::same_as<typename D::Value>;

  // Looking at values.
  { domain.first(seen) } -> std::convertible_to<typename D::Value>;
  { domain.second(seen) } -> std::convertible_to<typename D::Value>;
  { domain.isOn(core::Side{}, seen) } -> std::same_as<typename D::Truth>;
  { domain.payload(core::Side{}, seen) } -> std::convertible_to<typename D::Value>;
  { domain.length(seen) } -> std::convertible_to<typename D::Nat>;
  { domain.functionOf(seen) } -> std::same_as<const core::Function&>;
  { domain.sizeAt(seen, path) } -> std::convertible_to<typename D::Nat>;
  { domain.isFinite(seen, check.span) } -> std::same_as<typename D::Truth>;
  domain.ensureSize(value, path, number, check);

  // Taking values apart. `take` and `takeSlice` leave a gap, which `put` and `putSlice` fill.
  { domain.unpair(std::move(value)) } -> std::same_as<std::pair<typename D::Value, typename D::Value>>;
  { domain.peel(value, core::ListEnd{}) } -> std::same_as<typename D::Value>;
  { domain.take(value, number) } -> std::same_as<typename D::Value>;
  domain.put(value, number, std::move(value));
  { domain.takeSlice(value, number, number) } -> std::same_as<typename D::Value>;
  domain.putSlice(value, number, std::move(value));
  // Writes a closure's values to the `captured` slots of an activation.
  domain.loadCaptures(std::move(value), operands);

  // Circuits. `apply` ensures that the argument fits (`CircuitMisfit`). `boxInputs` is called once between
  // `openBox` and `closeBox`, and its wires count as alive from the start of the box.
  { domain.apply(seen, std::move(value), term) } -> std::same_as<typename D::Value>;
  { domain.isReversible(seen) } -> std::same_as<typename D::Truth>;
  domain.openBox();
  { domain.boxInputs(seen) } -> std::same_as<typename D::Value>;
  { domain.closeBox(std::move(value)) } -> std::same_as<typename D::Value>;

  // Entries. Costs count from `beginRun`. `input` makes an argument's placeholders live wires, and `endRun`
  // applies a result that is a circuit to fresh inputs.
  domain.beginRun();
  { domain.input(std::move(value)) } -> std::same_as<typename D::Value>;
  domain.endRun(std::move(value), term);
};

}  // namespace pqm
