#include "viewer/session/exporter.h"

#include "trama/core/file.h"
#include "trama/export/web/page.h"
#include "trama/material/container/material_file.h"
#include "trama/render/pictures/contact_sheet.h"
#include "trama/render/pictures/picture_file.h"
#include "trama/scene/thumbnail.h"
#include "viewer/session/dialogs.h"

namespace trama::viewer {
namespace {

std::string as_file_name(std::string name) {
  std::ranges::replace(name, '/', '-');
  return name;
}

}  // namespace

std::string Exporter::ask_picture_path(const std::string& title, const std::string& ending) const {
  return ask_new_file(title, "PNG (*.png);;JPEG (*.jpg);;TIFF (*.tif);;OpenEXR (*.exr)",
                      saver_.suggested_path(as_file_name(ending) + ".png"));
}

void Exporter::start(const std::string& path, const Draw& draw) {
  const auto work = [=, this, scene = session_.scene(),
                     device = session_.options().device](const Progress& progress) {
    draw(*make_renderer({.device = device}), scene, progress);
    return [=, this] { session_.tell("Wrote " + path); };
  };
  tasks_.add({"Rendering " + file_name(path), work});
}

void Exporter::export_picture() {
  const std::string& colourway = session_.scene().colourway;
  const std::string path =
      ask_picture_path("Export a Picture", colourway.empty() ? "" : " " + colourway);
  if (path.empty()) return;
  start(path, [path](Renderer& renderer, const SceneDescription& scene, const Progress& progress) {
    require_picture_path(path, scene.settings);
    write_picture(path, render(renderer, build_scene(scene, progress.part(0, 0)), progress),
                  scene.settings, progress);
  });
}

void Exporter::export_turntable() {
  const std::string path = ask_picture_path("Export a Turntable", " turn ###");
  if (path.empty()) return;
  if (path_exists(frame_path(path, 0)) &&
      ask_choice(file_name(frame_path(path, 0)) + " exists already.",
                 "The turntable would replace it, and the pictures after it.",
                 {"Replace", "Cancel"}) != 0) {
    return;
  }
  start(path, [path](Renderer& renderer, SceneDescription turning, const Progress& progress) {
    require_picture_path(frame_path(path, 0), turning.settings);
    if (turning.animation.turntable == 0) turning.animation.turntable = 1;
    const Scene scene = build_scene(turning, progress.part(0, 0));
    const double count = scene.animation.frames;
    for (int i = 0; i < count; ++i) {
      const Progress part = progress.part(i / count, (i + 1) / count);
      write_picture(frame_path(path, i), render(renderer, at_frame(scene, i), part), scene.settings,
                    progress);
    }
  });
}

void Exporter::export_contact_sheet() {
  const std::string path = ask_picture_path("Export a Contact Sheet", " colourways");
  if (path.empty()) return;
  start(path, [path](Renderer& renderer, const SceneDescription& scene, const Progress& progress) {
    require_writable_image(path);
    write_image(path, render_contact_sheet(renderer, scene, progress));
  });
}

void Exporter::export_page() {
  const std::string path =
      ask_new_file("Export a Web Page", "Web pages (*.html)", saver_.suggested_path(".html"));
  if (path.empty()) return;
  const auto work = [=, this, scene = session_.scene(),
                     title = saver_.scene_name()](const Progress& progress) {
    require_writable(path);
    PageOptions options{title};
    const std::vector<PageLook> looks = build_looks(scene, options.shown, progress.part(0, 0.1));
    write_file(path, bytes_of(encode_page(looks, options, progress.part(0.1, 1))));
    return [=, this] { session_.tell("Wrote " + path); };
  };
  tasks_.add({"Writing " + file_name(path), work});
}

void Exporter::export_material(const std::string& name) {
  const std::string path = ask_new_file("Export the Material", "Materials (*.trama)",
                                        saver_.suggested_path(" " + as_file_name(name) + ".trama"));
  if (path.empty()) return;
  if (std::ranges::any_of(session_.scene().materials, [&](const auto& entry) {
        return !entry.second.file.empty() && full_path(entry.second.file) == full_path(path);
      })) {
    return show_error("The material was not written.",
                      "The scene uses " + file_name(path) +
                          ", and would apply its edits to it a second time. Choose another name.");
  }
  const auto work = [=, this, ball = thumbnail_scene(session_.scene(), name, 1)](const Progress&) {
    const Scene scene = build_scene(ball);
    save_material(path, *std::get<MappedMaterial>(scene.surfaces[0]->material).material);
    return [=, this] { session_.tell("Wrote " + path); };
  };
  tasks_.add({"Writing " + file_name(path), work});
}

}  // namespace trama::viewer
