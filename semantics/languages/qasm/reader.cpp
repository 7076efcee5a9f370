#include "semantics/languages/qasm/reader.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <string>
#include <utility>

#include "semantics/core/reachable.hpp"
#include "semantics/languages/qasm/lowering/lowerer.hpp"
#include "semantics/languages/qasm/parsing/parser.hpp"
#include "semantics/source/decode.hpp"
#include "semantics/source/text.hpp"

namespace pqm::qasm {
namespace {

namespace fs = std::filesystem;
namespace term = core::term;

/// A pass is repeated only for a fact that flows against the order of the text, and few programs need four.
constexpr std::size_t kMostPasses = 200;

/// Reads each included file once, however many passes there are.
class Includes {
 public:
  explicit Includes(std::deque<SourceFile>& files) : files_(files) {}

  /// Relative to the file that includes it.
  const SourceFile& open(Span path, std::string_view written) {
    const fs::path found = fs::path(path.file->name()).parent_path() / written;
    std::error_code error;
    const fs::path canonical = fs::weakly_canonical(found, error);
    const SourceFile*& known = byPath_[error ? found : canonical];
    if (known == nullptr) {
      const std::string name = found.string();
      const std::string bytes = readImported(name, path, kMaxQasmBytes);
      known = &files_.emplace_back(name, decode(name, bytes, path, kMaxQasmBytes));
    }
    return *known;
  }

 private:
  std::deque<SourceFile>& files_;
  std::map<fs::path, const SourceFile*> byPath_;
};

std::string typeTextOf(const Declarations::Wires& wires) {
  std::string name = wires.root->kind == WireKind::Qubit ? "Qubit" : "Bit";
  if (wires.root->isScalar) return name;
  const Nat& length = wires.root->length;
  return name + "[" +
         (length.isKnown() ? length.constant.get_str()
                           : onOneLine(wires.declaration->type.width->span, Language::Qasm)) +
         "]";
}

std::string typeTextOf(std::span<const Declarations::Wires> registers) {
  std::string wires;
  for (const Declarations::Wires& each : registers) wires += (wires.empty() ? "" : " * ") + typeTextOf(each);
  if (wires.empty()) wires = "Unit";
  return "Circ(" + wires + ", " + wires + ")";
}

/// One reading of a program, from the top.
/// A `float` that the core cannot compute is NaN in a run, so rounding it would be taken for a fault.
void refuseRoundingOfUnknownReals(const core::EntryPlan& plan) {
  const core::Term* unknown = nullptr;
  bool rounds = false;
  for (const core::Term* each : core::termsReachableFrom(*plan.call)) {
    const auto* real = std::get_if<core::term::Real>(&each->node);
    const auto* primitive = std::get_if<core::term::Primitive>(&each->node);
    if (real != nullptr && std::isnan(real->value)) unknown = each;
    rounds = rounds || (primitive != nullptr && primitive->operation == core::Operation::Floor);
  }
  if (rounds && unknown != nullptr) {
    fail(Code::Unsupported, unknown->span,
         "this value is not known, and the program turns a `float` into an integer", "make it an `input`");
  }
}

class Pass {
 public:
  Pass(const SourceFile& file, Version version, ReadAs readAs, Includes& includes, Knowledge& knowledge)
      : file_(file),
        includes_(includes),
        program_{*made_.arena, knowledge, version, readAs},
        main_(program_, Lowerer::Context::Main, {&file}) {}

  Translation run() && {
    read(file_);
    while (!program_.unwritten.empty()) {
      Routine& routine = *program_.unwritten.back();
      program_.unwritten.pop_back();
      Lowerer(program_, Lowerer::Context::Routine, routine.syntax->name)
          .lowerRoutine(routine, Routine::Form::Extended);
    }
    std::vector<Declarations::Wires> registers = program_.declaredWires;
    for (const auto& entry : program_.physicalQubits) registers.push_back({entry.second, nullptr});
    defineMain(registers);
    refuseRoundingOfUnknownReals(*made_.main->entry);

    for (const Declarations::Wires& each : registers)
      made_.wires.push_back({each.root->kind, !each.root->isScalar});
    made_.whyNoCircuit = whyNoCircuit(registers);
    made_.globalPhase = program_.globalPhase;
    made_.opaqueGates = std::move(program_.opaqueGates);
    made_.warnings = std::move(program_.warnings);
    return std::move(made_);
  }

 private:
  void read(const SourceFile& file) {
    open_.push_back(&file);
    Parser parser(file, program_.version, program_.warnings);
    while (std::optional<Statement> next = parser.next()) {
      if (const auto* include = std::get_if<statement::Include>(&next->node)) {
        readIncluded(include->path);
      } else if (std::holds_alternative<statement::Routine>(next->node) ||
                 std::holds_alternative<statement::Declaration>(next->node)) {
        main_.lowerOutermost(kept_.emplace_back(std::move(*next)));
      } else {
        main_.lowerOutermost(*next);
      }
    }
    open_.pop_back();
  }

