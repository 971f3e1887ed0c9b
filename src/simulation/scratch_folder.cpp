#include <fcntl.h>

#include <cstdlib>
#include <filesystem>
#include <galbe/domains/simulation/process.hpp>

#include "../io/descriptor.hpp"

namespace galbe::simulation {

scratch_folder::scratch_folder() {
  const char* chosen = std::getenv("TMPDIR");
  const std::filesystem::path root = chosen != nullptr && *chosen != 0 ? chosen : "/tmp";
  path_ = std::filesystem::absolute(root / "galbe-XXXXXX");
  if (::mkdtemp(path_.data()) == nullptr) {
    io::fail_by_errno<file_error>("cannot create a scratch folder in ", root.string());
  }
}

scratch_folder::~scratch_folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string scratch_folder::write(const std::string& name, std::string_view content) const {
  std::string target = path_ + '/' + name;
  const io::descriptor file(::open(target.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  if (!file.is_open() || !file.write_all(content)) {
    io::fail_by_errno<file_error>("cannot write ", target);
  }
  return target;
}

}  // namespace galbe::simulation
