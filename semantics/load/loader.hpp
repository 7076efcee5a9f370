#pragma once

#include <compare>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "semantics/load/embedded.hpp"
#include "semantics/load/workspace.hpp"

namespace pqm::load {

/// Reads a file and all that it imports, each once, and compiles their definitions and metrics.
class Loader {
 public:
  explicit Loader(Workspace& workspace) : workspace_(workspace) {}

  /// Errors are recorded in the workspace, and the result is then null.
  const Module* load(const std::string& name, std::string_view bytes, Language language);

 private:
  /// Two sources with one key give the same module. Links may give one file the extensions of two languages.
  struct Key {
    std::string identity;
    Language language;

    auto operator<=>(const Key&) const = default;
  };
  /// A file to read.
  struct Source {
    std::string name;
    Key key;
    /// Null unless it is built in.
    const EmbeddedFile* embedded = nullptr;
  };

  const Module* compile(const Source& source, std::string_view bytes, Span requestedAt);
  void bringImports(const Source& source, Module& module);
  static Source locate(const syntax::Import& import, const Module& importer);
  /// Null if it has errors.
  const Module* moduleOf(const Source& source, Span import);
  void bring(const Source& source, Span import, Module& importer);

  Workspace& workspace_;
  /// Null for a file that has errors.
  std::map<Key, const Module*> loaded_;
  /// The files whose imports are being read, outermost first.
  std::vector<Source> importing_;
};

}  // namespace pqm::load
