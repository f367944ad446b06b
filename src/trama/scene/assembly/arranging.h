#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "trama/scene/description.h"
#include "trama/scene/formats/model.h"

namespace trama {

using ModelPtr = std::shared_ptr<const Model>;

/// Puts the objects and the floor in their places. `models` has one for each object. A floor of the
/// kind `automatic` is one that catches shadows, and is left out where it would not help: under a
/// room or a flat subject.
GeometryPtr arrange_objects(std::span<const ObjectDescription> objects,
                            std::span<const ModelPtr> models, FloorDescription::Kind floor,
                            std::optional<float> floor_height, const Progress& progress);

/// Surveys an arranged geometry again after its vertices were displaced. If `floor_follows`, the
/// floor sinks where they would pass through it.
GeometryPtr rearrange(Geometry geometry, bool floor_follows);

}  // namespace trama
