// What another renderer does with a material: sample it, weigh by the density, and add up. This
// prints its colour under an even white sky.
#include <cstdio>
#include <numbers>
#include <random>

#include "trama/api/material.h"

int main(int argc, char** argv) try {
  using namespace trama::api;
  const Material material = Material::load(argc > 1 ? argv[1] : "material.trama");

  constexpr std::size_t count = 100'000;
  std::mt19937 engine(1);
  const auto uniform = [&] { return std::uniform_real_distribution<float>()(engine); };
  std::vector<Point> points(count);
  std::vector<Vector> random(count);
  for (std::size_t i = 0; i < count; ++i) {
    points[i] = {.u = uniform(), .v = uniform(), .view = {0, 0, 1}};
    random[i] = {uniform(), uniform(), uniform()};
  }
  std::vector<Vector> lights(count);
  std::vector<Vector> values(count);
  std::vector<float> densities(count);
  material.sample(points, random, lights);
  material.pdf(points, lights, densities);
  material.evaluate(points, lights, values);

  Vector sum;
  for (std::size_t i = 0; i < count; ++i) {
    if (lights[i].z <= 0) continue;
    const float weight = 1 / (std::numbers::pi_v<float> * densities[i] * count);
    sum = {sum.x + values[i].x * weight, sum.y + values[i].y * weight,
           sum.z + values[i].z * weight};
  }
  std::printf("%.1f %.1f %.1f\n", sum.x, sum.y, sum.z);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
