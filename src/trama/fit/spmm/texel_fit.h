#pragma once

#include "trama/fit/factors/factorize.h"
#include "trama/fit/spmm/dictionary.h"
#include "trama/fit/spmm/texel_sample.h"
#include "trama/material/spmm/mixture.h"

namespace trama {

/// Gives every texel its cluster, its few lobes from that cluster's dictionary, and its two
/// colours, for the least sRGB-encoded error. Only the finest level is filled.
Mixture fit_texels(const SampleStore& store, const TexelSample& sample,
                   const Dictionary& dictionary, int lobes_per_texel, const Progress& progress);

/// What a mixture, which must outlive the result, predicts for all of the capture's shots.
Prediction mixture_prediction(const CaptureInfo& capture, const Mixture& mixture);

}  // namespace trama
