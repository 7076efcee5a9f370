#pragma once

// Writing to streams and files so that no failure goes unnoticed.

#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>
#include <system_error>

namespace pqm {

/// Gives the cause if it fails.
std::error_code writeAndFlush(std::ostream& stream, std::string_view text);
/// Throws an `io` error for a write that failed, unless the reader has merely gone.
void ensureStandardOutputWorked(std::error_code error);

/// Makes some output as it goes. The first write that fails ends it, by an exception.
using Writer = std::function<void(std::ostream&)>;

/// Throws as `ensureStandardOutputWorked` does.
void writeToStandardOutput(std::ostream& out, const Writer& writer);

/// Writes the file whole or leaves it as it was. Throws an `io` error, or what the writer throws.
void writeWhole(const std::string& path, const Writer& writer);
void writeWhole(const std::string& path, std::string_view contents);

}  // namespace pqm
