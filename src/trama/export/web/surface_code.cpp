#include "trama/export/web/surface_code.h"

#include <fmt/core.h>

#include "trama/core/error.h"

namespace trama::web {
namespace {

/// As evaluate_opacity().
std::string opacity_of(const Surface& surface, TextureCode& inputs) {
  if (is_opaque(surface)) return "1.0";
  const std::string own = inputs.texture(surface.opacity) + ".r";
  // Filtering may leave an opaque texel a rounding error short of a cutoff of 1.
  std::string code =
      surface.opacity_cutoff > 0
          ? fmt::format("step({}, {})", inputs.number(surface.opacity_cutoff * 0.99999F), own)
          : fmt::format("saturate({})", own);
  const auto* mixed = std::get_if<SurfaceMix>(&surface.material);
  if (mixed == nullptr || (is_opaque(*mixed->under) && is_opaque(*mixed->over))) return code;
  const std::array parts{opacity_of(*mixed->under, inputs), opacity_of(*mixed->over, inputs),
                         inputs.texture(mixed->mask)};
  return fmt::format("{} * mix({}, {}, saturate({}.r))", code, parts[0], parts[1], parts[2]);
}

/// The share of the samples that go to the upper of two surfaces.
std::string over_share(const SurfaceMix& mixed, TextureCode& inputs) {
  std::string mask = fmt::format("saturate({}.r)", inputs.texture(mixed.mask));
  if (is_opaque(*mixed.under) && is_opaque(*mixed.over)) return mask;
  const std::string under = opacity_of(*mixed.under, inputs);
  return fmt::format("stopping_share({}, {}, {})", mask, under, opacity_of(*mixed.over, inputs));
}

/// What a surface adds to all the layers within it.
std::string inherited_from(const Surface& surface, TextureCode& inputs) {
  std::string code;
  if (surface.normal_map) code += inputs.apply(*surface.normal_map);
  if (surface.bump) code += inputs.apply(*surface.bump);
  if (!is_constant(surface.occlusion, 1))
    code += fmt::format("layer.occlusion *= {}.r;\n", inputs.texture(surface.occlusion));
  if (!is_constant(surface.emission, 0))
    code += fmt::format("layer.emission += {}.rgb;\n", inputs.texture(surface.emission));
  return code;
}

std::string plain_function(const PlainMaterial& plain, TextureCode& inputs) {
  const auto color = [&](const Texture& texture) { return inputs.texture(texture) + ".rgb"; };
  // A zero in the code lets the compiler drop a whole lobe.
  const auto level = [&](const Texture& texture) {
    return is_constant(texture, 0) ? "0.0" : inputs.texture(texture) + ".r";
  };
  std::string code = fmt::format(
      "PlainInputs plain_inputs(SurfacePoint surface, out float turns) {{\nturns = {};\nreturn "
      "PlainInputs(",
      level(plain.anisotropy_turns));
  for (const std::string& input :
       {color(plain.base_color), level(plain.metalness), level(plain.roughness),
        level(plain.specular), color(plain.specular_color), inputs.number(plain.ior),
        color(plain.sheen_color), level(plain.sheen_roughness)}) {
    code += input + ", ";
  }
  return code + level(plain.anisotropy) + ");\n}\n";
}

class PassWriter {
 public:
  PassWriter(const MaterialBinding& binding, Vec3 center, float time_s)
      : surface_(*binding.surface), binding_(binding), blank_(center, time_s) {}

  std::vector<Pass> write() {
    Pass depth{is_opaque(surface_) ? "solid.frag" : "depth.frag", "", blank_};
    depth.code = fmt::format("float surface_opacity(SurfacePoint surface) {{ return {}; }}\n",
                             opacity_of(surface_, depth.inputs));
    passes_.push_back(std::move(depth));
    visit(surface_,
          {"plain.frag",
           "bool find_layer(SurfacePoint surface, float choice, inout Layer layer) {\n", blank_});
    return std::move(passes_);
  }

 private:
  /// `pass` has the code of the way from the outermost surface to this one.
  void visit(const Surface& surface, Pass pass) {
    pass.code += inherited_from(surface, pass.inputs);
    if (const auto* mixed = std::get_if<SurfaceMix>(&surface.material)) {
      const std::string share = over_share(*mixed, pass.inputs);
      for (const bool is_over : {false, true}) {
        Pass branch = pass;
        branch.code += fmt::format("if (takes({}, choice) != {}) return false;\n", share, is_over);
        visit(is_over ? *mixed->over : *mixed->under, std::move(branch));
      }
      return;
    }
    if (const auto* mapped = std::get_if<MappedMaterial>(&surface.material)) {
      finish_measured(*mapped, pass);
    } else {
      pass.plain = std::get_if<PlainMaterial>(&surface.material);
      pass.code += "return true;\n}\n" +
                   plain_function(pass.plain != nullptr ? *pass.plain : matte(0.0F), pass.inputs);
    }
    passes_.push_back(std::move(pass));
  }

  void finish_measured(const MappedMaterial& mapped, Pass& pass) const {
    pass.shader = "measured.frag";
    pass.measured = mapped.material;
    if (!pass.measured)
      throw RequestError("", "only measured and plain materials can be exported", "");
    const std::string plane =
        projection_count(mapped.mapping) == 1
            ? "0"
            : fmt::format("choose_plane({}, surface, choice)", pass.inputs.mapping(mapped.mapping));
    pass.code += fmt::format("layer.tiles = {}.at;\n", pass.inputs.mapped(mapped.mapping, plane));
    const DirectMapping& map = binding_.mapping;
    const MaterialInfo& info = pass.measured->info();
    const float handedness = binding_.direct != nullptr ? map.handedness : 0;
    const std::string shape = pass.inputs.value({map.x_axis.x, map.x_axis.y, handedness},
                                                1.0F * info.height / info.width);
    pass.code += fmt::format(
        "layer.turn = {0}.xyz;\nreturn true;\n}}\nfloat tile_aspect() {{ return {0}.w; }}\n",
        shape);
  }

  const Surface& surface_;
  const MaterialBinding& binding_;
  TextureCode blank_;
  std::vector<Pass> passes_;
};

}  // namespace

std::vector<Pass> passes_for(const MaterialBinding& binding, Vec3 center, float time_s) {
  return PassWriter(binding, center, time_s).write();
}

}  // namespace trama::web
