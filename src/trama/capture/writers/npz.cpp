// Writes `.btf.npz`: the NumPy arrays that formats/npz.cpp reads, in an uncompressed zip.
#include "trama/capture/files/zip_writer.h"
#include "trama/capture/formats/npy.h"
#include "trama/capture/reading/conventions.h"
#include "trama/capture/reading/source.h"
#include "trama/capture/shot_batches.h"
#include "trama/capture/writers/write_capture.h"
#include "trama/core/parallel.h"

namespace trama {
namespace {

void write_angles(const CaptureInfo& info, ZipWriter& archive) {
  ByteWriter array;
  array.append(formats::encode_npy_header("<f4", {std::ssize(info.shots), 4}));
  for (const Shot shot : info.shots) {
    array.write(DirectionPair{info.lights[shot.light], info.views[shot.view]});
  }
  archive.add("angles.npy", array.bytes());
}

/// `T` is a byte for sRGB codes, or a float for linear values.
template <typename T>
void write_images(const Capture& capture, ZipWriter& archive, const Progress& progress) {
  constexpr bool as_codes = std::is_integral_v<T>;
  const CaptureInfo& info = capture.info();
  const std::size_t texels = info.texel_count();
  const Bytes header = formats::encode_npy_header(
      as_codes ? "|u1" : "<f4", {std::ssize(info.shots), info.height, info.width, 3});
  archive.begin("images.npy", header.size() + info.shots.size() * texels * 3 * sizeof(T));
  archive.append(header);
  std::vector<T> bgr;
  const auto write_batch = [&](const ShotBatch& batch) {
    bgr.resize(batch.rgb.size());
    parallel_for(batch.count, [&](std::size_t i) {
      const std::span<float> planes = batch.shot(i);
      if (as_codes) encode_srgb(planes);
      T* to = &bgr[i * planes.size()];
      for (std::size_t c = 0; c < 3; ++c) {
        const float* from = &planes[(2 - c) * texels];
        for (std::size_t t = 0; t < texels; ++t)
          to[3 * t + c] = static_cast<T>(as_codes ? from[t] * 255 + 0.5F : from[t]);
      }
    });
    archive.append({reinterpret_cast<const std::uint8_t*>(bgr.data()), bgr.size() * sizeof(T)});
  };
  for_each_batch(capture, write_batch, progress.part(0, 1, "writing images"));
}

}  // namespace

void write_npz(const Capture& capture, const std::string& path, const Progress& progress) {
  require_capture_shape(capture.info().path, capture.info().width, capture.info().height, 1);
  ZipWriter archive(path);
  (capture.is_srgb8() ? write_images<std::uint8_t> : write_images<float>)(capture, archive,
                                                                          progress);
  write_angles(capture.info(), archive);
  // The notes go into the archive's comment, because NumPy would take another member for an array.
  archive.commit(write_side_notes(capture.info().width_mm));
}

}  // namespace trama
