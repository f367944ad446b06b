// The parts of a mapping that are computed once: its matrices, its homography and its axes.
#include "trama/texture/mapping.h"

#include "trama/core/error.h"

namespace trama {
namespace {

using Quad = std::array<Vec2, 4>;
using Row = std::array<double, 3>;
using Matrix = std::array<Row, 3>;

bool is_convex(const Quad& corners) {
  int turns = 0;
  for (int i = 0; i < 4; ++i) {
    const Vec2 in = corners[(i + 1) % 4] - corners[i];
    const Vec2 out = corners[(i + 2) % 4] - corners[(i + 1) % 4];
    const float min_turn = 1e-5F * length(in) * length(out);
    turns += (cross(in, out) > min_turn) - (cross(in, out) < -min_turn);
  }
  return std::abs(turns) == 4;
}

/// Takes (0, 0), (1, 0), (1, 1) and (0, 1) to the corners (Heckbert 1989).
Matrix from_unit_square(const Quad& q) {
  const auto area = [](Vec2 a, Vec2 b) { return double{a.x} * b.y - double{a.y} * b.x; };
  const Vec2 skew = q[0] - q[1] + q[2] - q[3];
  const double g = area(skew, q[3] - q[2]) / area(q[1] - q[2], q[3] - q[2]);
  const double h = area(q[1] - q[2], skew) / area(q[1] - q[2], q[3] - q[2]);
  return {{{q[1].x * (1 + g) - q[0].x, q[3].x * (1 + h) - q[0].x, q[0].x},
           {q[1].y * (1 + g) - q[0].y, q[3].y * (1 + h) - q[0].y, q[0].y},
           {g, h, 1}}};
}

Matrix inverse(const Matrix& m) {
  const auto cofactor = [&](int r, int c) {
    return m[(r + 1) % 3][(c + 1) % 3] * m[(r + 2) % 3][(c + 2) % 3] -
           m[(r + 1) % 3][(c + 2) % 3] * m[(r + 2) % 3][(c + 1) % 3];
  };
  const double determinant =
      m[0][0] * cofactor(0, 0) + m[0][1] * cofactor(0, 1) + m[0][2] * cofactor(0, 2);
  Matrix result{};
  for (int r = 0; r < 3; ++r) {
    for (int c = 0; c < 3; ++c) result[r][c] = cofactor(c, r) / determinant;
  }
  return result;
}

}  // namespace

std::array<Vec3, 2> matrix_rows(const UvTransform& transform) {
  const float cosine = std::cos(radians(transform.rotation_deg));
  const float sine = std::sin(radians(transform.rotation_deg));
  const Vec2 scale = transform.scale;
  return {{{cosine * scale.x, sine * scale.y, transform.offset.x},
           {-sine * scale.x, cosine * scale.y, transform.offset.y}}};
}

Homography homography_between(const Quad& from, const Quad& to) {
  if (!is_convex(from) || !is_convex(to)) {
    throw RequestError("", "the four points of a projective map are not those of a convex shape",
                       "List them in order around the shape, with no three in a line");
  }
  // Both factors keep the third coordinate positive inside the shapes.
  const Matrix first = inverse(from_unit_square(from));
  const Matrix second = from_unit_square(to);
  Homography map;
  for (int r = 0; r < 3; ++r) {
    for (int c = 0; c < 3; ++c) {
      map.rows[r][c] =
          second[r][0] * first[0][c] + second[r][1] * first[1][c] + second[r][2] * first[2][c];
    }
  }
  return map;
}

Frame axes_from(Vec3 front, Vec3 up) {
  if (!(length(front) > 0) || !(length(up) > 0)) {
    throw RequestError("", "a mapping's direction has no length", "Give one such as [0, 1, 0]");
  }
  const Vec3 y = normalize(up);
  const Vec3 across = cross(y, normalize(front));
  const Vec3 x = length(across) > 1e-5F ? normalize(across) : Frame::around(y).tangent;
  return {x, y, cross(x, y)};
}

bool is_plain_uv(const Mapping& mapping) {
  return mapping.shape == Mapping::Shape::uv && mapping.homography == Homography{};
}

bool is_weighted(const Mapping& mapping) {
  return mapping.shape == Mapping::Shape::triplanar ||
         (mapping.shape == Mapping::Shape::plane && (mapping.front_only || mapping.reach_m > 0));
}

}  // namespace trama
