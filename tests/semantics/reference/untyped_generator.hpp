#pragma once

#include "tests/semantics/reference/typed_generator.hpp"

namespace pqm::reference {

/// Terms that need not have a type, and so may deadlock or diverge.
class UntypedGenerator {
 public:
  /// Either any term, or a well-typed one with one part replaced, which goes wrong later and deeper.
  static Term program(testing::Seed seed) {
    UntypedGenerator generator(seed);
    if (generator.random_.percent(50)) return generator.make(generator.random_.between(2, 5));
    return generator.spoil(TypedGenerator::program(seed).term);
  }

 private:
  explicit UntypedGenerator(testing::Seed seed) : random_(seed) {}

  /// A few ids serve all binders, so that they shadow one another. They are not those of a typed program.
  Variable binder() { return {static_cast<VariableId>(1'000'000 + random_.below(3))}; }

  Term under(const std::vector<Variable>& bound, int size) {
    scope_.insert(scope_.end(), bound.begin(), bound.end());
    Term body = make(size);
    scope_.resize(scope_.size() - bound.size());
    return body;
  }

  Term lambda(int size) {
    const Variable parameter = binder();
    return Term(Lambda{parameter, under({parameter}, size)});
  }

  Term leaf() {
    using enum GateKind;
    if (!scope_.empty() && random_.percent(60)) return Term(random_.among(scope_));
    switch (random_.below(8)) {
      case 0: return Term(Variable{VariableId{2'000'000}});
      case 1: return Term(Unit{});
      case 2: return gateConstant(random_.among({H, CNOT, Meas, Discard}));
      case 3: return selfApplication();
      default: return Term(Apply{gateConstant(Init0), Term(Unit{})});
    }
  }

  /// `(λx. M) (λx. M)`, where M runs `x x`: at once, under a frame, or inside a box.
  Term selfApplication() {
    const Variable self = binder();
    const Term again(App{Term(self), Term(self)});
    const std::vector<Term> bodies{again, Term(Tuple{Term(Unit{}), again}),
                                   Term(Box{Term(Unit{}), Term(Lift{again})})};
    const Term half(Lambda{self, random_.among(bodies)});
    return Term(App{half, half});
  }

  Term make(int size) {
    if (size <= 0) return leaf();
    // Half of the eliminations get an operand of the right form, so that runs get somewhere.
    const bool fits = random_.percent(50);
    const Term qubit = layoutOf({Type::Kind::Qubit});
    switch (random_.below(9)) {
      case 0: return lambda(size - 1);
      case 1: return Term(Lift{make(size - 1)});
      case 2: return Term(Tuple{make(size - 1), make(size - 1)});
      case 3: return Term(Force{fits ? Term(Lift{make(size - 1)}) : make(size - 1)});
      case 4: return Term(Box{qubit, fits ? Term(Lift{lambda(size - 1)}) : make(size - 1)});
      case 5: return Term(Apply{fits ? gateConstant(GateKind::H) : make(size - 1), make(size - 1)});
      case 6: {
        const Variable first = binder();
        const Variable second = binder();
        return Term(Let{first, second, fits ? Term(Tuple{leaf(), make(size - 1)}) : make(size - 1),
                        under({first, second}, size - 1)});
      }
      default: return Term(App{fits ? lambda(size - 1) : make(size - 1), make(size - 1)});
    }
  }

  template <typename Form>
  Term spoilOne(Form form, std::initializer_list<Term Form::*> parts) {
    Term& part = form.*random_.among(parts);
    part = spoil(part);
    return Term(std::move(form));
  }

  Term spoil(const Term& term) {
    if (random_.percent(5)) return make(1);
    return match(
        term.node(),
        [&](const Lambda& lambda) {
          scope_.push_back(lambda.parameter);
          return spoilOne(lambda, {&Lambda::body});
        },
        [&](const App& app) {
          return spoilOne(app, {&App::function, &App::argument});
        },
        [&](const Tuple& tuple) {
          return spoilOne(tuple, {&Tuple::first, &Tuple::second});
        },
        [&](const Let& let) {
          return spoilOne(let, {&Let::tuple, &Let::body});
        },
        [&](const Lift& lift) { return spoilOne(lift, {&Lift::body}); },
        [&](const Force& force) { return spoilOne(force, {&Force::operand}); },
        [&](const Box& box) { return spoilOne(box, {&Box::operand}); },
        [&](const Apply& apply) {
          return spoilOne(apply, {&Apply::circuit, &Apply::argument});
        },
        [&](const auto& /*leaf*/) { return random_.percent(30) ? selfApplication() : leaf(); });
  }

  testing::Random random_;
  std::vector<Variable> scope_;
};

}  // namespace pqm::reference
