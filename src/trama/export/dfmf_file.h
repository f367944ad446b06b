#pragma once

#include <string>

#include "trama/capture/capture.h"
#include "trama/core/progress.h"

namespace trama {

struct DfmfOptions {
  /// For each of red, green and blue.
  int components = 128;
  /// 32-bit floats instead of halves. Values too large for halves get them anyway.
  bool deep = false;
};

/// Factorises a capture and writes it as Bonn's `.btf`, in the form that all of Bonn's readers
/// accept: linear RGB with the cosine in, and as many views as lights. Pairs of directions that
/// this adds are interpolated, with a warning. The file is replaced whole or not at all.
void write_dfmf(const Capture& capture, const std::string& path, const DfmfOptions& options = {},
                const Progress& progress = {});

}  // namespace trama
