#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "analyzer/symbolic/path.hpp"
#include "analyzer/symbolic/values/template.hpp"

namespace pqm::symbolic {

/// Carries what was found about a template over to one value that it describes.
class Instance {
 public:
  explicit Instance(Path& path);
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  ~Instance() = default;

  void fill(Symbol variable, Expr formula);
  /// A positional hole gets `formula`, with its last arguments for the positions.
  void fill(const Template::Filling& filling, Expr formula);
  /// Gives each unknown made from `first` on a new name, since each call has outcomes of its own.
  void renameUnknownsFrom(Symbol first) { firstRenamed_ = first; }

  Expr of(Expr formula, Cond facts);
  /// Without simplifying.
  Expr verbatim(Expr formula) { return rewriter_(formula); }
  Cond of(Cond condition) { return rewriter_(condition); }
  Value of(const Value& value, Cond facts);
  Effect of(const Effect& effect, Cond facts);
  /// The outcome on a path with these facts, without the obligations that they settle.
  Outcome of(const Outcome& outcome, Cond facts);

 private:
  struct Function {
    std::vector<Symbol> positions;
    Expr formula;
  };

  bool affects(Symbol symbol) const;
  std::optional<Expr> replacementFor(const algebra::Atom& atom);

  Path& path_;
  std::map<Symbol, Expr> variables_;
  std::map<Symbol, Function> functions_;
  std::optional<Symbol> firstRenamed_;
  std::map<Symbol, Symbol> renamed_;
  algebra::Rewriter rewriter_;
};

}  // namespace pqm::symbolic
