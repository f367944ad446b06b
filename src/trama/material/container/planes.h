#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "trama/core/bytes.h"

// Lossless packing of quantised numbers, for the bulk of a .trama file.
namespace trama {

/// Rows of integers: a map over the texels, or a table over lights and views.
using Plane = std::vector<std::int16_t>;

/// Packs planes of one width on all threads, and appends them.
void write_planes(ByteWriter& to, std::span<const Plane> planes, int width);

/// Unpacks `count` planes of `width` x `height` on all threads.
std::vector<Plane> read_planes(ByteReader& from, int count, int width, int height);

/// For many small planes that lie end to end: stacks them into planes of at least 4,096 numbers,
/// so that each does not pay for its own header and code table.
void write_stacked(ByteWriter& to, std::span<const std::int16_t> planes, int width, int height);
Plane read_stacked(ByteReader& from, std::size_t count, int width, int height);

}  // namespace trama
