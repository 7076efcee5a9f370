#include "semantics/languages/pqm/types/stated.hpp"

namespace pqm::types {

using namespace syntax;

Stated::Stated(const Expr* value, const Pattern* pattern, std::size_t part, const TypeExpr* type)
    : value_(value), pattern_(pattern), part_(part), type_(type) {
  const auto state = [&](const TypeExpr* candidate) {
    if (candidate != nullptr && (type_ == nullptr || !type_->statesSizes)) type_ = candidate;
  };
  while (value_ != nullptr) {
    if (const auto* contract = value_->as<expr::Contract>()) {
      state(contract->result);
      value_ = contract->body;
    } else if (const auto* block = value_->as<expr::Block>()) {
      value_ = block->result;
    } else {
      if (const auto* gate = value_->as<expr::Opaque>()) state(gate->type);
      break;
    }
  }
  while (const auto* annotated = pattern_ != nullptr ? pattern_->as<pattern::Annotated>() : nullptr) {
    state(annotated->type);
    pattern_ = annotated->inner;
  }
}

const expr::Lambda* Stated::lambda() const {
  return value_ != nullptr ? value_->as<expr::Lambda>() : nullptr;
}

const pattern::Tuple* Stated::tuple() const {
  return pattern_ != nullptr ? pattern_->as<pattern::Tuple>() : nullptr;
}

Stated Stated::first(TypeKind kind) const {
  const TypeExpr* type = type_ != nullptr ? type_->first : nullptr;
  if (tuple() != nullptr) return {nullptr, tuple()->parts[part_], 0, type};
  if (lambda() != nullptr) {
    return kind == TypeKind::Forall ? Stated(lambda()->body, nullptr, 0, type)
                                    : Stated(nullptr, lambda()->parameter, 0, type);
  }
  const auto* lift = value_ != nullptr ? value_->as<expr::Lift>() : nullptr;
  return {lift != nullptr ? lift->body : nullptr, nullptr, 0, type};
}

Stated Stated::second(TypeKind kind) const {
  const TypeExpr* type = type_ != nullptr ? type_->second : nullptr;
  if (tuple() != nullptr) {
    const bool oneIsLeft = part_ + 2 == tuple()->parts.size();
    return oneIsLeft ? Stated(nullptr, tuple()->parts.back(), 0, type)
                     : Stated(nullptr, pattern_, part_ + 1, type);
  }
  return {kind == TypeKind::Function && lambda() != nullptr ? lambda()->body : nullptr, nullptr, 0, type};
}

Stated Stated::index() const {
  return {nullptr, lambda() != nullptr ? lambda()->parameter : nullptr, 0, nullptr};
}

std::string_view Stated::name() const {
  const auto* named = pattern_ != nullptr ? pattern_->as<pattern::Name>() : nullptr;
  return named != nullptr ? named->binding->name.text : std::string_view();
}

std::string_view Stated::indexName() const {
  return type_ != nullptr && type_->index != nullptr ? type_->index->name.text : index().name();
}

}  // namespace pqm::types
