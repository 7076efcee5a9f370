#pragma once

#include <span>
#include <string>
#include <vector>

#include "analyzer/baseline/pairing.hpp"
#include "analyzer/cli/entries.hpp"

namespace pqm {

/// `--baseline`, across all the files of a command.
class BaselineGate {
 public:
  /// Reads the stored report. Throws `DiagnosticError`.
  explicit BaselineGate(const Options& options);
  BaselineGate(const BaselineGate&) = delete;
  BaselineGate& operator=(const BaselineGate&) = delete;

  std::vector<std::string> namesStoredFor(const Input& input) const;
  baseline::Pairs pair(std::span<const ChosenEntry> entries) const;
  /// Once the entries are analysed: reports those that are gone, and refuses to pass if nothing was compared.
  void conclude(const baseline::Pairs& pairs, Report& report) const;

 private:
  std::string path_;
  baseline::StoredReport stored_;
  baseline::Pairing pairing_;
};

}  // namespace pqm
