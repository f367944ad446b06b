#pragma once

#include "trama/core/bytes.h"

// Each target feeds bytes to some of the parsers, and uses what comes out. It may throw
// trama::Error. Any other exception, and anything that a sanitizer reports, is a fault.
namespace trama::fuzz {

/// Bonn's containers, BIG, zip archives and NumPy arrays.
void containers(ByteView bytes);
/// Text encodings, `.lp` and CSV lists, side files, and the angles in names.
void lists(ByteView bytes);
/// Radiance, and what we do around the libraries of the other image formats.
void images(ByteView bytes);
/// `.trama` files, with their checksums put right so that the chunks are reached.
void materials(ByteView bytes);
/// TOML scene files.
void scenes(ByteView bytes);

}  // namespace trama::fuzz
