#pragma once

#include <optional>
#include <stdexcept>
#include <vector>

#include "analyzer/symbolic/values/value.hpp"

namespace pqm::symbolic {

/// Two closures of the same code hold values of different types, so no one value describes both.
class ShapeClash : public std::runtime_error {
 public:
  ShapeClash() : std::runtime_error("functions that hold values of different types meet") {}
};

/// Lays two values of one type over each other. The result has every part that either has, and a subclass
/// says what becomes of each pair of formulas.
class Overlay {
 public:
  /// Where in the values a formula is.
  struct Site {
    /// The positions in the lists around it, outermost first.
    std::vector<Symbol> positions;
    /// When the second value has this part at all.
    Cond presence;
    /// The formula is the indicator of a condition.
    bool isTruth = false;
    bool isDepth = false;
  };

  Overlay() = default;
  Overlay(const Overlay&) = delete;
  Overlay& operator=(const Overlay&) = delete;
  virtual ~Overlay() = default;

  Value overlay(const Value& first, const Value& second) { return values(&first, &second, {}); }
  /// Whether the second value had structure that the first lacks.
  bool grew() const { return grew_; }
  /// Whether that included the code of a function.
  bool gainedCode() const { return gainedCode_; }

 protected:
  /// A side is absent where its value has no such part, such as the element of an empty list.
  virtual Expr formulas(std::optional<Expr> first, std::optional<Expr> second, const Site& site) = 0;
  virtual Cond conditions(std::optional<Cond> first, std::optional<Cond> second, Site site);
  /// Whether a part that both share can be left as it is.
  virtual bool skipsSharedParts() const { return false; }
  /// Whether a circuit may keep the term that it was boxed from, whose formulas are not visited.
  virtual bool keepsSource(const Value& /*source*/, const Site& /*site*/) const { return true; }
  /// Whether lists that are written out stay so, when their lengths agree.
  virtual bool keepsItems() const { return true; }

 private:
  Value values(const Value* first, const Value* second, const Site& site);
  Value wires(const Wire* first, const Wire* second, const Site& site);
  Value variants(const Variant* first, const Variant* second, const Site& site);
  Value lists(const List* first, const List* second, const Site& site);
  Value circuits(const Circuit* first, const Circuit* second, const Site& site);

  bool grew_ = false;
  bool gainedCode_ = false;
};

}  // namespace pqm::symbolic
