// Evaluates a texture on the CPU, by a walk over its tree for a whole batch of points.
#include "trama/texture/evaluate.h"

#include "trama/texture/sources.h"

namespace trama {
namespace {

void fill(RgbaBatch& values, Rgb color, float alpha) {
  values.rgb.fill(color);
  values.alpha.fill(alpha);
}

void spread_red(RgbaBatch& values) {
  values.rgb.y = values.rgb.z = values.rgb.x;
  values.alpha.fill(1);
}

std::array<FloatBatch*, 4> channels_of(RgbaBatch& values) {
  return {&values.rgb.x, &values.rgb.y, &values.rgb.z, &values.alpha};
}

/// Calls `draw(uv, values)` for each projection of the mapping, and blends the results.
template <typename Draw>
void through(const Mapping& mapping, const TexturePoints& points, RgbaBatch& values,
             const Draw& draw) {
  if (is_plain_uv(mapping) && mapping.transform == UvTransform{}) return draw(points.uv, values);
  UvBatch uv;
  if (!is_weighted(mapping)) {
    map_points(mapping, points, uv);
    return draw(uv, values);
  }
  fill(values, {}, 0);
  for (int projection = 0; projection < projection_count(mapping); ++projection) {
    FloatBatch weights;
    if (!projection_weights(mapping, points, projection, weights)) continue;
    map_points(mapping, points, uv, projection);
    RgbaBatch part;
    draw(uv, part);
    for (int c = 0; c < 4; ++c) {
      FloatBatch& sum = *channels_of(values)[c];
      const FloatBatch& term = *channels_of(part)[c];
      for (std::size_t i = 0; i < padded(points.count); ++i) sum[i] += weights[i] * term[i];
    }
  }
}

/// Evaluates each kind of node.
struct Evaluator {
  const TexturePoints& points;
  RgbaBatch& values;

  void operator()(const ImageTexture& image) const {
    through(image.mapping, points, values,
            [&](const UvBatch& uv, RgbaBatch& out) { filter_image(image, points, uv, out); });
  }

  void operator()(const PatternTexture& pattern) const {
    through(pattern.mapping, points, values, [&](const UvBatch& uv, RgbaBatch& out) {
      draw_pattern(pattern, points, uv, out.rgb.x);
      spread_red(out);
    });
  }

  void operator()(const NoiseTexture& noise) const {
    const auto draw = [&](const UvBatch* uv, RgbaBatch& out) {
      draw_noise(noise, points, uv, out.rgb.x);
      spread_red(out);
    };
    if (!noise.solid.is_mapped) return draw(nullptr, values);
    through(noise.solid.mapping, points, values,
            [&](const UvBatch& uv, RgbaBatch& out) { draw(&uv, out); });
  }

  void operator()(const RampTexture& ramp) const {
    FloatBatch positions;
    evaluate(ramp.input, points, positions);
    follow_spline(ramp.colors, points, positions, values);
  }

  void operator()(const FlameTexture& flame) const {
    through(flame.mapping, points, values, [&](const UvBatch& uv, RgbaBatch& out) {
      FloatBatch distances;
      FloatBatch glow;
      shape_flame(flame, points, uv, distances, glow);
      follow_spline(flame.colors, points, distances, out);
      for (std::size_t i = 0; i < padded(points.count); ++i) {
        out.rgb.set(i, out.rgb.get(i) * glow[i]);
        out.alpha[i] *= saturate(3 * glow[i]);
      }
    });
  }

  void operator()(const MixTexture& texture) const {
    FloatBatch amount;
    evaluate(texture.amount, points, amount);
    combine(texture.from, texture.to,
            [&](float a, float b, std::size_t i) { return mix(a, b, saturate(amount[i])); });
  }

  void operator()(const ProductTexture& texture) const {
    combine(texture.first, texture.second, [](float a, float b, std::size_t) { return a * b; });
  }

  void operator()(const VertexColorTexture& /*texture*/) const {
    if (points.vertex_color == nullptr) return fill(values, grey(1), 1);
    values = *points.vertex_color;
  }

  template <typename Operation>
  void combine(const Texture& first, const Texture& second, const Operation& operation) const {
    RgbaBatch other;
    evaluate(first, points, values);
    evaluate(second, points, other);
    for (int c = 0; c < 4; ++c) {
      FloatBatch& a = *channels_of(values)[c];
      const FloatBatch& b = *channels_of(other)[c];
      for (std::size_t i = 0; i < padded(points.count); ++i) a[i] = operation(a[i], b[i], i);
    }
  }
};

/// A model's inputs that read channels of one image are often separate nodes.
bool is_same_node(const TextureNode& a, const TextureNode& b) {
  const auto* first = std::get_if<ImageTexture>(&a.source);
  const auto* second = std::get_if<ImageTexture>(&b.source);
  const auto fields = [](const ImageTexture& it) {
    return std::tie(it.image, it.wrap_u, it.wrap_v, it.filter, it.mapping);
  };
  return &a == &b || (first != nullptr && second != nullptr && fields(*first) == fields(*second));
}

/// Turns the values of a texture's node into those of the texture.
void finish(const Texture& texture, std::size_t count, RgbaBatch& values) {
  using enum Texture::Channel;
  if (texture.channel == green) values.rgb.x = values.rgb.y;
  if (texture.channel == blue) values.rgb.x = values.rgb.z;
  if (texture.channel == alpha) values.rgb.x = values.alpha;
  if (texture.channel == luminance) {
    for (std::size_t i = 0; i < padded(count); ++i) {
      values.rgb.x[i] = dot(values.rgb.get(i), luminance_weights);
    }
  }
  if (texture.channel != all) spread_red(values);
  for (int c = 0; c < 4; ++c) {
    const float factor = c < 3 ? texture.color[c] : texture.alpha;
    if (factor == 1) continue;
    FloatBatch& channel = *channels_of(values)[c];
    for (std::size_t i = 0; i < padded(count); ++i) channel[i] *= factor;
  }
}

}  // namespace

void evaluate(const Texture& texture, const TexturePoints& points, RgbaBatch& values) {
  if (!texture.node) return fill(values, texture.color, texture.alpha);
  std::visit(Evaluator{points, values}, texture.node->source);
  finish(texture, points.count, values);
}

void evaluate(const Texture& texture, const TexturePoints& points, FloatBatch& values) {
  if (!texture.node) return values.fill(texture.color.x);
  RgbaBatch all;
  evaluate(texture, points, all);
  std::copy_n(all.rgb.x.begin(), padded(points.count), values.begin());
}

void TextureReader::start(const TexturePoints& points) {
  points_ = &points;
  used_ = 0;
}

const RgbaBatch& TextureReader::read(const Texture& texture) {
  if (!texture.node) {
    fill(result_, texture.color, texture.alpha);
    return result_;
  }
  const auto end = nodes_.begin() + std::min(used_, nodes_.size());
  const auto is_same = [&](const TextureNode* node) { return is_same_node(*node, *texture.node); };
  std::size_t slot = std::find_if(nodes_.begin(), end, is_same) - nodes_.begin();
  if (nodes_.begin() + slot == end) {
    slot = used_++ % nodes_.size();
    nodes_[slot] = texture.node.get();
    std::visit(Evaluator{*points_, values_[slot]}, texture.node->source);
  }
  result_ = values_[slot];
  finish(texture, points_->count, result_);
  return result_;
}

}  // namespace trama
