#pragma once

#include <string>

#include "trama/scene/formats/model.h"

// What read_model() calls. Each fills a model whose path is set.
namespace trama {

/// Returns false, and leaves the model as it was, if the meshes are compressed with Draco.
bool read_gltf(Model& model, const Progress& progress);

/// `extension` names the format, whatever the file is called.
void read_with_assimp(Model& model, const std::string& extension, const Progress& progress);

[[noreturn]] void fail_as_damaged(const Model& model, const std::string& cause);
/// Throws LimitError past limits::nesting.
void require_node_depth(const Model& model, int depth);
/// Throws LimitError if a model has placed too many nodes. A few nodes that share their children
/// can stand for billions.
void require_node_count(const Model& model, std::size_t count);

}  // namespace trama
