#include "analyzer/symbolic/calls/recursive_function.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/symbolic/calls/invariants.hpp"
#include "analyzer/symbolic/instance.hpp"
#include "analyzer/symbolic/values/wires.hpp"
#include "constraints/algebra/functions.hpp"
#include "constraints/algebra/workspace.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/proof/simplify.hpp"
#include "constraints/proof/smt.hpp"

namespace pqm::symbolic {

using namespace algebra;

namespace {

constexpr int kMostRounds = 16;
constexpr std::size_t kMostParameters = 128;
constexpr Work kWorkForAMeasure{1'000'000};
constexpr Work kWorkForElements{1'000'000};
/// A recursion's cost has no limit, so it always counts as worth summarising around.
constexpr double kWeightOfARecursion = 1000;

using Structure = Template::Structure;

Template templateOf(const Value& value, Path& path, const Span& span, Structure kept) {
  const Reason reason{span, "it depends on the numbers in a list that a recursion takes or gives"};
  return {value,
          Template::Holes::Everywhere,
          Template::Items::Forget,
          {},
          [&path, reason] { return path.newUnknown(reason); },
          Template::Functions::None,
          kept.kind == Structure::Kind::None ? Structure() : kept};
}

std::vector<Symbol> parametersPassedOn(const Recursion& recursion) {
  std::vector<Symbol> unchanged;
  for (std::size_t at = 0; at < recursion.parameters.size(); ++at) {
    const Symbol parameter = recursion.parameters[at];
    const auto passesOn = [&](const Recursion::Call& call) { return call.arguments[at] == Expr(parameter); };
    if (std::all_of(recursion.calls.begin(), recursion.calls.end(), passesOn)) unchanged.push_back(parameter);
  }
  return unchanged;
}

/// What a check after a call teaches does not hold of a run that never gets back to it.
bool checksDomainBeforeCalling(const Recursion& recursion) {
  return std::all_of(recursion.calls.begin(), recursion.calls.end(),
                     [&](const Recursion::Call& call) { return proves(call.facts, recursion.domain); });
}

/// A call outside the domain faults. That rules out the run, unless an earlier call never returns.
bool faultsOutsideDomain(const Recursion& recursion) {
  const std::vector<Recursion::Call>& calls = recursion.calls;
  if (calls.size() == 1 && calls[0].facts.traits().isOver(recursion.parameters)) return true;
  return std::all_of(calls.begin(), calls.end(), [&](const Recursion::Call& call) {
    return proves(call.facts, substituting(recursion.parameters, call.arguments)(recursion.domain));
  });
}

/// Whether the calls that do not fault at once have a falling measure.
bool endsOrFaults(Recursion recursion) {
  for (Recursion::Call& call : recursion.calls)
    call.facts = call.facts && substituting(recursion.parameters, call.arguments)(recursion.domain);
  return attempt(kWorkForAMeasure, [&] { return hasFallingMeasure(recursion, confirms); });
}

}  // namespace

RecursiveFunction::RecursiveFunction(Domain& domain, RecursionId id, const Value& input,
                                     const core::Term& call, const std::vector<OpenRecursion*>& enclosing,
                                     Structure::Kind kept)
    : domain_(domain),
      path_(domain.path()),
      id_(id),
      firstInput_(input),
      call_(call),
      setting_(domain.setting()),
      enclosing_(enclosing),
      firstSymbol_(freshSymbol("recursion")),
      keepsPowers_(kept == Structure::Kind::Powers),
      inputs_(templateOf(input, path_, call.span, {kept, path_.facts()})) {
  for (const Metric kind : kWireMetrics) rises_.emplace(kind, freshSymbol(std::string(nameOf(kind))));
  if (domain.isTiming()) deepest_ = freshSymbol("deepest");
}

std::vector<Structure::Kind> RecursiveFunction::structuresOfInput() const {
  bool hasPower = false;
  bool hasTable = false;
  for (const Template::Filling& filling : inputs_.match(firstInput_, path_.facts())) {
    const Expr formula = filling.formula.value_or(Expr());
    // A 1 or a 2 is seldom meant as a power.
    const std::optional<Expr> exponent = naturalExponentOf(formula, path_.facts());
    hasPower = hasPower || (exponent && exponent->integer().value_or(2) >= 2);
    hasTable = hasTable || (filling.hole.positional && !formula.traits().hasUnknown && !formula.isConstant());
  }
  std::vector<Structure::Kind> kinds;
  // No choice of parameters makes exact what unknown data decides.
  const bool mayGain = gaps_.inexact > dataDependentCosts_ || gaps_.unbounded > 0 || gaps_.unclosed > 0 ||
                       !lastBody_.obligations.empty() || domain_.tracer() != nullptr;
  if (hasPower && mayGain) kinds.push_back(Structure::Kind::Powers);
  if (hasTable && domain_.timer() == nullptr) kinds.push_back(Structure::Kind::Tables);
  return kinds;
}

bool RecursiveFunction::includes(const Value& input, Setting setting) const {
  return setting == setting_ && &calleeOf(input) == &calleeOf(firstInput_) &&
         resembles(inputs_.value(), input);
}

std::vector<Expr> RecursiveFunction::argumentsOf(const Value& input) const {
  std::vector<Expr> arguments;
  for (const Template::Filling& filling : inputs_.match(input, path_.facts())) {
    if (!filling.hole.positional) arguments.push_back(filling.formula.value_or(Expr()));
  }
  return arguments;
}

Value RecursiveFunction::call(const Value& input) {
  ++callsMet_;
  // Until the shapes are known, a path ends at its first call, and a later round follows it further.
  if (!inputs_.describes(input, path_.facts())) {
    unfitInputs_.emplace_back(input, path_.facts());
    throw PathEnds();
  }
  for (const Template::Filling& filling : inputs_.match(input, path_.facts())) {
    if (filling.hole.offset && filling.formula && !filling.isOwnTable())
      throw Stuck({call_.span, "this recursion changes its table"});
  }
  const std::vector<Expr> arguments = argumentsOf(input);
  path_.record({id_, path_.facts(), arguments});
  if (!result_) throw PathEnds();
  Value result = resultAt(arguments, path_.scope());
  if (path_.scope().empty()) resultsOfCalls_.push_back({path_.facts(), arguments, result});
  Effect effect{.net = wiresGained(input, result, path_.facts()),
                .deepest = deepest_ ? unknown(*deepest_, arguments) : Expr()};
  for (const auto& [counter, function] : counters_) effect.counts.set(counter, unknown(function, arguments));
  if (!deepest_) {
    for (const auto& [kind, function] : rises_) effect.rise[kind] = unknown(function, arguments);
  }
  path_.charge(effect);
  return result;
}

Value RecursiveFunction::resultAt(const std::vector<Expr>& arguments, const std::vector<Expr>& scope) {
  Instance instance(path_);
  Substitution elements;
  for (const Template::Filling& filling : result_->match(result_->value(), {})) {
    if (filling.hole.positional) {
      std::vector<Expr> where = scope;
      for (const Symbol position : filling.positions) where.emplace_back(position);
      const auto anything = [&](std::optional<Expr> ceiling) {
        return unknown(path_.newUnknown(*path_.reasonFor(filling.hole.symbol)), where, ceiling);
      };
      const Expr element = elements_.elementOf(filling.hole.symbol, arguments, elements, anything);
      instance.fill(filling, elements[filling.hole.symbol] = element);
      continue;
    }
    const ResultNumber& number = resultNumbers_.at(filling.hole.symbol);
    const Expr pending = unknown(number.function, arguments);
    if (solvedResults_) {
      const auto& [solution, grounds] = solvedResults_->at(number.function);
      restOn(grounds);
      instance.fill(filling, valueOf(solution, arguments, scope, unsolved(solution)));
    } else {
      instance.fill(filling,
                    number.varies ? unknown(path_.newUnknown(unsolved({})), scope, pending) : pending);
    }
  }
  return instance.of(result_->value(), {});
}

Expr RecursiveFunction::valueOf(const Solution& solution, const std::vector<Expr>& arguments,
                                const std::vector<Expr>& scope, const Reason& reason) {
  const Expr value = substituting(parameters_, arguments)(solution.value);
  if (solution.kind == Solution::Kind::Exact) return value;
  return unknown(path_.newUnknown(reason), scope,
                 solution.kind == Solution::Kind::Upper ? std::optional(value) : std::nullopt);
}

std::string RecursiveFunction::subject() const {
  const core::Function& function = calleeOf(firstInput_);
  if (core::isLoop(function)) return "this loop";
  return function.completes != nullptr ? "the recursion of `" + function.completes->name + "`"
                                       : "the recursion of this function";
}

Reason RecursiveFunction::unsolved(const Solution& solution) const {
  const Span& span = calleeOf(firstInput_).span;
  if (solution.kind == Solution::Kind::None) return {span, "no bound was found for " + subject()};
  return variation_.value_or(Reason{span, "no closed form was found for " + subject()});
}

std::set<Symbol> RecursiveFunction::tables() const {
  std::set<Symbol> all;
  for (const Template::Filling& filling : inputs_.match(inputs_.value(), {})) {
    if (filling.hole.offset) all.insert(filling.hole.symbol);
  }
  return all;
}

std::set<Symbol> RecursiveFunction::functions() const {
  std::set<Symbol> all;
  for (const auto& entry : rises_) all.insert(entry.second);
  if (deepest_) all.insert(*deepest_);
  for (const auto& entry : counters_) all.insert(entry.second);
  for (const auto& entry : resultNumbers_) all.insert(entry.second.function);
  all.merge(tables());
  return all;
}

std::vector<RecursiveCall> RecursiveFunction::ownCalls(const Outcome& body) const {
  std::vector<RecursiveCall> calls = body.calls;
  std::erase_if(calls, [&](const RecursiveCall& call) { return call.target != id_; });
  return calls;
}

/// Widens all that recursive calls rely on to cover one more run of the body. Returns whether any of it
/// changed.
bool RecursiveFunction::learnFrom(const Outcome& body) {
  bool changed = !unfitInputs_.empty();
  for (const auto& [input, facts] : std::exchange(unfitInputs_, {})) inputs_.widen(input, facts);
  // A name takes the parameters as its arguments, and they have changed.
  if (changed && !deferred_.empty()) {
    result_.reset();
    return true;
  }
  if (!body.value) return changed;
  changed = (result_ ? result_->widen(*body.value, body.facts) : true) || changed;
  if (!result_)
    result_ = templateOf(*body.value, path_, call_.span,
                         {keepsPowers_ ? Structure::Kind::Powers : Structure::Kind::None, body.facts});
  for (const auto& entry : body.effect.counts) {
    if (counters_.contains(entry.first)) continue;
    counters_.emplace(entry.first, freshSymbol("count"));
    changed = true;
  }
  for (const Template::Filling& filling : result_->match(*body.value, body.facts)) {
    if (filling.hole.positional) continue;
    if (!resultNumbers_.contains(filling.hole.symbol))
      resultNumbers_.emplace(filling.hole.symbol, ResultNumber{freshSymbol("result")});
    if (!solvedResults_ && path_.dependsOnUnknownData(filling.formula.value_or(Expr()).traits())) {
      changed = !std::exchange(resultNumbers_.at(filling.hole.symbol).varies, true) || changed;
    }
  }
  return changed;
}

/// Keeps the functions in a result as layers, and gives the result with their names in their place.
Value RecursiveFunction::withNames(const Value& result) {
  if (deferred_.empty()) return result;
  std::vector<Value> functions = functionsIn(result);
  for (std::size_t at = 0; at < deferred_.size(); ++at) {
    const Value name =
        DeferredFunctions::reference(*deferred_[at].name, {parameters_.begin(), parameters_.end()});
    deferred_[at].layer = std::exchange(functions.at(at), name);
  }
  return withFunctions(result, functions);
}

Outcome RecursiveFunction::runUntilStable(Cond premise) {
  for (int round = 0; round < kMostRounds; ++round) {
    parameters_ = inputs_.variables();
    resultsOfCalls_.clear();
    Outcome body =
        path_.explore(premise, {}, [&] { return withNames(domain_.enter(inputs_.value(), call_)); });
    if (!body.profiles.empty())
      throw Stuck(
          {call_.span, "depths are not followed through the loops of a recursion with several calls"});
    if (!learnFrom(body)) return body;
    if (result_ && result_->keepsGainingCode()) {
      if (!deferred_.empty()) break;
      for (std::size_t count = functionsIn(result_->value()).size(); count > 0; --count)
        deferred_.push_back({&domain_.deferred().declare(call_.span)});
      if (deferred_.empty()) break;
      result_.reset();
    }
    // The solved results, and a premise, are about the shapes as they were.
    if (solvedResults_ || !premise.isTrue()) break;
  }
  throw Stuck({call_.span,
               "this recursion builds new functions inside a list, or new kinds of gate, at every level"});
}

/// A recursive call's change in live wires is read off its input and its result, and this is the induction
/// for that.
void RecursiveFunction::checkWireBalance(const Outcome& body) const {
  const Wires given = wiresOf(inputs_.value(), body.facts);
  const Wires returned = wiresOf(*body.value, body.facts);
  for (const Metric kind : kWireMetrics) {
    if (!establishes(body.facts, equal(given[kind] + body.effect.net[kind], returned[kind]))) {
      throw Stuck({call_.span, "the wires that this recursion holds could not be followed"});
    }
  }
}

Recursion RecursiveFunction::equationsOf(const Outcome& body) const {
  Recursion recursion{parameters_, conjunctsOver(body.facts, parameters_)};
  for (const RecursiveCall& call : ownCalls(body)) recursion.calls.push_back({call.facts, call.arguments});
  for (const auto& [counter, function] : counters_)
    recursion.equations.push_back({function, body.effect.counts[counter], true});
  for (const auto& [kind, function] : rises_)
    recursion.equations.push_back({function, body.effect.rise[kind], true});
  for (const Template::Filling& filling : result_->match(*body.value, body.facts)) {
    if (filling.hole.positional || solvedResults_) continue;
    recursion.equations.push_back(
        {resultNumbers_.at(filling.hole.symbol).function, filling.formula.value_or(Expr())});
  }
  if (deepest_) recursion.equations.push_back({*deepest_, body.effect.deepest, true});
  recursion.givenFunctions = tables();
  for (const OpenRecursion* outer : enclosing_) recursion.givenFunctions.merge(outer->functions());
  return recursion;
}

/// A recursion that only gathers wires has the most at its end, and its result says how many that is. By
/// induction, that is so if the body peaks at its end whenever its calls do.
Recursion RecursiveFunction::withPeaksAtTheEnd(Recursion recursion) {
  const Wires gained =
      wiresGained(inputs_.value(), resultAt({parameters_.begin(), parameters_.end()}, {}), {});
  for (Recursion::Equation& equation : recursion.equations) {
    const auto rise =
        std::ranges::find(rises_, equation.function, [](const auto& entry) { return entry.second; });
    const Expr atEnd = rise != rises_.end() ? gained[rise->first] : Expr();
    if (atEnd.traits().depth <= 1 || atEnd.traits().hasUnknown) continue;
    Rewriter byHypothesis = defining(equation.function, [&](std::span<const Expr> arguments) {
      return substituting(parameters_, arguments)(atEnd);
    });
    const Expr peak = simplify(byHypothesis(equation.value), lastBody_.facts);
    if (proves(lastBody_.facts, equal(peak, lastBody_.effect.net[rise->first]))) equation.value = atEnd;
  }
  return recursion;
}

Outcome RecursiveFunction::outcomeFrom(const Solutions& costs, bool terminates) {
  const std::vector<Expr> arguments(parameters_.begin(), parameters_.end());
  Outcome outcome{resultAt(arguments, {})};
  const Reason endless{call_.span, "it could not be shown that " + subject() + " ends"};
  const auto costOf = [&](Symbol function, Grounds& account) {
    account += costs.at(function).grounds;
    Solution solution = costs.at(function).value;
    // An equation describes the runs that end. One that does not may have had any part of that cost.
    if (!terminates && solution.kind == Solution::Kind::Exact) solution.kind = Solution::Kind::Upper;
    return valueOf(solution, arguments, {}, terminates ? unsolved(solution) : endless);
  };
  for (const auto& [counter, function] : counters_)
    outcome.effect.counts.set(counter, costOf(function, path_.groundsOf(counter)));
  Grounds ofDepth;
  if (deepest_) outcome.effect.deepest = costOf(*deepest_, ofDepth);
  restOn(ofDepth);
  outcome.effect.net = wiresGained(inputs_.value(), *outcome.value, {});
  for (const auto& [kind, function] : rises_)
    outcome.effect.rise[kind] = costOf(function, path_.groundsOfWires(kind));
  gaps_ = {};
  for (const Solutions* solutions : {&costs, &std::as_const(*solvedResults_)}) {
    for (const auto& entry : *solutions) {
      const Solution& solution = entry.second.value;
      gaps_.unbounded += solution.kind == Solution::Kind::None ? 1 : 0;
      gaps_.inexact += solution.kind != Solution::Kind::Exact ? 1 : 0;
      gaps_.unclosed += solution.value.traits().binderDepth > 0 ? 1 : 0;
    }
  }
  outcome.approximate = gaps_.any() || outcome.value->traits().hasUnknown;
  return outcome;
}

/// Leaves in `lastBody_` a run of the body in which the calls give their solved results.
void RecursiveFunction::solveResults(Cond premise) {
  solvedResults_.reset();
  elements_ = {};
  lastBody_ = runUntilStable(premise);
  if (!lastBody_.value) return;
  std::vector<Symbol> results;
  for (const Symbol hole : result_->variables()) results.push_back(resultNumbers_.at(hole).function);
  solvedResults_ = solveRecursion(equationsOf(lastBody_), results);
  if (!results.empty()) lastBody_ = runUntilStable(premise);
  if (!lastBody_.value) return;
  elements_ = attempt(kWorkForElements, [&] {
    return ElementBounds(*result_, parameters_, inputs_.sizes(), *lastBody_.value, lastBody_.facts,
                         resultsOfCalls_);
  });
  if (elements_.settlesAny()) lastBody_ = runUntilStable(premise);
}

Outcome RecursiveFunction::solveCosts(Recursion recursion, Cond premise) {
  variation_.reset();
  for (const Symbol symbol : lastBody_.effect.counts[Tally::Steps].traits().symbols) {
    if (path_.reasonFor(symbol) != nullptr && !variation_) variation_ = *path_.reasonFor(symbol);
  }
  std::vector<Symbol> wanted;
  dataDependentCosts_ = 0;
  for (const Recursion::Equation& equation : recursion.equations) {
    wanted.push_back(equation.function);
    dataDependentCosts_ += path_.dependsOnUnknownData(equation.value.traits()) ? 1 : 0;
  }
  // Depths are followed only in a program that is known to end.
  bool terminates = domain_.timer() != nullptr || hasFallingMeasure({parameters_, premise, recursion.calls});
  bool describesAllRuns = terminates;
  if (!terminates && checksDomainBeforeCalling(recursion))
    describesAllRuns =
        (!lastBody_.hidesCalls && faultsOutsideDomain(recursion)) || (terminates = endsOrFaults(recursion));
  if (!terminates && lastBody_.hidesCalls)
    throw Stuck({call_.span, "it could not be shown that " + subject() + " ends or faults"});
  if (!terminates) recursion.coverage = Recursion::Coverage::All;
  Solutions costs = describesAllRuns ? solveRecursion(recursion, wanted) : Solutions();
  for (const Symbol function : wanted) costs.try_emplace(function);
  if (!terminates) {
    const auto& [steps, grounds] = costs.at(counters_.at(Tally::Steps));
    terminates = steps.kind != Solution::Kind::None;
    restOn(grounds);
  }
  Outcome outcome = outcomeFrom(costs, terminates);
  outcome.facts = describesAllRuns ? recursion.domain : premise;
  outcome.mayNotEnd = lastBody_.mayNotEnd || !terminates;
  outcome.hidesCalls = lastBody_.hidesCalls && ownCalls(lastBody_).size() < lastBody_.calls.size();
  if (outcome.effect.binderDepth() > 0) path_.noteOpenSeries(call_.span);
  return outcome;
}

Summary RecursiveFunction::summariseUnder(Cond premise) {
  const Purpose purpose([&] {
    return describe({calleeOf(firstInput_).span, "the summary of " + subject()});
  });
  solveResults(premise);
  const Outcome& body = lastBody_;
  Summary summary{.inputs = inputs_,
                  .premise = premise,
                  .firstSymbol = firstSymbol_,
                  .weight = kWeightOfARecursion,
                  .isRecursive = true};
  if (!body.value) return summary;
  checkWireBalance(body);
  for (const Deferred& function : deferred_)
    domain_.deferred().define(*function.name, parameters_, function.layer, body.facts);

  const Recursion recursion = withPeaksAtTheEnd(equationsOf(body));
  summary.outcome = solveCosts(recursion, premise);
  // The first call's own obligations are among those at any depth, but only they can be traced to a
  // witness.
  summary.outcome.obligations = summary.innerObligations = body.obligations;
  summary.outcome.approximate = summary.outcome.approximate || !body.obligations.empty();
  summary.gaps = gaps_;
  summary.gaps.hasObligations = !body.obligations.empty();
  summary.innerCalls = body.calls;
  std::erase_if(summary.innerCalls, [&](const RecursiveCall& call) { return call.target == id_; });
  summary.fixedHoles = parametersPassedOn(recursion);
  return summary;
}

Summary RecursiveFunction::summarise() {
  Summary general = summariseUnder({});
  if (!general.outcome.value || (!general.outcome.approximate && domain_.tracer() == nullptr)) return general;
  const RecursiveCall first{id_, path_.facts(), argumentsOf(firstInput_)};
  const Cond invariant = findInvariant(inputs_, first, ownCalls(lastBody_), lastBody_.obligations);
  if (proves(general.outcome.facts, invariant) && lastBody_.obligations.empty()) return general;
  const std::size_t known = parameters_.size();
  try {
    return summariseUnder(invariant);
  } catch (const Stuck&) {
    // Knowing more may have shown a count in the inputs that was not there before.
    if (inputs_.variables().size() <= known || known > kMostParameters) throw;
  }
  return summarise();
}

}  // namespace pqm::symbolic
