#include "trama/core/progress.h"

#include <algorithm>
#include <mutex>

#include "trama/core/error.h"

namespace trama {

struct Progress::Shared {
  Callbacks callbacks;
  std::mutex mutex;
  double furthest = 0;
};

Progress::Progress(Callbacks callbacks) : shared_(std::make_shared<Shared>()) {
  shared_->callbacks = std::move(callbacks);
}

Progress Progress::part(double from, double to, std::string stage) const {
  Progress part = *this;
  part.from_ = from_ + from * (to_ - from_);
  part.to_ = from_ + to * (to_ - from_);
  if (!stage.empty()) part.stage_ = std::move(stage);
  return part;
}

void Progress::report(double fraction) const {
  throw_if_cancelled();
  if (!shared_ || !shared_->callbacks.on_progress) return;
  const std::scoped_lock lock(shared_->mutex);
  const double whole = from_ + std::clamp(fraction, 0.0, 1.0) * (to_ - from_);
  shared_->furthest = std::max(shared_->furthest, whole);
  shared_->callbacks.on_progress(stage_, shared_->furthest);
}

void Progress::throw_if_cancelled() const {
  if (!shared_ || !shared_->callbacks.is_cancelled) return;
  const std::scoped_lock lock(shared_->mutex);
  if (shared_->callbacks.is_cancelled()) throw Cancelled();
}

void Progress::warn(std::string_view message) const {
  if (!shared_ || !shared_->callbacks.on_warning) return;
  const std::scoped_lock lock(shared_->mutex);
  shared_->callbacks.on_warning(message);
}

}  // namespace trama
