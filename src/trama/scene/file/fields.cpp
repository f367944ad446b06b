#include "trama/scene/file/fields.h"

namespace trama {

void Fields::vec2(Key key, Vec2& value, bool may_be_uniform) {
  std::vector<float> flat{value.x, value.y};
  numbers(key, flat, 2, true, may_be_uniform);
  value = {flat[0], flat[1]};
}

void Fields::vec3(Key key, Vec3& value, bool may_be_uniform) {
  std::vector<float> flat{value.x, value.y, value.z};
  numbers(key, flat, 3, true, may_be_uniform);
  value = {flat[0], flat[1], flat[2]};
}

void Fields::points(Key key, std::vector<Vec2>& values) {
  std::vector<float> flat;
  for (const Vec2 point : values) flat.insert(flat.end(), {point.x, point.y});
  numbers(key, flat, 2, false, false);
  values.clear();
  for (std::size_t i = 0; i < flat.size(); i += 2) values.push_back({flat[i], flat[i + 1]});
}

void Fields::points(Key key, std::vector<Vec3>& values) {
  std::vector<float> flat;
  for (const Vec3 point : values) flat.insert(flat.end(), {point.x, point.y, point.z});
  numbers(key, flat, 3, false, false);
  values.clear();
  for (std::size_t i = 0; i < flat.size(); i += 3)
    values.push_back({flat[i], flat[i + 1], flat[i + 2]});
}

}  // namespace trama
