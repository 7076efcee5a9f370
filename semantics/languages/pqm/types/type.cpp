#include "semantics/languages/pqm/types/type.hpp"

#include <algorithm>
#include <set>

#include "semantics/source/limits.hpp"

namespace pqm::types {

Type* resolved(Type* type) {
  Type* root = type;
  while (root->solution != nullptr) root = root->solution;
  while (type != root) type = std::exchange(type->solution, root);
  return root;
}

Type* TypeStore::keep(const Type& type) {
  ++made_;
  return &types_.emplace_back(type);
}

Type* TypeStore::make(Kind kind, Type* first, Type* second) {
  return keep(Type{.kind = kind, .first = first, .second = second});
}

Type* TypeStore::unknown(Need need) { return keep(Type{.need = need}); }

Type* TypeStore::variable(std::string name) {
  return keep(Type{.kind = Kind::Variable, .name = &names_.emplace_back(std::move(name))});
}

Type* TypeStore::tuple(std::span<Type* const> parts, Language language) {
  if (parts.empty()) return make(Kind::Unit);
  Type* rest = parts.back();
  for (std::size_t i = parts.size() - 1; i-- > 0;) {
    rest = make(i > 0 && language == Language::Pq ? Kind::Rest : Kind::Product, parts[i], rest);
  }
  return rest;
}

void TypeStore::charge(std::size_t parts, std::size_t depth, Span span) {
  constexpr const char* kHelp = "keep many values in a list, not in nested tuples";
  if (parts > kMaxTypeParts || depth > kMaxTypeDepth)
    fail(Code::Limit, span, "the type of this is too large", kHelp);
  if (++work_ > kMaxTypeWork)
    fail(Code::Limit, span, "the types of this program take too long to check", kHelp);
  if (made_ > kMaxTypesMade) fail(Code::Limit, span, "the types of this program take too much memory", kHelp);
}

/// Visits parts from left to right, and the parts of those for which `visit` returns true.
template <typename Visit>
void TypeStore::walk(Type* type, Span span, Visit visit) {
  std::vector<std::pair<Type*, std::size_t>> pending{{type, 0}};
  for (std::size_t parts = 1; !pending.empty(); ++parts) {
    Type* part = resolved(pending.back().first);
    const std::size_t depth = pending.back().second;
    pending.pop_back();
    charge(parts, depth, span);
    if (!visit(*part)) continue;
    if (part->second != nullptr) pending.emplace_back(part->second, depth + 1);
    if (part->first != nullptr) pending.emplace_back(part->first, depth + 1);
  }
}

void TypeStore::limitSize(Type* type, Span span) {
  walk(type, span, [](const Type&) { return true; });
}

Unification TypeStore::unify(Type* left, Type* right, Span span) {
  std::vector<std::pair<Type*, Type*>> pending{{left, right}};
  for (std::size_t parts = 1; !pending.empty(); ++parts) {
    Type* one = resolved(pending.back().first);
    Type* other = resolved(pending.back().second);
    pending.pop_back();
    charge(parts, 0, span);
    if (one == other) continue;
    if (other->kind == Kind::Unknown) std::swap(one, other);
    if (one->kind == Kind::Unknown) {
      if (const Unification outcome = solve(one, other, span); outcome != Unification::Done) return outcome;
      continue;
    }
    if (one->kind != other->kind || one->kind == Kind::Variable) return Unification::Mismatch;
    if (one->second != nullptr) pending.emplace_back(one->second, other->second);
    if (one->first != nullptr) pending.emplace_back(one->first, other->first);
  }
  return Unification::Done;
}

Unification TypeStore::solve(Type* open, Type* solution, Span span) {
  // The tail of a flat tuple is not a type of its own.
  if (solution->kind == Kind::Rest) return Unification::Mismatch;
  bool containsItself = false;
  walk(solution, span, [&](const Type& part) {
    containsItself |= &part == open;
    return true;
  });
  if (containsItself) return Unification::Infinite;

  if (open->need == Need::Wires) {
    if (!requireWires(solution, span)) return Unification::NotWires;
  } else if (open->need != Need::Anything && solution->kind == Kind::Unknown) {
    if (solution->need == Need::Wires) return Unification::NotWires;
    if (solution->need == Need::Anything) solution->need = open->need;
    // Only a `Nat` is both a number and comparable.
    if (solution->need != open->need) solution->solution = make(Kind::Nat);
  } else if (open->need != Need::Anything) {
    const Kind alternative = open->need == Need::Number ? Kind::Real : Kind::Bool;
    if (solution->kind != Kind::Nat && solution->kind != alternative) return Unification::Mismatch;
  }
  open->solution = solution;
  return Unification::Done;
}

Type* TypeStore::asKind(Type* type, Kind kind) {
  type = resolved(type);
  if (type->kind != Kind::Unknown) return type->kind == kind ? type : nullptr;
  const auto part = [&] { return unknown(kind == Kind::Circ ? Need::Wires : Need::Anything); };
  const bool hasOnePart = kind == Kind::List || kind == Kind::Bang || kind == Kind::Forall;
  Type* shaped = make(kind, part(), hasOnePart ? nullptr : part());
  return solve(type, shaped, {}) == Unification::Done ? shaped : nullptr;
}

bool TypeStore::requireWires(Type* type, Span span) {
  bool onlyWires = true;
  walk(type, span, [&](Type& part) {
    switch (part.kind) {
      case Kind::Qubit:
      case Kind::Bit:
      case Kind::Unit:
      case Kind::List:
      case Kind::Product:
      case Kind::Rest: break;
      case Kind::Variable:
      case Kind::Unknown:
        if (part.need == Need::Anything) part.need = Need::Wires;
        onlyWires &= part.need == Need::Wires;
        break;
      default: onlyWires = false;
    }
    return onlyWires;
  });
  return onlyWires;
}

bool TypeStore::isLinear(Type* type, Span span) {
  bool linear = false;
  walk(type, span, [&](const Type& part) {
    linear |= part.kind == Kind::Qubit || part.kind == Kind::Bit || part.kind == Kind::Function ||
              part.kind == Kind::Variable;
    return !linear && part.kind != Kind::Bang && part.kind != Kind::Circ;
  });
  return linear;
}

void TypeStore::generalise(Type* type, Span span) {
  std::set<std::string> taken;
  walk(type, span, [&](const Type& part) {
    if (part.kind == Kind::Variable) taken.insert(*part.name);
    return true;
  });
  constexpr std::size_t kLetters = 26;
  std::size_t tried = 0;
  walk(type, span, [&](Type& part) {
    for (; part.kind == Kind::Unknown; ++tried) {
      std::string name(1, static_cast<char>('a' + tried % kLetters));
      if (tried >= kLetters) name += std::to_string(tried / kLetters);
      if (taken.contains(name)) continue;
      part.kind = Kind::Variable;
      part.name = &names_.emplace_back(std::move(name));
    }
    return true;
  });
}

Type* TypeStore::instantiate(Type* type, Language language, Span span, Instance& instance) {
  limitSize(type, span);
  return copy(type, language, span, instance);
}

Type* TypeStore::copy(Type* type, Language language, Span span, Instance& instance) {
  type = resolved(type);
  if (type->kind == Kind::Variable) {
    for (const auto& [variable, replacement] : instance) {
      charge(0, 0, span);
      if (variable == type) return replacement;
    }
    return instance.emplace_back(type, unknown(type->need)).second;
  }
  if (type->first == nullptr) return type;

  Type* first = copy(type->first, language, span, instance);
  Type* second = type->second != nullptr ? copy(type->second, language, span, instance) : nullptr;
  if (language == Language::Pqm && type->kind == Kind::Rest) return make(Kind::Product, first, second);
  // A `forall` that may be used many times has no counterpart in `.pqm`, so it stays what it is.
  if (language == Language::Pqm && type->kind == Kind::Forall && isLinear(type, span)) {
    return make(Kind::Function, make(Kind::Nat), first);
  }
  const bool unchanged =
      first == resolved(type->first) && (second == nullptr || second == resolved(type->second));
  return unchanged ? type : make(type->kind, first, second);
}

}  // namespace pqm::types
