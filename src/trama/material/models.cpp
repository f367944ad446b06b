#include "trama/material/models.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/exhaustive.h"
#include "trama/material/pyramid/pyramid_material.h"
#include "trama/material/relief/relief_material.h"
#include "trama/material/spmm/spmm_material.h"

namespace trama {
namespace {

constexpr std::optional<ModelTraits> describe(MaterialModel model) {
  switch (model) {
    case MaterialModel::spmm:
      return {{model, "spmm", "mixture", SpmmMaterial::read}};
    case MaterialModel::pyramid:
      return {{model, "pyramid", "pyramid", PyramidMaterial::read}};
    case MaterialModel::relief:
      return {{model, "relief", "relief", ReliefMaterial::read}};
  }
  return {};
}

constexpr auto table = tabulate_enum<MaterialModel, describe>();
static_assert(table.size() + 1 == std::variant_size_v<ModelPointer>,
              "ModelPointer needs the class of every model");

}  // namespace

std::span<const ModelTraits> all_models() { return table; }
const ModelTraits& traits(MaterialModel model) { return table[static_cast<int>(model)]; }

std::optional<MaterialModel> find_model(std::string_view name) {
  const auto found = std::ranges::find(table, name, &ModelTraits::name);
  return found != table.end() ? std::optional(found->model) : std::nullopt;
}

MaterialModel parse_model(std::string_view name) {
  if (const auto model = find_model(name)) return *model;
  std::string names(table.front().name);
  for (const ModelTraits& entry : std::span(table).subspan(1)) {
    names += fmt::format("{}{}", &entry == &table.back() ? " or " : ", ", entry.name);
  }
  throw RequestError("", fmt::format("there is no model \"{}\"", name), "Choose " + names);
}

}  // namespace trama
