#pragma once

#include <span>
#include <string>
#include <vector>

#include "analyzer/baseline/pairing.hpp"
#include "analyzer/driver/entries.hpp"

namespace pqm {

/// A baseline, across all the sources of a request.
class BaselineGate {
 public:
  /// Reads the stored report. Throws `DiagnosticError`.
  BaselineGate(std::string path, const std::vector<Source>& sources);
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
