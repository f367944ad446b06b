#pragma once

// The closed set of models in which a measured material can be stored.

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>

namespace trama {

class ChunkReader;
class MeasuredMaterial;
struct MaterialInfo;
class PyramidMaterial;
class ReliefMaterial;
class SpmmMaterial;

enum class MaterialModel { spmm, pyramid, relief };

/// A material as the class of its model, for std::visit(). It is std::monostate for one that only
/// answers evaluate(), such as a false-colour view. The pointer is never null.
using ModelPointer = std::variant<std::monostate, const SpmmMaterial*, const PyramidMaterial*,
                                  const ReliefMaterial*>;

struct ModelTraits {
  MaterialModel model;
  /// As files, flags and the APIs spell it.
  std::string_view name;
  /// As prose calls it.
  std::string_view noun;
  /// Makes the material from its file's chunks. Throws FormatError for damaged ones.
  std::shared_ptr<const MeasuredMaterial> (*read)(const ChunkReader& chunks, MaterialInfo info);
};

std::span<const ModelTraits> all_models();
const ModelTraits& traits(MaterialModel model);
inline std::string name_of(MaterialModel model) { return std::string(traits(model).name); }

std::optional<MaterialModel> find_model(std::string_view name);
/// Throws RequestError, which lists the models, for any other name.
MaterialModel parse_model(std::string_view name);

}  // namespace trama
