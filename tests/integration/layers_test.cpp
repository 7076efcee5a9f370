// The folders are the design: each includes only those below it.

#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <gmock/gmock.h>

namespace pqm {
namespace {

namespace fs = std::filesystem;
using Folder = std::string;
/// From the bottom up. The folders of one layer know nothing of each other.
using Layers = std::vector<std::vector<Folder>>;

const std::map<std::string, Layers>& libraries() {
  // clang-format off
  static const std::map<std::string, Layers> kLibraries{
      {"semantics", {{"source"}, {"circuit"}, {"core"}, {"machine"}, {"concrete"},
                     {"reference", "languages/imperative", "languages/pqm/syntax"},
                     {"languages/pqm/names"},
                     {"languages/pqm/types", "languages/pq", "languages/qasm"},
                     {"languages/pqm/lower"}, {"load"}}},
      {"constraints", {{"algebra"}, {"equations", "evidence"}, {"proof"},
                       {"checker", "certificates", "series"},
                       {"recursion", "profiles", "format"}, {"solve"}}},
      {"analyzer", {{"depth"}, {"report", "symbolic"}, {"wording"}, {"analysis", "export"},
                    {"baseline", "explain", "illustrate", "formats"}, {"driver"}, {"cli", "api"}}}};
  // clang-format on
  return kLibraries;
}

struct Place {
  std::string library;
  Folder folder;
  std::size_t layer;
};

std::optional<Place> placeOf(const std::string& path) {
  for (const auto& [library, layers] : libraries()) {
    for (std::size_t layer = 0; layer < layers.size(); ++layer) {
      for (const Folder& folder : layers[layer]) {
        if (path.starts_with(library + "/" + folder + "/")) return Place{library, folder, layer};
      }
    }
  }
  return std::nullopt;
}

bool mayInclude(const std::string& file, const std::string& header) {
  const std::optional<Place> from = placeOf(file);
  const std::optional<Place> to = placeOf(header);
  if (!from || !to) return from && from->folder == "api" && header == "pqm/api.hpp";
  if (from->library == to->library) return from->folder == to->folder || to->layer < from->layer;
  // The analyzer hears of a solver's answer only once the checker has seen it.
  const bool isSolver = std::set<Folder>{"series", "recursion", "profiles"}.contains(to->folder);
  return from->library == "analyzer" && !isSolver;
}

TEST(Layers, AllowWhatPointsDownAndNothingElse) {
  EXPECT_TRUE(mayInclude("analyzer/driver/a.cpp", "analyzer/analysis/b.hpp"));
  EXPECT_FALSE(mayInclude("analyzer/analysis/a.cpp", "analyzer/explain/b.hpp"));
  EXPECT_FALSE(mayInclude("analyzer/api/a.cpp", "analyzer/cli/b.hpp"));
  EXPECT_FALSE(mayInclude("analyzer/symbolic/a.cpp", "constraints/series/b.hpp"));
  EXPECT_FALSE(mayInclude("constraints/checker/a.cpp", "constraints/series/b.hpp"));
  EXPECT_FALSE(mayInclude("semantics/load/a.cpp", "constraints/algebra/b.hpp"));
  EXPECT_FALSE(mayInclude("analyzer/unlisted/a.cpp", "analyzer/report/b.hpp"));
}

TEST(Layers, HoldOfEveryInclude) {
  const std::string directive = "#include \"";
  int includes = 0;
  for (const auto& library : libraries()) {
    for (const fs::directory_entry& file :
         fs::recursive_directory_iterator(fs::path(PQM_SOURCE_DIR) / library.first)) {
      if (file.path().extension() != ".cpp" && file.path().extension() != ".hpp") continue;
      const std::string name = file.path().lexically_relative(PQM_SOURCE_DIR);
      std::ifstream text(file.path());
      for (std::string line; std::getline(text, line);) {
        if (!line.starts_with(directive)) continue;
        const std::string header = line.substr(directive.size(), line.rfind('"') - directive.size());
        EXPECT_TRUE(mayInclude(name, header)) << name << " includes " << header;
        ++includes;
      }
    }
  }
  EXPECT_GT(includes, 500);
}

}  // namespace
}  // namespace pqm
