#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "trama/scene/description.h"
#include "trama/scene/formats/model.h"

namespace trama {

using ModelPtr = std::shared_ptr<const Model>;

/// The objects and the floor in their places, and what framing and tiling need to know of them.
struct Stage {
  std::shared_ptr<const Geometry> geometry;
  std::optional<std::uint32_t> floor;
  /// Of the objects, without the floor.
  Bounds subject;
  /// Of each object before displacement. The floor's entry is the subject's.
  std::vector<Bounds> objects;
  /// Some of the objects' outermost vertices.
  std::vector<Vec3> outline;
  /// Whether the surfaces mostly face inwards.
  bool is_room = false;
  /// For each part, whether its normals vary across any triangle.
  std::vector<bool> is_curved;
  /// How many of the scene's units a metre of material covers. It is 1 unless the models are
  /// plainly in millimetres.
  float units_per_metre = 1;

  std::size_t object_part_count() const { return geometry->parts.size() - (floor ? 1 : 0); }
};

using StagePtr = std::shared_ptr<const Stage>;

/// `models` has one for each object. A floor of the kind `automatic` is one that catches shadows,
/// and is left out where it would not help: under a room or a flat subject.
Stage make_stage(std::span<const ObjectDescription> objects, std::span<const ModelPtr> models,
                 FloorDescription::Kind floor, std::optional<float> floor_height,
                 const Progress& progress);

/// `stage` with other triangles in the same parts. The floor sinks if they would pass through it.
Stage restage(const Stage& stage, Geometry geometry, bool floor_follows);

}  // namespace trama
