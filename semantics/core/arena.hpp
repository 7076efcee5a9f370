#pragma once

#include <deque>
#include <utility>

#include "semantics/core/definition.hpp"

namespace pqm::core {

/// Owns core syntax. Nodes never move, and freeing them takes no recursion.
class Arena {
 public:
  template <typename Node>
  Term* term(Node node, Span span) {
    return &terms_.emplace_back(Term{std::move(node), span});
  }
  template <typename Node>
  const Pattern* pattern(Node node, Span span) {
    return &patterns_.emplace_back(Pattern{std::move(node), span});
  }
  Function* function() { return &functions_.emplace_back(); }
  Definition* definition() { return &definitions_.emplace_back(); }
  GateBatch* batch() { return &batches_.emplace_back(); }
  CustomMetric* metric() { return &metrics_.emplace_back(); }

 private:
  std::deque<Term> terms_;
  std::deque<Pattern> patterns_;
  std::deque<Function> functions_;
  std::deque<Definition> definitions_;
  std::deque<GateBatch> batches_;
  std::deque<CustomMetric> metrics_;
};

}  // namespace pqm::core
