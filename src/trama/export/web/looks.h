#pragma once

#include "trama/export/web/manifest.h"
#include "trama/export/web/page.h"

namespace trama::web {

/// Sets `looks` and all that they refer to, down to the shaders. Returns whether any material is
/// plain or unlit.
bool write_looks(const std::vector<PageLook>& looks, const PageOptions& options, Blobs& blobs,
                 Json& manifest, const Progress& progress);

}  // namespace trama::web
