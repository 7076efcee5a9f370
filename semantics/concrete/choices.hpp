#pragma once

#include <cstdint>
#include <vector>

#include "semantics/concrete/run.hpp"

namespace pqm::concrete {

/// What a run cannot compute: the answers of `dynlift`, and the data inside its list arguments.
class Choices {
 public:
  explicit Choices(const RunInputs& inputs) : inputs_(inputs), randomState_(inputs.seed) {}

  bool nextOutcome();
  /// Replaces the last outcome, and gives the new one.
  bool overrule(bool outcome) { return outcomes_.back() = outcome; }
  mpz_class nextNumber();
  bool nextBool();
  /// Moves all that was drawn into the result.
  void handOver(RunResult& result);

 private:
  const mpz_class& nextDatum(unsigned fillerBits);
  unsigned filler(unsigned bits);

  const RunInputs& inputs_;
  std::uint64_t randomState_;
  std::vector<bool> outcomes_;
  std::vector<mpz_class> data_;
};

}  // namespace pqm::concrete
