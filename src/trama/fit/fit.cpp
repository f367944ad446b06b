#include "trama/fit/fit.h"

#include "trama/core/exhaustive.h"
#include "trama/fit/pyramid/pyramid_fit.h"
#include "trama/fit/relief/fit_relief.h"
#include "trama/fit/spmm/spmm_fit.h"

namespace trama {

MeasuredMaterialPtr fit(const Capture& capture, const FitOptions& options,
                        const Progress& progress) {
  switch (options.model) {
    case MaterialModel::spmm:
      return fit_spmm(capture, options, progress);
    case MaterialModel::pyramid:
      return fit_pyramid(capture, options, progress);
    case MaterialModel::relief:
      return fit_relief(capture, options, progress);
  }
  unreachable();
}

}  // namespace trama
