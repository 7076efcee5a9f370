#pragma once

#include <span>
#include <string_view>

namespace pqm::load {

struct EmbeddedFile {
  /// Such as `std/list.pqm`.
  std::string_view name;
  std::string_view bytes;
};

/// The standard library and the `.pq` prelude, which the build puts into the program.
std::span<const EmbeddedFile> embeddedFiles();

}  // namespace pqm::load
