#pragma once

#include <unistd.h>

#include <cerrno>
#include <galbe/modules/core/error.hpp>
#include <system_error>
#include <utility>

namespace galbe::io {

/// Throws an `Error` whose message is the `parts`, then the cause that errno holds.
template <class Error, class... Parts>
[[noreturn]] void fail_by_errno(const Parts&... parts) {
  const std::string cause = std::generic_category().message(errno);
  fail<Error>(parts..., ": ", cause);
}

/// Owns a file descriptor.
class descriptor {
 public:
  explicit descriptor(int number = -1) : number_(number) {}
  descriptor(const descriptor&) = delete;
  descriptor& operator=(const descriptor&) = delete;
  ~descriptor() { reset(); }

  int get() const { return number_; }
  bool is_open() const { return number_ >= 0; }
  void reset(int number = -1) {
    if (is_open()) ::close(number_);
    number_ = number;
  }

  /// If this returns false, errno says why.
  bool write_all(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = ::write(number_, bytes.data(), bytes.size());
      if (written < 0 && errno != EINTR) return false;
      if (written > 0) bytes.remove_prefix(written);
    }
    return true;
  }

 private:
  int number_;
};

}  // namespace galbe::io
