// The extension module. trama/_trama.pyi has its types.
#include "bridge.h"
#include "trama/api/convert.h"
#include "trama/api/fit.h"
#include "trama/core/parallel.h"

namespace trama::python {
namespace {

using namespace py::literals;
using Pair = std::array<float, 2>;
using Triple = std::array<float, 3>;

api::Angles angles_of(Pair pair) { return {pair[0], pair[1]}; }
api::Vector vector_of(Triple triple) { return {triple[0], triple[1], triple[2]}; }

/// From (theta, phi) or (x, y, z).
api::Vector direction_at(const Rows& rows, std::size_t i) {
  const float* row = rows[i];
  if (rows.columns() == 3) return {row[0], row[1], row[2]};
  const float across = std::sin(radians(row[0]));
  return {across * std::cos(radians(row[1])), across * std::sin(radians(row[1])),
          std::cos(radians(row[0]))};
}

std::vector<api::Angles> angles_for(const Rows& rows, std::size_t images) {
  std::vector<api::Angles> angles(rows.count() == 1 ? images : rows.count());
  for (std::size_t i = 0; i < angles.size(); ++i) {
    const Direction direction = rows.columns() == 2
                                    ? Direction{rows[i][0], rows[i][1]}
                                    : direction_of(api::to_vec3(direction_at(rows, i)));
    angles[i] = {direction.theta_deg, direction.phi_deg};
  }
  return angles;
}

Floats array_of(const std::vector<api::Angles>& angles) {
  return Floats({std::ssize(angles), py::ssize_t{2}}, &angles.data()->theta);
}

api::Capture make_capture(const py::object& given, Floats lights, std::optional<Floats> views,
                          std::string encoding, float width_mm, int max_side) {
  py::array images = py::module_::import("numpy").attr("ascontiguousarray")(given);
  if (images.ndim() != 4 || images.shape(3) != 3)
    throw py::value_error("images must have the shape (count, height, width, 3)");
  const auto light_angles = angles_for({std::move(lights), "lights", 2, 3}, images.shape(0));
  const auto view_angles = views ? angles_for({std::move(*views), "views", 2, 3}, images.shape(0))
                                 : std::vector<api::Angles>(images.shape(0));
  const api::OpenOptions options{
      .encoding = std::move(encoding), .width_mm = width_mm, .max_side = max_side};
  const auto from = [&](const auto* data) {
    return api::Capture::from_images(std::span(data, images.size()), images.shape(2),
                                     images.shape(1), light_angles, view_angles, options);
  };
  if (images.dtype().kind() == 'f') return from(Floats(images).data());
  if (images.dtype().kind() == 'u' && images.itemsize() == 1)
    return from(static_cast<const std::uint8_t*>(images.data()));
  throw py::type_error("images must be linear floats, or sRGB uint8");
}

Floats evaluate(const api::Material& material, Floats uv_array, Floats light_array,
                Floats view_array, float footprint, int components) {
  const std::array<Rows, 3> rows{{{std::move(uv_array), "uv", 2, 2},
                                  {std::move(light_array), "light", 2, 3},
                                  {std::move(view_array), "view", 2, 3}}};
  const auto several =
      std::ranges::find_if(rows, [](const Rows& each) { return each.count() != 1; });
  const Rows& leading = several != rows.end() ? *several : rows[0];
  for (const Rows& each : rows) {
    if (each.count() != 1 && each.shape() != leading.shape())
      throw py::value_error("uv, light and view must have the same leading shape, or be single");
  }
  std::vector<py::ssize_t> shape = leading.shape();
  shape.push_back(3);
  Floats result(shape);
  auto* const values = reinterpret_cast<api::Vector*>(result.mutable_data());
  interruptible([&](const Progress& progress) {
    constexpr std::size_t run = 1024;
    parallel_runs(
        leading.count(), run,
        [&](std::size_t begin, std::size_t end) {
          std::vector<api::Point> points(end - begin);
          std::vector<api::Vector> lights(end - begin);
          for (std::size_t i = begin; i < end; ++i) {
            points[i - begin] = {rows[0][i][0], rows[0][i][1], direction_at(rows[2], i), footprint};
            lights[i - begin] = direction_at(rows[1], i);
          }
          material.evaluate(points, lights, {values + begin, end - begin}, components);
        },
        progress);
    return true;
  });
  return result;
}

std::uint64_t bytes_in(double amount) {
  if (amount >= 0 && amount < 1e18) return static_cast<std::uint64_t>(amount);
  throw py::value_error("a size must be a number of bytes");
}

Floats render(const py::object& scene, const py::object& material, float tile_size,
              std::array<int, 2> resolution, int spp, std::optional<Triple> camera,
              std::optional<Triple> target, float fov, const std::vector<Triple>& point_lights,
              const py::object& environment, std::string colourway, bool tone_mapped) {
  api::RenderOptions options{.width = resolution[0],
                             .height = resolution[1],
                             .samples = spp,
                             .fov_deg = fov,
                             .environment = environment.is_none() ? "" : path_of(environment),
                             .colourway = std::move(colourway),
                             .tone_mapped = tone_mapped};
  const auto dress = [&](const py::handle& worn, std::string parts) {
    if (!py::isinstance<api::Material>(worn))
      throw py::type_error("a material must be a trama.Material");
    options.materials.push_back({worn.cast<api::Material>(), std::move(parts), tile_size});
  };
  const bool is_swatch = py::isinstance<api::Material>(scene);
  if (is_swatch) dress(scene, "");
  if (py::hasattr(material, "items")) {
    for (const auto& [parts, worn] : py::dict(material)) dress(worn, py::str(parts));
  } else if (!material.is_none()) {
    dress(material, "");
  }
  if (camera) options.camera = vector_of(*camera);
  if (target) options.target = vector_of(*target);
  std::ranges::transform(point_lights, std::back_inserter(options.point_lights), vector_of);
  const std::string path = is_swatch ? "cloth" : path_of(scene);
  return python::array_of(interruptible(
      [&](const Progress& progress) { return api::render(path, options, progress); }));
}

void add_errors(py::module_& module) {
  // They live as long as the interpreter, which a translator cannot capture.
  static PyObject* const error = PyErr_NewException("trama.Error", PyExc_Exception, nullptr);
  static PyObject* const file_error = PyErr_NewException(
      "trama.FileError", py::make_tuple(py::handle(error), py::handle(PyExc_OSError)).ptr(),
      nullptr);
  module.attr("Error") = py::handle(error);
  module.attr("FileError") = py::handle(file_error);
  // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11's signature
  py::register_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const Error& caught) {
      PyErr_SetObject(dynamic_cast<const FileError*>(&caught) != nullptr ? file_error : error,
                      text_of(caught.what()).ptr());
    }
  });
}

