#pragma once

#include <span>

#include "trama/capture/open_capture.h"

// The record of how a capture was read, which a material keeps among its settings. Each entry has
// a flag in its topic and the flag's value as its text: {"read with --max-side", "2048"}.
namespace trama {

/// An entry for each option that changes what is read, and that differs from its default.
std::vector<Finding> record_reading(const CaptureOptions& options);

/// `options`, with what `record` holds for each that is neither set nor among its `stated_flags`.
/// Other findings are passed over. Throws FormatError, blaming `name`, for an entry that this
/// release cannot follow.
CaptureOptions as_recorded(CaptureOptions options, std::span<const Finding> record,
                           const std::string& name);

void record_max_side(std::vector<Finding>& record, int max_side);
/// 0 if there is none.
int recorded_max_side(std::span<const Finding> record);

}  // namespace trama
