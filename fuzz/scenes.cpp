#include "fuzz/targets.h"
#include "trama/core/text/charset.h"
#include "trama/scene/scene_file.h"

namespace trama::fuzz {

void scenes(ByteView bytes) {
  const std::string path = "no-such-folder/scene.toml";
  const SceneDescription scene = parse_scene(decode_text(bytes, path), path);
  parse_scene(format_scene(scene, path), path);
}

}  // namespace trama::fuzz
