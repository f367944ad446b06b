#include "viewer/session/opener.h"

#include "trama/capture/open_capture.h"
#include "trama/capture/reading/reading_record.h"
#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/text/text_paths.h"
#include "trama/fit/catalogue/catalogue.h"
#include "trama/fit/fit.h"
#include "trama/material/container/material_file.h"
#include "trama/scene/formats/model.h"
#include "trama/scene/scene_file.h"
#include "viewer/document/demo.h"

namespace trama::viewer {
namespace {

/// In the order in which several files are opened.
enum class FileKind { scene, model, environment, material, capture };

FileKind kind_of(const std::string& path) {
  const std::string extension = file_extension(path);
  if (is_folder(path)) return FileKind::capture;
  if (extension == ".toml") return FileKind::scene;
  if (is_model_file(path)) return FileKind::model;
  if (extension == ".hdr" || extension == ".exr") return FileKind::environment;
  return is_image_name(path) || is_material_file(path) ? FileKind::material : FileKind::capture;
}

/// Beside the capture, or else in `spare_folder`. It replaces no file.
std::string path_for_fit(const std::string& capture, const std::string& spare_folder) {
  const std::string name = "/" + material_name_for(capture);
  try {
    require_writable(free_path(folder_of(capture) + name));
    return free_path(folder_of(capture) + name);
  } catch (const FileError&) {
    make_folder(spare_folder);
    return free_path(spare_folder + name);
  }
}

std::string capture_key(const std::string& material_path) {
  return "captures" + full_path(material_path);
}

}  // namespace

bool is_material_or_capture(const std::string& path) { return kind_of(path) >= FileKind::material; }

Opener::Opener(Session& session, Saver& saver)
    : session_(session),
      saver_(saver),
      preferences_(session.options().data_folder),
      loading_(session),
      fitting_(session) {}

void Opener::open(std::vector<std::string> paths, const Parts& parts) {
  std::ranges::transform(paths, paths.begin(), full_path);
  std::ranges::stable_sort(paths, {}, kind_of);
  // The parts belong to the present model, so they mean nothing if another one is being opened.
  const Parts target_parts =
      !paths.empty() && kind_of(paths[0]) <= FileKind::model ? Parts() : parts;
  for (const std::string& path : paths) {
    switch (kind_of(path)) {
      case FileKind::scene:
        open_scene_file(path);
        break;
      case FileKind::model:
        open_model(path);
        break;
      case FileKind::environment:
        open_environment(path);
        break;
      case FileKind::material:
        open_material(path, target_parts);
        break;
      case FileKind::capture:
        fit_capture(path, target_parts);
        break;
    }
  }
}

Action Opener::start_with(const SceneDescription& scene, const std::string& path, bool is_modified,
                          const Progress& progress) {
  const auto builder = std::make_shared<SceneBuilder>();
  builder->build(scene, progress);
  return [=, this] {
    // The user is asked only after loading: they may have gone on working meanwhile, and a bad file
    // needs no question.
    if (!saver_.may_discard()) return;
    if (!path.empty()) saver_.note_recent(path);
    session_.select({});
    session_.render_thread().adopt(builder);
    session_.document().reset(scene, path, is_modified);
  };
}

void Opener::open_scene_file(const std::string& path) {
  loading_.add({"Opening " + file_name(path), [=, this](const Progress& progress) {
                  return start_with(read_scene_file(path, progress), path, false, progress);
                }});
}

void Opener::open_description(const SceneDescription& scene, const std::string& path) {
  loading_.add({"Opening the scene", [=, this](const Progress& progress) {
                  return start_with(scene, path, !path.empty(), progress);
                }});
}

void Opener::open_demo() {
  const auto work = [this, options = session_.options()](const Progress& progress) {
    Demo demo = make_demo(options.data_folder + "/demo", options.demo_side, progress);
    return [this, start = start_with(demo.scene, "", false, progress), captures = demo.captures] {
      virtual_captures_ = captures;
      start();
    };
  };
  fitting_.add({"Making the demo's materials", work});
}

void Opener::open_model(const std::string& path) {
  const auto work = [=, this](const Progress& progress) {
    const SceneDescription alone{.objects = {{.model = path}}};
    const auto builder = std::make_shared<SceneBuilder>();
    builder->build(alone, progress);
    return [=, this] {
      saver_.note_recent(path);
      session_.render_thread().adopt(builder);
      if (session_.document().is_empty()) return session_.document().reset(alone, "");
      session_.change("Open a Model", [&](SceneDescription& scene) { replace_model(scene, path); });
    };
  };
  loading_.add({"Opening " + file_name(path), work});
}

void Opener::open_environment(const std::string& path) {
  const auto work = [=, this](const Progress&) {
    read_environment(path);
    return [=, this] {
      saver_.note_recent(path);
      session_.change("Choose an Environment", [&](SceneDescription& scene) {
        if (scene.objects.empty()) scene.objects = {{.shape = Shape::sphere}};
        scene.environment = {.file = path};
      });
    };
  };
  loading_.add({"Opening " + file_name(path), work});
}

void Opener::open_material(const std::string& path, const Parts& parts) {
  const auto work = [=, this, objects = session_.scene().objects](const Progress& progress) {
    SceneDescription swatch{.objects = {{.shape = Shape::plane}}};
    assign_everywhere(swatch, add_material(swatch, path));
    build_scene(swatch, progress);
    return
        [=, this] { add_and_assign(path, objects == session_.scene().objects ? parts : Parts()); };
  };
  loading_.add({"Opening " + file_name(path), work});
}

void Opener::fit_capture(const std::string& path, const Parts& parts) {
  const auto work = [=, this, objects = session_.scene().objects, model = fit_model(),
                     spare =
                         session_.options().data_folder + "/materials"](const Progress& progress) {
    const auto capture = open_capture(path, {}, progress.part(0, 0));
    const MeasuredMaterialPtr material = fit(*capture, {.model = model}, progress);
    const std::string output = path_for_fit(path, spare);
    save_material(output, *material);
    return [=, this] {
      set_capture(output, path);
      add_and_assign(output, objects == session_.scene().objects ? parts : Parts());
      session_.tell("Fitted " + file_name(path) + " into " + output);
    };
  };
  fitting_.add({"Fitting " + file_name(path), work});
}

void Opener::add_and_assign(const std::string& path, const Parts& parts) {
  saver_.note_recent(path);
  if (session_.document().is_empty()) {
    SceneDescription swatch{.objects = {{.shape = Shape::cloth}}};
    assign_everywhere(swatch, add_material(swatch, path));
    return session_.document().reset(swatch, "");
  }
  std::string name;
  bool is_assigned = true;
  session_.change("Add a Material", [&](SceneDescription& scene) {
    const bool is_first = scene.materials.empty();
    name = add_material(scene, path);
    if (!parts.empty() && session_.built() != nullptr) {
      assign(scene, *session_.built(), parts, [&](Assignment& to) { to.material = name; });
    } else if (is_first || session_.all_parts().size() == 1) {
      assign_everywhere(scene, name);
    } else {
      is_assigned = false;
    }
  });
  session_.choose_material(name);
  if (!is_assigned) session_.tell(name + " is on the shelf. Drag it onto a part.");
}

Opener::CaptureSource Opener::capture_of(const std::string& material_path,
                                         const MaterialInfo& info) const {
  if (const auto found = virtual_captures_.find(material_path); found != virtual_captures_.end())
    return [capture = found->second](const Progress&) { return capture; };
  std::string path = preferences_.text(capture_key(material_path));
  if (!path_exists(path) && !info.source.empty())
    path = folder_of(material_path) + "/" + file_name(info.source);
  if (!path_exists(path)) return {};
  return [path, material_path, record = info.settings](const Progress& progress) {
    return open_capture(path, as_recorded({}, record, material_path), progress);
  };
}

void Opener::set_capture(const std::string& material_path, const std::string& capture_path) {
  preferences_.set_text(capture_key(material_path), full_path(capture_path));
}

}  // namespace trama::viewer