  void readIncluded(Span path) {
    const std::string_view written = path.text().substr(1, path.text().size() - 2);
    if (const std::string name = fs::path(written).filename().string(); isLibraryFile(name)) {
      program_.includesLibrary = true;
      if (name == kQuantinuumLibrary) program_.includesQuantinuum = true;
      return;
    }
    const SourceFile& file = includes_.open(path, written);
    if (std::find(open_.begin(), open_.end(), &file) != open_.end())
      fail(Code::Name, path, ticked(written) + " includes itself");
    if (open_.size() > kMaxImportDepth)
      fail(Code::Limit, path,
           "includes are nested more than " + std::to_string(kMaxImportDepth) + " files deep");
    // A short file can include another many times over, and that one a third.
    constexpr std::size_t kCostOfAFile = 1024;
    includedBytes_ += file.text().size() + kCostOfAFile;
    if (includedBytes_ > kMaxQasmBytes)
      fail(Code::Limit, path,
           "the included files come to more than " + std::to_string(kMaxQasmBytes >> 20U) + " MiB");
    read(file);
  }

  void defineMain(std::span<const Declarations::Wires> registers) {
    const Span start{&file_};
    core::Definition& entry = *(made_.main = made_.arena->definition());
    entry = {.name = "main", .span = start, .type = typeTextOf(registers)};
    const core::Function* body = main_.finishMain(entry, registers);
    core::EntryPlan plan = Lowerer(program_, Lowerer::Context::Sizes, start).planInputs(entry, registers);
    plan.parameters = program_.parameters;

    Emitter emit(*made_.arena, start);
    std::vector<Slot> parameters(plan.parameters.size());
    for (Slot& slot : parameters) slot = emit.newSlot();
    const Term* function = emit.closure(body, parameters);
    plan.call = emit.make(term::Call{function, emit.moveAll(plan.arguments)});

    const auto define = [&](core::Function code) { return &(*made_.arena->function() = std::move(code)); };
    const core::Function* lifted =
        define({.body = function, .slotCount = emit.slotCount(), .captured = parameters, .span = start});
    emit.run(plan.prepare);
    const Term* boxed =
        emit.finish(emit.make(term::Box{emit.moveAll(plan.arguments), emit.closure(lifted, parameters)}));
    entry.function = define({.parameter = parameters.empty() ? nullptr : emit.pattern(parameters),
                             .body = boxed,
                             .slotCount = plan.slotCount,
                             .completes = &entry,
                             .span = start});
    if (!parameters.empty())
      entry.function = define({.body = emit.closure(entry.function, {}), .span = start});
    entry.entry = std::move(plan);
  }

  std::optional<Diagnostic> whyNoCircuit(std::span<const Declarations::Wires> registers) const {
    if (program_.firstOutcome) {
      return Diagnostic{
          .code = Code::Unsupported,
          .span = *program_.firstOutcome,
          .message = "the program computes with this measurement's outcome, so it is not one circuit",
          .help = "an imported file may put conditions on gates, and cannot otherwise use measured bits"};
    }
    for (const auto& [root, declaration, order] : registers) {
      if (root->kind != WireKind::Bit || declaration->value || !root->keepsValues()) continue;
      return Diagnostic{.code = Code::Unsupported,
                        .span = declaration->name,
                        .message = "the program computes with these bits, which are inputs of the circuit",
                        .help = "give them a first value, or declare them in a block"};
    }
    if (std::max(registers.size(), program_.parameters.size()) <= Emitter::kLongestFlatTuple)
      return std::nullopt;
    return Diagnostic{.code = Code::Limit,
                      .span = {&file_},
                      .message = "an imported file has at most " +
                                 std::to_string(Emitter::kLongestFlatTuple) +
                                 " registers, and as many inputs"};
  }

  const SourceFile& file_;
  Includes& includes_;
  Translation made_{std::make_unique<core::Arena>()};
  Declarations program_;
  Lowerer main_;
  /// The statements that symbols point to.
  std::deque<Statement> kept_;
  std::vector<const SourceFile*> open_;
  std::size_t includedBytes_ = 0;
};

}  // namespace

Translation translate(const SourceFile& file, ReadAs readAs, std::deque<SourceFile>& files) {
  const Version version = versionOf(file);
  Includes includes(files);
  Knowledge knowledge;
  for (std::size_t pass = 0; pass < kMostPasses; ++pass) {
    try {
      Translation made = Pass(file, version, readAs, includes, knowledge).run();
      if (knowledge.endPass()) return made;
    } catch (const DiagnosticError&) {
      // The error may come of a wrong presumption.
      if (knowledge.endPass()) throw;
    }
  }
  fail(Code::Limit, {&file}, "the variables of this program depend on each other in too long a chain");
}

}  // namespace pqm::qasm
