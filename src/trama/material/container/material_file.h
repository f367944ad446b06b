#pragma once

#include <string>

#include "trama/core/bytes.h"
#include "trama/material/measured_material.h"

namespace trama {

/// The bytes of a .trama file.
Bytes encode_material(const MeasuredMaterial& material);
/// Throws FormatError, blaming `name`, for a damaged file or one from a newer trama.
MeasuredMaterialPtr decode_material(ByteView bytes, const std::string& name);

/// The size of a file with this info and `chunks` more chunks, less their payloads.
std::uint64_t file_overhead(const MaterialInfo& info, int chunks);

/// Replaces the file whole or not at all.
void save_material(const std::string& path, const MeasuredMaterial& material);
MeasuredMaterialPtr load_material(const std::string& path);

/// Whether `path` is a file that begins as a .trama file does, or is named like one.
bool is_material_file(const std::string& path);

}  // namespace trama
