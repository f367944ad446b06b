#include "trama/fit/fit.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/fit/pyramid_fit.h"
#include "trama/fit/relief/fit_relief.h"
#include "trama/fit/spmm/spmm_fit.h"

namespace trama {

MeasuredMaterialPtr fit(const Capture& capture, const FitOptions& options,
                        const Progress& progress) {
  if (options.model == "spmm") return fit_spmm(capture, options, progress);
  if (options.model == "pyramid") return fit_pyramid(capture, options, progress);
  if (options.model == "relief") return fit_relief(capture, options, progress);
  throw RequestError("", fmt::format("there is no model \"{}\"", options.model),
                     "Choose spmm, pyramid or relief");
}

}  // namespace trama
