#include <map>

#include "scene/helpers.h"
#include "support/errors.h"
#include "trama/scene/mesh/displacement.h"
#include "trama/scene/mesh/shapes.h"
#include "trama/scene/parts.h"

namespace trama::test {
namespace {

Mesh quad(float left = 0, std::string name = "quad") {
  return {.name = std::move(name),
          .positions = {{left, 0, 0}, {left + 1, 0, 0}, {left + 1, 1, 0}, {left, 1, 0}},
          .uvs = {{0, 1}, {1, 1}, {1, 0}, {0, 0}},
          .triangles = {{0, 1, 2}, {0, 2, 3}}};
}

std::vector<Mesh> bare(std::vector<Mesh> meshes) {
  for (Mesh& mesh : meshes) mesh = {.positions = mesh.positions, .triangles = mesh.triangles};
  return meshes;
}

Vec3 image_top(const Vertex& vertex) {
  return cross(vertex.normal, vertex.tangent) * vertex.handedness;
}

/// Edges that are not shared by exactly two triangles, running opposite ways.
int open_edges(const Geometry& geometry) {
  std::map<std::array<float, 6>, int> balance;
  for (const Triangle& triangle : geometry.triangles) {
    for (int c = 0; c < 3; ++c) {
      const Vec3 a = geometry.vertices[triangle.corners[c]].position;
      const Vec3 b = geometry.vertices[triangle.corners[(c + 1) % 3]].position;
      const std::array forth{a.x, a.y, a.z, b.x, b.y, b.z};
      const std::array back{b.x, b.y, b.z, a.x, a.y, a.z};
      balance[std::min(forth, back)] += forth < back ? 1 : -1;
    }
  }
  return std::ranges::count_if(balance, [](const auto& edge) { return edge.second != 0; });
}

template <typename Height>
Geometry displaced(const Geometry& geometry, int budget, const Height& height) {
  const HeightFunction function = [&](std::span<const Vertex> vertices, float,
                                      std::span<float> out) {
    std::ranges::transform(vertices, out.begin(), height);
  };
  return displace(geometry, std::vector(geometry.parts.size(), function), budget);
}

TEST(Geometry, TangentFramePointsToTheImagesRightAndTop) {
  for (const Vertex& vertex : geometry_of({quad()}).vertices) {
    EXPECT_TRUE(is_near(vertex.normal, {0, 0, 1}));
    EXPECT_TRUE(is_near(vertex.tangent, {1, 0, 0}));
    EXPECT_TRUE(is_near(image_top(vertex), {0, 1, 0}));
  }
}

TEST(Geometry, VerticesOnAMirrorLineServeEachSideWithItsOwnFrame) {
  const Geometry geometry =
      geometry_of({{.positions = {{-1, 0, 0}, {0, 0, 0}, {0, 1, 0}, {1, 0, 0}},
                    .uvs = {{1, 1}, {0, 1}, {0, 0}, {1, 1}},
                    .triangles = {{0, 1, 2}, {1, 3, 2}}}});
  ASSERT_EQ(geometry.triangles.size(), 2);
  for (int t = 0; t < 2; ++t) {
    for (const std::uint32_t corner : geometry.triangles[t].corners) {
      EXPECT_TRUE(is_near(geometry.vertices[corner].tangent, {t == 0 ? -1.0F : 1.0F, 0, 0}));
      EXPECT_TRUE(is_near(image_top(geometry.vertices[corner]), {0, 1, 0}));
    }
  }
}

TEST(Geometry, NegativeScaleKeepsTheOutsideOutAndMirrorsTheImage) {
  Mesh mesh = quad();
  mesh.normals.assign(4, {0, 0, 1});
  for (const Vertex& vertex : geometry_of({mesh}, Transform::placed({}, {}, {-1, 1, 1})).vertices) {
    EXPECT_TRUE(is_near(vertex.normal, {0, 0, 1}));
    EXPECT_TRUE(is_near(vertex.tangent, {-1, 0, 0}));
    EXPECT_TRUE(is_near(image_top(vertex), {0, 1, 0}));
  }
}

TEST(Geometry, MetresPerUvIsTheLengthOfOneUnitOfUAndOfV) {
  const Part part =
      geometry_of({quad()}, Transform::placed({}, {10, 20, 30}, {3, 0.5F, 1})).parts[0];
  EXPECT_NEAR(part.metres_per_uv.x, 3, 1e-5);
  EXPECT_NEAR(part.metres_per_uv.y, 0.5, 1e-5);
  EXPECT_NEAR(part.area, 1.5, 1e-5);
}

TEST(Geometry, BareBoxGetsSharpEdgesAndUnstretchedUvs) {
  Mesh box;
  for (const Mesh& side : make_shape(Shape::box)) {
    const std::uint32_t first = box.positions.size();
    box.positions.insert(box.positions.end(), side.positions.begin(), side.positions.end());
    for (const Corners& c : side.triangles)
      box.triangles.push_back({first + c[0], first + c[1], first + c[2]});
  }
  const Geometry geometry = geometry_of({box}, Transform::placed({}, {0, 37, 0}));
  ASSERT_EQ(geometry.parts.size(), 1);
  EXPECT_FALSE(geometry.parts[0].has_own_uvs);
  for (const Triangle& triangle : geometry.triangles) {
    const Vertex& a = geometry.vertices[triangle.corners[0]];
    const Vertex& b = geometry.vertices[triangle.corners[1]];
    const Vertex& c = geometry.vertices[triangle.corners[2]];
    EXPECT_TRUE(
        is_near(a.normal, normalize(cross(b.position - a.position, c.position - a.position))));
    EXPECT_NEAR(length(a.uv() - b.uv()) / length(a.position - b.position), 1, 0.01);
    EXPECT_EQ(a.handedness, 1);
  }
}

TEST(Geometry, BareSphereGetsRoundNormals) {
  for (const Vertex& vertex : geometry_of(bare(make_shape(Shape::sphere))).vertices) {
    ASSERT_TRUE(is_near(vertex.normal, normalize(vertex.position - Vec3{0, 0.1F, 0}), 0.02F));
  }
}

TEST(Geometry, BrokenNumbersNeverReachIt) {
  Mesh mesh = quad();
  mesh.positions.push_back({NAN, 0, 0});
  mesh.uvs.push_back({});
  mesh.uvs[1].x = INFINITY;
  mesh.normals = {{0, 0, 1}, {}, {NAN, 0, 0}, {0, 0, 5}, {}};
  mesh.triangles.insert(mesh.triangles.end(), {{0, 1, 4}, {0, 1, 1}});
  const Geometry geometry = geometry_of({mesh});
  EXPECT_EQ(geometry.triangles.size(), 2);
  for (const Vertex& vertex : geometry.vertices) {
    EXPECT_TRUE(is_near(vertex.normal, {0, 0, 1}));
    EXPECT_NEAR(length(vertex.tangent), 1, 1e-5);
    EXPECT_TRUE(std::isfinite(vertex.u));
  }
}

TEST(Shapes, StandOnTheGroundAndFaceOutWithUnmirroredUvs) {
  for (std::size_t i = 0; i < shape_names.size(); ++i) {
    SCOPED_TRACE(shape_names[i]);
    const Geometry geometry = geometry_of(make_shape(static_cast<Shape>(i)));
    EXPECT_NEAR(geometry.bounds.low.y, 0, 1e-6);
    // The cushion's piping folds into itself on the inside of its corners.
    EXPECT_LE(std::ranges::count(geometry.vertices, -1.0F, &Vertex::handedness),
              geometry.vertices.size() / 500);
    const Vertex top = std::ranges::max(
        geometry.vertices, {}, [](const Vertex& v) { return v.position.y + 1e-3F * v.normal.y; });
    EXPECT_GT(top.normal.y, 0.5);
  }
}

TEST(Shapes, HaveTheAreasOfTheirFormulas) {
  const auto area = [](Shape shape) { return total_area(geometry_of(make_shape(shape))); };
  EXPECT_NEAR(area(Shape::sphere), 4 * pi * 0.01, 2e-4);
  EXPECT_NEAR(area(Shape::cylinder), 6 * pi * 0.01, 2e-4);
  EXPECT_NEAR(area(Shape::box), 0.24, 1e-6);
  EXPECT_NEAR(area(Shape::torus), 4 * pi * pi * 0.068 * 0.032, 2e-4);
}

TEST(Displacement, ConstantHeightMakesALargerSphere) {
  const Geometry fine = displaced(geometry_of(make_shape(Shape::sphere)), 20'000,
                                  [](const Vertex&) { return 0.05F; });
  for (const Vertex& vertex : fine.vertices) {
    ASSERT_NEAR(length(vertex.position - Vec3{0, 0.1F, 0}), 0.15, 1e-4);
  }
  EXPECT_NEAR(fine.bounds.high.y, 0.25, 1e-4);
}

TEST(Displacement, StaysWithinItsBudgetAndUsesMuchOfIt) {
  for (const int budget : {100, 3'000, 20'000}) {
    const Geometry fine =
        displaced(geometry_of({quad()}), budget, [](const Vertex&) { return 0.0F; });
    EXPECT_LE(fine.triangles.size(), budget);
    EXPECT_GE(fine.triangles.size(), budget / 2);
    EXPECT_EQ(fine.parts[0].triangle_count, fine.triangles.size());
  }
}

TEST(Displacement, OpensNoCracksWhereHeightsJumpAtUvSeams) {
  for (const Shape shape : {Shape::box, Shape::cylinder}) {
    const Geometry coarse = geometry_of(make_shape(shape), Transform::placed({}, {}, {1, 2, 3}));
    ASSERT_EQ(open_edges(coarse), 0);
    const Geometry fine =
        displaced(coarse, 6'000, [](const Vertex& v) { return 0.02F * v.u + 0.01F * v.v; });
    EXPECT_GT(fine.triangles.size(), 2'000);
    EXPECT_EQ(open_edges(fine), 0);
  }
}

TEST(Displacement, NormalsFollowTheNewSurface) {
  const Geometry fine =
      displaced(geometry_of({quad()}), 500, [](const Vertex& v) { return v.position.x; });
  for (const Vertex& vertex : fine.vertices)
    ASSERT_TRUE(is_near(vertex.normal, normalize({-1, 0, 1})));
}

TEST(Displacement, BorderWithAnUndisplacedPartStays) {
  std::vector<HeightFunction> heights(2);
  heights[0] = [](std::span<const Vertex>, float, std::span<float> out) {
    std::ranges::fill(out, 0.1F);
  };
  const Geometry fine = displace(geometry_of({quad(), quad(1, "beside")}), heights, 500);
  EXPECT_EQ(fine.parts[1].triangle_count, 2);
  for (const Vertex& vertex : fine.vertices)
    ASSERT_EQ(vertex.position.z, vertex.position.x < 1 ? 0.1F : 0);
}

TEST(Displacement, BudgetPastTheLimitIsRefused) {
  EXPECT_CONTAINS(
      error_of<LimitError>(
          [] { displaced(geometry_of({quad()}), 60'000'000, [](const Vertex&) { return 0.0F; }); }),
      "limit of 50,000,000");
}

class Parts : public ::testing::Test {
 protected:
  using Numbers = std::vector<std::uint32_t>;

  Parts() {
    std::vector<Mesh> meshes{quad(0, "Lace left"), quad(2, "Lace right"), quad(4, "sole, outer"),
                             quad(6, "7")};
    meshes[2].slot = 1;
    append_object(geometry_, {"shoe", meshes, {"cloth", "rubber"}});
    append_object(geometry_, {"a/b*", std::span(meshes).first(2), {"cloth"}});
  }
  Numbers select(std::string_view selector) const {
    return select_parts(geometry_, 6, selector, "here");
  }

  Geometry geometry_;
};

TEST_F(Parts, AreChosenByNameNumberAndRange) {
  EXPECT_EQ(select(""), (Numbers{0, 1, 2, 3, 4, 5}));
  EXPECT_EQ(select("rubber"), (Numbers{2}));
  EXPECT_EQ(select("slot:1"), (Numbers{2}));
  EXPECT_EQ(select("sole, outer"), (Numbers{2}));
  EXPECT_EQ(select("7"), (Numbers{3}));
  EXPECT_EQ(select("mesh:lace*"), (Numbers{0, 1, 4, 5}));
  EXPECT_EQ(select("shoe/LACE RIGHT, rubber"), (Numbers{1, 2}));
  EXPECT_EQ(select("shoe/island:0,2-3"), (Numbers{0, 2, 3}));
  EXPECT_EQ(select("1"), (Numbers{1, 5}));
}

TEST_F(Parts, SelectorOfAnySetGivesThatSetBack) {
  for (std::uint32_t bits = 1; bits < 64; ++bits) {
    Numbers parts;
    for (std::uint32_t i = 0; i < 6; ++i) {
      if ((bits >> i & 1) != 0) parts.push_back(i);
    }
    EXPECT_EQ(select(selector_for(geometry_, parts)), parts) << selector_for(geometry_, parts);
  }
}

TEST_F(Parts, UnknownOneIsRefusedWithWhatThereIs) {
  EXPECT_CONTAINS(error_of([&] { select("cloth,ruber"); }),
                  "here: there is no part \"ruber\". The nearest is \"rubber\"");
  EXPECT_CONTAINS(error_of([&] { select("island:1,9"); }), "numbered from 0 to 3");
}

}  // namespace
}  // namespace trama::test
