// Reduces a capture while it is read, with a box filter of fractional width. Rows are summed first,
// as they arrive, so that no photograph is ever held as floats at its full size.
#include "trama/capture/reduced_capture.h"

#include <fmt/core.h>

#include "trama/capture/reading/reading_record.h"
#include "trama/core/matrix.h"

namespace trama {
namespace {

/// The consecutive rows or columns that one reduced row or column covers, and the share of each.
struct Footprint {
  std::size_t first = 0;
  std::vector<float> shares;

  std::size_t end() const { return first + shares.size(); }
};

std::vector<Footprint> footprints(std::size_t from, std::size_t to) {
  std::vector<Footprint> all(to);
  for (std::size_t i = 0; i < to; ++i) {
    // In units of 1 / `to` of a texel, so that every edge is a whole number.
    const std::size_t begin = i * from;
    const std::size_t end = begin + from;
    all[i].first = begin / to;
    for (std::size_t at = all[i].first * to; at < end; at += to) {
      const std::size_t covered = std::min(end, at + to) - std::max(begin, at);
      all[i].shares.push_back(static_cast<float>(covered) / from);
    }
  }
  return all;
}

bool is_within(const CaptureInfo& info, int max_side) {
  return max_side <= 0 || std::max(info.width, info.height) <= max_side;
}

class ReducedCapture final : public Capture {
 public:
  ReducedCapture(std::shared_ptr<const Capture> whole, CaptureInfo info)
      : whole_(std::move(whole)),
        info_(std::move(info)),
        columns_(footprints(whole_->info().width, info_.width)),
        rows_(footprints(whole_->info().height, info_.height)) {}

  const std::shared_ptr<const Capture>& whole() const { return whole_; }
  const CaptureInfo& info() const override { return info_; }
  Access access() const override { return whole_->access(); }

  void read(const SampleBlock& block, std::span<float> rgb) const override {
    if (block.shot_count == 0 || block.texel_count == 0) return;
    if (access() == Access::any_block) return read_by_rows(block, rgb);
    const std::size_t size = 3 * block.texel_count;
    for (std::size_t s = 0; s < block.shot_count; ++s) {
      read_in_one_pass({block.first_shot + s, 1, block.first_texel, block.texel_count},
                       rgb.subspan(s * size, size));
    }
  }

 private:
  /// The first column of row `y` that lies in the block, and the one past the last.
  std::pair<std::size_t, std::size_t> columns_in(const SampleBlock& block, std::size_t y) const {
    const std::size_t start = y * info_.width;
    const auto column = [&](std::size_t texel) {
      return std::clamp(texel, start, start + info_.width) - start;
    };
    return {column(block.first_texel), column(block.first_texel + block.texel_count)};
  }

  /// Fills the block's part of row `y`. `sums` has a row for each shot and channel, which holds
  /// the means over the row's footprint of the columns from `first_column` on.
  void finish_row(const Matrix& sums, std::size_t first_column, std::size_t y,
                  const SampleBlock& block, std::span<float> rgb) const {
    const auto [begin, end] = columns_in(block, y);
    for (std::size_t plane = 0; plane < sums.rows(); ++plane) {
      for (std::size_t x = begin; x < end; ++x) {
        const float* from = &sums.row(plane)[columns_[x].first - first_column];
        float mean = 0;
        for (const float share : columns_[x].shares) mean += share * *from++;
        rgb[plane * block.texel_count + y * info_.width + x - block.first_texel] = mean;
      }
    }
  }

  /// Asks only for the texels that the block covers.
  void read_by_rows(const SampleBlock& block, std::span<float> rgb) const {
    const std::size_t last = block.first_texel + block.texel_count - 1;
    for (std::size_t y = block.first_texel / info_.width; y <= last / info_.width; ++y) {
      const auto [begin, end] = columns_in(block, y);
      const std::size_t left = columns_[begin].first;
      Matrix sums(3 * block.shot_count, columns_[end - 1].end() - left);
      std::vector<float> values(sums.values().size());
      for (std::size_t row = rows_[y].first; row < rows_[y].end(); ++row) {
        whole_->read(
            {block.first_shot, block.shot_count, row * whole_->info().width + left, sums.columns()},
            values);
        add_scaled(sums.values(), values, rows_[y].shares[row - rows_[y].first]);
      }
      finish_row(sums, left, y, block, rgb);
    }
  }

  /// Decodes the block's one shot once.
  void read_in_one_pass(const SampleBlock& block, std::span<float> rgb) const {
    const std::size_t width = whole_->info().width;
    Matrix sums(3, width);
    std::size_t row = 0;
    std::size_t y = 0;
    whole_->read_strips(block.first_shot, [&](std::span<const float> strip) {
      const std::size_t plane = strip.size() / 3;
      for (std::size_t at = 0; at < plane; at += width, ++row) {
        // A row may end one footprint and begin the next.
        for (; y < rows_.size() && row >= rows_[y].first; ++y) {
          for (std::size_t c = 0; c < 3; ++c) {
            add_scaled(sums.row(c), strip.subspan(c * plane + at, width),
                       rows_[y].shares[row - rows_[y].first]);
          }
          if (row + 1 < rows_[y].end()) break;
          finish_row(sums, 0, y, block, rgb);
          std::ranges::fill(sums.values(), 0.0F);
        }
      }
    });
  }

  std::shared_ptr<const Capture> whole_;
  CaptureInfo info_;
  std::vector<Footprint> columns_;
  std::vector<Footprint> rows_;
};

}  // namespace

CaptureInfo reduced_info(CaptureInfo info, int max_side) {
  if (is_within(info, max_side)) return info;
  // The size follows from the full one, so that two reductions in a row give that of the second.
  if (info.full_width == 0) {
    info.full_width = info.width;
    info.full_height = info.height;
  }
  const double factor = static_cast<double>(std::max(info.full_width, info.full_height)) / max_side;
  info.width = std::max(static_cast<int>(std::lround(info.full_width / factor)), 1);
  info.height = std::max(static_cast<int>(std::lround(info.full_height / factor)), 1);
  record_max_side(info.reading, max_side);
  std::erase_if(info.findings, [](const Finding& finding) { return finding.topic == "reduced"; });
  info.findings.push_back({"reduced", fmt::format("from {} x {} texels, in linear light",
                                                  info.full_width, info.full_height)});
  return info;
}

std::shared_ptr<const Capture> reduced(std::shared_ptr<const Capture> whole, int max_side) {
  if (is_within(whole->info(), max_side)) return whole;
  CaptureInfo info = reduced_info(whole->info(), max_side);
  // One filter blurs less than two.
  if (const auto* first = dynamic_cast<const ReducedCapture*>(whole.get()))
    return std::make_shared<ReducedCapture>(first->whole(), std::move(info));
  return std::make_shared<ReducedCapture>(std::move(whole), std::move(info));
}

std::shared_ptr<const Capture> reduced(const Capture& whole, int max_side) {
  return reduced(std::shared_ptr<const Capture>(std::shared_ptr<void>(), &whole), max_side);
}

}  // namespace trama
