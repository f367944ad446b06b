#include "measured/samples.h"

namespace trama::test {

std::vector<Direction> few_directions() {
  std::vector<Direction> directions{{0, 0}};
  for (int i = 0; i < 18; ++i) {
    const int ring = 1 + i / 6;
    directions.push_back({25.0F * ring, 60.0F * (i % 6) + 30.0F * (1 - ring % 2)});
  }
  return directions;
}

FunctionCapture glossy_bumps(int width, int height, Rgb body, std::vector<Direction> views) {
  return {full_grid_info("bumps", width, height, few_directions(), std::move(views)),
          [=](int x, int y, Vec3 light, Vec3 view) {
            const Vec3 normal =
                normalize({0.15F * std::sin(0.9F * x + 0.2F * y), 0.1F * std::cos(0.7F * y), 1});
            const float shade = 0.75F + 0.2F * std::sin(1.3F * x - 0.5F * y) + 0.3F * x / width;
            const float lit =
                smoothstep(-0.1F, 0.3F, light.z + 0.3F * light.x * std::cos(0.9F * x));
            const float glint =
                0.9F * std::pow(std::max(dot(normal, normalize(light + view)), 0.0F), 80.0F);
            return (body * shade + grey(glint)) * (lit * std::max(dot(normal, light), 0.0F));
          }};
}

FunctionCapture constant_capture(Rgb color, int side) {
  return {full_grid_info("constant", side, side, few_directions(), {{0, 0}, {40, 0}}),
          [color](int, int, Vec3, Vec3) { return color; }};
}

FitOptions quick_fit(const std::string& model) {
  return {.model = parse_model(model), .clusters = 3};
}

}  // namespace trama::test
