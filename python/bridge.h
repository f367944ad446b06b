#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <thread>

#include "trama/api/render.h"

// Between Python's arrays, paths and signals, and the library's.
namespace trama::python {

namespace py = pybind11;
using Floats = py::array_t<float, py::array::c_style | py::array::forcecast>;

inline std::string path_of(const py::handle& path) {
  return py::bytes(py::module_::import("os").attr("fsencode")(path));
}

/// File names in a message need not be UTF-8.
inline py::object text_of(const std::string& text) {
  return py::reinterpret_steal<py::object>(
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

inline Floats array_of(const api::Picture& picture) {
  return Floats({picture.height, picture.width, picture.channels}, picture.values.data());
}

/// Runs `work(progress)` without the GIL. Ctrl-C cancels it, and its warnings become Python's.
template <typename Work>
auto interruptible(const Work& work) {
  using Clock = std::chrono::steady_clock;
  std::vector<std::string> warnings;
  bool is_interrupted = false;
  // Python handles signals only on its own thread, which takes part in every parallel loop.
  const auto is_cancelled = [&, caller = std::this_thread::get_id(),
                             next = Clock::now()]() mutable {
    if (!is_interrupted && std::this_thread::get_id() == caller && Clock::now() >= next) {
      const py::gil_scoped_acquire lock;
      is_interrupted = PyErr_CheckSignals() != 0;
      next = Clock::now() + std::chrono::milliseconds(50);
    }
    return is_interrupted;
  };
  const Progress progress(
      {.on_warning = [&](std::string_view text) { warnings.emplace_back(text); },
       .is_cancelled = is_cancelled});
  try {
    auto result = [&] {
      const py::gil_scoped_release unlock;
      return work(progress);
    }();
    for (const std::string& text : warnings)
      py::module_::import("warnings").attr("warn")(text_of(text));
    return result;
  } catch (const Error&) {
    if (is_interrupted) throw py::error_already_set();
    throw;
  }
}

/// An array of n rows, or one row that serves for all.
class Rows {
 public:
  Rows(Floats array, const std::string& name, std::size_t fewest_columns, std::size_t max_columns)
      : array_(std::move(array)),
        data_(array_.data()),
        columns_(array_.ndim() > 0 ? array_.shape(array_.ndim() - 1) : 0) {
    if (columns_ < fewest_columns || columns_ > max_columns) {
      throw py::value_error(
          name + " must have the shape (..., " + std::to_string(fewest_columns) + ")" +
          (max_columns > fewest_columns ? " or (..., " + std::to_string(max_columns) + ")" : ""));
    }
    count_ = array_.size() / columns_;
  }

  std::size_t count() const { return count_; }
  std::size_t columns() const { return columns_; }
  /// Its shape without the last axis.
  std::vector<py::ssize_t> shape() const {
    return {array_.shape(), array_.shape() + array_.ndim() - 1};
  }
  const float* operator[](std::size_t row) const {
    return data_ + (count_ == 1 ? 0 : row * columns_);
  }

 private:
  Floats array_;
  const float* data_;
  std::size_t columns_;
  std::size_t count_ = 0;
};

}  // namespace trama::python
