#include "cli/container_output.h"

#include <fmt/core.h>

#include "cli/command.h"
#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/material/container/container.h"

namespace trama::cli {
namespace {

bool holds_other_work(const std::string& path) {
  try {
    const Bytes head = InputFile(path).head(16);
    return !head.empty() && !has_container_signature(head);
  } catch (const FileError&) {
    return false;
  }
}

}  // namespace

void require_container_output(const std::string& path, const std::string& extension) {
  require_writable(path);
  if (file_extension(path) == extension || !holds_other_work(path)) return;
  throw UsageError(fmt::format(
      "--output \"{}\" would replace a file of another kind. Name a {} file", path, extension));
}

}  // namespace trama::cli