void add_capture(py::module_& module) {
  using api::Capture;
  py::class_<Capture>(module, "Capture",
                      "Photographs of a flat sample under many lights and views.")
      .def(py::init(&make_capture), "images"_a, "lights"_a, "views"_a = py::none(), py::kw_only(),
           "encoding"_a = "", "width_mm"_a = 0, "max_side"_a = 0,
           "Copies (count, height, width, 3) linear floats or sRGB bytes. Each image has a light "
           "and a view, as (theta, "
           "phi) or (x, y, z); without views, all are from above.")
      .def_property_readonly("width", &Capture::width)
      .def_property_readonly("height", &Capture::height)
      .def_property_readonly("width_mm", &Capture::width_mm)
      .def_property_readonly("lights", [](const Capture& self) { return array_of(self.lights()); })
      .def_property_readonly("views", [](const Capture& self) { return array_of(self.views()); })
      .def(
          "slice",
          [](const Capture& self, Pair light, Pair view) {
            return python::array_of(interruptible(
                [&](const Progress&) { return self.slice(angles_of(light), angles_of(view)); }));
          },
          "light"_a, "view"_a = Pair{}, "The photograph or, between measured directions, a blend.");
  module.def(
      "open_capture",
      [](const py::object& path, std::string encoding, bool skip_bad_images, float width_mm,
         int max_side, float light_distance, const py::object& flat_field, bool far_lights,
         bool keep_bad_frames, bool keep_brightness, bool keep_alignment) {
        const api::OpenOptions options{std::move(encoding),
                                       skip_bad_images,
                                       width_mm,
                                       max_side,
                                       light_distance,
                                       flat_field.is_none() ? "" : path_of(flat_field),
                                       far_lights,
                                       keep_bad_frames,
                                       keep_brightness,
                                       keep_alignment};
        return interruptible([&, name = path_of(path)](const Progress& progress) {
          return Capture::open(name, options, progress);
        });
      },
      "path"_a, py::kw_only(), "encoding"_a = "", "skip_bad_images"_a = false, "width_mm"_a = 0,
      "max_side"_a = 0, "light_distance"_a = 0, "flat_field"_a = py::none(), "far_lights"_a = false,
      "keep_bad_frames"_a = false, "keep_brightness"_a = false, "keep_alignment"_a = false,
      "Opens an archive, a folder, a list of images or a container.");
}

