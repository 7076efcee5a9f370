// Blocks, loops and jumps. The core has no jump, so each sets a flag, and what it would skip tests the flag.

#include <string>
#include <utility>

#include "semantics/languages/qasm/lowering/lowerer.hpp"
#include "semantics/source/limits.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {

using K = TokenKind;
using Kind = Expr::Kind;

// Sequences.

void Lowerer::lowerOutermost(const Statement& statement) {
  lowerInSequence(statement, false, outermostSequels_);
}

void Lowerer::lowerStatement(const Statement& statement) {
  const NestingGuard guard(depth_, statement.span);
  const Emitter::At at(emit_, statement.span);
  const std::size_t kept = temporaries_.size();
  std::visit([&](const auto& node) { lower(node); }, statement.node);
  endBits(temporaries_, kept);
}

void Lowerer::lowerInSequence(const Statement& statement, bool isLast, std::vector<Sequel>& sequels) {
  std::set<Slot> earlier = std::exchange(raised_, {});
  lowerStatement(statement);
  if (!raised_.empty() && !isLast) {
    if (depth_ + 1 >= kMaxNesting)
      fail(Code::Limit, statement.span, "this block has too many statements that may jump out of it");
    ++depth_;
    sequels.push_back({{raised_.begin(), raised_.end()}, locals_.size()});
    emit_.open();
  }
  raised_.merge(earlier);
}

void Lowerer::closeSequels(std::vector<Sequel>& sequels) {
  for (; !sequels.empty(); sequels.pop_back(), --depth_) {
    endBits(locals_, sequels.back().locals);
    Emitter::Fragment rest = emit_.close();
    emit_.runIf(noneOf(sequels.back().flags), std::move(rest));
  }
}

void Lowerer::lowerStatements(const Body& body) {
  const std::size_t kept = locals_.size();
  std::vector<Sequel> sequels;
  for (const Statement& statement : body) lowerInSequence(statement, &statement == &body.back(), sequels);
  closeSequels(sequels);
  endBits(locals_, kept);
}

void Lowerer::lowerBody(const Body& body, const Sources& guards, const Emitter::Action& prologue) {
  const std::size_t outer = addGuards(guards);
  scopes_.emplace_back();
  if (prologue) prologue();
  lowerStatements(body);
  scopes_.pop_back();
  conditions_.resize(outer);
}

void Lowerer::endBits(std::vector<const Register*>& owned, std::size_t kept) {
  for (; owned.size() > kept; owned.pop_back()) {
    if (const auto flag = returnedAtEnd_.find(owned.back()); flag != returnedAtEnd_.end())
      emit_.branch(flag->second, [&] { swapWithResult(*owned.back()); }, {});
    bits_.end(*owned.back());
    namedBits_.erase(owned.back()->usage);
  }
}

Truth Lowerer::noneOf(std::span<const Slot> flags) {
  Truth none = true;
  for (const Slot flag : flags) none = math_.both(none, math_.negation(flag));
  return none;
}

void Lowerer::lower(const statement::Block& block) {
  checkDuration(block.duration);
  lowerBody(block.body);
}

void Lowerer::lower(const statement::Evaluation& evaluation) {
  const Expr& value = evaluation.value;
  const bool isCall = value.kind == Kind::Call;
  const Span name = isCall ? value.parts[0].span : value.span;
  const std::vector<const Expr*> arguments = isCall ? argumentsOf(value) : std::vector<const Expr*>();
  Routine* routine = isCall || value.isName() ? findRoutine(name.text()) : nullptr;
  if (routine != nullptr && routine->syntax->kind == K::Extern) {
    passToExtern(*routine, arguments);
  } else if (routine != nullptr && !routine->isGate()) {
    call(*routine, arguments);
  } else if (routine != nullptr ||
             (libraryGateNamed(name.text()) != nullptr && (isCall || findSymbol(name.text()) == nullptr))) {
    lower(statement::GateCall{.name = name,
                              .angles = {value.parts.begin() + (isCall ? 1 : 0), value.parts.end()}});
  } else if (value.kind == Kind::Measure || (namesWires(value) && program_.version == Version::Three)) {
    viewOf(value);
  } else {
    evaluate(value);
  }
}

