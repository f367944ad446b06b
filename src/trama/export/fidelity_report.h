#pragma once

#include <string>

#include "trama/fit/measures/fidelity.h"

namespace trama {

/// What the report says of the material's file.
struct ReportSubject {
  std::string path;
  std::uint64_t bytes = 0;
  /// As in ShadingOptions.
  int components = -1;
};

/// One HTML page that needs no other file, no network and no script.
std::string fidelity_report(const CaptureInfo& capture, const MeasuredMaterial& material,
                            const ReportSubject& subject, const Fidelity& fidelity);

}  // namespace trama
