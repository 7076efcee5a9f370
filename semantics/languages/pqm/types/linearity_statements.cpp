#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "semantics/languages/pqm/names/resolved_syntax.hpp"
#include "semantics/languages/pqm/types/linearity.hpp"
#include "semantics/source/text.hpp"

namespace pqm::types {

using namespace syntax;

namespace {

bool isIndexed(const Expr* place) { return place->as<expr::Index>() != nullptr; }

/// The first place of each variable. Two parts of one list are told apart when the program runs, but a whole
/// variable can be taken only once.
std::vector<const Expr*> oneForEachVariable(const std::vector<Expr*>& places) {
  std::vector<const Expr*> firsts;
  std::unordered_map<const Binding*, const Expr*> seen;
  for (const Expr* place : places) {
    const Binding* root = names::rootOf(*place);
    const auto [first, isNew] = seen.emplace(root, place);
    if (isNew) {
      firsts.push_back(place);
    } else if (!isIndexed(place) || !isIndexed(first->second)) {
      failLinearity(place->span, "this statement takes " + ticked(root->name.text) + " twice",
                    "each place must be a different one", {{first->second->span, "it is first taken here"}});
    }
  }
  return firsts;
}

/// For a block that worked on outer variables, and leaves them out of its value.
std::string adviceOnLost(std::vector<const Binding*> lost, const expr::Block& block) {
  std::sort(lost.begin(), lost.end(),
            [](const Binding* a, const Binding* b) { return a->name.span.begin < b->name.span.begin; });
  std::string names;
  for (const Binding* variable : lost)
    names += (names.empty() ? "" : ", ") + std::string(variable->name.text);
  if (block.result != nullptr) names += ", ...";
  if (block.result != nullptr || lost.size() > 1) names = "(" + names + ")";
  return "end the block with " + ticked(names) +
         ", and no `;` after it; only the block of a `for` or `if` statement passes variables on by itself";
}

}  // namespace

void LinearityChecker::visitNode(expr::Block& block, const Expr&) {
  const Ownership::Moment start = ownership_.now();
  const std::size_t outer = scope_.size();
  for (Statement& statement : block.statements) {
    std::visit([&](auto& node) { visitStatement(node, statement.span); }, statement.node);
  }
  if (block.result != nullptr) visit(*block.result);
  closeScope(outer);
  if (!block.handsOn) endRebindings(block, start);
}

void LinearityChecker::endRebindings(expr::Block& block, const Ownership::Moment& start) {
  const std::vector<const Binding*> written = ownership_.writesSince(start);
  ownership_.forgetWritesSince(start);
  if (written.empty()) return;
  const std::unordered_set<const Binding*> rebound(written.begin(), written.end());
  std::vector<const Binding*> lost;
  for (const Ownership::Change& change : ownership_.changesSince(start)) {
    const Binding& variable = *change.variable;
    if (!rebound.contains(&variable)) continue;
    if (variable.linear && change.after.isAvailable()) lost.push_back(&variable);
    block.rebindings.push_back({&variable, change.before.isAvailable()});
  }
  if (lost.empty()) return;
  const Binding& first = *lost.front();
  failLinearity(first.name.span, describe(first) + " is lost at the end of the block",
                adviceOnLost(lost, block),
                {{ownership_.stateOf(first).site, "the block last works on it here"}});
}

/// The variables whose new values later code can see.
std::vector<const Binding*> LinearityChecker::liveWritesSince(const Ownership::Moment& start) const {
  std::vector<const Binding*> written = ownership_.writesSince(start);
  std::erase_if(written,
                [&](const Binding* variable) { return !ownership_.stateOf(*variable).isAvailable(); });
  return written;
}

void LinearityChecker::visitStatement(statement::Let& let, Span) {
  visit(*let.value);
  bind(*let.pattern);
}

void LinearityChecker::visitStatement(statement::Assign& assign, Span) {
  const Expr& target = *assign.target;
  if (isIndexed(&target) && names::rootOf(target)->linear) {
    failLinearity(
        target.span, "assigning to " + ticked(target.span) + " would lose the linear value that is there",
        "work on it in place, with a statement such as " + ticked("H(" + onOneLine(target.span) + ");"));
  }
  visit(*assign.value);
  if (const auto* index = target.as<expr::Index>()) visitAll(index->indices);

  for (const Expr* place : oneForEachVariable(names::leavesOf(*assign.target))) {
    const Binding& variable = *names::rootOf(*place);
    if (const Ownership::State& state = ownership_.stateOf(variable);
        variable.linear && state.isAvailable()) {
      failLinearity(place->span, describe(variable) + " still has a value, which this assignment would lose",
                    "use the old value up first, or give the new one a name of its own with `let`",
                    {{state.site, "it gets that value here"}});
    }
    ownership_.write(variable, place->span);
  }
}

/// Returns one place for each variable that is taken, in whole or in part.
std::vector<const Expr*> LinearityChecker::takeOut(const std::vector<Expr*>& places, Status becomes) {
  for (const Expr* place : places) {
    if (const auto* index = place->as<expr::Index>()) visitAll(index->indices);
  }
  std::vector<const Expr*> taken = oneForEachVariable(places);
  for (const Expr* place : taken) use(*names::rootOf(*place), place->span, becomes);
  return taken;
}

void LinearityChecker::putBack(const std::vector<const Expr*>& taken) {
  for (const Expr* place : taken) ownership_.write(*names::rootOf(*place), place->span);
}

void LinearityChecker::visitStatement(statement::Run& run, Span) {
  if (!run.inPlace) {
    visit(*run.value);
    return;
  }
  const auto& call = std::get<expr::Call>(run.value->node);
  visit(*call.function);
  putBack(takeOut(names::leavesOf(*call.argument), Status::Used));
}

void LinearityChecker::visitStatement(statement::If& node, Span) {
  visit(*node.condition);
  const Ownership::Moment start = ownership_.now();
  branch({{nullptr, node.then}, {nullptr, node.otherwise}}, node.condition->span);
  node.assigned = liveWritesSince(start);
}

void LinearityChecker::visitStatement(statement::While& loop, Span) {
  visitFenced(nullptr, *loop.condition, "the condition of a `while`",
              "keep the answer in a `Bool` variable, and give it a new value in the body");
  const Ownership::Moment start = ownership_.now();
  visit(*loop.body);
  requireLoopInvariant(/*putsBack=*/false, start);
  for (const Binding* variable : ownership_.writesSince(start))
    (ownership_.stateOf(*variable).isAvailable() ? loop.carried : loop.transient).push_back(variable);
}

/// Sorts what `zip`, `reverse` and `++` are given into linear places and lists of parameters. Returns false
/// if there is anything else.
bool LinearityChecker::findSources(Expr& list, std::vector<Expr*>& places, std::vector<Expr*>& data) {
  if (!store_.isLinear(list.type, list.span)) {
    data.push_back(&list);
    return true;
  }
  if (names::rootOf(list) != nullptr) {
    places.push_back(&list);
    return true;
  }
  const std::vector<Expr*> operands = names::rearrangedLists(list);
  return !operands.empty() && std::all_of(operands.begin(), operands.end(),
                                          [&](Expr* operand) { return findSources(*operand, places, data); });
}

void LinearityChecker::visitStatement(statement::For& loop, Span) {
  std::vector<Expr*> places;
  std::vector<Expr*> data;
  std::vector<const Expr*> taken;
  if (findSources(*loop.list, places, data)) {
    visitAll(data);
    taken = takeOut(places, Status::Walked);
    loop.sources = places;
  } else {
    visit(*loop.list);
  }

  const Ownership::Moment start = ownership_.now();
  const std::size_t outer = scope_.size();
  bind(*loop.pattern);
  visit(*loop.body);
  loop.putsBack = leavesWiresAvailable(loop, outer);
  scope_.resize(outer);
  requireLoopInvariant(loop.putsBack, start);
  loop.carried = liveWritesSince(start);

  if (loop.putsBack) {
    putBack(taken);
    return;
  }
  if (const auto part = std::find_if(loop.sources.begin(), loop.sources.end(), isIndexed);
      part != loop.sources.end()) {
    failLinearity((*part)->span,
                  "this loop uses up " + ticked((*part)->span) + ", which is only part of a list",
                  "take that part off first with `split`, or leave the loop's wires available");
  }
  for (const Expr* place : taken) ownership_.set(*names::rootOf(*place), {Status::Used, place->span});
}

/// Whether the body leaves the pattern's linear variables available. It must leave all of them or none.
bool LinearityChecker::leavesWiresAvailable(const statement::For& loop, std::size_t outerScope) {
  const Binding* kept = nullptr;
  const Binding* used = nullptr;
  for (std::size_t i = scope_.size(); i-- > outerScope;) {
    (ownership_.stateOf(*scope_[i]).isAvailable() ? kept : used) = scope_[i];
  }
  if (kept == nullptr) return false;
  if (used != nullptr) {
    failLinearity(
        kept->name.span,
        "this loop uses up " + ticked(used->name.text) + " and leaves " + ticked(kept->name.text) + " over",
        "a loop either uses up all the wires of its pattern, or puts them all back",
        {{ownership_.stateOf(*used).site, ticked(used->name.text) + " is used here"}});
  }
  if (loop.sources.empty()) {
    failLinearity(kept->name.span, describe(*kept) + " is left over, and has no place to go back to",
                  "a loop puts wires back only into a place, or `zip`, `reverse` or `++` of places; name the "
                  "list with `let`",
                  {{loop.list->span, "this is not a place"}});
  }
  return true;
}

void LinearityChecker::requireLoopInvariant(bool putsBack, const Ownership::Moment& start) const {
  for (const auto& [variable, before, after] : ownership_.changesSince(start)) {
    if (before.status == Status::Walked && (putsBack || after.isAvailable())) {
      failLinearity(after.site,
                    ticked(variable->name.text) + " cannot be rebound inside the loop that walks it",
                    "collect the new values in another variable", {{before.site, "the loop takes it here"}});
    }
    if (before.isAvailable() == after.isAvailable()) continue;
    if (before.isAvailable()) {
      failLinearity(
          after.site,
          describe(*variable) + " is used up inside a loop, so the next iteration would not have it",
          "work on it in place, or give it a new value before the body ends");
    }
    failLinearity(after.site,
                  describe(*variable) + " gets a value inside a loop, which the next iteration would lose",
                  "use it up before the body ends");
  }
}

}  // namespace pqm::types
