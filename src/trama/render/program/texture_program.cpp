// Compiles a texture's tree for a stack machine, by a post-order walk: first the inputs of a node
// into consecutive registers, and then the node itself.
#include "trama/render/program/texture_program.h"

#include "trama/render/program/shader_layout.h"
#include "trama/texture/sources.h"

namespace trama::program {
namespace {

Numbers numbers_of(Rgb color, float alpha) { return {color.x, color.y, color.z, alpha}; }

Spline compile_spline(const ColorSpline& colors) {
  const std::vector<ColorStop>& stops = colors.stops;
  Spline spline{numbers_of(stops[0].color, stops[0].alpha)};
  for (std::size_t i = 0; i + 1 < stops.size(); ++i) {
    const float start = stops[i].position;
    const float end = stops[i + 1].position;
    const bool is_step = colors.interpolation == ColorSpline::Interpolation::step || end <= start;
    Spline::Segment segment{{start, end, is_step ? 1.0F : 0.0F, 0}};
    const auto [red, green, blue, alpha] = segment_cubics(colors, i);
    for (int k = 0; k < 3; ++k) segment.rises[k] = {red[k], green[k], blue[k], alpha[k]};
    spline.segments.push_back(segment);
  }
  return spline;
}

/// Gives the operation for each kind of node.
struct NodeCompiler {
  Operation operator()(const ImageTexture& image) const { return ReadImage{image}; }

  Operation operator()(const PatternTexture& pattern) const {
    return DrawPattern{shader::number_of(pattern.figure), pattern.mapping};
  }

  Operation operator()(const NoiseTexture& noise) const {
    const Solid& solid = noise.solid;
    const int octaves = noise.kind == NoiseTexture::Kind::noise ? 1 : solid.octaves;
    // A solid that is not mapped needs only the placement's space, which a plane provides.
    return DrawNoise{
        {shader::number_of(noise.kind), octaves, solid.seed, solid.is_mapped, solid.speed,
         noise.distortion},
        solid.is_mapped ? solid.mapping : Mapping{Mapping::Shape::plane, solid.placement}};
  }

  Operation operator()(const FlameTexture& flame) const {
    return DrawFlame{
        {shader::flame_noise, flame_octaves, flame.seed, true, flame.speed, flame.distortion},
        compile_spline(flame.colors),
        flame.mapping};
  }

  Operation operator()(const RampTexture& ramp) const { return Ramp{compile_spline(ramp.colors)}; }
  Operation operator()(const MixTexture& /*mix*/) const { return Mix{}; }
  Operation operator()(const ProductTexture& /*product*/) const { return Multiply{}; }
  Operation operator()(const VertexColorTexture& /*color*/) const { return ReadVertexColor{}; }
};

}  // namespace

void append_texture(const Texture& texture, int to, TextureProgram& program) {
  const Numbers factor = numbers_of(texture.color, texture.alpha);
  if (!texture.node) {
    program.push_back({Constant{factor}, to});
    return;
  }
  const TextureSource& source = texture.node->source;
  int next = to;
  for (const Texture* input : inputs_of(source)) append_texture(*input, next++, program);
  program.push_back({std::visit(NodeCompiler{}, source), to, texture.node.get()});
  program.push_back({Scale{shader::number_of(texture.channel), factor}, to});
}

TextureProgram compile_texture(const Texture& texture) {
  TextureProgram program;
  append_texture(texture, 0, program);
  return program;
}

const Numbers* constant_of(const TextureProgram& program) {
  const auto* last = program.empty() ? nullptr : std::get_if<Constant>(&program.back().operation);
  return last != nullptr ? &last->value : nullptr;
}

}  // namespace trama::program
