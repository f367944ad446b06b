#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "trama/core/progress.h"
#include "trama/render/tone_map.h"
#include "trama/scene/scene.h"

namespace trama {

/// What the camera sees at a point of the picture.
struct Pick {
  std::uint32_t part = 0;
  std::uint32_t triangle = 0;
  Vec3 position;
  /// Of the triangle, on the camera's side.
  Vec3 normal;
};

inline constexpr std::int32_t no_part = -1;

/// Draws a scene progressively. The picture depends only on the scene and the number of samples:
/// not on the threads, on earlier scenes, or on cancelled calls. Use it from one thread at a time.
/// All but device_name() need a scene.
class Renderer {
 public:
  virtual ~Renderer() = default;

  /// For people to read: "CPU (AVX2, 8 threads)".
  virtual std::string device_name() const = 0;

  /// Starts a new picture, of the size in the scene's settings. What the change did not touch is
  /// kept, so it takes microseconds unless the geometry, the environment's map, a light with a
  /// shadow map or the light map's path is new. If it throws, the former scene stays.
  virtual void set_scene(const Scene& scene, const Progress& progress) = 0;

  /// Adds one sample to each pixel. The first goes through the pixels' centres and is filtered
  /// over their footprints; later ones converge to the pixels' averages. After Cancelled, which
  /// comes within a bucket's time, the next call finishes the same sample.
  virtual void add_sample(const Progress& progress) = 0;
  /// How many samples every pixel has.
  virtual int sample_count() const = 0;

  /// Linear light, before exposure. It has a fourth channel if the background is transparent.
  virtual Image image() const = 0;
  /// Fills `rgba`, four bytes a pixel in rows from the top, with sRGB and straight alpha. A new
  /// exposure or tone map therefore needs no new samples.
  virtual void display(const Tone& tone, std::span<std::uint8_t> rgba) const = 0;

  /// `pixel` counts from the picture's top left corner, so (0.5, 0.5) is the first pixel's centre.
  /// It looks through cut-outs, and through a floor that catches shadows.
  virtual std::optional<Pick> pick(Vec2 pixel) const = 0;
  /// The part that pick() gives at each pixel's centre, or no_part, in rows from the top.
  virtual std::vector<std::int32_t> part_map() const = 0;
};

/// `automatic` takes a GPU where there is one that serves, and else the CPU. Only `gpu` takes a
/// software driver.
enum class Device { automatic, cpu, gpu };

struct RendererOptions {
  Device device = Device::automatic;
  /// Of the CPU renderer.
  SimdTarget simd;
  /// Whether `automatic` warns even of a machine that simply has no GPU.
  bool tells_of_no_gpu = false;
};

/// Throws RequestError if the device is not there. Path tracing runs on the CPU whatever the
/// device, and so does the rest under `automatic` once a GPU has failed. A warning then says so.
std::unique_ptr<Renderer> make_renderer(const RendererOptions& options = {});

/// Sets the scene, adds all the samples that its settings ask for, and gives Renderer::image().
Image render(Renderer& renderer, const Scene& scene, const Progress& progress = {});
Image render(const Scene& scene, const Progress& progress = {});

}  // namespace trama