// Loops.

Lowerer::LoopFlags Lowerer::newLoopFlags() {
  const Term* unset = emit_.of(Truth(false));
  return {emit_.temporary(unset), emit_.temporary(unset)};
}

std::vector<Slot> Lowerer::lowerIteration(const LoopFlags& flags, const Emitter::Action& body) {
  loops_.push_back(flags);
  body();
  loops_.pop_back();
  if (raised_.erase(flags.continued) > 0) emit_.store(flags.continued, emit_.of(Truth(false)));
  std::vector<Slot> ending(raised_.begin(), raised_.end());
  raised_.erase(flags.broken);
  return ending;
}

/// Evaluates what a loop walks, and gives its variable for each index.
std::function<Symbol(const Nat&)> Lowerer::elementsOf(const statement::For& loop, Nat& length) {
  const Expr& walked = loop.values;
  const Type type = typeOf(loop.type);
  if (type.isArray() || loop.type.base == K::Qubit)
    fail(Code::Type, loop.type.span, "a loop's variable is a classical scalar");
  const auto variable = [this, type, name = loop.name](const Value& value) {
    const Emitter::At at(emit_, name);
    return variableFor(name, values_.convert(value, type));
  };
  if (walked.kind == Kind::Range) {
    if (walked.parts[0].kind == Kind::Omitted || walked.parts[2].kind == Kind::Omitted)
      fail(Code::Syntax, walked.span, "the range of a loop needs a start and a stop");
    const Int start = integerOf(walked.parts[0]);
    const Int step = walked.parts[1].kind == Kind::Omitted ? count(1) : integerOf(walked.parts[1]);
    const Int stop = integerOf(walked.parts[2]);
    const Emitter::At at(emit_, walked.span);
    length = views_.lengthOfRange(start, step, stop);
    // Between ends that are not negative, a number needs no sign.
    const bool isNatural = !step.isKnown() ? !start.mayBeNegative() && !stop.mayBeNegative()
                                           : !(step.constant() > 0 ? start : stop).mayBeNegative();
    return [=, this](const Nat& index) {
      const Int number = math_.add(start, math_.multiply(step, index));
      return variable(Value::of(isNatural ? math_.positivePart(number) : number));
    };
  }
  if (givesWires(walked)) {
    const View bits = viewOf(walked);
    if (bits.kind != WireKind::Bit || bits.isSingle) {
      fail(Code::Type, walked.span, "a loop walks a range, a set, an array or a register of bits",
           "walk qubits by their indices, as in `for int i in [0:n-1]`");
    }
    length = bits.length;
    return [=, this, &loop](const Nat& index) -> Symbol {
      const View bit = views_.element(bits, index);
      return loop.type.base == K::Bit ? Symbol{loop.name, bit, Symbol::Access::ReadOnly}
                                      : variable(readBits(bit));
    };
  }
  Value list = walked.kind == Kind::Set
                   ? initialValue(walked, {type.kind, type.width, {count(walked.parts.size())}})
                   : evaluate(walked);
  if (list.type.dimensions.size() != 1 && list.type.kind != Type::Kind::Bits)
    values_.refuse(list, "a range in brackets, a set, an array or bits");
  list.data = Value::List{emit_.temporary(values_.pack(list))};
  length = values_.length(list);
  return [=, this](const Nat& index) { return variable(values_.element(list, index)); };
}

void Lowerer::lower(const statement::For& loop) {
  Nat length;
  std::function<Symbol(const Nat&)> variableAt;
  const Sources guards = sourcesOf([&] { variableAt = elementsOf(loop, length); });
  Usage& usage = program_.knowledge.of(loop.name);
  noteOrigins(usage, guards);
  const LoopFlags flags = newLoopFlags();
  emit_.repeat(length, [&](const Nat& index) {
    const auto declareVariable = [&] { noteOrigins(usage, sourcesOf([&] { declare(variableAt(index)); })); };
    emit_.open();
    const std::vector<Slot> ending =
        lowerIteration(flags, [&] { lowerBody(loop.body, guards, declareVariable); });
    Emitter::Fragment iteration = emit_.close();
    emit_.runIf(noneOf(ending), std::move(iteration));
  });
}

