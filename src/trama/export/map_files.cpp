#include "trama/export/map_files.h"

#include "trama/core/output_set.h"
#include "trama/image/image_file.h"

namespace trama {

void add_map_folder(OutputSet& files, const std::string& folder, const StandardMaps& maps) {
  files.add_folder(folder);
  const auto write = [&](const std::string& name, const Image& image,
                         const ImageWriteOptions& options) {
    files.add(folder + "/" + name, encode_image(image, file_extension(name), options));
  };
  const ImageWriteOptions numbers{linear_encoding};
  const ImageWriteOptions deep{linear_encoding, true};
  write("base_color.png", maps.base_color, {});
  write("normal.png", encode_normals(maps.normal), deep);
  write("height.exr", maps.height, deep);
  write("roughness.png", maps.roughness, numbers);
  write("metalness.png", maps.metalness, numbers);
  write("occlusion.png", maps.occlusion, numbers);
  write("specular.png", maps.specular, numbers);
  write("sheen.png", maps.sheen, {});
  write("sheen_roughness.png", maps.sheen_shape, numbers);
  write("anisotropy.png", maps.anisotropy, numbers);
  write("anisotropy_rotation.png", maps.anisotropy_turns, numbers);
}

std::string portable_name(const std::string& name) {
  std::string portable = name.empty() ? "material" : name;
  // Longer names pass the limits of file systems once a suffix is added.
  std::size_t size = std::min<std::size_t>(portable.size(), 200);
  // The cut must not fall inside a character of UTF-8.
  while (size < portable.size() && size > 1 && (portable[size] & 0xC0) == 0x80) --size;
  portable.resize(size);
  for (char& letter : portable) {
    const bool is_control = static_cast<unsigned char>(letter) < ' ';
    if (is_control || std::string_view("<>:\"/\\|?*$%.").find(letter) != std::string_view::npos)
      letter = '_';
  }
  return portable;
}

}  // namespace trama
