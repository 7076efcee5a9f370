#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "semantics/core/definition.hpp"
#include "semantics/source/diagnostic.hpp"
#include "semantics/source/language.hpp"

namespace pqm {

/// One file and all that it imports, checked and turned into core terms. It owns every term and span that it
/// hands out, so it must outlive them.
class Program {
 public:
  /// Errors do not throw: they go to `diagnostics()`, and the program then has no definitions.
  static Program fromFile(const std::string& path, Language language);
  /// `name` stands for the path, in diagnostics and to resolve imports. The bytes are decoded as a file's
  /// are.
  static Program fromText(std::string name, std::string_view bytes, Language language);

  Program(Program&&) noexcept;
  Program& operator=(Program&&) noexcept;
  ~Program();

  const std::string& name() const;
  const std::vector<Diagnostic>& diagnostics() const;
  bool hasErrors() const;

  /// The file's own `def`s, in source order.
  const std::vector<const core::Definition*>& definitions() const;
  /// The definition that a name means in the file, its own or imported; null if there is none.
  const core::Definition* find(std::string_view name) const;
  /// The `metric` items in scope.
  const std::vector<const core::CustomMetric*>& metrics() const;
  /// The lines of the file's own `budget` items, in source order. Each one's entry has a plan.
  const std::vector<core::Budget>& budgets() const;

  // Text from the command line, in `.pqm` syntax whatever the file's language, over the parameters of an
  // entry that has a plan. These throw `DiagnosticError`.

  /// A metric or a gate. A name that no predefined gate, `gate` item or control of one has is an error.
  core::Quantity quantityNamed(std::string_view name) const;
  /// `qubits <= 2*n + 3`.
  core::Budget compileBudget(const core::Definition& entry, std::string_view text);
  /// `n <= 1024`.
  core::Query compileAssumption(const core::Definition& entry, std::string_view text);
  /// What the annotations of a `.pq` signature claim, read as `metric`; nothing if the entry has none.
  std::optional<core::Budget> signatureBudget(const core::Definition& entry, Metric metric);

 private:
  struct State;
  explicit Program(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace pqm