/// That each unchanging `uint[n]` in an expression is below 2^n. It is always true, but a `while` is analysed
/// apart from what precedes it, and needs this to see that a counter reaches such a limit before it wraps.
Truth Lowerer::widthsHoldIn(const Expr& expr) {
  Truth all = true;
  for (const Expr& part : expr.parts) all = math_.both(all, widthsHoldIn(part));
  const Symbol* symbol = expr.isName() ? findSymbol(expr.span.text()) : nullptr;
  if (symbol == nullptr || std::holds_alternative<View>(symbol->meaning) ||
      std::holds_alternative<Symbol::Variable>(symbol->meaning))
    return all;
  const Value limit = evaluate(expr);
  if (!limit.type.isInteger() || limit.type.kind != Type::Kind::Uint || !limit.type.width) return all;
  return math_.compare(core::Operation::Less, values_.integer(limit), Int(math_.twoTo(*limit.type.width)));
}

/// The analyzer bounds no cost of a loop that it sees has no way out, but where there may be one it bounds
/// all that the body leaves alone. No square has bit 1 set, so a run still never leaves.
Truth Lowerer::truthHiddenFromAnalysis() {
  const Int any = values_.integer(values_.external({Type::Kind::Uint}));
  return math_.negation(math_.bitOf(math_.multiply(any, any).plus, count(1)));
}

void Lowerer::lower(const statement::While& loop) {
  bool isEndless = false;
  const LoopFlags flags = newLoopFlags();
  const std::optional<std::size_t> outer = localsBeforeWhile_;
  localsBeforeWhile_ = outer.value_or(locals_.size());
  emit_.iterate(shared_, [&] {
    const std::size_t kept = temporaries_.size();
    Truth holds;
    const Sources guards = sourcesOf([&] { holds = truthOf(loop.condition); });
    holds = math_.both(holds, widthsHoldIn(loop.condition));
    std::vector<Slot> ending;
    emit_.branch(holds, [&] { ending = lowerIteration(flags, [&] { lowerBody(loop.body, guards); }); }, {});
    endBits(temporaries_, kept);
    isEndless = holds.is(true) && ending.empty() && routine_ == nullptr;
    return isEndless ? truthHiddenFromAnalysis() : math_.both(holds, noneOf(ending));
  });
  localsBeforeWhile_ = outer;
  // What follows never runs, so it must not be counted.
  if (isEndless) lower(statement::Jump{K::EndProgram});
}

// Jumps.

void Lowerer::lower(const statement::Jump& jump) {
  const std::string word = ticked(spellingOf(jump.kind));
  Slot flag = returned_;
  if (jump.kind == K::Break || jump.kind == K::Continue) {
    if (loops_.empty()) fail(Code::Syntax, emit_.span(), word + " is outside any loop");
    flag = jump.kind == K::Break ? loops_.back().broken : loops_.back().continued;
  } else if (jump.kind == K::EndProgram) {
    if (routine_ != nullptr)
      fail(Code::Unsupported, emit_.span(), "`end` inside a gate or a subroutine is not supported");
  } else {
    if (routine_ == nullptr || isInGate())
      fail(Code::Syntax, emit_.span(), "`return` is outside any subroutine");
    if (jump.value.has_value() != routine_->syntax->result.has_value()) {
      fail(Code::Type, emit_.span(),
           ticked(routine_->syntax->name.text()) +
               (jump.value ? " has no result type" : " must return a value"));
    }
    if (jump.value) lowerReturn(*jump.value);
  }
  emit_.store(flag, emit_.of(Truth(true)));
  raised_.insert(flag);
}

}  // namespace pqm::qasm
