#pragma once

#include <map>
#include <nlohmann/json.hpp>

#include "trama/core/progress.h"
#include "trama/export/web/blobs.h"
#include "trama/render/pack/packed_material.h"
#include "trama/render/sampling/sample_plan.h"

// The parts of the page's manifest, which web/manifest.d.ts describes.
namespace trama::web {

using Json = nlohmann::json;

inline Json json_of(Vec3 vector) { return Json::array({vector.x, vector.y, vector.z}); }

/// Writes measured materials: the chunks of their files once, and parameters for each version.
class MaterialList {
 public:
  MaterialList(Blobs& blobs, int components) : blobs_(blobs), components_(components) {}

  struct Entry {
    int index = 0;
    PackedMaterial packed;
  };
  const Entry& add(const MeasuredMaterialPtr& material);
  /// Sets `tables` and `materials`.
  void write(Json& manifest) const;

 private:
  Json write_tables(const MeasuredMaterialPtr& material, const PackedMaterial& packed);
  Json write_gains(const QuadTable& gains);

  Blobs& blobs_;
  int components_;
  MaterialPacker packer_;
  std::map<MeasuredMaterialPtr, Entry> known_;
  /// By the tables of texels and of grids.
  std::map<std::pair<QuadTable, QuadTable>, int> known_tables_;
  /// With their blobs. Other versions of a relief store only how they differ from these.
  std::vector<std::pair<QuadTable, int>> base_gains_;
  std::vector<Json> tables_;
  std::vector<Json> materials_;
};

/// A PageMesh, with the occlusion that the scene's lamps need. `parts` is set to those of the
/// triangles that were written, which may be finer than the scene's. `center` becomes the origin.
Json write_mesh(const Scene& scene, Vec3 center, Blobs& blobs, std::vector<Part>& parts,
                const Progress& progress);

/// Sets `camera`, `setting`, `environment`, `lamps`, `samples` and `albedos`. Only plain materials
/// need the environment's prefiltered maps.
void write_setting(const Scene& scene, bool has_plain, Blobs& blobs, Json& manifest,
                   const Progress& progress);

}  // namespace trama::web
