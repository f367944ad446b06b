#pragma once

#include <functional>

#include "support/paths.h"
#include "support/warnings.h"
#include "trama/capture/open_capture.h"

// A simulated shoot of a bumpy sample, whose photographs follow from closed forms.
namespace trama::test {

enum class Finish { matte, glossy, card };

/// Rings of (theta, count).
std::vector<Direction> rings(const std::vector<std::pair<float, int>>& counts);

struct Shoot {
  Finish finish = Finish::matte;
  std::vector<Direction> lights = rings({{30, 6}, {55, 6}});
  std::vector<Direction> views{{}};
  int width = 64;
  int height = 48;
  /// In image widths. 0 is far away.
  float light_distance = 0;
  /// What the rig does wrong. Photographs are numbered through the lights, then the views.
  std::function<float(int photograph, Vec2 texel)> gain = [](int, Vec2) { return 1.0F; };
  /// The texel of the sample that a pixel shows.
  std::function<Vec2(int photograph, Vec2 pixel)> place = [](int, Vec2 pixel) { return pixel; };
  /// The radius in texels by which a photograph is out of focus.
  std::function<float(int photograph)> defocus = [](int) { return 0.0F; };
  /// Replaces the list's headings, and the cells after each name.
  std::string headings = "light_theta,light_phi,view_theta,view_phi";
  std::function<std::string(int photograph)> cells;

  /// What a faultless rig would see.
  float ideal(Vec2 texel, Vec3 light, Vec3 view) const;
  /// Writes 8-bit PNGs named p0.png and so on, and their list.
  void write(const ScratchFolder& folder) const;
  /// The root mean square of a capture's error, over that of the ideal. It leaves out a border,
  /// and one exposure for the whole set.
  double error_of(const Capture& capture, int border = 0, Vec2 crop_corner = {}) const;
};

/// A shoot, written and opened.
struct Opened {
  explicit Opened(const Shoot& shoot, const CaptureOptions& options = {});

  /// The findings about the rig, a line each.
  std::string findings() const;

  ScratchFolder folder;
  Warnings warnings;
  std::shared_ptr<const Capture> capture;
};

/// Matte and glossy samples under two rings, one ring and a dome, and a rig with several views.
std::vector<std::pair<std::string, Shoot>> kinds_of_shoot();

/// From -1 to 1, with no pattern from one index to the next.
float scatter(int index);

}  // namespace trama::test
