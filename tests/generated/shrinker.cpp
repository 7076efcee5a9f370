#include "tests/generated/shrinker.hpp"

#include <algorithm>
#include <set>

namespace pqm::generated {
namespace {

Nodes literalsOf(Type type) {
  switch (type) {
    case Type::Nat: return {nat(0), nat(1), nat(2)};
    case Type::Bool: return {truth("true"), truth("false")};
    case Type::Real: return {make(type, "pi")};
    case Type::Numbers: return {make(type, "[1]")};
    case Type::Circuit: return {make(type, "H"), make(type, "T")};
    default: return {};
  }
}

/// The outermost parts of a node, at any depth, that have this type.
void collectParts(const Node& node, Type type, Nodes& found) {
  for (const Node& part : node.parts) {
    if (part.type == type) {
      found.push_back(part);
    } else {
      collectParts(part, type, found);
    }
  }
}

Nodes replacementsFor(const Node& node) {
  Nodes smaller;
  if (node.form == Node::Form::Sequence) {
    for (std::size_t at = node.parts.size(); at-- > 0;) {
      Nodes& parts = smaller.emplace_back(node).parts;
      parts.erase(parts.begin() + static_cast<std::ptrdiff_t>(at));
    }
    return smaller;
  }
  // A literal gives way to an earlier one only, so that shrinking ends.
  smaller = literalsOf(node.type);
  smaller.erase(std::find(smaller.begin(), smaller.end(), node), smaller.end());
  if (node.type != Type::Fixed) collectParts(node, node.type, smaller);
  return smaller;
}

void collectNames(const Node& node, std::set<std::string>& names) {
  if (node.form == Node::Form::Name) names.insert(node.spelling);
  for (const Node& part : node.parts) collectNames(part, names);
}

/// Takes out the innermost element of a sequence around each use of a name, and so a definition together with
/// its calls, or a parameter with its place in the result. Returns whether a use is left.
bool eraseUses(Node& node, const std::string& name) {
  if (node.form == Node::Form::Name) return node.spelling == name;
  Nodes kept;
  bool isUsed = false;
  for (Node& part : node.parts) {
    const bool uses = eraseUses(part, name);
    if (uses && node.form == Node::Form::Sequence) continue;
    isUsed = isUsed || uses;
    kept.push_back(std::move(part));
  }
  node.parts = std::move(kept);
  return isUsed;
}

class Shrinker {
 public:
  Shrinker(Node program, const std::function<bool(const Node&)>& stillFails)
      : program_(std::move(program)), stillFails_(stillFails) {}

  Node run() && {
    for (Node before; before != program_;) {
      before = program_;
      std::set<std::string> names;
      collectNames(program_, names);
      for (const std::string& name : names) {
        Node without = program_;
        eraseUses(without, name);
        tryReplacing(program_, std::move(without));
      }
      shrinkWithin(program_);
    }
    return std::move(program_);
  }

 private:
  bool tryReplacing(Node& node, Node replacement) {
    if (replacement == node) return false;
    std::swap(node, replacement);
    if (stillFails_(program_)) return true;
    std::swap(node, replacement);
    return false;
  }

  void shrinkWithin(Node& node) {
    for (bool shrank = true; shrank;) {
      const Nodes candidates = replacementsFor(node);
      shrank = std::any_of(candidates.begin(), candidates.end(),
                           [&](const Node& candidate) { return tryReplacing(node, candidate); });
    }
    for (Node& part : node.parts) shrinkWithin(part);
  }

  Node program_;
  const std::function<bool(const Node&)>& stillFails_;
};

}  // namespace

Node shrink(Node program, const std::function<bool(const Node&)>& stillFails) {
  return Shrinker(std::move(program), stillFails).run();
}

}  // namespace pqm::generated
