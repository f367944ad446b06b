// Decodes Bonn's factorised containers on demand. The texels' factors stay in the file, so memory
// does not grow with the sample. The records' factors, which every block needs, are kept as floats.
#include <mutex>
#include <numeric>

#include "trama/capture/formats/bonn_layout.h"
#include "trama/core/matrix.h"

namespace trama::formats {
namespace {

/// This many texels are decoded together, so that their factors and values stay in the cache.
constexpr std::size_t block_texels = 256;
/// The records' factors are kept if they take at most 128 MB. Otherwise each block reads them
/// again.
constexpr std::size_t max_kept_floats = 32'000'000;

Matrix gather(const InputFile& file, const FactorRows& rows, Indices indices) {
  Matrix matrix(indices.size(), rows.width);
  const std::size_t stride = rows.step * rows.row_bytes();
  Bytes bytes;
  for_each_run(indices, [&](std::size_t place, std::size_t count) {
    bytes.resize((count - 1) * stride + rows.row_bytes());
    file.read(rows.offset + indices[place] * std::uint64_t{stride}, bytes);
    for (std::size_t i = 0; i < count; ++i) {
      convert_scalars(bytes.data() + i * stride, rows.scalar, matrix.row(place + i));
    }
  });
  return matrix;
}

class FactorSource final : public CaptureSource {
 public:
  FactorSource(std::unique_ptr<const InputFile> file, BonnHeader header, FactorLayout layout)
      : file_(std::move(file)),
        channels_(header.channel_count()),
        channel_colors_(std::move(header.channel_colors)),
        layout_(std::move(layout)) {
    description_ = std::move(header.description);
    description_.findings.insert(description_.findings.end(), layout_.findings.begin(),
                                 layout_.findings.end());
  }

  void read(Indices records, Indices texels, std::span<float> rgb) const override {
    std::call_once(kept_once_, [this] { keep_record_factors(); });
    for (std::size_t begin = 0, end = 0; begin < records.size(); begin = end) {
      const std::size_t group = records[begin] / layout_.group_size;
      std::vector<std::uint32_t> rows;
      for (; end < records.size() && records[end] / layout_.group_size == group; ++end) {
        rows.push_back(records[end] % layout_.group_size);
      }
      read_group(group, rows, texels, &rgb[3 * begin * texels.size()]);
    }
  }

 private:
  void keep_record_factors() const {
    std::size_t floats = 0;
    for (const FactorTerm& term : layout_.terms)
      floats += term.by_record.width * layout_.group_size;
    if (floats > max_kept_floats) return;
    std::vector<std::uint32_t> all(layout_.group_size);
    std::iota(all.begin(), all.end(), 0);
    std::vector<Matrix> kept;
    kept.reserve(layout_.terms.size());
    for (const FactorTerm& term : layout_.terms)
      kept.push_back(gather(*file_, term.by_record, all));
    kept_ = std::move(kept);
  }

  /// The factors of some records. They are copied into `space` unless they are kept side by side.
  MatrixView record_factors(std::size_t term, Indices rows, Matrix& space) const {
    if (kept_.empty()) return (space = gather(*file_, layout_.terms[term].by_record, rows)).view();
    if (rows.back() - rows.front() + 1 == rows.size() && std::ranges::is_sorted(rows)) {
      return kept_[term].view().some_rows(rows.front(), rows.size());
    }
    space = Matrix(rows.size(), kept_[term].columns());
    for (std::size_t i = 0; i < rows.size(); ++i)
      std::ranges::copy(kept_[term].row(rows[i]), space.row(i).begin());
    return space.view();
  }

  void add_means(const FactorTerm& term, Indices rows, Indices texels, MatrixRef values) const {
    if (!term.record_mean && !term.texel_mean) return;
    const bool by_record = term.record_mean.has_value();
    const Matrix mean =
        gather(*file_, by_record ? *term.record_mean : *term.texel_mean, by_record ? rows : texels);
    for (std::size_t r = 0; r < values.rows; ++r) {
      for (std::size_t t = 0; t < values.columns; ++t) values(r, t) += mean(by_record ? r : t, 0);
    }
  }

  void read_group(std::size_t group, Indices rows, Indices texels, float* rgb) const {
    std::vector<Matrix> space(channels_);
    std::vector<MatrixView> left(channels_);
    for (std::size_t c = 0; c < channels_; ++c)
      left[c] = record_factors(group * channels_ + c, rows, space[c]);
    // Three channels are decoded where they will stay. Any other number needs room of its own.
    const bool in_place = channel_colors_.empty();
    std::vector<float> spectra(
        in_place ? 0 : rows.size() * channels_ * std::min(block_texels, texels.size()));
    std::vector<float*> planes(channels_);

    for (std::size_t first = 0; first < texels.size(); first += block_texels) {
      const Indices run = texels.subspan(first, std::min(block_texels, texels.size() - first));
      float* const stored = in_place ? rgb + first : spectra.data();
      const std::size_t plane = in_place ? texels.size() : run.size();
      for (std::size_t c = 0; c < channels_; ++c) {
        const FactorTerm& term = layout_.terms[group * channels_ + c];
        const MatrixRef values{stored + c * plane, rows.size(), run.size(), channels_ * plane};
        multiply(left[c], gather(*file_, term.by_texel, run).view().transposed(), values);
        add_means(term, rows, run, values);
      }
      for (std::size_t r = 0; r < rows.size(); ++r) {
        for (std::size_t c = 0; c < channels_; ++c)
          planes[c] = stored + (r * channels_ + c) * plane;
        layout_.color.decode(planes, run.size());
        if (in_place) continue;
        float* const red = rgb + 3 * r * texels.size() + first;
        mix_channels({planes[0], channels_ * plane}, channel_colors_,
                     {red, red + texels.size(), red + 2 * texels.size()}, run.size());
      }
    }
  }

  std::unique_ptr<const InputFile> file_;
  std::size_t channels_;
  std::vector<Rgb> channel_colors_;
  FactorLayout layout_;
  mutable std::once_flag kept_once_;
  /// For each term, or empty if they would take too much memory.
  mutable std::vector<Matrix> kept_;
};

}  // namespace

std::unique_ptr<CaptureSource> open_bonn_factors(std::unique_ptr<const InputFile> file,
                                                 FileCursor cursor, BonnHeader header,
                                                 const Progress& progress) {
  FactorLayout layout = read_factor_layout(cursor, header);
  note_trailing_bytes(cursor, progress);
  return std::make_unique<FactorSource>(std::move(file), std::move(header), std::move(layout));
}

}  // namespace trama::formats
