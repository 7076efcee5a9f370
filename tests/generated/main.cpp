#include <charconv>
#include <iostream>
#include <map>
#include <string_view>

#include "tests/generated/batch.hpp"
#include "tests/generated/printer.hpp"

namespace {

constexpr std::string_view kUsage = R"(usage: pqm-generate [OPTION NUMBER]...

Generates programs, and holds the analysis of each against runs of it. Prints each failure and then a summary.
Exits with 1 if a program failed or was too slow.

  --seed S     the first program's seed; the others follow it (default 0)
  --count N    how many programs (default 1000)
  --size N     the most compound statements in one, from 1 to 20 (default 2)
  --shrink N   how many failures to shrink (default 20)
  --seconds N  the processor time after which a program is too slow (default 120)
  --print S    only write the program with this seed
)";

using Flags = std::map<std::string_view, std::optional<std::uint64_t>>;

bool parse(const std::vector<std::string_view>& words, Flags& flags) {
  for (std::size_t at = 0; at < words.size(); at += 2) {
    if (!flags.contains(words[at]) || at + 1 == words.size()) return false;
    const char* end = words[at + 1].data() + words[at + 1].size();
    const std::from_chars_result read =
        std::from_chars(words[at + 1].data(), end, flags[words[at]].emplace());
    if (read.ec != std::errc() || read.ptr != end) return false;
  }
  return true;
}

}  // namespace

int main(int count, char** words) {
  using namespace pqm::generated;
  constexpr std::uint64_t kLargestSize = 20;
  const Batch usual;
  Flags flags{{"--seed", 0},
              {"--count", 1000},
              {"--size", static_cast<std::uint64_t>(usual.size)},
              {"--shrink", usual.mostShrunk},
              {"--seconds", usual.patience.count()},
              {"--print", std::nullopt}};
  if (!parse({words + 1, words + count}, flags) || *flags["--size"] < 1 || *flags["--size"] > kLargestSize ||
      *flags["--seconds"] < 1) {
    std::cerr << kUsage;
    return 2;
  }
  const Batch batch{Seed{*flags["--seed"]}, *flags["--count"], static_cast<Size>(*flags["--size"]),
                    *flags["--shrink"], std::chrono::seconds(*flags["--seconds"])};
  if (flags["--print"]) {
    std::cout << print(Generator(Seed{*flags["--print"]}, batch.size).program());
    return 0;
  }
  const Summary summary = run(batch, std::cout);
  std::cout << summary;
  return summary.failures + summary.tooSlow == 0 ? 0 : 1;
}
