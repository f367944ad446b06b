#pragma once

#include <assimp/IOSystem.hpp>
#include <memory>
#include <string>

#include "trama/core/text/text_paths.h"
#include "trama/scene/formats/model.h"

namespace trama {

/// Serves Assimp the model and the files that it names: found in any letter case, with text in
/// plain UTF-8, and with counts in headers checked.
class AssimpFiles : public Assimp::IOSystem {
 public:
  /// Reads the model at once, so that its errors are trama's own.
  AssimpFiles(const Model& model, const std::string& extension);

  /// The name by which Assimp must ask for the model.
  const std::string& model_name() const { return model_name_; }
  /// The folders of the material libraries that were read, where their textures may be.
  const std::vector<std::string>& folders() const { return folders_; }
  /// The first material library that the model names and that is missing, if any.
  const std::string& missing_library() const { return missing_library_; }
  /// False for a file that plainly has no faces, which Assimp would call damaged.
  bool has_faces() const { return has_faces_; }

  bool Exists(const char* name) const override;
  char getOsSeparator() const override { return '/'; }
  Assimp::IOStream* Open(const char* name, const char* mode) override;
  void Close(Assimp::IOStream* stream) override;

 private:
  std::string model_name_;
  Bytes model_bytes_;
  bool has_faces_ = true;
  mutable FileFinder finder_;
  std::vector<Bytes> opened_;
  std::vector<std::string> folders_;
  std::string missing_library_;
};

}  // namespace trama
