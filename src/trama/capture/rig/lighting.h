#pragma once

#include "trama/capture/rig/preview.h"
#include "trama/capture/rig/rig.h"

namespace trama {

/// How each photograph's light differs from that of a distant lamp of the usual strength.
struct Lighting {
  struct Lamp {
    Vec3 direction;
    /// How much too bright the photograph is.
    float gain = 1;
    /// In the unit of Framing. 0 is far away.
    float distance = 0;
    /// How much too bright a level card is, over the uncropped image. It may be empty.
    Image flat_field;

    bool is_ideal() const { return gain == 1 && distance == 0 && flat_field.empty(); }
  };

  Framing framing;
  /// That of the flat fields.
  Framing uncropped;
  /// One for each shot.
  std::vector<Lamp> lamps;
  /// The sample's normals, by which a near lamp's light is turned. Empty takes it as level.
  Image normals;

  /// What to multiply a colour by. `place` is as in Framing::point_at().
  Rgb correction(std::size_t shot, Vec2 place) const;
};

/// Opens `options.rig.flat_field`, and gives each lamp its flat field. Throws RequestError if the
/// card was not photographed under each light.
void read_flat_fields(const CaptureInfo& info, const CaptureOptions& options, Lighting& lighting,
                      const Progress& progress);

/// Photometric stereo on `shots`, with each texel's own directions to the lamps.
Image normals_under_near_lamps(const Capture& capture, std::span<const std::size_t> shots,
                               std::span<const Motion> motions, const Lighting& lighting,
                               const Progress& progress);

/// If every photograph of one view plainly brightens towards its lamp, the lamps' distance that
/// would do this to a flat sample. Otherwise 0.
float apparent_light_distance(const Previews& previews, const Framing& framing);

/// The place of a pixel's middle, as Framing::point_at() takes it.
inline Vec2 place_of(int x, int y, int width, int height) {
  return {(x + 0.5F) / width, (y + 0.5F) / height};
}

}  // namespace trama
