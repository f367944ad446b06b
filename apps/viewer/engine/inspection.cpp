#include "viewer/engine/inspection.h"

#include <fmt/core.h>

#include "trama/capture/directions/pair_grid.h"
#include "trama/core/error.h"
#include "trama/core/exhaustive.h"
#include "trama/export/difference.h"
#include "trama/material/edits/editing.h"
#include "trama/material/material_capture.h"

namespace trama::viewer {
namespace {

constexpr std::optional<std::string_view> view_name(MaterialView view) {
  switch (view) {
    case MaterialView::shaded:
      return "Material";
    case MaterialView::normals:
      return "Normals";
    case MaterialView::height:
      return "Height";
    case MaterialView::clusters:
      return "Clusters";
    case MaterialView::lobes:
      return "Lobes alone";
    case MaterialView::residual:
      return "Residual alone";
    case MaterialView::level_of_detail:
      return "Level of detail";
  }
  return {};
}

}  // namespace

std::vector<std::string> material_view_names() {
  constexpr auto names = tabulate_enum<MaterialView, view_name>();
  return {names.begin(), names.end()};
}

std::vector<InspectionPane> Inspection::compare(const InspectionRequest& request,
                                                const Progress& progress) {
  const Image fitted =
      slice(*with_edits(request.material, {}), request.light, request.eye, {request.components});
  std::vector<InspectionPane> panes{{"Photograph"}, {"Fit, without edits", fitted}, {"Difference"}};
  if (!request.open_photographs) {
    panes[0].remark = "The scan is not beside the material. Use Find the Scan, below.";
    return panes;
  }
  try {
    if (photographs_version_ != request.photographs_version) {
      photographs_ = request.open_photographs(progress);
      photographs_version_ = request.photographs_version;
    }
    panes[0].image = slice(*photographs_, request.light, request.eye);
    Difference error = difference(panes[0].image, fitted);
    panes[2] = {fmt::format("Difference × {}  ·  {:.1f} dB", difference_gain, error.psnr_db),
                std::move(error.image)};
  } catch (const Error& error) {
    panes[panes[0].image.empty() ? 0 : 2].remark = error.what();
  }
  return panes;
}

std::vector<InspectionPane> Inspection::panes(const InspectionRequest& request,
                                              const Progress& progress) {
  if (!request.view) return compare(request, progress);
  const auto pane = [&](MaterialView view) {
    InspectionPane result{material_view_names()[static_cast<std::size_t>(view)]};
    try {
      result.image = false_colors_.slice(request.material, view, request.light, request.eye,
                                         {request.components}, request.lod, progress);
    } catch (const RequestError& error) {
      result.remark = error.what();
    }
    return result;
  };
  if (request.view == MaterialView::shaded) return {pane(MaterialView::shaded)};
  return {pane(MaterialView::shaded), pane(*request.view)};
}

}  // namespace trama::viewer
