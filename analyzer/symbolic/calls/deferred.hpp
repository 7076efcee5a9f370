#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "analyzer/symbolic/path.hpp"

namespace pqm::symbolic {

/// Functions that a loop or a recursion builds one layer at a time, so that no closure of fixed depth
/// describes them.
///
/// Such a function is a name applied to numbers, and its definition is a closure that may hold the same name
/// at other numbers. Calling it unfolds one layer, so its cost is found as that of any other recursion.
class DeferredFunctions {
 public:
  /// A name with no definition yet. It takes the place of code in a closure.
  const core::Function& declare(const Span& span);
  static Value reference(const core::Function& name, const std::vector<Expr>& arguments);
  /// `facts` hold wherever the function exists. Throws `Stuck` if the layer holds wires, or depends on more
  /// than the parameters.
  void define(const core::Function& name, const std::vector<Symbol>& parameters, const Value& layer,
              Cond facts);

  bool isDeferred(const core::Function& function) const { return definitions_.contains(&function); }
  Value unfold(const Value& reference, Path& path) const;

 private:
  struct Definition {
    std::vector<Symbol> parameters;
    std::optional<Value> layer;
    Cond facts;
  };

  std::deque<core::Function> names_;
  std::map<const core::Function*, Definition> definitions_;
};

/// The functions in a value that only pairs stand around, from left to right.
std::vector<Value> functionsIn(const Value& value);
/// The value with others in their place.
Value withFunctions(const Value& value, const std::vector<Value>& functions);

}  // namespace pqm::symbolic
