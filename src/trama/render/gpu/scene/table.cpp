#include "trama/render/gpu/scene/table.h"

#include <utility>

namespace trama::gpu {

uint PlacedTable::update(Heap& heap, const std::shared_ptr<const Table>& table) {
  if (table == table_) return address_of(block_);
  const std::shared_ptr<const Table> former = std::exchange(table_, nullptr);
  const std::span<const Quad> rows = table->rows;
  std::span<const Quad> known;
  if (rows.size() > capacity_) {
    block_ = heap.allocate(2 * rows.size_bytes());
    capacity_ = 2 * rows.size();
  } else if (former) {
    known = former->rows;
  }
  // Changes within this many rows go in one transfer, which trades bytes for fewer submissions.
  constexpr std::size_t gap = 256;
  const auto differs = [&](std::size_t i) { return i >= known.size() || rows[i] != known[i]; };
  for (std::size_t first = 0; first < rows.size(); ++first) {
    if (!differs(first)) continue;
    std::size_t last = first;
    for (std::size_t i = first; i < std::min(rows.size(), last + gap); ++i) {
      if (differs(i)) last = i;
    }
    heap.write(*block_ + first, std::as_bytes(rows.subspan(first, last + 1 - first)));
    first = last;
  }
  table_ = table;
  return address_of(block_);
}

}  // namespace trama::gpu
