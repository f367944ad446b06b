// Uses all of release 0.1's material.h. Never edit it to suit a change: only add to it.
#include <array>
#include <fstream>

#include "sample.h"

namespace release {
namespace {

api::Vector value_at(const api::Point& point, api::Vector light, int components = -1) {
  std::array<api::Vector, 1> values;
  sample_material().evaluate(std::array{point}, std::array{light}, values, components);
  return values[0];
}

TEST(Material, TellsItsModelAndSize) {
  const api::Material material = sample_material();
  EXPECT_EQ(material.model(), "pyramid");
  EXPECT_EQ(material.width(), sample_width);
  EXPECT_EQ(material.height(), sample_height);
  EXPECT_EQ(material.width_mm(), 40);
}

TEST(Material, EvaluateAndSliceGiveThePhotographs) {
  const api::Angles light{.theta = 60, .phi = 90};
  const api::Angles view{30, 180};
  std::vector<api::Point> points;
  for (int y = 0; y < sample_height; ++y) {
    for (int x = 0; x < sample_width; ++x)
      points.push_back(
          {3 + (x + 0.5F) / sample_width, (y + 0.5F) / sample_height, vector_of(view)});
  }
  std::vector<api::Vector> values(points.size());
  sample_material().evaluate(points, std::vector(points.size(), vector_of(light)), values);
  const api::Picture slice = sample_material().slice(light, view);
  ASSERT_EQ(std::tuple(slice.width, slice.height, slice.channels), std::tuple(8, 4, 3));
  for (int i = 0; i < std::ssize(points); ++i) {
    const int x = i % sample_width;
    const int y = i / sample_width;
    EXPECT_LT(difference(values[i], texel(x, y, light, view)), 0.01);
    EXPECT_LT(difference(pixel(slice, x, y), texel(x, y, light, view)), 0.01);
  }
  EXPECT_EQ(difference(value_at({}, {0, 0, -1}), {}), 0);
}

TEST(Material, TheFootprintAndTheDitherFilterIt) {
  const api::Vector mean = texel(3.5F, 1.5F);
  EXPECT_LT(difference(value_at({.footprint = 1}, {0, 0, 2}), mean), 0.02);
  EXPECT_LT(difference(pixel(sample_material().slice({}, {}, -1, 3), 0, 0), mean), 0.02);
  // A quarter of the way from the third texel of a row to the fourth.
  float red = 0;
  for (int i = 0; i < 16; ++i) {
    const api::Point point{.u = 2.75F / sample_width,
                           .v = 0.5F / sample_height,
                           .view = {0, 0, 1},
                           .dither = {(i + 0.5F) / 16, 0.5F, 0.5F}};
    red += value_at(point, {0, 0, 1}).x / 16;
  }
  EXPECT_NEAR(red, texel(2.25F, 0).x, 0.004);
}

TEST(Material, FewerComponentsAreLessFaithful) {
  const api::Vector coarse = value_at({0.01F, 0.01F}, vector_of({60, 0}), 1);
  EXPECT_GT(difference(coarse, texel(0, 0, {60, 0})), 0.03);
  EXPECT_LT(difference(coarse, pixel(sample_material().slice({60, 0}, {}, 1), 0, 0)), 0.003);
}

TEST(Material, SamplesOverTheirPdfIntegrateTheCosineToPi) {
  constexpr int side = 16;
  std::vector<api::Vector> random;
  for (int i = 0; i < side; ++i) {
    for (int j = 0; j < side; ++j) {
      for (int k = 0; k < side; ++k)
        random.push_back({(i + 0.5F) / side, (j + 0.5F) / side, (k + 0.5F) / side});
    }
  }
  const std::vector<api::Point> points(random.size());
  std::vector<api::Vector> lights(random.size());
  std::vector<float> densities(random.size());
  sample_material().sample(points, random, lights);
  sample_material().pdf(points, lights, densities);
  double cosine = 0;
  double cosine_squared = 0;
  for (std::size_t i = 0; i < lights.size(); ++i) {
    if (lights[i].z <= 0) continue;
    cosine += lights[i].z / densities[i] / lights.size();
    cosine_squared += lights[i].z * lights[i].z / densities[i] / lights.size();
  }
  EXPECT_NEAR(cosine, std::numbers::pi, 0.05);
  EXPECT_NEAR(cosine_squared, 2 * std::numbers::pi / 3, 0.05);
}

TEST(Material, EditsAreAppliedSavedAndUndone) {
  const std::vector<std::string> edits{"brightness=0.5", "hue=120", "size-mm=20"};
  const std::string path = new_folder("edited") + "a.trama";
  sample_material().edited(edits).save(path);
  const api::Material edited = api::Material::load(path);
  EXPECT_EQ(edited.edits(), edits);
  EXPECT_EQ(edited.width_mm(), 20);
  EXPECT_EQ(edited.undone().width_mm(), 40);
  EXPECT_LT(difference(pixel(edited.undone(2).slice({}, {}), 0, 0), {0.05F, 0.1F, 0.15F}), 0.01);
}

TEST(Material, FailuresHaveTheirClasses) {
  EXPECT_THROW(api::Material::load("absent.trama"), trama::FileError);
  EXPECT_THROW(api::Material::load(scene_path("panels.obj")), trama::FormatError);
  EXPECT_THROW(sample_material().undone(), trama::RequestError);
}

TEST(Picture, IsSavedInTheFormatOfItsName) {
  const std::string folder = new_folder("pictures");
  for (const auto& [name, signature] : {std::pair<std::string, std::string>{"a.png", "\x89PNG"},
                                        {"a.jpg", "\xFF\xD8"},
                                        {"a.tif", "II*"},
                                        {"a.exr", "v/1"},
                                        {"a.hdr", "#?"}}) {
    api::save_picture(folder + name, grey_picture(0.5F));
    std::string head(signature.size(), ' ');
    std::ifstream(folder + name, std::ios::binary).read(head.data(), std::ssize(head));
    EXPECT_EQ(head, signature);
  }
}

}  // namespace
}  // namespace release
