#pragma once

#include "trama/capture/rig/preview.h"

// Finds the photographs of one view that went wrong. Each is judged against those whose lights are
// nearest, since what is normal depends on the material and on the light's height.
namespace trama {

struct BadFrame {
  enum class Fault { black, blown, upside_down, blurred };

  std::size_t shot = 0;
  Fault fault = Fault::black;

  /// Whether it would do a fit more harm than its absence. Blur is a matter of degree.
  bool is_useless() const { return fault <= Fault::upside_down; }
  /// Continues a sentence that starts with its name.
  std::string_view description() const;
};

std::vector<BadFrame> find_black_and_blown(const Previews& previews);
std::vector<BadFrame> find_upside_down(const Previews& previews);
/// This comes after alignment.
std::vector<BadFrame> find_blurred(const Previews& previews);

}  // namespace trama
