#pragma once

#include "trama/fit/fit.h"
#include "trama/fit/memory_needs.h"

// What the fits of all models do before they start.
namespace trama {

/// The info that a material fitted to this capture starts with.
MaterialInfo material_info(const CaptureInfo& capture, const FitOptions& options);

/// Each throws RequestError, saying what would work.
void require_lights(const CaptureInfo& capture, const FitOptions& options, std::size_t min_lights);
void require_size(const CaptureInfo& capture, const FitOptions& options, std::uint64_t min_bytes);

/// A size that, typed back as it is printed, is at least `bytes`.
std::string size_to_type(std::uint64_t bytes);

/// The most that a fit holds while its samples are alive, apart from them.
std::uint64_t bytes_beside_samples(const MemoryNeeds& needs, std::uint64_t decoding_bytes,
                                   int threads);
/// What is left of the memory budget for a SampleStore, on the present threads.
std::uint64_t memory_for_samples(const CaptureInfo& capture, const FitOptions& options,
                                 const MemoryNeeds& needs);

}  // namespace trama
