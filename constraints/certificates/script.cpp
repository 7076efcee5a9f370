#include "constraints/certificates/script.hpp"

#include <algorithm>
#include <cctype>

#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/inspect.hpp"

namespace pqm::algebra {
namespace {

constexpr const char* kPower =
    "(define-fun-rec power ((b Int) (e Int)) Int (ite (<= e 0) 1 (* b (power b (- e 1)))))\n";
constexpr const char* kRealPower =
    "(define-fun-rec real_power ((b Real) (e Int)) Real\n"
    "  (ite (= e 0) 1.0 (ite (> e 0) (* b (real_power b (- e 1))) (/ (real_power b (+ e 1)) b))))\n";
constexpr const char* kLog2 = "(define-fun-rec log2 ((x Int)) Int (ite (<= x 1) 0 (+ 1 (log2 (div x 2)))))\n";

/// The functions of reals have no definition, since no proof looks inside one.
std::string declarationOf(const Atom& call, const std::string& name) {
  const auto recursive = [&](const std::string& parameters, const std::string& body) {
    return "(define-fun-rec " + name + " (" + parameters + ") Int\n  " + body + ")\n";
  };
  const std::string self = "(" + name + " ";
  switch (call.builtin) {
    case Builtin::FloorSqrt:
      return recursive("(x Int)", "(ite (<= x 0) 0 (let ((r (+ 1 (* 2 " + self +
                                      "(div x 4)))))) (ite (<= (* r r) x) r (- r 1))))");
    case Builtin::Popcount:
      return recursive("(x Int)", "(ite (<= x 0) 0 (+ (mod x 2) " + self + "(div x 2))))");
    case Builtin::BitAnd:
      return recursive("(x Int) (y Int)", "(ite (<= x 0) 0 (+ (ite (= (mod x 2) 1) (mod y 2) 0) (* 2 " +
                                              self + "(div x 2) (div y 2)))))");
    case Builtin::Gcd: return recursive("(x Int) (y Int)", "(ite (<= y 0) x " + self + "y (mod x y)))");
    case Builtin::PowerMod:
      return recursive("(b Int) (e Int) (m Int)",
                       "(ite (<= m 1) 0 (ite (<= e 0) 1 (mod (* b " + self + "b (- e 1) m)) m)))");
    default:
      return "(declare-fun " + name + (call.operands.size() == 1 ? " (Int)" : " (Int Int)") + " Int)\n";
  }
}

std::string list(const std::string& function, const std::vector<std::string>& arguments) {
  if (arguments.empty()) return function;
  std::string text = "(" + function;
  for (const std::string& argument : arguments) text += " " + argument;
  return text + ")";
}

std::string numeral(const Rational& value, bool isReal) {
  const auto digits = [&](const Integer& part) {
    return Integer(abs(part)).get_str() + (isReal ? ".0" : "");
  };
  const std::string size = value.isInteger()
                               ? digits(value.numerator())
                               : list("/", {digits(value.numerator()), digits(value.denominator())});
  return value < 0 ? list("-", {size}) : size;
}

Script::Term choice(const std::string& condition, const Script::Term& then, const Script::Term& otherwise) {
  const bool isReal = then.isReal || otherwise.isReal;
  return {list("ite",
               {condition, isReal ? then.asReal() : then.text, isReal ? otherwise.asReal() : otherwise.text}),
          isReal};
}

Script::Term larger(const Script::Term& left, const Script::Term& right) {
  const Script::Term a{"a", left.isReal};
  const Script::Term b{"b", right.isReal};
  const Script::Term chosen = choice(Script::relate(">=", a, b), a, b);
  return {"(let ((a " + left.text + ") (b " + right.text + ")) " + chosen.text + ")", chosen.isReal};
}

const char* sortOf(const Script::Term& term) { return term.isReal ? "Real" : "Int"; }

std::string asciiName(Symbol symbol) {
  std::string name = nameOf(symbol);
  std::replace_if(
      name.begin(), name.end(),
      [](unsigned char letter) { return letter >= 0x80 || std::isalnum(letter) == 0; }, '_');
  return "_" + name + "." + std::to_string(static_cast<std::uint32_t>(symbol));
}

}  // namespace

std::string Script::relate(const std::string& relation, const Term& left, const Term& right) {
  const bool isReal = left.isReal || right.isReal;
  return list(relation, {isReal ? left.asReal() : left.text, isReal ? right.asReal() : right.text});
}

void Script::comment(const std::string& text) {
  std::string line = text;
  std::replace_if(
      line.begin(), line.end(), [](unsigned char letter) { return letter < ' ' || letter == 0x7F; }, ' ');
  (commands_.empty() ? header_ : commands_) += "; " + line + "\n";
}

void Script::need(const std::string& definition) {
  if (defined_.insert(definition).second) commands_ += definition;
}

std::string Script::nameFor(Symbol variable) {
  std::string name = asciiName(variable);
  need("(declare-const " + name + " Int)\n(assert (>= " + name + " 0))\n");
  return name;
}

void Script::define(const Candidate& candidate) {
  const Term value = write(candidate.value);
  const std::string name = asciiName(candidate.function);
  const std::string parameters = signature(candidate.parameters);
  comment("The formula that is being checked.");
  need("(define-fun " + name + " " + parameters + " " + sortOf(value) + " " + value.text + ")\n");
  candidates_[candidate.function] = {name, value.isReal};
}

Script::Term Script::write(Expr value) {
  // A candidate is not rounded, so that one with a fraction cannot pass for an integer.
  const std::vector<const Atom*> atoms = factorsOf(value);
  const bool isReal =
      !value.isPlainlyInteger() ||
      std::any_of(atoms.begin(), atoms.end(), [&](const Atom* atom) { return write(*atom).isReal; });
  std::vector<std::string> addends;
  for (const algebra::Term& term : value.terms()) {
    std::vector<std::string> factors;
    if (term.coefficient != 1 || term.monomial->factors.empty())
      factors.push_back(numeral(term.coefficient, isReal));
    for (const Factor& factor : term.monomial->factors) {
      const Term atom = write(*factor.atom);
      factors.insert(factors.end(), factor.power, isReal ? atom.asReal() : atom.floor());
    }
    addends.push_back(factors.size() == 1 ? factors[0] : list("*", factors));
  }
  return {addends.empty() ? "0" : addends.size() == 1 ? addends[0] : list("+", addends), isReal};
}

std::string Script::write(Cond condition) {
  std::vector<std::string> parts;
  for (const Cond part : condition.parts()) parts.push_back(write(part));
  switch (condition.kind()) {
    case Cond::Kind::True: return "true";
    case Cond::Kind::NonNegative: return relate(">=", write(condition.subject()), {"0"});
    case Cond::Kind::Zero: return relate("=", write(condition.subject()), {"0"});
    case Cond::Kind::Not: return list("not", parts);
    default: return list("and", parts);
  }
}

std::vector<Symbol> Script::localsOf(const Traits& traits) const {
  std::vector<Symbol> locals = traits.symbols;
  std::erase_if(locals, [&](Symbol symbol) { return !local_.contains(symbol); });
  return locals;
}

std::string Script::signature(const std::vector<Symbol>& parameters) {
  std::string text;
  for (const Symbol parameter : parameters)
    text += (text.empty() ? "(" : " (") + nameFor(parameter) + " Int)";
  return "(" + text + ")";
}

std::string Script::application(const std::string& function, const std::vector<Symbol>& arguments) {
  std::vector<std::string> names;
  names.reserve(arguments.size());
  for (const Symbol argument : arguments) names.push_back(nameFor(argument));
  return list(function, names);
}

Script::Term Script::write(const Atom& atom) {
  if (atom.kind == Atom::Kind::Variable) return {nameFor(atom.symbol)};
  if (const auto known = atoms_.find(&atom); known != atoms_.end()) return known->second;
  const Term definition = definitionOf(atom);
  const std::string name = "t" + std::to_string(atoms_.size());
  const std::vector<Symbol> locals = localsOf(atom.traits);
  need("(define-fun " + name + " " + signature(locals) + " " + sortOf(definition) + " " + definition.text +
       ")\n");
  return atoms_[&atom] = {application(name, locals), definition.isReal};
}

Script::Term Script::definitionOf(const Atom& atom) {
  if (atom.isBinder()) return definitionOfBinder(atom);
  if (atom.kind == Atom::Kind::Unknown) return definitionOfUnknown(atom);
  std::vector<Term> operands;
  for (const Expr operand : atom.operands) operands.push_back(write(operand));
  const auto atLeast = [&](std::size_t at, int least) {
    return (atom.operands[at] - least).isPlainlyNonNegative() ? operands[at]
                                                              : larger(operands[at], {std::to_string(least)});
  };
  switch (atom.kind) {
    case Atom::Kind::Choice: return choice(write(atom.condition), operands[0], operands[1]);
    case Atom::Kind::Quotient:
      if (!operands[1].isReal) return {list("div", {atLeast(0, 0).floor(), atLeast(1, 1).text})};
      return {Term{relate("/", atLeast(0, 0), atLeast(1, 1)), true}.floor()};
    case Atom::Kind::Call: {
      const std::string name = "builtin" + std::to_string(static_cast<int>(atom.builtin));
      need(declarationOf(atom, name));
      std::vector<std::string> naturals;
      for (std::size_t at = 0; at < operands.size(); ++at) naturals.push_back(atLeast(at, 0).floor());
      return {list("abs", {list(name, naturals)})};
    }
    case Atom::Kind::Log2: need(kLog2); return {list("log2", {operands[0].floor()})};
    case Atom::Kind::Power: {
      need(atom.traits.fractional ? kRealPower : kPower);
      if (!atom.traits.fractional) return {list("power", {atLeast(0, 0).floor(), operands[1].floor()})};
      return {list("real_power", {atLeast(0, 0).asReal(),
                                  (atom.isPowerOfConstant() ? operands[1] : atLeast(1, 0)).floor()}),
              true};
    }
    default: break;
  }
  Term largest = operands[0];
  for (const Term& operand : std::span(operands).subspan(1)) largest = larger(largest, operand);
  return largest;
}

Script::Term Script::definitionOfBinder(const Atom& binder) {
  local_.insert(binder.symbol);
  const Term count = write(binder.operands[0]);
  const Term body = write(binder.operands[1]);
  std::vector<Symbol> parameters = localsOf(binder.operands[1].traits());
  std::erase(parameters, binder.symbol);
  parameters.push_back(binder.symbol);
  const std::string name = "over" + std::to_string(atoms_.size());
  const std::string index = nameFor(binder.symbol);
  const Term before{application(name, parameters), body.isReal};
  const std::string step =
      binder.kind == Atom::Kind::Sum ? relate("+", before, body) : larger(before, body).text;
  need("(define-fun-rec " + name + " " + signature(parameters) + " " + sortOf(body) +
       "\n  (ite (<= " + index + " 0) " + numeral(0, body.isReal) + " (let ((" + index + " (- " + index +
       " 1))) " + step + ")))\n");
  const std::string end = count.isReal ? "(- (to_int (- " + count.text + ")))" : count.text;
  return {"(let ((" + index + " " + end + ")) " + before.text + ")", body.isReal};
}

/// Any function at all, brought within the unknown's range.
Script::Term Script::definitionOfUnknown(const Atom& atom) {
  std::vector<std::string> arguments;
  std::string sorts;
  for (const Expr argument : argumentsOf(atom)) {
    arguments.push_back(write(argument).floor());
    sorts += sorts.empty() ? "Int" : " Int";
  }
  if (const auto candidate = candidates_.find(atom.symbol); candidate != candidates_.end())
    return {list(candidate->second.text, arguments), candidate->second.isReal};
  const std::string name = asciiName(atom.symbol) + "/" + std::to_string(arguments.size());
  need("(declare-fun " + name + " (" + sorts + ") Int)\n");
  const Term value{list("abs", {list(name, arguments)})};
  if (!atom.bounded) return {value.text};
  const Term ceiling = larger({write(atom.operands.back()).floor()}, {"0"});
  return choice(relate("<=", value, ceiling), value, ceiling);
}

}  // namespace pqm::algebra
