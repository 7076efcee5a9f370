#include "semantics/concrete/choices.hpp"

#include <utility>

#include "semantics/concrete/values/allowance.hpp"

namespace pqm::concrete {
namespace {

constexpr unsigned kBitsInAFillerNumber = 3;
/// What keeping one datum for the result takes, at most.
constexpr std::size_t kBytesForADatum = 80;

/// SplitMix64, which needs no set-up and gives the same numbers everywhere.
std::uint64_t nextRandom(std::uint64_t& state) {
  std::uint64_t mixed = state += 0x9E3779B97F4A7C15U;
  mixed = (mixed ^ (mixed >> 30U)) * 0xBF58476D1CE4E5B9U;
  mixed = (mixed ^ (mixed >> 27U)) * 0x94D049BB133111EBU;
  return mixed ^ (mixed >> 31U);
}

}  // namespace

bool Choices::nextOutcome() {
  const std::size_t index = outcomes_.size();
  outcomes_.push_back(index < inputs_.outcomes.size() ? inputs_.outcomes[index] : filler(1) != 0);
  return outcomes_.back();
}

mpz_class Choices::nextNumber() { return nextDatum(kBitsInAFillerNumber); }

bool Choices::nextBool() { return nextDatum(1) != 0; }

void Choices::handOver(RunResult& result) {
  result.outcomes = std::move(outcomes_);
  result.data = std::move(data_);
}

const mpz_class& Choices::nextDatum(unsigned fillerBits) {
  const std::size_t index = data_.size();
  Allowance::ensureRoomFor(index * kBytesForADatum);
  return data_.emplace_back(index < inputs_.data.size() ? inputs_.data[index]
                                                        : mpz_class(filler(fillerBits)));
}

unsigned Choices::filler(unsigned bits) {
  if (inputs_.filler != RunInputs::Filler::Random) return inputs_.filler == RunInputs::Filler::Ones ? 1 : 0;
  return static_cast<unsigned>(nextRandom(randomState_) >> (64U - bits));
}

}  // namespace pqm::concrete
