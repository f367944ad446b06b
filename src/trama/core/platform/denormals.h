#pragma once

namespace trama::platform {

/// While it lives, the calling thread treats denormal floats as zero, because x86 processors are
/// many times slower on them. It does nothing on other processors.
class FlushDenormals {
 public:
  FlushDenormals();
  ~FlushDenormals();
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

 private:
  [[maybe_unused]] unsigned saved_flags_ = 0;
};

}  // namespace trama::platform
