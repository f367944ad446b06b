// Reads and writes the chunks that all .trama files share: INFO, and the list of edits. Each model
// handles its own chunks. docs/trama-format.md gives the bytes.

#include "trama/material/container/material_file.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/material/container/container.h"
#include "trama/material/edits/editing.h"

namespace trama {
namespace {

void write_directions(ByteWriter& to, const std::vector<Direction>& directions) {
  to.write_count(directions.size());
  to.write_array(directions);
}

std::vector<Direction> read_directions(ByteReader& from) {
  std::vector<Direction> directions(
      from.read_count("the number of directions", 1, limits::directions));
  for (Direction& direction : directions) {
    direction.theta_deg = from.read_float("a theta", 0, 180);
    direction.phi_deg = from.read_float("a phi", -720, 720);
  }
  return directions;
}

Bytes encode_info(const MaterialInfo& info) {
  ByteWriter to;
  to.write_string(traits(info.model).name);
  to.write_count(info.width);
  to.write_count(info.height);
  to.write(info.width_mm);
  to.write_string(info.source);
  write_directions(to, info.lights);
  write_directions(to, info.views);
  to.write_count(info.settings.size());
  for (const Finding& setting : info.settings) {
    to.write_string(setting.topic);
    to.write_string(setting.text);
  }
  return to.release();
}

MaterialInfo decode_info(ByteReader from) {
  MaterialInfo info;
  const std::string name = from.read_string();
  const std::optional<MaterialModel> model = find_model(name);
  if (!model) {
    throw FormatError(from.name(),
                      fmt::format("holds a \"{:.40}\" model, which this trama does not know", name),
                      "Update trama");
  }
  info.model = *model;
  info.width = from.read_count("the width", 1, limits::image_side);
  info.height =
      from.read_count("the height", 1, std::min(limits::image_side, limits::texels / info.width));
  info.width_mm = from.read_float("the physical width", 0, 1e7F);
  info.source = from.read_string();
  info.lights = read_directions(from);
  info.views = read_directions(from);
  info.settings.resize(from.read_count("the number of settings", 0, 1000));
  for (Finding& setting : info.settings) {
    setting.topic = from.read_string();
    setting.text = from.read_string();
  }
  return info;
}

MeasuredMaterialPtr read_edits(ByteReader from, const MeasuredMaterialPtr& fitted) {
  std::vector<Edit> edits(from.read_count("the number of edits", 0, max_edits));
  try {
    for (Edit& edit : edits) {
      edit = parse_edit(from.read_string());
      Bytes content = from.read_array<std::uint8_t>(from.read<std::uint32_t>());
      if (!edit.file.empty()) edit.content = std::make_shared<Bytes>(std::move(content));
    }
    return with_edits(fitted, std::move(edits));
  } catch (const RequestError& error) {
    throw FormatError(from.name(),
                      fmt::format("{} cannot be applied: {}", error.subject(), error.cause()),
                      "Update trama, if a newer one saved the file");
  }
}

}  // namespace

Bytes encode_material(const MeasuredMaterial& material) {
  ChunkWriter chunks;
  chunks.add("INFO", encode_info(original_of(material).info()));
  material.write(chunks);
  return chunks.finish();
}

MeasuredMaterialPtr decode_material(ByteView bytes, const std::string& name) {
  const ChunkReader chunks(bytes, name);
  MaterialInfo info = decode_info(chunks.open("INFO"));
  const auto read = traits(info.model).read;
  MeasuredMaterialPtr fitted = read(chunks, std::move(info));
  return chunks.has("EDIT") ? read_edits(chunks.open("EDIT"), fitted) : fitted;
}

std::uint64_t file_overhead(const MaterialInfo& info, int chunks) {
  ChunkWriter file;
  file.add("INFO", encode_info(info));
  for (int i = 0; i < chunks; ++i) file.add("NONE", {});
  return file.finish().size();
}

void save_material(const std::string& path, const MeasuredMaterial& material) {
  write_file(path, encode_material(material));
}

MeasuredMaterialPtr load_material(const std::string& path) {
  const Bytes head = InputFile(path).head(16);
  // What is no material is refused without reading it all.
  return decode_material(has_container_signature(head) ? read_file(path) : head, path);
}

bool is_material_file(const std::string& path) {
  if (file_extension(path) == ".trama") return true;
  try {
    return has_container_signature(InputFile(path).head(16));
  } catch (const FileError&) {
    return false;
  }
}

}  // namespace trama
