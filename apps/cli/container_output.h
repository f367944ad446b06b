#pragma once

#include <string>

namespace trama::cli {

/// Materials and light maps may have any name, so a slip such as `trama fit -o *.zip` could replace
/// a capture. This throws UsageError if `path` holds something that trama did not write and does
/// not end in `extension`, and FileError if it cannot be written.
void require_container_output(const std::string& path, const std::string& extension);

}  // namespace trama::cli
