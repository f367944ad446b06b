#include "trama/render/pictures/picture_file.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/image/image_file.h"
#include "trama/render/tone_map.h"

namespace trama {
namespace {

bool is_black(const Image& image) {
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      if (max_component(image.rgb(x, y)) > 0) return false;
    }
  }
  return true;
}

void require_alpha(const std::string& path) {
  const std::string extension = file_extension(path);
  if (extension == ".jpg" || extension == ".jpeg" || extension == ".hdr") {
    throw RequestError(path, "this format cannot hold a transparent background",
                       "Write a .png, .tif or .exr");
  }
}

}  // namespace

void require_picture_path(const std::string& path, const SceneSettings& settings) {
  require_writable_image(path);
  if (settings.transparent_background) require_alpha(path);
}

void write_picture(const std::string& path, Image light, const SceneSettings& settings,
                   const Progress& progress) {
  if (is_black(light)) {
    progress.warn(file_name(path) +
                  " is all black. Check that the camera faces the model, and that a light does "
                  "too, from the same side and with nothing in its way.");
  }
  Tone tone = tone_of(settings);
  const std::string extension = file_extension(path);
  if (extension == ".exr" || extension == ".hdr") tone.map = SceneSettings::ToneMap::none;
  write_image(path, develop(std::move(light), tone));
}

std::string frame_path(const std::string& path, int frame) {
  const std::size_t last = path.rfind('#');
  if (last == std::string::npos || last < path.size() - file_name(path).size()) {
    const std::size_t stem = path.size() - file_extension(path).size();
    return fmt::format("{}_{:04}{}", path.substr(0, stem), frame, path.substr(stem));
  }
  const std::size_t first = path.find_last_not_of('#', last) + 1;
  return fmt::format("{}{:0{}}{}", path.substr(0, first), frame, last + 1 - first,
                     path.substr(last + 1));
}

}  // namespace trama
