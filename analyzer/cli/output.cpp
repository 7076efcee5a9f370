#include "analyzer/cli/output.hpp"

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <system_error>

#include <unistd.h>

#include "semantics/source/diagnostic.hpp"
#include "semantics/source/text.hpp"

namespace pqm {
namespace {

namespace fs = std::filesystem;

/// Streams do not say why they failed, but the system call under them does.
std::error_code lastError() { return {errno != 0 ? errno : EIO, std::generic_category()}; }

std::error_code write(std::ostream& target, const Writer& writer) {
  std::ostream stream(target.rdbuf());
  errno = 0;
  try {
    stream.exceptions(std::ios::badbit | std::ios::failbit);
    writer(stream);
    stream.flush();
  } catch (const std::ios::failure&) {
    return lastError();
  }
  return {};
}

std::error_code writeFile(const fs::path& path, const Writer& writer) {
  std::ofstream file(path, std::ios::binary);
  if (!file) return lastError();
  if (const std::error_code error = write(file, writer)) return error;
  file.close();
  return file ? std::error_code() : lastError();
}

/// A file beside its target, which is removed unless it has taken the target's place.
class Draft {
 public:
  explicit Draft(const fs::path& target)
      : path_(target.parent_path() / (".pqm-analyze-" + std::to_string(getpid()) + ".tmp")) {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    std::error_code ignored;
    fs::remove(path_, ignored);
  }

  const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

std::error_code replaceFile(const fs::path& path, const Writer& writer) {
  std::error_code error;
  const fs::path target = fs::weakly_canonical(path, error);
  if (error) return error;
  const Draft draft(target);
  error = writeFile(draft.path(), writer);
  std::error_code ignored;
  if (const fs::file_status old = fs::status(target, ignored); fs::exists(old)) {
    fs::permissions(draft.path(), old.permissions(), ignored);
  }
  if (!error) fs::rename(draft.path(), target, error);
  return error;
}

}  // namespace

std::error_code writeAndFlush(std::ostream& stream, std::string_view text) {
  errno = 0;
  return stream << text << std::flush ? std::error_code() : lastError();
}

void ensureStandardOutputWorked(std::error_code error) {
  // A reader that has seen enough, as `head` does, is no failure.
  if (error && error != std::errc::broken_pipe)
    fail(Code::Io, {}, "cannot write to standard output: " + error.message());
}

void writeToStandardOutput(std::ostream& out, const Writer& writer) {
  ensureStandardOutputWorked(write(out, writer));
}

void writeWhole(const std::string& path, std::string_view contents) {
  writeWhole(path, [&](std::ostream& out) { out << contents; });
}

void writeWhole(const std::string& path, const Writer& writer) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  // A device or a pipe cannot be replaced.
  error = fs::exists(status) && !fs::is_regular_file(status) ? writeFile(path, writer)
                                                             : replaceFile(path, writer);
  if (error) fail(Code::Io, {}, "cannot write " + ticked(path) + ": " + error.message());
}

}  // namespace pqm
