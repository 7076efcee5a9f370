#pragma once

#include <initializer_list>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>

#include "semantics/concrete/run.hpp"
#include "semantics/load/program.hpp"

namespace pqm::test {

/// A run of a program's `main`. The program is kept because the result points into it.
class MainRun {
 public:
  MainRun(Program program, RunInputs inputs, const RunObservers& observers = {},
          std::initializer_list<std::string_view> extraDepths = {})
      : program_(std::move(program)) {
    if (program_.hasErrors()) throw std::invalid_argument(program_.diagnostics().front().message);
    for (const std::string_view depth : extraDepths)
      inputs.extraDepths.push_back(program_.quantityNamed(depth));
    result_ = runEntry(program_.find("main")->entry.value(), inputs, observers);
  }

  const RunResult* operator->() const { return &result_; }

  /// A metric or a gate count, of a run that must have finished.
  mpz_class operator[](std::string_view name) const {
    if (result_.problem) throw std::runtime_error(result_.problem->message);
    return result_.costs.of(program_.quantityNamed(name));
  }

  std::map<std::string, mpz_class> gates() const {
    std::map<std::string, mpz_class> counts;
    for (const auto& [gate, count] : result_.costs.gates) counts[gate.spelling()] = count;
    return counts;
  }

 private:
  Program program_;
  RunResult result_;
};

inline MainRun runSource(std::string source, const RunInputs& inputs = {},
                         const RunObservers& observers = {}) {
  return {Program::fromText("test.pqm", std::move(source), Language::Pqm), inputs, observers};
}

/// A file under `tests/programs`.
inline MainRun runFile(const std::string& path, const RunInputs& inputs = {}) {
  return {Program::fromFile(PQM_SOURCE_DIR "/tests/programs/" + path, Language::Pqm), inputs};
}

inline RunInputs at(std::initializer_list<long> parameters) {
  RunInputs inputs;
  for (const long parameter : parameters) inputs.parameters.emplace_back(mpz_class(parameter));
  return inputs;
}

inline mpz_class twoTo(unsigned exponent) { return mpz_class(1) << exponent; }

}  // namespace pqm::test
