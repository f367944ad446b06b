// Writes U3M 1.1, the apparel industry's Unified 3D Material: a JSON file that names the maps of a
// principled BRDF, and a folder with their images.
#include <fmt/chrono.h>

#include <nlohmann/json.hpp>
#include <random>

#include "trama/core/error.h"
#include "trama/core/output_set.h"
#include "trama/export/map_files.h"
#include "trama/image/image_file.h"
#include "trama/image/pyramid.h"
#include "trama/material/material_capture.h"

namespace trama {
namespace {

using Json = nlohmann::ordered_json;

std::string random_uuid() {
  std::random_device random;
  const auto word = [&] { return random() & 0xFFFFU; };
  // The fixed bits say version 4, variant 1.
  return fmt::format("{:04x}{:04x}-{:04x}-4{:03x}-{:04x}-{:04x}{:04x}{:04x}", word(), word(),
                     word(), word() >> 4, word() >> 2 | 0x8000U, word(), word(), word());
}

Json rgb(Rgb color) { return {{"r", color.x}, {"g", color.y}, {"b", color.z}}; }
Json constant(const Json& value) { return {{"constant", value}, {"texture", nullptr}}; }

/// Describes maps, and writes their files. A reader uses a texture or its constant, never both, so
/// each constant is the map's mean.
class MapWriter {
 public:
  MapWriter(OutputSet& files, const std::string& path, float width_mm)
      : files_(files), width_mm_(width_mm) {
    const std::string name = file_name(path);
    subfolder_ =
        portable_name(name.substr(0, name.size() - file_extension(path).size())) + "_textures";
    folder_ = path.substr(0, path.size() - name.size());
    files_.add_folder(folder_ + subfolder_);
  }

  Json color(const std::string& name, const Image& map) const {
    const Json texture{
        {"mode", "multiply"}, {"factor", rgb(grey(1))}, {"image", tiled(name, map, {})}};
    return {{"constant", rgb(min(srgb_from_linear(mean(map)), grey(1)))}, {"texture", texture}};
  }

  /// The value is `offset` + `factor` * the map.
  Json number(const std::string& name, const Image& map, bool deep = false, float factor = 1,
              float offset = 0) const {
    const Json texture{{"factor", factor},
                       {"offset", offset},
                       {"image", tiled(name, map, {linear_encoding, deep})}};
    return {{"constant", offset + factor * saturate(mean(map).x)}, {"texture", texture}};
  }

  Json normal(const Image& normals) const {
    const Json image = tiled("normal", encode_normals(normals), {linear_encoding, true});
    return {{"constant", {{"x", 0}, {"y", 0}, {"z", 1}}},
            {"texture", {{"scale", 1}, {"image", image}}}};
  }

  /// In millimetres.
  Json displacement(Image heights) const {
    const auto [low, high] = std::ranges::minmax(heights.values());
    for (float& height : heights.values()) height = high > low ? (height - low) / (high - low) : 0;
    return number("displacement", heights, true, (high - low) * width_mm_, low * width_mm_);
  }

  Json file(const std::string& name, const Image& map, const ImageWriteOptions& options) const {
    // Readers are bound to know RGB files, but not grey ones.
    Image colors(map.width(), map.height());
    for (int y = 0; y < map.height(); ++y) {
      for (int x = 0; x < map.width(); ++x) colors.set_rgb(x, y, map.rgb(x, y));
    }
    const std::string path = subfolder_ + "/" + name + ".png";
    files_.add(folder_ + path, encode_image(colors, ".png", options));
    const double dpi = map.width() * 25.4 / width_mm_;
    return {{"width", width_mm_},
            {"height", double{width_mm_} * map.height() / map.width()},
            {"dpi", {{"x", dpi}, {"y", dpi}}},
            {"path", path}};
  }

 private:
  static Rgb mean(const Image& map) { return resize(resize(map, 1, map.height()), 1, 1).rgb(0, 0); }

  Json tiled(const std::string& name, const Image& map, const ImageWriteOptions& options) const {
    Json image = file(name, map, options);
    image["repeat"] = {{"rotation", 0}, {"mode", "normal"}};
    return image;
  }

  OutputSet& files_;
  float width_mm_;
  std::string folder_;
  std::string subfolder_;
};

/// From the top, lit from the upper left.
Image preview_of(const StandardMaps& maps) {
  const CaptureInfo shot{.width = maps.normal.width(),
                         .height = maps.normal.height(),
                         .lights = {{30, 135}},
                         .views = {{0, 0}},
                         .shots = {{0, 0}}};
  return read_shot(MaterialCapture(*shade_maps(maps), shot), 0);
}

Json front_of(const StandardMaps& maps, const MapWriter& writer) {
  return {{"shader", "principled"},
          {"basecolor", writer.color("base_color", maps.base_color)},
          {"normal", writer.normal(maps.normal)},
          {"displacement", writer.displacement(maps.height)},
          {"roughness", writer.number("roughness", maps.roughness)},
          {"metalness", writer.number("metalness", maps.metalness)},
          {"specular_value", writer.number("specular", maps.specular)},
          {"specular_tint", constant(0)},
          {"sheen_value", writer.number("sheen", maps.sheen)},
          {"sheen_tint", writer.number("sheen_tint", maps.sheen_shape)},
          {"anisotropy_value", writer.number("anisotropy", maps.anisotropy)},
          {"anisotropy_rotation", writer.number("anisotropy_rotation", maps.anisotropy_turns)},
          {"alpha", constant(1)},
          {"ior", constant(1.4)},
          {"transmission", constant(0)},
          {"clearcoat_value", constant(0)},
          {"clearcoat_roughness", constant(0)},
          {"clearcoat_normal", constant({{"x", 0}, {"y", 0}, {"z", 1}})},
          {"subsurface_value", constant(0)},
          {"subsurface_radius", constant(0)},
          {"subsurface_color", constant(rgb(grey(1)))},
          {"preview", writer.file("preview", preview_of(maps), {})}};
}

}  // namespace

void write_u3m(const std::string& path, const StandardMaps& maps, const U3mDetails& details) {
  if (maps.brdf != TargetBrdf::principled || !(details.width_mm > 0)) {
    throw RequestError(path, "U3M needs maps for the principled BRDF, and a size above 0", "");
  }
  require_writable(path);
  OutputSet files;
  const std::string now = fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr)));
  const Json material{{"id", random_uuid()},
                      {"name", details.name.empty() ? "material" : details.name},
                      {"description", details.description},
                      {"created", now},
                      {"modified", now},
                      {"front", front_of(maps, MapWriter(files, path, details.width_mm))},
                      {"back", nullptr},
                      {"side", nullptr},
                      {"physics", nullptr},
                      {"metadata", nullptr}};
  const Json document{{"schema", "1.1"}, {"material", material}, {"custom", nullptr}};
  files.add(path, bytes_of(document.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"));
  files.commit();
}

}  // namespace trama
