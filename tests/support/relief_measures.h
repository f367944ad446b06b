#pragma once

#include <cstring>
#include <numeric>

#include "trama/core/file.h"
#include "trama/image/image.h"

// How far a relief's maps are from the truth. The tests and the benchmark share these.
namespace trama::test {

inline double mean_value(const Image& image) {
  return std::accumulate(image.values().begin(), image.values().end(), 0.0) / image.values().size();
}

inline double covariance(const Image& a, const Image& b) {
  const double products =
      std::inner_product(a.values().begin(), a.values().end(), b.values().begin(), 0.0);
  return products / a.values().size() - mean_value(a) * mean_value(b);
}

inline double correlation(const Image& a, const Image& b) {
  return covariance(a, b) / std::sqrt(covariance(a, a) * covariance(b, b));
}

/// The mean absolute error, as a share of the mean of the truth.
inline double relative_error(const Image& found, const Image& truth) {
  double sum = 0;
  for (std::size_t i = 0; i < found.values().size(); ++i) {
    sum += std::abs(found.values()[i] - truth.values()[i * truth.channels() / found.channels()]);
  }
  return sum / found.values().size() / mean_value(truth);
}

/// In degrees, wherever the truth is not zero.
inline double mean_angle(const Image& normals, const Image& truth) {
  double sum = 0;
  int count = 0;
  for (int y = 0; y < truth.height(); ++y) {
    for (int x = 0; x < truth.width(); ++x) {
      if (truth.rgb(x, y) == Vec3{}) continue;
      sum += degrees(std::atan2(length(cross(normals.rgb(x, y), truth.rgb(x, y))),
                                dot(normals.rgb(x, y), truth.rgb(x, y))));
      ++count;
    }
  }
  return sum / count;
}

/// The float32 array at the end of a .npy file, whose shape is (height, width, 3).
inline Image read_npy_normals(const std::string& path, int width, int height) {
  Image normals(width, height);
  const Bytes file = read_file(path);
  const std::size_t size = normals.values().size_bytes();
  std::memcpy(normals.values().data(), &file.at(file.size() - size), size);
  return normals;
}

}  // namespace trama::test
