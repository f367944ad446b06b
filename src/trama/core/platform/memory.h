#pragma once

#include <cstddef>

namespace trama::platform {

/// Memory that starts on a cache line, in huge pages if it is large. Throws std::bad_alloc.
void* allocate_aligned(std::size_t bytes);
void free_aligned(void* memory);

}  // namespace trama::platform
