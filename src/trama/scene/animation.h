#pragma once

namespace trama {

/// What changes from frame to frame, besides the lights that have a motion of their own.
struct Animation {
  /// The length of one loop.
  int frames = 120;
  float frames_per_second = 30;
  /// How many times in a loop the subject turns, anticlockwise seen from above.
  float turntable = 0;
  friend bool operator==(const Animation&, const Animation&) = default;
};

}  // namespace trama
