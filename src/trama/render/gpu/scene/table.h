#pragma once

#include "trama/render/gpu/device/heap.h"

namespace trama::gpu {

/// All that is small in a scene: its parts, layers, programs, mappings and materials' edits.
struct Table {
  std::vector<Quad> rows;
  /// What its programs ask of the kernels, as in Specialization.
  uint features = 0;
  uint register_count = 8;

  /// Returns the index of the first.
  uint add(std::span<const Quad> more) {
    rows.insert(rows.end(), more.begin(), more.end());
    return rows.size() - more.size();
  }
  uint add(std::initializer_list<Quad> more) { return add(std::span(more)); }
};

/// The place of a table in the heap.
class PlacedTable {
 public:
  /// Uploads the rows that differ from those of the last call, and returns their address.
  uint update(Heap& heap, const std::shared_ptr<const Table>& table);

 private:
  std::shared_ptr<const Table> table_;
  Block block_;
  std::size_t capacity_ = 0;
};

}  // namespace trama::gpu
