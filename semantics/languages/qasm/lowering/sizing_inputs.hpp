#pragma once

#include <map>
#include <optional>
#include <set>

#include "semantics/languages/qasm/lowering/symbols.hpp"

namespace pqm::qasm {

/// The inputs that plainly cannot be negative in a valid program, since a size would then not be positive.
class SizingInputs {
 public:
  explicit SizingInputs(const Scope& globals) : globals_(globals) {}

  /// Takes in the size of a global register, or the width of an `input`.
  void addSizeOf(const statement::Declaration& declaration);
  bool contains(const Symbol& input) const { return found_.contains(&input); }

 private:
  /// The most that an expression can be while `input` is negative. Without an input, it is the exact value.
  struct Ceiling {
    const Symbol* input;
    mpz_class most;
  };

  std::optional<Ceiling> ceilingOf(const Expr& expr);
  std::optional<Ceiling> ceilingOf(const Symbol& symbol);
  std::optional<Ceiling> combine(TokenKind operation, const Ceiling& left, const Ceiling& right);

  const Scope& globals_;
  std::map<const Symbol*, std::optional<Ceiling>> ceilings_;
  std::set<const Symbol*> found_;
  std::size_t depth_ = 0;
};

}  // namespace pqm::qasm
