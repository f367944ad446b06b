#include "trama/fit/fit.h"

#include "trama/capture/reduced_capture.h"
#include "trama/core/cancellation_scope.h"
#include "trama/core/exhaustive.h"
#include "trama/core/parallel.h"
#include "trama/fit/fit_plan.h"
#include "trama/fit/pyramid/pyramid_fit.h"
#include "trama/fit/relief/fit_relief.h"
#include "trama/fit/spmm/spmm_fit.h"

namespace trama {
namespace {

MeasuredMaterialPtr fit_model(const Capture& capture, const FitOptions& options,
                              const Progress& progress) {
  const CancellationScope scope(progress);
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

}  // namespace

MeasuredMaterialPtr fit(const Capture& capture, const FitOptions& options,
                        const Progress& progress) {
  const FitPlan plan = plan_fit(capture.info(), options, progress);
  FitOptions planned = options;
  planned.components = plan.components;
  MeasuredMaterialPtr material;
  with_threads(plan.threads < thread_count() ? plan.threads : 0,
               [&] { material = fit_model(*reduced(capture, plan.max_side), planned, progress); });
  progress.throw_if_cancelled();
  return material;
}

}  // namespace trama
