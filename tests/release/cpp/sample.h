// The sample that these programs share. Never edit it to suit a change: only add to it.
#pragma once

#include <gtest/gtest.h>
#include <trama/api/material.h>

#include <cmath>
#include <filesystem>
#include <numbers>

namespace release {

namespace api = trama::api;

inline constexpr int sample_width = 8;
inline constexpr int sample_height = 4;

inline std::string scene_path(const std::string& name) { return SCENES + name; }

/// An empty folder of this name, in the current one.
inline std::string new_folder(const std::string& name) {
  std::filesystem::remove_all(name);
  std::filesystem::create_directory(name);
  return name + "/";
}

inline api::Vector vector_of(api::Angles angles) {
  const float theta = angles.theta * std::numbers::pi_v<float> / 180;
  const float phi = angles.phi * std::numbers::pi_v<float> / 180;
  return {std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi), std::cos(theta)};
}

/// Lambert's law on ridges, brighter for a light at the top and for a view from the right. Red
/// rises to the right, and green downwards. scenes/sample.trama is the release's pyramid of it.
inline api::Vector texel(float x, float y, api::Angles light = {}, api::Angles view = {}) {
  const float ridges = 1 + 0.3F * vector_of(light).x * std::cos(std::numbers::pi_v<float> * x);
  const float gain = ridges * vector_of(light).z * (1 + 0.3F * vector_of(light).y) *
                     (1 + 0.3F * vector_of(view).x);
  return {.x = gain * (0.1F + 0.05F * x), .y = gain * (0.2F + 0.1F * y), .z = gain * 0.3F};
}

inline api::Material sample_material() { return api::Material::load(scene_path("sample.trama")); }

inline api::Vector pixel(const api::Picture& picture, int x, int y) {
  const std::size_t at = picture.channels * (y * picture.width + x);
  return {picture.values.at(at), picture.values.at(at + 1), picture.values.at(at + 2)};
}

inline api::Picture grey_picture(float value) {
  return {.width = 8, .height = 4, .channels = 3, .values = std::vector<float>(8 * 4 * 3, value)};
}

inline float difference(api::Vector a, api::Vector b) {
  return std::abs(a.x - b.x) + std::abs(a.y - b.y) + std::abs(a.z - b.z);
}

}  // namespace release
