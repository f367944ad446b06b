#include "scene/helpers.h"
#include "support/errors.h"
#include "support/homography.h"
#include "support/paths.h"
#include "trama/core/file.h"
#include "trama/image/image_file.h"
#include "trama/material/container/material_file.h"
#include "trama/material/edits/editing.h"
#include "trama/material/relief/relief_material.h"
#include "trama/scene/build_scene.h"
#include "trama/scene/scene_file.h"

namespace trama::test {
namespace {

/// Twice as wide as it is high, and raised by a twentieth of its width.
ReliefMaterial raised_relief(float width_mm) {
  const auto map = [](int channels, float value) { return Image(8, 4, channels, value); };
  ReliefData data{{map(1, 0.05F), map(3, 0)}, {map(3, 0.5F), map(3, 0), map(3, 0), map(1, 0.3F)}};
  for (int i = 0; i < 32; ++i) data.geometry.normals.set_rgb(i % 8, i / 8, {0, 0, 1});
  return {{.model = MaterialModel::relief, .width_mm = width_mm, .lights = {{}}, .views = {{}}},
          data};
}

/// Where a point of the scene is in its picture, from -1 to 1.
Vec2 in_picture(const Scene& scene, Vec3 point) {
  const Vec3 local = camera_frame(scene.camera).to_local(point - scene.camera.position);
  const float half = -local.z * std::tan(radians(scene.camera.fov_deg) / 2);
  return {local.x / half * scene.settings.height / scene.settings.width, local.y / half};
}

float farthest_from_middle(const Scene& scene) {
  float farthest = 0;
  for (const Triangle& triangle : scene.geometry->triangles) {
    if (triangle.part == scene.floor()) continue;
    for (const std::uint32_t corner : triangle.corners) {
      const Vec2 at = in_picture(scene, scene.geometry->vertices[corner].position);
      farthest = std::max({farthest, std::abs(at.x), std::abs(at.y)});
    }
  }
  return farthest;
}

const MappedMaterial& mapped(const Scene& scene, std::size_t part) {
  return std::get<MappedMaterial>(scene.surfaces[part]->material);
}

/// The change in a part's tile coordinates along a step on its surface.
Vec2 tiles_along(const Scene& scene, std::size_t part, Vec3 step) {
  const Geometry& geometry = *scene.geometry;
  const Corners& corners = geometry.triangles[geometry.parts[part].first_triangle].corners;
  const Mapping& mapping = mapped(scene, part).mapping;
  const auto position = [&](int c) { return geometry.vertices[corners[c]].position; };
  const auto tile = [&](int c) {
    const Vec2 uv = test::mapped_by(mapping.homography, geometry.vertices[corners[c]].uv());
    const auto [u, v] = matrix_rows(mapping.transform);
    return Vec2{dot(u, {uv.x, uv.y, 1}), dot(v, {uv.x, uv.y, 1})};
  };
  const auto [u, v] = uv_gradients(position(1) - position(0), position(2) - position(0),
                                   tile(1) - tile(0), tile(2) - tile(0));
  return {dot(u, step), dot(v, step)};
}

class Building : public ::testing::Test {
 protected:
  Building() {
    folder_.write("square.obj", square_obj);
    save_material(folder_ / "sized.trama", raised_relief(40));
    save_material(folder_ / "unsized.trama", raised_relief(0));
  }
  SceneDescription describe(const std::string& text) const {
    return parse_scene(text, folder_ / "s.toml");
  }
  Scene build(const std::string& text) const { return build_scene(describe(text)); }

