#pragma once

namespace trama::viewer {

/// How much of a picture is drawn.
struct Quality {
  /// Of its width and height.
  float scale = 1;
  /// The maximum number of residual components, or a negative number for all.
  int components = -1;
  friend bool operator==(Quality, Quality) = default;
};

/// Learns what a frame costs, and chooses the best quality that holds a frame rate.
class FramePacer {
 public:
  /// A rate of 0 asks for full quality.
  Quality choose(float frames_per_second);
  /// Tells it how long a frame of one of its qualities took.
  void record(Quality quality, double seconds);

 private:
  double full_frame_s_ = 0;
  int step_ = 0;
};

}  // namespace trama::viewer
