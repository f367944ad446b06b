#pragma once

#include "trama/image/image.h"

namespace trama::relief {

/// [1 2 1] filters with ever wider gaps, which wrap around. Each pass doubles the width.
Image blur(Image image, int passes);

}  // namespace trama::relief
