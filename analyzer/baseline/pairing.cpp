#include "analyzer/baseline/pairing.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

namespace pqm::baseline {
namespace {

namespace fs = std::filesystem;
using Parts = std::vector<std::string>;

/// A baseline may come from Windows.
Parts partsOf(std::string path) {
  std::replace(path.begin(), path.end(), '\\', '/');
  const fs::path normal = fs::path(path).lexically_normal();
  return {normal.begin(), normal.end()};
}

/// With the folders above the working one, which a path stored from there may have.
Parts fullPartsOf(const std::string& file) {
  std::error_code error;
  const fs::path absolute = fs::absolute(file, error);
  return partsOf(error ? file : absolute.string());
}

Parts endingOf(const Parts& path, std::size_t length) {
  return {path.end() - static_cast<std::ptrdiff_t>(length), path.end()};
}

/// Those on each side that have something in common.
template <typename Given, typename Stored>
struct Rivals {
  std::vector<Given> given;
  std::vector<Stored> stored;

  bool areOnBothSides() const { return !given.empty() && !stored.empty(); }
  bool areOnePair() const { return given.size() == 1 && stored.size() == 1; }
};

}  // namespace

Pairing::Pairing(const StoredReport& stored, const std::vector<std::string>& files) : stored_(stored) {
  for (const StoredEntry& entry : stored.entries) entriesByPath_[partsOf(entry.file)].push_back(&entry);
  std::set<Path> storedLeft;
  for (const auto& file : entriesByPath_) storedLeft.insert(file.first);
  std::set<std::string> givenLeft;
  std::size_t longest = 0;
  for (const std::string& file : files) {
    if (const Path path = partsOf(file); entriesByPath_.contains(path)) {
      storedLeft.erase(storedPathOf_[file] = path);
    } else {
      givenLeft.insert(file);
      longest = std::max(longest, fullPartsOf(file).size());
    }
  }
  for (std::size_t length = longest; length > 0; --length) pairByEnding(length, givenLeft, storedLeft);
  // With one file on each side there is no choice, whatever they are called.
  if (files.size() == 1 && entriesByPath_.size() == 1)
    storedPathOf_[files.front()] = entriesByPath_.begin()->first;
}

void Pairing::pairByEnding(std::size_t length, std::set<std::string>& given, std::set<Path>& stored) {
  std::map<Path, Rivals<std::string, Path>> byEnding;
  for (const std::string& file : given) {
    const Path path = fullPartsOf(file);
    if (path.size() >= length) byEnding[endingOf(path, length)].given.push_back(file);
  }
  for (const Path& path : stored) {
    if (path.size() >= length) byEnding[endingOf(path, length)].stored.push_back(path);
  }
  for (const auto& [ending, rivals] : byEnding) {
    if (!rivals.areOnBothSides()) continue;
    if (rivals.areOnePair()) {
      storedPathOf_[rivals.given.front()] = rivals.stored.front();
    } else {
      ambiguousFiles_.insert(rivals.given.begin(), rivals.given.end());
    }
    for (const std::string& file : rivals.given) given.erase(file);
    for (const Path& path : rivals.stored) stored.erase(path);
  }
}

std::span<const StoredEntry* const> Pairing::entriesStoredFor(const std::string& file) const {
  const auto path = storedPathOf_.find(file);
  if (path == storedPathOf_.end()) return {};
  return entriesByPath_.at(path->second);
}

std::vector<std::string> Pairing::namesStoredFor(const std::string& file) const {
  std::vector<std::string> names;
  for (const StoredEntry* entry : entriesStoredFor(file)) names.push_back(entry->name);
  return names;
}

Pairs Pairing::pair(std::span<const EntryName> entries) const {
  Pairs pairs{.counterparts = std::vector<Counterpart>(entries.size())};
  std::set<const StoredEntry*> taken;
  std::map<std::string, Rivals<Counterpart*, const StoredEntry*>> leftOver;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    Counterpart& counterpart = pairs.counterparts[i];
    // A file that was named twice is stored twice.
    for (const StoredEntry* entry : entriesStoredFor(entries[i].file)) {
      if (entry->name == entries[i].name) taken.insert(counterpart.stored = entry);
    }
    if (counterpart.stored == nullptr) leftOver[entries[i].name].given.push_back(&counterpart);
  }
  for (const StoredEntry& entry : stored_.entries) {
    if (!taken.contains(&entry)) leftOver[entry.name].stored.push_back(&entry);
  }
  for (const auto& [name, rivals] : leftOver) {
    if (rivals.areOnePair()) taken.insert(rivals.given.front()->stored = rivals.stored.front());
  }
  for (std::size_t i = 0; i < entries.size(); ++i) {
    pairs.counterparts[i].isAmbiguous = pairs.counterparts[i].stored == nullptr &&
                                        ambiguousFiles_.contains(entries[i].file) &&
                                        leftOver.at(entries[i].name).areOnBothSides();
  }
  for (const StoredEntry& entry : stored_.entries) {
    if (!taken.contains(&entry)) pairs.removed.push_back(&entry);
  }
  pairByType(entries, pairs);
  return pairs;
}

void Pairing::pairByType(std::span<const EntryName> entries, Pairs& pairs) const {
  std::map<std::pair<std::string, std::string>, Rivals<Counterpart*, const StoredEntry*>> byFileAndType;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    Counterpart& counterpart = pairs.counterparts[i];
    if (counterpart.stored != nullptr || counterpart.isAmbiguous) continue;
    auto& rivals = byFileAndType[{entries[i].file, entries[i].type}];
    rivals.given.push_back(&counterpart);
    if (rivals.given.size() > 1) continue;
    for (const StoredEntry* stored : entriesStoredFor(entries[i].file)) {
      const bool hasLeft =
          std::ranges::count(pairs.removed, stored) > 0 && !entries[i].isDefined(stored->name);
      if (hasLeft && stored->type == entries[i].type) rivals.stored.push_back(stored);
    }
  }
  for (const auto& [key, rivals] : byFileAndType) {
    if (rivals.areOnePair()) std::erase(pairs.removed, rivals.given.front()->stored = rivals.stored.front());
  }
}

}  // namespace pqm::baseline
