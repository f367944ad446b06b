#pragma once

#include <functional>

#include "trama/core/bytes.h"

namespace trama {

/// Unpacks the first `count` bytes of a Deflate64 stream, and hands them to `take` in pieces.
/// `next_input` gives the stream in pieces, and an empty one at its end. Returns false if the
/// stream is damaged or ends early.
bool inflate64(const std::function<Bytes()>& next_input, std::uint64_t count,
               const std::function<void(ByteView)>& take);

}  // namespace trama
