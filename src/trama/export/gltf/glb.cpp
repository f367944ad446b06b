// Exports a scene as binary glTF 2.0. Measured materials are baked into maps, whatever else glTF
// cannot express is painted into an atlas, and colourways become KHR_materials_variants.
#include "trama/export/glb.h"

#include <set>

#include "trama/core/error.h"
#include "trama/export/gltf/expressible.h"
#include "trama/export/gltf/materials.h"
#include "trama/export/gltf/plain_surfaces.h"
#include "trama/export/gltf/primitive.h"

namespace trama {
namespace gltf_export {
namespace {

/// The camera's far plane over its near one. A larger ratio lets a viewer come closer, and leaves
/// its depth buffer less precision.
constexpr int depth_ratio = 5000;

/// The scene's own materials, or a variant's.
struct Look {
  std::vector<SurfacePtr> surfaces;
  /// The same, but null for the parts that glTF can express.
  std::vector<SurfacePtr> painted;
  /// The surface that reads the atlas. All painted parts get it in place of their own.
  Surface flat;
};

class GlbWriter {
 public:
  GlbWriter(const Scene& scene, const GlbOptions& options, const Progress& progress)
      : scene_(scene),
        geometry_(*scene.geometry),
        options_(options),
        part_count_(scene.floor().value_or(geometry_.parts.size())),
        looks_(gather_looks()),
        baked_(all_surfaces(), options, progress.part(0, 0.7)) {
    paint_atlas(progress.part(0.7, 0.85, "painting"));
    for (std::uint32_t part = 0; part < part_count_; ++part) {
      progress.part(0.85, 1, "writing").report(1.0 * part / part_count_);
      if (geometry_.parts[part].triangle_count > 0) add_part(part);
    }
    write_nodes();
  }

  Bytes bytes() const { return document_.to_glb(); }

 private:
  /// Parts are drawn together if they agree in their object, their layout, and each look's
  /// material.
  using PrimitiveKey = std::tuple<std::uint32_t, Primitive::Layout, std::vector<int>>;

  std::vector<Look> gather_looks() const {
    std::vector<Look> looks{{scene_.surfaces}};
    for (const SceneVariant& variant : options_.variants) {
      if (variant.surfaces.size() != scene_.surfaces.size()) {
        throw RequestError(variant.name, "this variant has other parts than the scene", "");
      }
      looks.push_back({variant.surfaces});
    }
    for (Look& look : looks) look.surfaces.resize(part_count_);
    return looks;
  }

  std::vector<SurfacePtr> all_surfaces() const {
    std::vector<SurfacePtr> all;
    for (const Look& look : looks_)
      all.insert(all.end(), look.surfaces.begin(), look.surfaces.end());
    return all;
  }

  /// Vertex colours tint every variant of a primitive, so they are written only if all want them.
  bool keeps_colors(std::uint32_t part) const {
    return !geometry_.colors.empty() && std::ranges::all_of(looks_, [&](const Look& look) {
      return has_vertex_colors(*look.surfaces[part]) && is_expressible(*look.surfaces[part]);
    });
  }

  /// Sets each look's `painted`, and lays out an atlas for all those parts.
  void lay_out_atlas() {
    std::set<std::uint32_t> parts;
    for (Look& look : looks_) {
      look.painted.assign(part_count_, nullptr);
      for (std::uint32_t part = 0; part < part_count_; ++part) {
        const Surface surface = with_maps(*look.surfaces[part], baked_);
        if (is_expressible(surface) && (!has_vertex_colors(surface) || keeps_colors(part)))
          continue;
        look.painted[part] = look.surfaces[part];
        parts.insert(part);
      }
    }
    atlas_.emplace(geometry_, std::vector(parts.begin(), parts.end()), options_.atlas_size);
  }

  void paint_atlas(const Progress& progress) {
    const auto share = [&](const Look& look, double start) {
      const double step = 0.5 / looks_.size();
      start += step * (&look - looks_.data());
      return progress.part(start, start + step);
    };
    // A first layout finds the decals that miss a part. Without them, it may need no painting.
    lay_out_atlas();
    for (Look& look : looks_)
      remove_unseen_decals(*atlas_, scene_.time_s, look.surfaces, share(look, 0));
    lay_out_atlas();
    for (Look& look : looks_) {
      if (std::ranges::count(look.painted, nullptr) == std::ssize(look.painted)) continue;
      look.flat = flatten(*atlas_, scene_.time_s, look.painted, baked_, share(look, 0.5));
    }
  }

  std::string material_name(const Surface& surface, const Part& part) const {
    const auto mapped = mapped_materials_of(surface);
    return mapped.empty() ? geometry_.slot_names[part.slot] : mapped[0]->material->info().source;
  }

