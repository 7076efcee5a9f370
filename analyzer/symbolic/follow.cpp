#include "analyzer/symbolic/follow.hpp"

#include "analyzer/symbolic/values/overlay.hpp"

namespace pqm::symbolic {

using namespace algebra;

std::optional<Outcome> follow(Domain& interpreter, Cond facts, Work limit, Reason& obstacle,
                              const std::function<Value()>& run) {
  try {
    const Allowance allowance(limit);
    return interpreter.path().explore(facts, {}, run);
  } catch (const Stuck& stuck) {
    obstacle = stuck.reason();
  } catch (const ShapeClash& error) {
    obstacle = {interpreter.whereabouts(), error.what()};
  } catch (const depth::Untraceable& error) {
    obstacle = {interpreter.whereabouts(), error.what()};
  } catch (const DiagnosticError& error) {
    obstacle = {error.diagnostic().span, error.what()};
  } catch (const OutOfWork& error) {
    obstacle = {interpreter.whereabouts(), error.what()};
  } catch (const TooLarge& error) {
    obstacle = {interpreter.whereabouts(), error.what()};
  }
  return std::nullopt;
}

}  // namespace pqm::symbolic
