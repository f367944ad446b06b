#pragma once

#include <string>
#include <string_view>

// The files of web/ and shaders/, which are built in. Paths are from the top of the source tree.
namespace trama::web {

std::string_view source_file(std::string_view path);

/// A shader or a JavaScript module with all that it includes or imports, each file once, and
/// without comments or indentation. Modules end up in one scope, so their names must differ.
std::string joined_source(const std::string& path);

}  // namespace trama::web