void add_material(py::module_& module) {
  using api::Material;
  py::class_<Material>(module, "Material",
                       "A measured material. It never changes: edits give a new one.")
      .def_property_readonly("model", &Material::model)
      .def_property_readonly("width", &Material::width)
      .def_property_readonly("height", &Material::height)
      .def_property_readonly("width_mm", &Material::width_mm)
      .def_property_readonly("edits", &Material::edits)
      .def("evaluate", evaluate, "uv"_a, "light"_a, "view"_a, py::kw_only(), "footprint"_a = 0,
           "components"_a = -1,
           "pi * BRDF * cosine at the nearest texel, as (..., 3). uv is in tiles from the top "
           "left; directions are "
           "(theta, phi) or (x, y, z).")
      .def(
          "slice",
          [](const Material& self, Pair light, Pair view, int components, float lod) {
            return python::array_of(interruptible([&](const Progress&) {
              return self.slice(angles_of(light), angles_of(view), components, lod);
            }));
          },
          "light"_a, "view"_a = Pair{}, py::kw_only(), "components"_a = -1, "lod"_a = 0,
          "The flat sample, a pixel for each texel.")
      .def(
          "edit",
          [](const Material& self, const py::args& edits) {
            return interruptible([&, texts = edits.cast<std::vector<std::string>>()](
                                     const Progress&) { return self.edited(texts); });
          },
          "With these edits after its own, such as 'recolor=#c0392b'.")
      .def("undo", &Material::undone, "count"_a = 1, py::call_guard<py::gil_scoped_release>(),
           "Without its last edits.")
      .def(
          "save",
          [](const Material& self, const py::object& path) {
            interruptible(
                [&, name = path_of(path)](const Progress&) { return self.save(name), true; });
          },
          "path"_a);
  module.def(
      "load",
      [](const py::object& path) {
        return interruptible(
            [name = path_of(path)](const Progress&) { return Material::load(name); });
      },
      "path"_a, "Opens a .trama file.");
}

void add_work(py::module_& module) {
  module.def(
      "fit",
      [](const api::Capture& capture, std::string model, double size, double memory,
         int components) {
        const api::FitOptions options{std::move(model), bytes_in(size), bytes_in(memory),
                                      components};
        return interruptible(
            [&](const Progress& progress) { return api::fit(capture, options, progress); });
      },
      "capture"_a, "model"_a = "spmm", py::kw_only(), "size"_a = 0, "memory"_a = 0,
      "components"_a = -1,
      "Fits 'spmm', 'pyramid' or 'relief'. size and memory are budgets in bytes.");
  module.def(
      "psnr",
      [](const api::Capture& capture, const api::Material& material, int components) {
        return interruptible([&](const Progress& progress) {
          return api::psnr_db(capture, material, components, progress);
        });
      },
      "capture"_a, "material"_a, py::kw_only(), "components"_a = -1,
      "In dB, on sRGB-encoded values.");
  module.def("render", render, "scene"_a, "material"_a = py::none(), py::kw_only(),
             "tile_size"_a = 0, "resolution"_a = std::array{0, 0}, "spp"_a = 0,
             "camera"_a = py::none(), "target"_a = py::none(), "fov"_a = 0,
             "point_lights"_a = py::tuple(), "environment"_a = py::none(), "colourway"_a = "",
             "tone_mapped"_a = true,
             "Draws a scene file, a model, a shape or a material. `material` covers it all, or "
             "maps parts to materials.");
  module.def(
      "save_image",
      [](const py::object& path, const Floats& image) {
        if (image.ndim() != 3)
          throw py::value_error("image must have the shape (height, width, 3 or 4)");
        const auto side = [&](int axis) { return static_cast<int>(image.shape(axis)); };
        const api::Picture picture{
            side(1), side(0), side(2), {image.data(), image.data() + image.size()}};
        interruptible([&, name = path_of(path)](const Progress&) {
          return api::save_picture(name, picture), true;
        });
      },
      "path"_a, "image"_a,
      "Writes linear floats: as sRGB to .png, .jpg or .tif, and as they are to .exr or .hdr.");
}

}  // namespace
}  // namespace trama::python

// NOLINTNEXTLINE(readability-identifier-naming)
PYBIND11_MODULE(_trama, module) {
  module.attr("__version__") = TRAMA_VERSION;
  trama::python::add_errors(module);
  trama::python::add_capture(module);
  trama::python::add_material(module);
  trama::python::add_work(module);
}
