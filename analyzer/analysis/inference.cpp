#include "analyzer/analysis/inference.hpp"

#include <algorithm>
#include <utility>

#include "constraints/algebra/workspace.hpp"
#include "constraints/format/parts.hpp"
#include "constraints/format/present.hpp"
#include "constraints/proof/leading.hpp"
#include "constraints/proof/prover.hpp"
#include "constraints/solve/series.hpp"
#include "semantics/languages/pqm/names/predefined.hpp"
#include "semantics/languages/pqm/syntax/lexer.hpp"

namespace pqm {

using namespace algebra;

namespace {

/// A longer `sum([...])` tells a reader less than a closed upper bound does.
constexpr std::size_t kLongestOpenForm = 100;
constexpr std::size_t kLongestTighterForm = 800;
constexpr Work kWorkForOneBound{20'000'000};
constexpr Work kWorkForPolish{1'000'000};

std::set<std::string> parameterNamesOf(const Model& model) {
  std::set<std::string> names;
  for (const core::Parameter& parameter : model.entry().entry->parameters) names.insert(parameter.name);
  return names;
}

Writer writerFor(const Model& model, std::set<std::string> taken) {
  std::set<Symbol> truths;
  for (const Symbol variable : model.variables()) {
    if (model.isTruth(variable)) truths.insert(variable);
  }
  return {std::move(truths), std::move(taken), parameterNamesOf(model)};
}

/// Whether `let` can bind it in a budget, and hide no function by that.
bool isFreeName(std::string_view text) {
  const SourceFile file("name", std::string(text));
  const syntax::Token token = syntax::Lexer(file, Language::Pqm).next();
  return token.kind == syntax::TokenKind::Name && token.text() == text && text != "_" &&
         names::predefinedNamed(text) == nullptr;
}

/// The next quantity that is at least as large in every run.
std::optional<Metric> largerThan(const core::Quantity& quantity) {
  using enum Metric;
  if (const auto* gate = std::get_if<GateName>(&quantity)) return narrowestClassOf(*gate);
  const auto* metric = std::get_if<Metric>(&quantity);
  if (metric == nullptr) return std::nullopt;
  switch (*metric) {
    case Qubits:
    case Bits: return Width;
    case TCount:
    case ToffoliCount:
    case TwoQubitGates:
    case Measurements:
    case Rotations: return Gates;
    default: return std::nullopt;
  }
}

/// At a point where each parameter is small or of middling size, since an open sum may have 2^n terms.
bool holdsAtSomeSample(Cond condition, Cond facts) {
  constexpr std::size_t kMostSampled = 5;
  constexpr Work kWorkForASample{100'000};
  const std::vector<Symbol>& symbols = condition.traits().symbols;
  for (unsigned middling = 0; symbols.size() <= kMostSampled && middling < 1U << symbols.size(); ++middling) {
    Point point;
    for (std::size_t at = 0; at < symbols.size(); ++at)
      point[symbols[at]] = (middling >> at) % 2 == 1 ? 24 : 3;
    if (attempt(kWorkForASample,
                [&] { return evaluate(facts, point) != false && evaluate(condition, point) == true; }))
      return true;
  }
  return false;
}

InferredBound withKind(Bound::Kind kind, const std::optional<Formula>& formula,
                       const symbolic::Reason& reason) {
  if (!formula) return {{}, {Bound::Kind::None, {}, describe(reason)}};
  return {
      {}, {kind, formula->text(), kind == Bound::Kind::Exact ? std::string() : describe(reason)}, formula};
}

}  // namespace

Inference::Inference(const Model& model, Point fixed, std::set<std::string> taken)
    : model_(model),
      fixed_(std::move(fixed)),
      facts_(model.parameterDomain()),
      writer_(writerFor(model, std::move(taken))) {}

InferredBound Inference::boundOf(const core::Quantity& quantity) {
  InferredBound own = ownBoundOf(quantity);
  const std::optional<Metric> larger =
      own.bound.kind != Bound::Kind::Exact ? largerThan(quantity) : std::nullopt;
  if (!larger) return own;
  InferredBound implied = boundOf(*larger);
  const auto isTighter = [&] {
    return proves(facts_, atMost(implied.value, own.value)) &&
           !proves(facts_, atMost(own.value, implied.value));
  };
  if (!implied.formula || (own.formula && !attempt(kWorkForPolish, isTighter))) return own;
  implied.quantity = quantity;
  implied.bound.kind = implied.value.isZero() ? Bound::Kind::Exact : Bound::Kind::Upper;
  implied.bound.reason = implied.value.isZero() ? std::string() : own.bound.reason;
  return implied;
}

InferredBound Inference::ownBoundOf(const core::Quantity& quantity) {
  InferredBound result = withKind(Bound::Kind::None, std::nullopt, model_.obstacle());
  if (model_.hasCosts()) result = boundOn(model_.costOf(quantity), model_.groundsOf(quantity));
  if (model_.hasCosts() && model_.slackIn(quantity) != nullptr)
    keepSeriesIfFarTighter(model_.costOf(quantity), result);
  if (const symbolic::Reason* slack = model_.slackIn(quantity);
      slack != nullptr && result.formula && result.bound.formula != "0") {
    result.bound.kind = Bound::Kind::Upper;
    result.bound.reason = describe(*slack);
  }
  if (const std::optional<DepthMeasure> measure = core::depthMeasureOf(quantity);
      measure && model_.hasCosts() && !result.formula) {
    const Model::Depth inARow = model_.inARow(*measure);
    if (InferredBound plain = boundOn(inARow.cost, inARow.grounds); plain.formula) {
      plain.bound.kind = Bound::Kind::Upper;
      plain.bound.reason = inARow.reason.text + ", since " + result.bound.reason;
      result = std::move(plain);
    }
  }
  result.quantity = quantity;
  return result;
}

InferredBound Inference::boundOn(Expr cost, const Grounds& grounds) {
  if (!known_.contains(cost.id())) {
    const auto nothing = [&] { return withKind(Bound::Kind::None, std::nullopt, model_.reasonFor(cost)); };
    known_[cost.id()] = attempt(
        kWorkForOneBound, [&] { return bestBoundOn(cost); }, nothing);
    if (InferredBound& found = known_[cost.id()]; found.formula)
      attempt(kWorkForPolish, [&] { addNamesAndLeadingTerms(found); });
  }
  InferredBound result = known_.at(cost.id());
  result.grounds += grounds;
  result.bound.isCertified = result.formula && result.grounds.isCertified;
  return result;
}

InferredBound Inference::bestBoundOn(Expr cost) {
  const auto bound = [&](Without without) -> InferredBound {
    auto [most, grounds] = withGrounds([&] { return upperBound(cost, facts_, without); });
    if (!most) return withKind(Bound::Kind::None, std::nullopt, model_.reasonFor(cost));
    bool isExact = *most == cost;
    if (!isExact) {
      const auto least = withGrounds([&] { return lowerBound(cost, facts_, without); });
      isExact = proves(facts_, atMost(*most, least.value.value_or(Expr())));
      if (isExact) grounds += least.grounds;
    }
    InferredBound found = withKind(isExact ? Bound::Kind::Exact : Bound::Kind::Upper,
                                   present(*most, facts_, writer_), model_.reasonFor(cost));
    found.grounds = std::move(grounds);
    found.value = *most;
    return found;
  };
  InferredBound best = bound(Without::Unknowns);
  if (cost.traits().binderDepth == 0 || (best.formula && best.bound.formula.find('[') == std::string::npos))
    return best;
  const bool allFixed = fixed_.size() == model_.variables().size();
  const bool isUseful = best.bound.kind == Bound::Kind::Exact &&
                        best.bound.formula.size() <= kLongestOpenForm &&
                        (!allFixed || valueAt(*best.formula, fixed_));
  if (isUseful) return best;
  InferredBound closed = bound(Without::UnknownsAndBinders);
  return closed.formula ? closed : best;
}

/// A depth that is only a bound already should not lose another factor of 2 for a closed form.
void Inference::keepSeriesIfFarTighter(Expr cost, InferredBound& closed) {
  if (cost.traits().binderDepth == 0 || cost.traits().hasUnknown || closed.value.traits().binderDepth > 0)
    return;
  attempt(kWorkForOneBound, [&] {
    if (!holdsAtSomeSample(less(2 * cost, closed.value), facts_)) return;
    const std::optional<Formula> formula = present(closeSeries(cost, facts_), facts_, writer_);
    if (!formula || formula->text().size() > kLongestTighterForm) return;
    closed.formula = formula;
    closed.value = cost;
    closed.bound = {
        .kind = Bound::Kind::Upper, .formula = formula->text(), .isCertified = closed.bound.isCertified};
    addNamesAndLeadingTerms(closed);
  });
}

void Inference::addNamesAndLeadingTerms(InferredBound& inferred) {
  const std::vector<Symbol>& symbols = inferred.value.traits().symbols;
  const bool isOverSizes = std::ranges::all_of(symbols, [&](Symbol symbol) { return model_.isSize(symbol); });
  const std::optional<Expr> lead =
      isOverSizes ? leadingTermsOf(inferred.value, conjunctsOver(facts_, symbols)) : std::nullopt;
  if (lead && lead != inferred.value) {
    Cond areLarge;
    for (const Symbol symbol : symbols) areLarge = areLarge && atLeast(Expr(symbol), 1);
    inferred.bound.leading = writer_.writeTerms(*lead, areLarge).text();
  }
  if (!isWorthNaming(*inferred.formula)) return;
  std::map<std::string, std::string> known;
  for (const auto& [name, value] : model_.namedNumbers()) {
    if (!value.traits().isOver(symbols) || !isFreeName(name.text())) continue;
    if (const std::optional<Formula> written = present(value, facts_, writer_))
      known.emplace(written->text(), name.text());
  }
  const NamedParts named = withPartsNamed(*inferred.formula, known, parameterNamesOf(model_));
  if (named.parts.empty()) return;
  inferred.bound.formula = named.text();
  inferred.bound.inParts = {named.body.text()};
  for (const NamedParts::Part& part : named.parts)
    inferred.bound.inParts.push_back(part.name + " = " + part.value.text());
}

GateList Inference::gates() const {
  if (!model_.hasCosts()) return gatesInText(*model_.entry().entry->call);
  std::set<GateName> names;
  for (const auto& entry : model_.outcome()->effect.counts) {
    if (const auto* gate = std::get_if<GateName>(&entry.first)) names.insert(*gate);
  }
  return {names};
}

std::optional<mpz_class> valueAt(const Formula& formula, const Point& point) {
  std::map<std::string, Integer> values;
  for (const auto& [variable, value] : point) values[nameOf(variable)] = value;
  return formula.evaluate(std::move(values));
}

}  // namespace pqm
