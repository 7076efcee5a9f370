#include "semantics/reference/big_step.hpp"

#include <exception>

#include "semantics/reference/cases.hpp"
#include "semantics/reference/snapshot.hpp"

namespace pqm::reference {
namespace {

struct Error : std::exception {};

/// A value of the wrong form is Error at once, before anything to its right is evaluated.
template <typename Form>
const Form& expect(const Term& value) {
  if (value.as<Form>() == nullptr) throw Error();
  return *value.as<Form>();
}

Term defined(std::optional<Term> result) {
  if (!result) throw Error();
  return std::move(*result);
}

std::string_view ruleFor(const Term& term) {
  if (term.isValue()) return "value";
  return match(
      term.node(), [](const App&) { return "app"; }, [](const Tuple&) { return "tuple"; },
      [](const Let&) { return "let"; }, [](const Force&) { return "force"; },
      [](const Box&) { return "box"; }, [](const Apply&) { return "apply"; },
      [](const auto& /*variable*/) { return "error"; });
}

/// Turns C into D, and gives V.
Term evaluate(Circuit& circuit, const Term& term, Monitor& monitor) {
  monitor.record(ruleFor(term), monitor.look(term));
  if (term.isValue()) return term;
  const Monitor::Premises premises(monitor);
  const auto valueOf = [&](const Term& part) { return evaluate(circuit, part, monitor); };
  return match(
      term.node(),
      [&](const App& app) {
        const Term function = valueOf(app.function);
        const auto& lambda = expect<Lambda>(function);
        return valueOf(substitute(lambda.body, valueOf(app.argument), lambda.parameter));
      },
      [&](const Tuple& tuple) {
        return Term(Tuple{valueOf(tuple.first), valueOf(tuple.second)});
      },
      [&](const Let& let) {
        const Tuple tuple = expect<Tuple>(valueOf(let.tuple));
        return valueOf(substitute(substitute(let.body, tuple.first, let.first), tuple.second, let.second));
      },
      [&](const Force& force) { return valueOf(expect<Lift>(valueOf(force.operand)).body); },
      [&](const Box& box) {
        const Lift lift = expect<Lift>(valueOf(box.operand));
        auto [inner, inputs] = fresh(box.layout, circuit);
        Term outputs = evaluate(inner, Term(App{lift.body, inputs}), monitor);
        return defined(pack(inputs, {std::move(inner), std::move(outputs)}));
      },
      [&](const Apply& apply) {
        const Term function = valueOf(apply.circuit);
        const auto& boxed = expect<Boxed>(function);
        return defined(append(circuit, valueOf(apply.argument), boxed));
      },
      [](const auto& /*variable*/) -> Term { throw Error(); });
}

}  // namespace

std::optional<Configuration> runBigStep(Configuration start, Monitor& monitor) {
  try {
    start.term = evaluate(start.circuit, start.term, monitor);
    return start;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace pqm::reference
