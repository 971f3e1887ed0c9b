#include <galbe/domains/io/files.hpp>
#include <galbe/domains/io/formats.hpp>
#include <galbe/domains/io/g2.hpp>
#include <galbe/domains/io/text.hpp>

namespace galbe::io {

model read_model(const std::string& path) { return parse_g2(read_text(path), display_name(path)); }

void check_model_output(const std::string& path) {
  if (extension(path) != ".g2") fail<file_error>("cannot write ", path, ": use the extension .g2");
  check_writable(path);
}

std::vector<std::string> write_model(const std::string& path, const model& splines) {
  check_model_output(path);
  write_file(path, format_g2(splines));
  return {};
}

}  // namespace galbe::io
