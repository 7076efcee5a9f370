#include "tests/generated/samples.hpp"

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <map>
#include <set>
#include <stdexcept>

#include "semantics/core/reachable.hpp"

namespace pqm::generated {
namespace {

using testing::Random;
using testing::Seed;

constexpr int kSamples = 14;
constexpr std::uint64_t kFuelForASample = 60'000;
constexpr int kFarSamples = 10;
constexpr std::uint64_t kFuelForAFarSample = 1'000'000;
/// A program that uses up that fuel this often is too costly for more far samples.
constexpr int kMostFarStops = 2;
/// The other samples reach smaller constants anyway, and no run is likely to reach larger ones.
constexpr int kLeastLandmark = 15;
constexpr int kGreatestLandmark = 1000;
constexpr std::uint64_t kFuelForAWitness = 200'000'000;
constexpr std::size_t kChoicesDrawn = 200;

Random randomFor(Random random, const std::string& name) {
  for (const char letter : name) random = Random(Seed{random.next() + static_cast<std::uint64_t>(letter)});
  return random;
}

/// The first samples are small enough for a program of exponential cost to finish.
int randomSize(Random& random, int sample) {
  if (random.percent(15)) return random.between(0, 1);
  if (sample < kSamples / 3) return random.between(2, 7);
  return random.percent(80) ? random.between(3, 14) : random.between(15, 40);
}

/// The constants at which a program may change its ways.
std::set<int> landmarksOf(const core::EntryPlan& plan) {
  std::set<int> landmarks;
  for (const core::Term* term : core::termsReachableFrom(*plan.call)) {
    const auto* constant = std::get_if<core::term::Nat>(&term->node);
    if (constant != nullptr && constant->value >= kLeastLandmark && constant->value <= kGreatestLandmark)
      landmarks.insert(static_cast<int>(constant->value.get_si()));
  }
  return landmarks;
}

/// Each draws a lot of its own, so the winner stays the same when another one leaves the program.
int anyOf(const std::set<int>& landmarks, Random& random) {
  const std::uint64_t salt = random.next();
  const auto lotOf = [&](int landmark) {
    return Random(Seed{salt + static_cast<std::uint64_t>(landmark)}).next();
  };
  return *std::min_element(landmarks.begin(), landmarks.end(),
                           [&](int a, int b) { return lotOf(a) < lotOf(b); });
}

/// The samples take turns, so that every program meets each kind of size, the cheaper ones first.
int farSize(Random& random, int sample, const std::set<int>& landmarks) {
  if (landmarks.empty()) return random.between(30, 120);
  const int one = anyOf(landmarks, random);
  const int other = anyOf(landmarks, random);
  const int nudge = random.between(-1, 1);
  switch (sample % 5) {
    case 0: return one;
    case 1: return one + random.among({-1, 1});
    case 2: return one == other ? one + nudge : std::abs(one - other) + nudge;
    case 3: return one + other + nudge;
    // A cost that is wrongly followed past a stop takes a while to undo what came before.
    default: return 2 * (one + other) + random.between(0, 40);
  }
}

/// Costs that a circuit on `wires` qubits can have.
std::map<std::string, int> randomCircuitCosts(Random random, int wires) {
  const bool measures = random.percent(25);
  const int qubits = wires + random.between(0, 3);
  const int bits = measures ? random.between(1, 2) : 0;
  std::map<std::string, int> costs{{"t_count", random.between(0, 6)},
                                   {"toffoli_count", random.between(0, 3)},
                                   {"measurements", measures ? random.between(0, 2) : 0},
                                   {"rotations", random.between(0, 2)}};
  int gates = random.between(1, 5);
  for (const auto& cost : costs) gates += cost.second;
  const int tDepth = random.between(std::min(costs["t_count"], 1), costs["t_count"]);
  costs.insert({{"gates", gates},
                {"t_depth", tDepth},
                {"depth", random.between(std::max(tDepth, 1), gates)},
                {"qubits", qubits},
                {"bits", bits},
                {"width", random.between(std::max(qubits, bits), qubits + bits)}});
  return costs;
}

RunInputs randomInputs(const core::EntryPlan& plan, Random random,
                       const std::function<int(Random&)>& anySize) {
  RunInputs inputs{.filler = RunInputs::Filler::Random, .seed = random.next(), .fuel = kFuelForASample};
  const auto sizeOf = [&](const std::string& name) {
    Random own = randomFor(random, name);
    return anySize(own);
  };
  const std::string oracle = "oracle_";
  const std::map<std::string, int> costs = randomCircuitCosts(random, std::max(sizeOf("n"), 1));
  for (const core::Parameter& parameter : plan.parameters) {
    const int size = parameter.name.starts_with(oracle) ? costs.at(parameter.name.substr(oracle.size()))
                                                        : sizeOf(parameter.name);
    inputs.parameters.push_back(parameter.kind == core::DatumKind::Bool ? Argument(size % 2 == 1)
                                                                        : Argument(mpz_class(size)));
  }
  // A worst case tends to lie at a lopsided run of outcomes, which a fair coin never gives.
  const int ones = random.among({0, 10, 50, 50, 90, 100});
  const int largestDatum = random.among({1, 4, 12});
  for (std::size_t count = 0; count < kChoicesDrawn; ++count) {
    inputs.outcomes.push_back(random.percent(ones));
    inputs.data.emplace_back(random.between(0, largestDatum));
  }
  return inputs;
}

}  // namespace

std::vector<Sample> samplesOf(const core::EntryPlan& plan, Seed seed,
                              const std::vector<core::Quantity>& extraDepths) {
  Random random(seed);
  std::vector<Sample> samples(kSamples);
  for (int at = 0; at < kSamples; ++at) {
    samples[at].inputs =
        randomInputs(plan, Random(Seed{random.next()}), [&](Random& own) { return randomSize(own, at); });
    samples[at].inputs.extraDepths = extraDepths;
    samples[at].run = runEntry(plan, samples[at].inputs);
  }
  const std::set<int> landmarks = landmarksOf(plan);
  for (int at = 0, stops = 0; at < (landmarks.empty() ? 1 : kFarSamples) && stops < kMostFarStops; ++at) {
    RunInputs inputs = randomInputs(plan, Random(Seed{random.next()}), [&](Random& own) {
      return own.percent(85) ? farSize(own, at, landmarks) : randomSize(own, at);
    });
    inputs.fuel = kFuelForAFarSample;
    inputs.extraDepths = extraDepths;
    samples.push_back({inputs, runEntry(plan, inputs)});
    stops += samples.back().run.ending == RunResult::Ending::Stopped ? 1 : 0;
  }
  return samples;
}

Sample replay(const core::EntryPlan& plan, const Witness& witness,
              const std::vector<core::Quantity>& extraDepths) {
  RunInputs inputs{.outcomes = witness.outcomes,
                   .data = witness.data,
                   .fuel = witness.replayed ? kFuelForAWitness : kFuelForASample,
                   .extraDepths = extraDepths};
  for (const ParameterValue& parameter : witness.parameters) inputs.parameters.push_back(parameter.value);
  if (inputs.parameters.size() != plan.parameters.size())
    throw std::logic_error("a witness lacks a parameter");
  return {inputs, runEntry(plan, inputs)};
}

std::vector<ParameterValue> parametersOf(const core::EntryPlan& plan, const Sample& sample) {
  std::vector<ParameterValue> values;
  for (std::size_t at = 0; at < plan.parameters.size(); ++at)
    values.push_back({plan.parameters[at].name, sample.inputs.parameters[at]});
  return values;
}

std::string describe(const core::EntryPlan& plan, const Sample& sample) {
  std::string text;
  for (const ParameterValue& parameter : parametersOf(plan, sample))
    text += " --param " + parameter.name + "=" + spellingOf(parameter);
  if (!sample.run.outcomes.empty()) text += " --outcomes " + spellingOf(sample.run.outcomes);
  if (!sample.run.data.empty()) text += ", with the data";
  for (const mpz_class& datum : sample.run.data) text += " " + datum.get_str();
  return text;
}

}  // namespace pqm::generated
