#pragma once

#include "trama/core/bytes.h"

namespace trama {

/// Pixels as an 8-bit file holds them: four bytes each (RGBA), in rows from the top.
struct ByteImage {
  int width = 0;
  int height = 0;
  bool has_alpha = false;
  Bytes rgba;
};

}  // namespace trama
