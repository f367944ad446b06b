#pragma once

#include <functional>
#include <optional>

#include "trama/capture/capture.h"
#include "trama/export/false_colors.h"

namespace trama::viewer {

/// What the inspector is asked to show of a flat sample.
struct InspectionRequest {
  MeasuredMaterialPtr material;
  /// Without one: the photograph, the fit and their difference.
  std::optional<MaterialView> view;
  Direction light;
  Direction eye;
  int components = -1;
  float lod = 0;
  /// Another number says that `open_photographs` gives other ones. It is empty if there are none.
  int photographs_version = 0;
  std::function<std::shared_ptr<const Capture>(const Progress&)> open_photographs;
};

struct InspectionPane {
  std::string title;
  Image image;
  /// Shown where there is no image.
  std::string remark;
};

/// The designer's names for the views, in the order of MaterialView.
std::vector<std::string> material_view_names();

/// Gathers the library's pictures of a material, and keeps its photographs open. Use it from one
/// thread at a time.
class Inspection {
 public:
  /// What cannot be shown becomes a pane with a remark.
  std::vector<InspectionPane> panes(const InspectionRequest& request, const Progress& progress);

 private:
  std::vector<InspectionPane> compare(const InspectionRequest& request, const Progress& progress);

  FalseColors false_colors_;
  std::shared_ptr<const Capture> photographs_;
  int photographs_version_ = -1;
};

}  // namespace trama::viewer
