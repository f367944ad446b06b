#pragma once

#include <string>

namespace trama {

/// Something that `trama info` tells about a file.
struct Finding {
  std::string topic;
  std::string text;
};

}  // namespace trama
