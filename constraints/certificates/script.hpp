#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "constraints/evidence/obligation.hpp"

namespace pqm::algebra {

/// An SMT-LIB script under construction. Writing a formula first defines all that it needs.
class Script {
 public:
  /// A term of sort `Real`, if `isReal`, and else `Int`.
  struct Term {
    std::string text;
    bool isReal = false;

    std::string asReal() const { return isReal ? text : "(to_real " + text + ")"; }
    std::string floor() const { return isReal ? "(to_int " + text + ")" : text; }
  };

  /// `local` are the parameters of the functions that it will define; they are passed to the atoms that
  /// mention them.
  explicit Script(std::set<Symbol> local) : local_(std::move(local)) {}

  /// From here on, its function is no unknown.
  void define(const Candidate& candidate);
  Term write(Expr value);
  std::string write(Cond condition);
  std::string nameFor(Symbol variable);
  /// `(relation left right)`, at a sort that both have.
  static std::string relate(const std::string& relation, const Term& left, const Term& right);

  /// Any text: it stays a comment.
  void comment(const std::string& text);
  void assume(const std::string& formula) { commands_ += "(assert " + formula + ")\n"; }
  std::string finish() const { return header_ + "(set-logic ALL)\n" + commands_ + "(check-sat)\n"; }

 private:
  Term write(const Atom& atom);
  Term definitionOf(const Atom& atom);
  Term definitionOfBinder(const Atom& binder);
  Term definitionOfUnknown(const Atom& atom);
  void need(const std::string& definition);
  std::vector<Symbol> localsOf(const Traits& traits) const;
  std::string signature(const std::vector<Symbol>& parameters);
  std::string application(const std::string& function, const std::vector<Symbol>& arguments);

  std::set<Symbol> local_;
  std::string header_;
  std::string commands_;
  std::set<std::string> defined_;
  std::map<const Atom*, Term> atoms_;
  /// The name of each candidate, at the sort of its result.
  std::map<Symbol, Term> candidates_;
};

}  // namespace pqm::algebra