  ScratchFolder folder_;
};

TEST_F(Building, TilesHaveTheirPhysicalSizeOnEveryPart) {
  const Scene scene =
      build(R"(object = [{model = "square.obj"}, {model = "square.obj", scale = [3, 0.2, 1]}]
      assign = [{material = "sized.trama"}])");
  for (const std::size_t part : {0, 1}) {
    EXPECT_LT(length(tiles_along(scene, part, {0.04F, 0, 0}) - Vec2{1, 0}), 1e-4);
    EXPECT_LT(length(tiles_along(scene, part, {0, -0.02F, 0}) - Vec2{0, 1}), 1e-4);
    EXPECT_NE(as_plain_uv_material(*scene.surfaces[part]), nullptr);
  }
  EXPECT_EQ(mapped(scene, 0).material, mapped(scene, 1).material);
}

TEST_F(Building, TilesTakeTheAssignmentsSizeAndTurnAnticlockwise) {
  const Scene scene = build(R"(object = [{model = "square.obj", scale = [3, 0.2, 1]}]
      assign = [{material = "sized.trama", tile_size = "10cm", rotation = 90}])");
  EXPECT_LT(length(tiles_along(scene, 0, {0, 0.1F, 0}) - Vec2{1, 0}), 1e-4);
  EXPECT_LT(length(tiles_along(scene, 0, {0.05F, 0, 0}) - Vec2{0, 1}), 1e-4);
}

TEST_F(Building, ModelInMillimetresLooksAsItDoesInMetres) {
  for (const std::string material : {"sized.trama", "unsized.trama"}) {
    const std::string object =
        "[[object]]\nmodel = \"square.obj\"\nmaterial = \"" + material + "\"\nscale = ";
    Warnings warnings;
    const Scene large = build_scene(describe(object + "300"), warnings.progress);
    const float tiles = tiles_along(build(object + "0.3"), 0, {0.3F, 0, 0}).x;
    EXPECT_NEAR(tiles_along(large, 0, {300, 0, 0}).x, tiles, 1e-3);
    EXPECT_GT(tiles, 3);
    EXPECT_LT(tiles, 8);
    EXPECT_CONTAINS(warnings.text, "millimetres");
  }
}

TEST_F(Building, CurvedMeshWithoutUvsIsMappedFromThreeSides) {
  folder_.write("bent.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0.3\nf 1 2 3\nf 2 4 3\n");
  const Scene scene = build(R"(object = [{model = "bent.obj", material = "sized.trama"}])");
  EXPECT_EQ(mapped(scene, 0).mapping.shape, Mapping::Shape::triplanar);
  EXPECT_FLOAT_EQ(mapped(scene, 0).mapping.placement.size_m, 0.04F);
}

TEST_F(Building, LastAssignmentCountsAndAColourwayComesLast) {
  SceneDescription description = describe(R"(object = [{shape = "box", material = "#fff"}]
      assign = [{parts = "top,left", material = "#f00"}, {parts = "left", material = "#00f"}]
      colourway = [{name = "Green", assign = [{parts = "top", material = "#0f0"}]}])");
  const auto color_of = [&](const std::string& mesh) {
    const Scene scene = build_scene(description);
    const Geometry& geometry = *scene.geometry;
    const auto part = std::ranges::find(geometry.parts, mesh,
                                        [&](const Part& p) { return geometry.mesh_names[p.mesh]; });
    const std::size_t index = part - geometry.parts.begin();
    const Rgb color = std::get<PlainMaterial>(scene.surfaces[index]->material).base_color.color;
    EXPECT_EQ(parse_color(assignments_by_part(description, scene)[index].material), color);
    return hex_from_rgb(color);
  };
  EXPECT_EQ(color_of("front") + color_of("top") + color_of("left"), "#ffffff#ff0000#0000ff");
  description.colourway = "Green";
  EXPECT_EQ(color_of("top") + color_of("left"), "#00ff00#0000ff");
  description.colourway = "Gren";
  EXPECT_CONTAINS(error_of([&] { build_scene(description); }), "\"Green\"");
}

TEST_F(Building, ColourwayEditsFollowTheMaterialsOwn) {
  SceneDescription description = describe(R"(object = [{shape = "box", material = "felt"}]
      materials.felt = {file = "sized.trama", edits = ["recolor=#804020"]}
      colourway = [{name = "Dark", edits.felt = ["brightness=0.5"]}])");
  const auto color = [&] { return material_color(*mapped(build_scene(description), 0).material); };
  const Rgb brown = *parse_color("#804020");
  EXPECT_TRUE(is_near(color(), brown, 0.01F));
  description.colourway = "Dark";
  EXPECT_TRUE(is_near(color(), brown / 2, 0.01F));
}

TEST_F(Building, UnknownPartIsBlamedOnItsLine) {
  EXPECT_CONTAINS(
      error_of([&] { build("[[object]]\nshape = \"box\"\n[[assign]]\nparts = \"tpo\"\n"); }),
      "s.toml:4:9: there is no part \"tpo\". The nearest is \"top\"");
}

TEST_F(Building, RebuildKeepsTheGeometryAndTheMaterialsUntilTheyChange) {
  SceneDescription description = describe(R"(object = [{shape = "box", material = "sized.trama"}]
      floor = {material = "#888"})");
  SceneBuilder builder;
  const Scene first = builder.build(description);
  description.lights.emplace_back();
  description.camera.zoom = 2;
  description.assignments.push_back({"top", add_material(description, "#123456")});
  EXPECT_EQ(builder.build(description).geometry, first.geometry);
  EXPECT_EQ(mapped(builder.build(description), 0).material, mapped(first, 0).material);

  write_file(folder_ / "sized.trama", bytes_of("now damaged"));
  EXPECT_CONTAINS(error_of([&] { builder.build(description); }), "sized.trama");
  description.objects[0] = {.shape = Shape::box, .position = {1, 0, 0}};
  EXPECT_NEAR(builder.build(description).subject().center().x, 1, 1e-6);
}

TEST_F(Building, ProvidedMaterialNeedsNoFile) {
  SceneDescription description{.objects = {{.shape = Shape::box}}};
  description.assignments.push_back({.material = add_material(description, "in memory")});
  const auto material =
      std::make_shared<ReliefMaterial>(raised_relief(40).info(), raised_relief(40).data());
  SceneBuilder builder;
  builder.provide("in memory", material);
  EXPECT_EQ(mapped(builder.build(description), 0).material, material);
}

TEST_F(Building, TexturesOfCoveredPartsAreNotRead) {
  folder_.write("a.mtl", "newmtl m\nmap_Kd broken.png\n");
  folder_.write("broken.png", "not an image");
  folder_.write("a.obj", "mtllib a.mtl\nusemtl m\n" + std::string(square_obj));
  Warnings warnings;
  build_scene(describe(R"(object = [{model = "a.obj", material = "#fff"}])"), warnings.progress);
  EXPECT_EQ(warnings.text, "");
}

TEST_F(Building, SubjectFillsThePictureWhateverItsSizeAndTheShapeOfThePicture) {
  for (const char* object : {R"({shape = "torus", scale = 500, position = [40, 0, 9]})",
                             R"({shape = "box", scale = [0.01, 0.1, 0.02]})",
                             R"({model = "square.obj"})", R"({shape = "plane"})"}) {
    for (const char* size : {"width = 900, height = 300", "width = 300, height = 900"}) {
      const float farthest = farthest_from_middle(
          build(std::string("object = [") + object + "]\nrender = {" + size + "}"));
      EXPECT_GT(farthest, 0.75) << object << size;
      EXPECT_LT(farthest, 0.95) << object << size;
    }
  }
}

TEST_F(Building, StudioAndItsFloorGiveWayToTheUsersLight) {
  const std::string box = "object = [{shape = \"box\"}]\n";
  const Scene studio = build(box);
  EXPECT_NE(studio.environment.map, nullptr);
  EXPECT_TRUE(studio.floor_catches_shadows);
  EXPECT_NEAR(studio.geometry->parts[*studio.floor()].bounds.low.y, 0, 1e-4);
  const Scene lit = build(box + "light = [{position = [0, 3.1, 0]}]");
  EXPECT_FALSE(lit.floor().has_value());
  EXPECT_TRUE(is_near(lit.lights[0].intensity, grey(9), 1e-4F));
}

TEST_F(Building, TurntableKeepsTheSubjectInThePictureAndTurnsItAnticlockwise) {
  const Scene scene = build(R"(object = [{shape = "box", scale = [3, 0.5, 0.5]}]
      camera = {azimuth = 90}
      light = [{position = [0, 1, 1]}]
      animation = {frames = 8, fps = 4, turntable = 1})");
  for (int frame = 0; frame < 8; ++frame)
    EXPECT_LT(farthest_from_middle(at_frame(scene, frame)), 0.95);
  // The end that is nearest to the camera goes to the right.
  EXPECT_GT(in_picture(at_frame(scene, 1), {0.3F, 0.05F, 0}).x, 0.3);
  EXPECT_TRUE(is_near(at_frame(scene, 2).lights[0].position, {-1, 1, 0}));
  EXPECT_EQ(at_frame(scene, 8).camera, scene.camera);
  EXPECT_EQ(at_frame(scene, 6).time_s, 1.5);
  EXPECT_EQ(at_frame(scene, 3).geometry, scene.geometry);
}

TEST_F(Building, LightsFollowTheirPathsAndOrbits) {
  const Scene scene = build(R"(object = [{shape = "box"}]
      light = [{position = [0, 1, 0], path = [[4, 1, 0]]}, {position = [0, 1, 1], orbit = 1}]
      animation = {frames = 8})");
  EXPECT_TRUE(is_near(at_frame(scene, 1).lights[0].position, {1, 1, 0}));
  EXPECT_TRUE(is_near(at_frame(scene, 6).lights[0].position, {2, 1, 0}));
  EXPECT_TRUE(is_near(at_frame(scene, 2).lights[1].position, {1, 1, 0}));
}

TEST_F(Building, TextureDisplacesByItsDepthAroundItsLevel) {
  SceneDescription description = describe(R"(render = {displacement_triangles = 200}
      [[object]]
      model = "square.obj"
      material = {displacement = {type = "gradient"}, displacement_depth = "20cm", displacement_level = 0.5})");
  SceneBuilder builder;
  const Scene scene = builder.build(description);
  const Part& part = scene.geometry->parts[0];
  EXPECT_GE(part.triangle_count, 100);
  for (const Triangle& triangle : std::span(scene.geometry->triangles).first(part.triangle_count)) {
    const Vec3 at = scene.geometry->vertices[triangle.corners[0]].position;
    ASSERT_NEAR(at.z, 0.2 * (at.x - 0.5), 0.005);
  }
  description.materials.begin()->second.plain.color = 0.1F;
  EXPECT_EQ(builder.build(description).geometry, scene.geometry);
  description.settings.displacement = false;
  EXPECT_EQ(builder.build(description).geometry->parts[0].triangle_count, 2);
}

TEST_F(Building, ReliefDisplacesAtTheScaleOfItsTiles) {
  const Scene scene = build(R"(object = [{model = "square.obj"}]
      assign = [{material = {file = "sized.trama", displace = true}, tile_size = 0.4}]
      render = {displacement_triangles = 50})");
  EXPECT_NEAR(scene.subject().low.z, 0.02, 1e-3);
  EXPECT_NEAR(scene.subject().high.z, 0.02, 1e-3);
}

TEST_F(Building, SeamlessReliefDisplacesByTheHeightsOfItsTrimmedTile) {
  // Four ribs to a tile of 0.4 m. The seam trims one of them away, which must not show.
  const auto ribs = [](float x_m) { return std::sin(2 * pi * x_m / 0.1F); };
  const auto map = [](int channels, float value) { return Image(32, 32, channels, value); };
  ReliefData data{{map(1, 0), map(3, 0)}, {map(3, 0), map(3, 0), map(3, 0), map(1, 0.3F)}};
  for (int y = 0; y < 32; ++y) {
    for (int x = 0; x < 32; ++x) {
      const float rib = ribs((x + 0.5F) / 32 * 0.4F);
      data.geometry.heights.at(x, y) = 0.01F * rib;
      data.geometry.normals.set_rgb(x, y, {0, 0, 1});
      data.reflectance.diffuse.set_rgb(x, y, grey(0.5F + 0.3F * rib));
    }
  }
  save_material(
      folder_ / "ribs.trama",
      ReliefMaterial(
          {.model = MaterialModel::relief, .width_mm = 400, .lights = {{}}, .views = {{}}}, data));
  const Scene scene = build(R"(render = {displacement_triangles = 40000}
      floor = {type = "none"}
      [[object]]
      model = "square.obj"
      material = {file = "ribs.trama", displace = true, edits = ["seamless"]})");
  for (const Vertex& vertex : scene.geometry->vertices) {
    ASSERT_NEAR(vertex.position.z, 0.004F * ribs(vertex.position.x), 0.0006F);
  }
}

TEST_F(Building, DecalPastTheLimitIsBlamedOnItsLine) {
  std::string text = "[[object]]\nshape = \"box\"\n";
  for (int i = 0; i < max_surface_layers; ++i) text += "[[decal]]\n";
  EXPECT_CONTAINS(error_of<LimitError>([&] { build(text); }), "s.toml:18:1: a surface mixes more");
}

TEST_F(Building, DecalKeepsItsImagesShapeAndDoesNotRepeat) {
  write_image(folder_ / "logo.png", Image(8, 2, 3, 1));
  const Scene scene = build(R"(object = [{model = "square.obj", material = "sized.trama"}]
      decal = [{color = {file = "logo.png", mapping = "plane", size = 0.4, rotation = 90, filter = "nearest"}}])");
  const Texture& mask = std::get<SurfaceMix>(scene.surfaces[0]->material).mask;
  const auto cover = [&](float x, float y, float facing = 1) {
    return number_at(mask, bare_points({0.5F + x, 0.5F + y, 0}, {0, 0, facing}));
  };
  EXPECT_EQ(cover(0.04F, 0.19F), 1);
  EXPECT_EQ(cover(-0.04F, -0.19F), 1);
  EXPECT_EQ(cover(0.06F, 0), 0);
  EXPECT_EQ(cover(0, 0.21F), 0);
  EXPECT_EQ(cover(0, 0, -1), 0);
}

}  // namespace
}  // namespace trama::test
