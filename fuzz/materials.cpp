#include <stdexcept>

#include "fuzz/targets.h"
#include "trama/core/error.h"
#include "trama/material/container/container.h"
#include "trama/material/container/material_file.h"

namespace trama::fuzz {
namespace {

/// The same chunks with the right checksums. One that claims too much gets what is left.
Bytes repaired(ByteView bytes) {
  ByteReader file(bytes, "material");
  file.take(12);
  ChunkWriter chunks;
  while (file.remaining() >= 12) {
    const std::string_view tag = text_of(file.take(4));
    const auto size = file.read<std::uint64_t>();
    chunks.add(tag, file.take(std::min<std::uint64_t>(size, file.remaining())));
    file.take(std::min<std::size_t>(8, file.remaining()));
  }
  return chunks.finish();
}

void shade(const MeasuredMaterial& material) {
  ShadingPoints points;
  points.count = batch_size;
  points.dither.fill(grey(0.5F));
  points.view.fill(normalize({0.3F, -0.5F, 0.6F}));
  for (std::size_t i = 0; i < batch_size; ++i) {
    points.u[i] = i / 63.0F;
    points.v[i] = i % 9 / 8.0F;
    points.footprint[i] = square(i % 4 / 3.0F);
  }
  Vec3Batch lights;
  lights.fill(normalize({-0.4F, 0.2F, 0.7F}));
  RgbBatch values;
  material.evaluate(points, {&lights, 1}, {&values, 1}, {});
  for (std::size_t i = 0; i < batch_size; ++i) {
    if (!is_finite(values.get(i)))
      throw std::logic_error("a material gave a value that is not finite");
  }
}

}  // namespace

void materials(ByteView bytes) {
  try {
    const ChunkReader unrepaired(bytes, "material");
  } catch (const FormatError&) {  // NOLINT(bugprone-empty-catch): its checksums will be wrong
  }
  const MeasuredMaterialPtr material = decode_material(repaired(bytes), "material");
  material->describe();
  shade(*material);
}

}  // namespace trama::fuzz
