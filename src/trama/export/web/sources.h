#pragma once

#include <string>
#include <string_view>

// The page's sources, which embed.cmake builds into the library.
namespace trama::web {

/// `path` is that of an HTML or shader file from the top of the source tree, or else "page.js" or
/// "page.css" for the bundles that esbuild made.
std::string_view source_file(std::string_view path);

/// A shader with all that it includes, since WebGL has no #include. Each file comes once, without
/// its indentation and its lines of comment.
std::string shader_source(const std::string& path);

}  // namespace trama::web