  WrittenMaterial write_material(const Look& look, std::uint32_t part,
                                 PartCoordinates& coordinates) {
    const Surface& surface = *look.surfaces[part];
    const std::string name = material_name(surface, geometry_.parts[part]);
    if (!look.painted[part]) {
      return materials_.write(with_maps(surface, baked_), name, [&](const Mapping& mapping) {
        return coordinates.place(mapping, has_mapped_material(surface));
      });
    }
    Surface flat = look.flat;
    flat.double_sided = surface.double_sided;
    flat.opacity_cutoff = surface.opacity_cutoff > 0 ? 0.5F : 0;
    if (is_opaque(surface)) flat.opacity = 1.0F;
    const UvPlace place = coordinates.place(atlas_->corners(part));
    return materials_.write(flat, name + " (painted)", [&](const Mapping&) { return place; });
  }

  void add_part(std::uint32_t index) {
    const Part& part = geometry_.parts[index];
    PartCoordinates coordinates(geometry_, part);
    std::vector<int> materials;
    std::vector<int> tangent_sets;
    for (const Look& look : looks_) {
      const WrittenMaterial written = write_material(look, index, coordinates);
      materials.push_back(written.index);
      if (written.tangent_set >= 0) tangent_sets.push_back(written.tangent_set);
    }
    if (coordinates.sets().empty() && part.has_own_uvs) coordinates.place({}, false);
    // Where variants turn their normal maps differently, viewers must derive the tangents.
    const bool agree = !tangent_sets.empty() && std::ranges::count(tangent_sets, tangent_sets[0]) ==
                                                    std::ssize(tangent_sets);
    const bool needs_tangents = std::ranges::any_of(looks_, [&](const Look& look) {
      const auto* plain = std::get_if<PlainMaterial>(&look.surfaces[index]->material);
      return plain != nullptr && !is_constant(plain->anisotropy, 0) && !tangent_sets.empty();
    });
    const Primitive::Layout layout{coordinates.sets().size(),
                                   agree || needs_tangents ? tangent_sets[0] : -1,
                                   keeps_colors(index)};
    primitives_.try_emplace({part.object, layout, materials}, layout)
        .first->second.add(geometry_, part, coordinates);
  }

  Json write_primitive(const Primitive& primitive, const std::vector<int>& materials) {
    Json json = primitive.write(document_);
    json["material"] = materials[0];
    std::map<int, std::vector<int>> variants;
    for (int look = 1; look < std::ssize(materials); ++look)
      variants[materials[look]].push_back(look - 1);
    Json mappings;
    for (const auto& [material, users] : variants)
      mappings.push_back({{"material", material}, {"variants", users}});
    if (!variants.empty())
      document_.extension(json, "KHR_materials_variants")["mappings"] = mappings;
    return json;
  }

  Json camera_node() {
    const Camera& camera = scene_.camera;
    const float aspect = 1.0F * scene_.settings.width / scene_.settings.height;
    const float far =
        2 * (length(camera.position - scene_.subject().center()) + scene_.subject().radius());
    const float half = camera.orthographic_height / 2;
    Json lens = half > 0 ? Json{{"xmag", half * aspect}, {"ymag", half}}
                         : Json{{"yfov", radians(camera.fov_deg)}, {"aspectRatio", aspect}};
    lens["znear"] = far / depth_ratio;
    lens["zfar"] = far;
    const std::string type = half > 0 ? "orthographic" : "perspective";
    const Frame frame = camera_frame(camera);
    Json matrix;
    for (const Vec3 column : {frame.tangent, frame.bitangent, frame.normal, camera.position}) {
      for (const float value : {column.x, column.y, column.z, 0.0F}) matrix.push_back(value);
    }
    matrix[15] = 1;
    return {{"name", "camera"},
            {"camera", document_.add("cameras", {{"type", type}, {type, lens}})},
            {"matrix", matrix}};
  }

  void write_nodes() {
    std::map<std::uint32_t, Json> objects;
    for (const auto& [key, primitive] : primitives_) {
      objects[std::get<0>(key)].push_back(write_primitive(primitive, std::get<2>(key)));
    }
    std::vector<int> nodes;
    for (const auto& [object, primitives] : objects) {
      const std::string& name = geometry_.object_names[object];
      const int mesh = document_.add("meshes", {{"name", name}, {"primitives", primitives}});
      nodes.push_back(document_.add("nodes", {{"name", name}, {"mesh", mesh}}));
    }
    nodes.push_back(document_.add("nodes", camera_node()));
    document_.root()["scene"] = document_.add("scenes", {{"nodes", nodes}});
    Json names;
    for (const SceneVariant& variant : options_.variants) names.push_back({{"name", variant.name}});
    if (!names.empty())
      document_.extension(document_.root(), "KHR_materials_variants")["variants"] = names;
  }

  const Scene& scene_;
  const Geometry& geometry_;
  const GlbOptions& options_;
  std::size_t part_count_;
  std::vector<Look> looks_;
  BakedMaterials baked_;
  std::optional<Atlas> atlas_;
  Document document_;
  MaterialWriter materials_{document_};
  std::map<PrimitiveKey, Primitive> primitives_;
};

}  // namespace
}  // namespace gltf_export

Bytes encode_glb(const Scene& scene, const GlbOptions& options, const Progress& progress) {
  return gltf_export::GlbWriter(scene, options, progress).bytes();
}

}  // namespace trama
