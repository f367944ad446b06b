#pragma once

#include "trama/fit/fit.h"

// What the fits of all models do before they start.
namespace trama {

/// The info that a material fitted to this capture starts with.
MaterialInfo material_info(const CaptureInfo& capture, const FitOptions& options);

/// Each throws RequestError, saying what would work.
void require_lights(const CaptureInfo& capture, const FitOptions& options, std::size_t min_lights);
void require_size(const CaptureInfo& capture, const FitOptions& options, std::uint64_t min_bytes);

/// What is left of the memory budget for a SampleStore, after the `working_bytes` that the fit
/// needs besides. Throws RequestError if those alone exceed a budget that the user chose.
std::uint64_t memory_for_samples(const CaptureInfo& capture, const FitOptions& options,
                                 std::uint64_t working_bytes);

}  // namespace trama
