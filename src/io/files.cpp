#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <filesystem>
#include <galbe/domains/io/files.hpp>
#include <galbe/domains/io/text.hpp>

#include "descriptor.hpp"

namespace galbe::io {
namespace {

std::filesystem::path behind_links(const std::string& path) {
  std::error_code failure;
  std::filesystem::path target = std::filesystem::canonical(path, failure);
  return failure ? std::filesystem::path(path) : target;
}

/// Opens a new file in the folder of `target`, and gives its `name`.
int create_beside(const std::filesystem::path& target, std::string& name) {
  for (int attempt = 0;; ++attempt) {
    name = target.parent_path() / text(".galbe-", ::getpid(), '-', attempt, ".tmp");
    const int file = ::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file >= 0 || errno != EEXIST) return file;
  }
}

}  // namespace

std::string read_bytes(const std::string& path) {
  const std::string name = display_name(path);
  const descriptor file(path == "-" ? ::dup(STDIN_FILENO)
                                    : ::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!file.is_open() || ::fstat(file.get(), &status) != 0)
    fail_by_errno<file_error>("cannot read ", name);
  const auto check_size = [&](std::size_t size) {
    if (size > max_file_size) fail<file_error>(name, " is larger than the limit of 1 GiB");
  };
  check_size(status.st_size);
  std::string bytes;
  bytes.reserve(status.st_size);
  std::array<char, 65536> block{};
  while (const ssize_t count = ::read(file.get(), block.data(), block.size())) {
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) fail_by_errno<file_error>("cannot read ", name);
    check_size(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  return bytes;
}

void check_writable(const std::string& path) {
  const std::filesystem::path target = behind_links(path);
  struct stat status {};
  if (::stat(target.c_str(), &status) == 0) {
    if (S_ISDIR(status.st_mode)) fail<file_error>("cannot write ", path, ": it is a folder");
    if (::access(target.c_str(), W_OK) != 0) fail_by_errno<file_error>("cannot write ", path);
    if (!S_ISREG(status.st_mode)) return;
  }
  const std::filesystem::path folder = target.parent_path() / ".";
  if (::access(folder.c_str(), W_OK) != 0) fail_by_errno<file_error>("cannot write ", path);
}

void write_file(const std::string& path, std::string_view bytes) {
  check_writable(path);
  const std::filesystem::path target = behind_links(path);
  struct stat status {};
  const bool exists = ::stat(target.c_str(), &status) == 0;
  if (exists && !S_ISREG(status.st_mode)) {  // a pipe or a device is fed, never replaced
    const descriptor device(::open(target.c_str(), O_WRONLY | O_CLOEXEC));
    if (!device.is_open() || !device.write_all(bytes))
      fail_by_errno<file_error>("cannot write ", path);
    return;
  }
  std::string draft;
  const descriptor file(create_beside(target, draft));
  if (!file.is_open()) fail_by_errno<file_error>("cannot write ", path);
  if (exists) ::fchmod(file.get(), status.st_mode & 0777);
  if (!file.write_all(bytes) || ::fsync(file.get()) != 0 ||
      ::rename(draft.c_str(), target.c_str()) != 0) {
    const int cause = errno;
    ::unlink(draft.c_str());
    errno = cause;
    fail_by_errno<file_error>("cannot write ", path);
  }
}

std::string extension(const std::string& path) {
  return lower_case(std::filesystem::path(path).extension().string());
}

std::string display_name(const std::string& path) { return path == "-" ? "standard input" : path; }

}  // namespace galbe::io
