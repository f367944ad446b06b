#include "trama/fit/fit.h"

#include <fmt/core.h>

#include "trama/core/error.h"

namespace trama {

MeasuredMaterialPtr fit([[maybe_unused]] const Capture& capture, const FitOptions& options,
                        [[maybe_unused]] const Progress& progress) {
  throw RequestError("", fmt::format("there is no model \"{}\"", options.model),
                     "Choose spmm, pyramid or relief");
}

}  // namespace trama
