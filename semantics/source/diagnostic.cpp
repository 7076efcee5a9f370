#include "semantics/source/diagnostic.hpp"

#include <algorithm>
#include <cctype>

namespace pqm {
namespace {

/// Edits from one name to another. Case is free, and swapping two neighbours is one edit.
std::size_t editDistance(std::string_view from, std::string_view to) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(from[i])) ==
           std::tolower(static_cast<unsigned char>(to[j]));
  };
  std::vector<std::vector<std::size_t>> edits(from.size() + 1, std::vector<std::size_t>(to.size() + 1));
  for (std::size_t i = 0; i <= from.size(); ++i) {
    for (std::size_t j = 0; j <= to.size(); ++j) {
      std::size_t& best = edits[i][j];
      if (i == 0 || j == 0) {
        best = i + j;
        continue;
      }
      best = std::min(
          {edits[i - 1][j] + 1, edits[i][j - 1] + 1, edits[i - 1][j - 1] + (same(i - 1, j - 1) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i - 1, j - 2) && same(i - 2, j - 1))
        best = std::min(best, edits[i - 2][j - 2] + 1);
    }
  }
  return edits[from.size()][to.size()];
}

}  // namespace

std::string_view nameOf(Code code) {
  switch (code) {
    case Code::Syntax: return "syntax";
    case Code::Name: return "name";
    case Code::Type: return "type";
    case Code::Linearity: return "linearity";
    case Code::Budget: return "budget";
    case Code::Io: return "io";
    case Code::Usage: return "usage";
    case Code::Limit: return "limit";
    case Code::Unsupported: return "unsupported";
    case Code::Internal: return "internal";
    case Code::Index: return "index";
    case Code::Clone: return "clone";
    case Code::Size: return "size";
    case Code::Requires: return "requires";
    case Code::Arithmetic: return "arithmetic";
    case Code::Circuit: return "circuit";
  }
  return "internal";
}

void fail(Code code, Span span, std::string message, std::string help) {
  throw DiagnosticError({.code = code, .span = span, .message = std::move(message), .help = std::move(help)});
}

std::string suggestion(std::string_view written, const std::vector<std::string>& known) {
  constexpr std::size_t kLongestComparedName = 64;
  if (written.size() > kLongestComparedName) return {};
  const std::string* closest = nullptr;
  std::size_t least = (written.size() + 1) / 3 + 1;
  for (const std::string& name : known) {
    const std::size_t lengthGap =
        std::max(name.size(), written.size()) - std::min(name.size(), written.size());
    if (name == written || lengthGap >= least) continue;
    const std::size_t distance = editDistance(written, name);
    if (distance < least) {
      least = distance;
      closest = &name;
    }
  }
  return closest != nullptr ? "did you mean `" + *closest + "`?" : std::string();
}

}  // namespace pqm
