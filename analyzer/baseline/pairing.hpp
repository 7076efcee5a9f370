#pragma once

// Which stored entry is which of today's, when paths differ between checkouts and definitions move.

#include <functional>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "analyzer/baseline/stored_report.hpp"

namespace pqm::baseline {

struct EntryName {
  std::string file;
  std::string name;
  std::string type;
  /// Whether its file has a definition of some name, analysed or not.
  std::function<bool(const std::string&)> isDefined;
};

struct Counterpart {
  /// Null if the entry is new, or ambiguous.
  const StoredEntry* stored = nullptr;
  bool isAmbiguous = false;
};

struct Pairs {
  /// One for each of today's entries.
  std::vector<Counterpart> counterparts;
  /// The stored entries that are nobody's counterpart.
  std::vector<const StoredEntry*> removed;
};

/// Files are the same if their paths are; else if they end in the same folders and name, the more the better.
class Pairing {
 public:
  Pairing(const StoredReport& stored, const std::vector<std::string>& files);

  /// The names that are stored for one of the files.
  std::vector<std::string> namesStoredFor(const std::string& file) const;
  /// Pairs entries by file and name. One that is left over has moved, if one left over in the baseline has
  /// its name and no other has. Else it was renamed, if just one of its type left its file and just one came.
  Pairs pair(std::span<const EntryName> entries) const;

 private:
  /// Its folders and its name.
  using Path = std::vector<std::string>;

  void pairByEnding(std::size_t length, std::set<std::string>& given, std::set<Path>& stored);
  void pairByType(std::span<const EntryName> entries, Pairs& pairs) const;
  std::span<const StoredEntry* const> entriesStoredFor(const std::string& file) const;

  const StoredReport& stored_;
  std::map<Path, std::vector<const StoredEntry*>> entriesByPath_;
  std::map<std::string, Path> storedPathOf_;
  std::set<std::string> ambiguousFiles_;
};

}  // namespace pqm::baseline
